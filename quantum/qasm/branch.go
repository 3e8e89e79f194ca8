package qasm

import (
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
)

// branch is an `if`, or with no condition a bare block.
type branch struct {
	condition       *expression
	then, otherwise []step
	tokens          float64
}

func (r *reader) parseBranch() statement {
	before := r.tokens
	r.next()
	r.expect("(")
	b := &branch{condition: r.parseExpression()}
	r.expect(")")
	b.tokens = float64(r.tokens - before)
	r.shape |= b.condition.uses
	if b.then = r.parseBlock(); r.gates["else"] == nil && r.accept("else") {
		b.otherwise = r.parseBlock()
	}
	return b
}

// decide returns the condition if it depends on bits, or else the steps that are taken.
func (b *branch) decide(r *reader) (c circuit.Condition, taken []step) {
	if b.condition != nil {
		at := r.job.At
		c = r.condition(b.condition)
		r.job.At = at
	}
	if c.Negated {
		return c, b.otherwise
	}
	return c, b.then
}

func (b *branch) cost(r *reader) expand.Cost {
	c, taken := b.decide(r)
	if len(c.Bits) == 0 {
		return r.cost(taken...).Plus(expand.Cost{Steps: b.tokens}, 1)
	}
	const weight = 32 // a condition takes memory as well as time
	own := expand.Cost{Steps: b.tokens + weight*float64(4+len(c.Bits))}
	return own.Plus(r.cost(b.then...), 1).Plus(r.cost(b.otherwise...), 1)
}

func (b *branch) run(r *reader) {
	c, taken := b.decide(r)
	if len(c.Bits) == 0 {
		r.run(taken...)
		return
	}
	r.out.NotUnitary("`if` makes gates depend on classical bits")
	c.Within, c.At = r.out.If, r.out.Len()
	conditions := &r.out.Circuit.Conditions
	r.job.Charge(256 + 5*int64(len(c.Bits)))
	// Both are listed first, so that the list stays in the order of At.
	*conditions = append(*conditions, c)
	then := int32(len(*conditions))
	if len(b.otherwise) > 0 {
		*conditions = append(*conditions, not(c))
	}
	r.out.If = then
	r.run(b.then...)
	r.out.If = then + 1
	r.run(b.otherwise...)
	r.out.If = c.Within
}

// not negates a condition. One with no bits is true, or false if negated.
func not(c circuit.Condition) circuit.Condition {
	if len(c.Bits) == 1 && !c.Negated {
		c.Values = []bool{!c.Values[0]}
	} else {
		c.Negated = !c.Negated
	}
	return c
}

func (r *reader) condition(e *expression) circuit.Condition {
	if !e.measured {
		return circuit.Condition{Negated: !r.holds(e)}
	}
	if e.kind != logicNode {
		return not(r.equals(e, &expression{at: e.at}))
	}
	switch e.text {
	case "!":
		return not(r.condition(e.x))
	case "&&":
		return r.and(r.condition(e.x), r.condition(e.y), e)
	case "||":
		return not(r.and(not(r.condition(e.x)), not(r.condition(e.y)), e))
	case "==":
		return r.equals(e.x, e.y)
	case "!=":
		return not(r.equals(e.x, e.y))
	}
	r.job.FailAt(e.at, "`"+e.text+"` is not supported on classical bits")
	return circuit.Condition{}
}

func (r *reader) and(a, b circuit.Condition, e *expression) circuit.Condition {
	switch {
	case len(a.Bits) == 0 && a.Negated, len(b.Bits) == 0 && !b.Negated:
		return a
	case len(a.Bits) == 0, len(b.Bits) == 0:
		return b
	case a.Negated || b.Negated:
		r.job.FailAt(e.at, "`"+e.text+"` is not supported between these tests; nest them in two `if`s")
	case len(a.Bits)+len(b.Bits) > circuit.MaxBits:
		r.job.At = e.at
		r.job.Exceed("the number of bits in a condition", circuit.MaxBits)
	}
	a.Bits, a.Values = append(a.Bits, b.Bits...), append(a.Values, b.Values...)
	return a
}

// equals compares bits, the first of which is the least significant, with a constant.
func (r *reader) equals(x, y *expression) circuit.Condition {
	if !x.measured {
		x, y = y, x
	}
	bits := x
	if x.kind == castNode {
		bits = x.x
	}
	if bits.kind != bitsNode || y.measured {
		r.job.FailAt(x.at, "this condition is not supported: classical bits can only be compared with a constant")
	}
	v, value := r.resolve(bits.bits), r.whole(r.evaluate(y), y)
	if x != bits {
		// A cast is accepted where it cannot change the answer.
		keeps := x.text == "uint" || x.text == "bool" && v.length == 1 ||
			x.text == "int" && value.Sign() >= 0 && int64(value.BitLen()) < v.length
		if !keeps || x.y != nil && r.size(x.y) != v.length {
			r.job.FailAt(x.at, "this cast of classical bits is not supported")
		}
	}
	if value.Sign() < 0 || int64(value.BitLen()) > v.length {
		return circuit.Condition{Negated: true}
	}
	r.job.Poll()
	c := circuit.Condition{Bits: make([]int32, v.length), Values: make([]bool, v.length)}
	for i := range c.Bits {
		c.Bits[i], c.Values[i] = v.at(int64(i)), value.Bit(i) == 1
	}
	return c
}
