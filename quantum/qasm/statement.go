package qasm

import (
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// statement is something that can be run, more than once if it is in a loop or a gate.
type statement interface {
	// cost returns what run would expand to, without making the gates.
	cost(r *reader) expand.Cost
	run(r *reader)
}

// step is a statement and its place. Declarations take effect as they are parsed, and have no statement.
type step struct {
	statement
	at     source.Pos
	line   int32
	tokens float64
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
		if r.job.At = s.at; r.binding == 0 {
			r.out.Line = s.line
		}
		s.run(r)
	}
}

func (r *reader) parseStatement() step {
	s, before := step{at: r.here(), line: r.lineAt(r.token.start)}, r.tokens
	r.job.At = s.at
	s.statement = r.parseAction()
	switch s.statement.(type) {
	case *loop, *branch: // they count the tokens of their own heads
	default:
		s.tokens = float64(r.tokens - before)
	}
	return s
}

func (r *reader) parseAction() statement {
	word := r.token.text
	switch {
	case r.accept(";"):
		return nil
	case word == "{":
		return &branch{then: r.parseBlock()}
	case word == "#":
		r.failHere("`#` does not start a comment in OpenQASM, and `#pragma` is not supported")
	case word == "@":
		r.failHere("annotations are not supported")
	case r.token.kind != nameToken:
		r.unexpected("a statement")
	}
	if g := r.gates[word]; g != nil && !r.isAssigned() {
		return r.parseCall() // version 2 lets a gate be called `for` or `box`
	}
	switch word {
	case "include", "qreg", "creg", "qubit", "bit", "input", "output", "gate", "opaque":
		if r.level > 0 {
			r.failHere(r.found() + " must be outside all gates and blocks")
		}
		r.parseDeclaration()
		return nil
	case "const", "int", "uint", "bool", "float", "angle":
		return r.parseConstant()
	case "let":
		return r.parseAlias()
	case "for":
		return r.parseLoop()
	case "if":
		return r.parseBranch()
	case "barrier", "delay":
		return r.parseIdle()
	case "measure":
		return r.parseMeasure(nil)
	case "reset":
		return r.parseReset()
	case "OPENQASM":
		r.failHere("`OPENQASM` must be the first statement")
	case "else":
		r.failHere("this `else` follows no `if`")
	case "def", "defcal", "defcalgrammar", "cal", "extern", "box", "while", "switch", "break", "continue",
		"return", "end", "duration", "stretch", "complex", "array", "pragma", "nop":
		r.failHere(r.found() + " is not supported")
	}
	if r.isAssigned() {
		return r.parseAssignment()
	}
	return r.parseCall()
}

// isAssigned reports whether the token is a variable at the start of an assignment.
// A gate may have the name of a register.
func (r *reader) isAssigned() bool {
	if r.symbols[r.token.text] == nil {
		return false
	}
	after := r.skipBlank(r.token.start + len(r.token.text))
	return after < len(r.text) && strings.IndexByte("=[+-*/%&|^<>~", r.text[after]) >= 0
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
		r.expect("[")
		for depth := 1; depth > 0; r.next() {
			switch r.token.text {
			case "[":
				depth++
			case "]":
				depth--
			case "":
				r.unexpected("`]`")
			}
		}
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
