package qasm

import (
	"fmt"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

const maxPowers = 1 << 6

// call applies a gate.
type call struct {
	at        source.Pos
	gate      *gate
	modifiers []modifier
	powers    int // how many of them are inv or pow
	arguments []*expression
	operands  []operand
	// head is the text before the operands, and uses what its value depends on.
	head string
	uses variables
	// block is what the head last came to.
	block *expand.Block
}

type modifier struct {
	name     string
	argument *expression
	at       source.Pos
}

func isModifier(name string) bool {
	return name == "ctrl" || name == "negctrl" || name == "inv" || name == "pow"
}

func (r *reader) parseCall() statement {
	r.noteAction()
	c, start := &call{at: r.here()}, r.token.start
	name, at := r.expectName("a gate")
	for ; isModifier(name) && r.gates[name] == nil; name, at = r.expectName("a gate") {
		r.parseModifier(c, modifier{name: name, at: at})
	}
	c.gate = r.findGate(name, at)
	if r.accept("(") {
		r.parseList(")", func() {
			r.argumentStart = r.token.start
			argument := r.parseExpression()
			r.argumentStart = 0
			c.arguments, c.uses = append(c.arguments, argument), c.uses|argument.uses
		})
		r.expect(")")
	}
	if given := len(c.arguments); given != c.gate.parameters && (given != 4 || !c.gate.takesPhase) {
		r.job.FailAt(at, fmt.Sprintf("%s takes %s, not %d", source.Quote(name), source.Count(c.gate.parameters, "parameter"), given))
	}
	if c.gate.elastic {
		r.shape |= c.uses
	}
	if r.defining != nil && c.uses != 0 {
		r.defining.tokens = min(r.defining.tokens+c.gate.tokens, 1e18)
	}
	c.head = r.text[start:r.previousEnd]
	c.operands = r.parseQubits()
	if c.modifiers == nil {
		r.checkWidth(c, 0)
	}
	return c
}

func (r *reader) parseModifier(c *call, m modifier) {
	r.sawVersion3()
	if m.name == "pow" || m.name != "inv" && r.token.text == "(" {
		r.expect("(")
		m.argument = r.parseExpression()
		r.expect(")")
		c.uses, r.shape = c.uses|m.argument.uses, r.shape|m.argument.uses
	}
	if m.name == "pow" {
		keepFraction(m.argument)
	}
	r.expect("@")
	if c.modifiers = append(c.modifiers, m); m.name == "inv" || m.name == "pow" {
		if c.powers++; c.powers > maxPowers {
			r.job.At = m.at
			r.job.Exceed("the number of `inv` and `pow` modifiers", maxPowers)
		}
	}
}

// keepFraction makes pow(1/2) a square root, as the specification's own library writes it,
// although elsewhere integers divide to an integer.
func keepFraction(e *expression) {
	switch {
	case e.kind == functionNode && e.op == number.Negate:
		keepFraction(e.x)
	case e.kind == operatorNode && e.op == number.DivideTyped && isLiteral(e.x):
		e.op = number.Divide
	}
}

func isLiteral(e *expression) bool {
	return e.kind == constantNode || e.kind == functionNode && e.op == number.Negate && isLiteral(e.x)
}

// checkWidth checks the number of operands, of which modifiers take the given number.
func (r *reader) checkWidth(c *call, controls int64) {
	wanted, given := int64(c.gate.qubits+c.gate.controls)+controls, int64(len(c.operands))
	if given == wanted || given > wanted && c.gate.anyControls {
		return
	}
	name := source.Quote(c.gate.name)
	if controls > 0 {
		name += " with its modifiers"
	}
	r.job.FailAt(c.at, fmt.Sprintf("%s takes %s, not %d", name, source.Count(int(wanted), "qubit"), given))
}

func (c *call) cost(r *reader) expand.Cost {
	times := float64(r.broadcast(c.operands))
	r.job.At = c.at
	r.out.Check(expand.Cost{Gates: times * c.gate.leaves})
	cost := listCost(c.operands).Plus(r.bindCall(c).Cost, times)
	cost.Steps += c.gate.tokens
	return cost
}

func (c *call) run(r *reader) {
	block := r.bindCall(c)
	times := r.broadcast(c.operands)
	r.job.At = c.at
	for i := range times {
		qubits := r.qubits[:0]
		for k := range r.views {
			qubits = append(qubits, r.views[k].at(i))
		}
		r.qubits = qubits
		if twice := r.out.Repeats(qubits); twice >= 0 {
			r.job.FailAt(c.operands[twice].at, source.Quote(c.gate.name)+" is given the same qubit twice")
		}
		if r.binding > 0 {
			r.collect(block, qubits)
		} else {
			r.out.Place(block, qubits)
		}
	}
}
