package qasm

import (
	"context"
	"io/fs"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// Options tunes [Parse].
type Options struct {
	// LiteralAngles takes every decimal as exact at its face value.
	LiteralAngles bool
	// MaxMemory bounds the bytes that parsing takes, roughly. 0 is no bound.
	MaxMemory int64
	// Includes is the folder of the file. If it is nil, only the standard libraries can be included.
	Includes fs.FS
	// Phases settles the global phases of U, u2 and u3, which show under `ctrl @`:
	// "qiskit" or "spec". With "", U has the specification's, u2 and u3 have
	// Qiskit's, and [circuit.Circuit.AmbiguousPhase] says if that may matter.
	Phases string
}

// Parse reads a program in UTF-8 with \n for line ends. The name is for messages.
// A fault in the program is a [*circuit.Error].
func Parse(ctx context.Context, name, text string, o Options) (c *circuit.Circuit, err error) {
	if err := source.CheckPhases(o.Phases); err != nil {
		return nil, err
	}
	err = expand.Read(ctx, o.MaxMemory, o.LiteralAngles, func(job *source.Job, mode number.Mode) {
		p := &program{job: job, options: o, mode: mode, main: job.Add(name, text), included: map[string]*source.File{}}
		r := p.newReader(func() expand.Cost {
			survey := p.newReader(nil)
			survey.readFile(p.main)
			return survey.out.Total
		})
		r.readFile(p.main)
		r.applyLayout()
		c = r.out.Finish()
		r.finishBits(c)
		c.Warnings = r.out.Circuit.Warnings
		c.Name = name
	})
	return c, err
}

// program is what the reader shares with its survey.
type program struct {
	job      *source.Job
	options  Options
	mode     number.Mode
	main     *source.File
	included map[string]*source.File
}

// reader is one pass over a program.
type reader struct {
	*program
	lexer
	scopes
	bindings
	classical

	out     *expand.Builder
	numbers *number.Table
	// surveying says that statements are counted and not run.
	surveying bool

	// version is 0 while a file without a header could still be either.
	version          int
	qelib1, stdgates bool
	// dialects are those that the file has named.
	dialects        dialect
	gates, builtins map[string]*gate
	lines           source.LineCounter
	including       []string
	includes        int
	layouts         [2]layout

	// truncated is the first integer division that has dropped a remainder from the expression in hand.
	truncated source.Pos

	subroutines map[string]*subroutine
	// frame is the call of a subroutine that is running, if any.
	frame *frame
	// jump is the jump that is under way: statements are passed over until it lands.
	jump        jump
	interpreted int
	// evaluating is the depth of evaluation.
	evaluating int

	// Room that each statement uses again.
	qubits []int32
	views  []view
}

func (p *program) newReader(survey func() expand.Cost) *reader {
	const shortestGate = len("x q;")
	numbers := number.NewTable(p.job, p.mode)
	likely := min(strings.Count(p.main.Text, ";"), len(p.main.Text)/shortestGate)
	return &reader{
		program: p, numbers: numbers, surveying: survey == nil,
		out:       expand.NewBuilder(p.job, numbers, likely, survey),
		scopes:    scopes{symbols: map[string]*symbol{}},
		classical: classical{logic: logic.NewTable(p.job)},
		gates:     map[string]*gate{}, builtins: map[string]*gate{},
	}
}

func (r *reader) readFile(file *source.File) {
	outer := r.lexer
	r.lexer = lexer{file: file, text: file.Text}
	r.next()
	if r.token.kind == endToken && file == r.main {
		r.job.FailAt(file.Pos(0), "there is no circuit in this file")
	}
	if r.token.text == "OPENQASM" {
		r.parseHeader()
	}
	for r.readPlainGates(); r.token.kind != endToken && r.jump == noJump; r.readPlainGates() {
		r.trimCaches()
		syntax := r.syntaxBytes
		s := r.parseStatement()
		if s.statement == nil {
			continue
		}
		r.perform(s)
		r.rememberHead(s)
		r.job.Charge(syntax - r.syntaxBytes)
		r.syntaxBytes = syntax
	}
	r.lexer = outer
}

// lineAt returns the line in the main file of a statement that starts at that offset, or of the include that led to it.
func (r *reader) lineAt(offset int) int32 {
	if r.file != r.main {
		offset = 0 // the counter stays where it was
	}
	return r.lines.Line(r.main.Text, offset)
}

// perform counts a statement that nothing around it has counted, and then runs it.
func (r *reader) perform(s step) {
	if r.jump != noJump {
		return
	}
	r.logic.Begin()
	cost := expand.Cost{Steps: s.tokens}
	if !s.stateful {
		cost = r.cost(s)
	}
	r.job.At = s.at
	if r.out.Expect(cost); s.stateful || !r.surveying {
		r.run(s)
	}
}

func (r *reader) parseHeader() {
	r.next()
	major, _, _ := strings.Cut(r.token.text, ".")
	if r.token.kind != numberToken {
		r.unexpected("a version number")
	}
	if major != "2" && major != "3" {
		r.failHere("OpenQASM version " + source.Quote(r.token.text) + " is not supported")
	}
	version := int(major[0] - '0')
	if r.file == r.main {
		r.version = version
	} else if version != max(r.version, 2) {
		r.failHere("an included file must have the version of the file that includes it")
	}
	r.next()
	r.expect(";")
}

// sawVersion3 settles the version of a file without a header.
func (r *reader) sawVersion3() {
	if r.version == 0 {
		r.version, r.heads = 3, nil
	}
}
