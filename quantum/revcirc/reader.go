// Package revcirc reads the two text formats of reversible and Clifford+T
// benchmarks: .qc, and RevLib's .real.
//
// Both have a header that names the wires, and then a gate on each line, with
// its target last. Qubit k is the kth wire named. A constant input is an
// ancilla, and a constant 1 also an X gate at the front of the circuit.
//
// Most programs call quantum.ReadFile, which also decodes the text and tells
// its format. docs/formats.md lists the gates.
package revcirc

import (
	"context"
	"fmt"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// Options tunes parsing.
type Options struct {
	// LiteralAngles takes every decimal as exact at its face value.
	LiteralAngles bool
	// MaxMemory bounds the bytes that parsing takes, roughly. 0 is no bound.
	MaxMemory int64
}

// ParseQC reads a .qc file in UTF-8 with \n for line ends. The name is for messages.
// A fault in the file is a [*circuit.Error].
func ParseQC(ctx context.Context, name, text string, o Options) (*circuit.Circuit, error) {
	return parse(ctx, name, text, o, readQC)
}

// ParseReal reads a .real file, as [ParseQC] reads a .qc file.
func ParseReal(ctx context.Context, name, text string, o Options) (*circuit.Circuit, error) {
	return parse(ctx, name, text, o, readReal)
}

func parse(ctx context.Context, name, text string, o Options, read func(*reader)) (c *circuit.Circuit, err error) {
	err = expand.Read(ctx, o.MaxMemory, o.LiteralAngles, func(job *source.Job, mode number.Mode) {
		const shortestGate = len("X a\n")
		file := job.Add(name, text)
		likely := min(strings.Count(text, "\n"), len(text)/shortestGate)
		pass := func(survey func() expand.Cost) *expand.Builder {
			numbers := number.NewTable(job, mode)
			r := &reader{
				lines: lines{job: job, file: file}, numbers: numbers, surveying: survey == nil,
				out: expand.NewBuilder(job, numbers, likely, survey), blocks: map[form]*expand.Block{},
			}
			read(r)
			return r.out
		}
		c = pass(func() expand.Cost { return pass(nil).Total }).Finish()
		c.Name = name
	})
	return c, err
}

// reader is one pass over a file of either format.
type reader struct {
	lines
	out     *expand.Builder
	numbers *number.Table
	// surveying says that gates are counted and not placed.
	surveying bool

	wires  map[string]int32
	blocks map[form]*expand.Block

	// The operands of the line in hand, and a - or a + for each if any is a negative control.
	qubits []int32
	signs  []byte
}

// form is all that decides the block of a line.
type form struct {
	gate, signs string
	width       int
}

func (r *reader) declareWires(names []word) {
	const entryBytes = 64
	r.out.Grow(int64(len(names)))
	r.job.Charge(entryBytes * int64(len(names)))
	r.wires = make(map[string]int32, len(names))
	for i, name := range names {
		r.job.Poll()
		if _, twice := r.wires[name.text]; twice {
			r.fail(name, "the wire "+source.Quote(name.text)+" is declared twice")
		}
		r.wires[name.text] = int32(i)
	}
}

func (r *reader) wire(name word) int32 {
	wire, ok := r.wires[name.text]
	if !ok {
		r.fail(name, "the wire "+source.Quote(name.text)+" is not declared")
	}
	return wire
}

// readOperands fills r.qubits and r.signs. A negative control is written -a or a'.
func (r *reader) readOperands(names []word, find func(string) (int32, bool)) {
	r.qubits, r.signs = r.qubits[:0], r.signs[:0]
	negative := false
	for _, name := range names {
		wire, ok := find(name.text)
		sign := byte('+')
		if !ok {
			bare, marked := strings.CutPrefix(name.text, "-")
			if !marked {
				bare = strings.TrimSuffix(bare, "'")
			}
			if wire, ok = find(bare); !ok {
				r.fail(name, "the wire "+source.Quote(bare)+" is not declared")
			}
			sign, negative = '-', true
		}
		r.qubits, r.signs = append(r.qubits, wire), append(r.signs, sign)
	}
	if !negative {
		r.signs = r.signs[:0]
	}
	if twice := r.out.Repeats(r.qubits); twice >= 0 {
		r.fail(names[twice], "the wire "+source.Quote(names[twice].text)+" is named twice in one gate")
	}
}

func (r *reader) findWire(name string) (int32, bool) {
	wire, ok := r.wires[name]
	return wire, ok
}

// block returns the block of the line in hand. The wires before those of its base gate are controls.
func (r *reader) block(gate string, base func() *expand.Block) *expand.Block {
	if known := r.blocks[form{gate, string(r.signs), len(r.qubits)}]; known != nil {
		return known
	}
	inner := base()
	controls := len(r.qubits) - inner.Width
	if controls < 0 {
		r.job.Fail(fmt.Sprintf("%s needs %s", source.Quote(gate), source.Count(inner.Width, "wire")))
	}
	negative := make([]bool, controls)
	for i, sign := range r.signs {
		if i < controls {
			negative[i] = sign == '-'
		} else if sign == '-' {
			r.job.Fail("only a control can be negative")
		}
	}
	block := r.out.Controlled(inner, negative)
	const mostBlocks, widest = 1 << 12, 1 << 8
	if len(r.blocks) < mostBlocks && block.Width <= widest {
		r.blocks[form{gate, string(r.signs), len(r.qubits)}] = block
	}
	return block
}

func (r *reader) place(block *expand.Block, qubits []int32) {
	if r.out.Expect(block.Cost); !r.surveying {
		r.out.Line = r.number
		r.out.Place(block, qubits)
	}
}

// startAs makes a wire an ancilla with a constant value, which the header gives under that keyword.
func (r *reader) startAs(wire int32, one bool, keyword string) {
	if r.out.Reset(wire); one {
		current := r.number
		r.number = r.headerLines[keyword]
		r.place(single(circuit.X), []int32{wire})
		r.number = current
	}
}

func single(kind circuit.Kind) *expand.Block {
	if kind == circuit.Swap {
		return expand.Flat(2, circuit.Gate{Kind: kind, Other: 1})
	}
	return expand.Flat(1, circuit.Gate{Kind: kind})
}

// turn returns a rotation or a phase gate.
func (r *reader) turn(kind circuit.Kind, angle number.Value) *expand.Block {
	reading := r.numbers.Angle(angle)
	block := expand.Flat(1, circuit.Gate{Kind: kind, Angle: reading.Angle})
	block.Assumptions = reading.Assumptions
	return block
}

// phase returns the phase gate of π/divisor.
func (r *reader) phase(divisor int64) *expand.Block {
	return expand.Flat(1, circuit.Gate{Kind: circuit.Phase, Angle: r.numbers.PiTimes(1, divisor)})
}

// signed returns the value of a number that may have a minus sign.
func (r *reader) signed(text string) number.Value {
	if digits, negative := strings.CutPrefix(text, "-"); negative {
		return r.numbers.Call(number.Negate, r.numbers.Literal(digits))
	}
	return r.numbers.Literal(text)
}
