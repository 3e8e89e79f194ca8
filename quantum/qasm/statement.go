package qasm

import (
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// statement is something that can be run, more than once if it is in a loop or a gate.
type statement interface {
	// cost returns what run would expand to, without making the gates.
	cost(r *reader) expand.Cost
	run(r *reader)
}

// effect is part of a statement that changes a variable or the flow of the
// program. Such a statement cannot be counted and then run, and nor can one that
// holds it: they are only run, and each statement in them is counted as it is reached.
type effect struct{}

func (effect) cost(*reader) expand.Cost { return expand.Cost{} }

// maxInterpreted limits the statements that are reached in that way, and the rounds of their loops.
const maxInterpreted = 1 << 23

// step is a statement and its place. Some declarations take effect as they are parsed, and have no statement.
type step struct {
	statement
	at   source.Pos
	line int32
	// stateful says that it is an effect, or holds one.
	stateful bool
	tokens   float64
}

func (r *reader) cost(steps ...step) expand.Cost {
	var total expand.Cost
	for _, s := range steps {
		r.job.At = s.at
		total = total.Plus(s.cost(r), 1)
		total.Steps += s.tokens
		r.job.At = s.at
		r.out.Check(total)
	}
	return total
}

func (r *reader) run(steps ...step) {
	for _, s := range steps {
		if r.job.At = s.at; r.binding == 0 && r.frame == nil {
			r.out.Line = s.line
		}
		s.run(r)
	}
}

// runBody runs the statements of a block, which have been counted unless it is stateful.
func (r *reader) runBody(steps []step, stateful bool) {
	if !stateful {
		r.run(steps...)
		return
	}
	r.countInterpreted(1 + len(steps))
	for _, s := range steps {
		r.perform(s)
	}
}

func (r *reader) countInterpreted(n int) {
	if r.job.Poll(); r.interpreted > maxInterpreted-n {
		r.job.Exceed("the number of statements run in subroutines and in loops with variables", maxInterpreted)
	}
	r.interpreted += n
}

func (r *reader) parseStatement() step {
	start := r.token.start
	if r.skipDirectives(); r.token.start != start && (r.token.kind == endToken && r.level == 0 || r.token.text == "}") {
		return step{}
	}
	s := step{at: r.here(), line: r.lineAt(r.token.start)}
	before, effects, actions := r.tokens, r.effects, r.actions
	r.job.At = s.at
	s.statement = r.parseAction()
	s.tokens, s.stateful = float64(r.tokens-before), r.effects != effects
	switch s.statement.(type) {
	case *loop, *whileLoop, *branch: // they count the tokens of their own heads
		s.tokens = 0
	case *call, *measurement, *reset, idle, *alias: // they are counted before they are run, so their expressions are evaluated twice
		if s.stateful = false; r.actions != actions {
			r.job.FailAt(s.at, "a subroutine that uses qubits or changes an array cannot be called in an argument or an index")
		}
	}
	return s
}

// isSizedKeyword tells bit[2] c; from an assignment to a register that version 2 let be called bit.
func (r *reader) isSizedKeyword() bool {
	return r.gates[r.token.text] == nil && among(r.token.text, "qubit bit int uint float angle delay")
}

func (r *reader) parseAction() statement {
	word := r.token.text
	switch {
	case r.accept(";"):
		return nil
	case word == "{":
		return r.parseBareBlock()
	case r.token.kind != nameToken:
		r.unexpected("a statement")
	case r.isAssigned() && !r.isSizedKeyword():
		return r.parseAssignment()
	case r.isInvoked():
		return r.parseEvaluation()
	case r.gates[word] != nil: // version 2 lets a gate be called `for` or `box`
		return r.parseCall()
	}
	switch word {
	case "include", "qreg", "qubit", "input", "output", "gate", "opaque", "def":
		return r.parseDeclaration()
	case "creg", "bit":
		return r.parseBitRegister(false)
	case "const", "int", "uint", "bool", "float", "angle", "array", "duration", "stretch", "complex":
		return r.parseVariable()
	case "let":
		return r.parseAlias()
	case "for":
		return r.parseLoop()
	case "while":
		return r.parseWhile()
	case "if", "switch":
		return r.parseBranch()
	case "break", "continue", "end":
		return r.parseJump()
	case "return":
		return r.parseReturn()
	case "box":
		return r.parseBox()
	case "barrier", "delay", "nop":
		return r.parseIdle()
	case "measure":
		return r.parseMeasure(nil)
	case "reset":
		return r.parseReset()
	case "OPENQASM":
		r.failHere("`OPENQASM` must be the first statement")
	case "else":
		r.failHere("this `else` follows no `if`")
	case "defcal", "defcalgrammar", "cal", "extern":
		r.failHere(r.found() + " is not supported")
	}
	return r.parseCall()
}

// parseBlock parses statements in braces, or just one, in a scope of their own.
func (r *reader) parseBlock() (steps []step) {
	r.scoped(func() { steps = r.parseBody() })
	return steps
}

func (r *reader) parseBody() (steps []step) {
	add := func() {
		if s := r.parseStatement(); s.statement != nil {
			steps = append(steps, s)
		}
	}
	if !r.accept("{") {
		add()
		return steps
	}
	for !r.accept("}") {
		if r.token.kind == endToken {
			r.unexpected("`}`")
		}
		add()
	}
	return steps
}

// idle is a barrier or a delay, which does nothing to the state.
type idle []operand

func (r *reader) parseIdle() statement {
	if r.accept("delay") {
		r.skipDuration()
	} else {
		r.next()
	}
	return idle(r.parseQubits())
}

// parseQubits parses the operands that end a statement.
func (r *reader) parseQubits() (operands []operand) {
	r.parseList(";", func() { operands = append(operands, r.parseOperand(qubitSymbol)) })
	r.expect(";")
	return operands
}

func (s idle) cost(*reader) expand.Cost { return listCost(s) }

func (s idle) run(r *reader) {
	for i := range s {
		r.resolve(&s[i])
	}
}

// listCost bounds the work of slicing aliases that are held as lists.
func listCost(operands []operand) (c expand.Cost) {
	for i := range operands {
		if operands[i].part != nil {
			c.Steps += float64(len(operands[i].symbol.view.list))
		}
	}
	return c
}
