package qasm

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// maxClauses limits the conjunctive normal form of one condition. The parity of 11 bits reaches it.
const maxClauses = 1 << 10

// guard is a function of measured bits, and conditions of a circuit that all hold where it does.
//
// A circuit's condition is a conjunction of bits or the negation of one, which
// is a clause, and it may lie within another. So a chain of them is a conjunctive
// normal form, and can say anything without repeating the gates under it.
type guard struct {
	conditions []circuit.Condition
	// function is False for a plain condition, until pin works it out.
	function logic.Node
}

// plainCondition reads `if (c == 5)`, by far the most common test, on a register of any size.
func (r *reader) plainCondition(b *branch) (c circuit.Condition, ok bool) {
	e := b.subject
	if b.isSwitch || r.assigned != nil || e.text != "==" && e.text != "!=" || e.x.kind != bitsNode || e.y.kind != constantNode || e.acts {
		return c, false
	}
	value, whole := e.y.value.BigInt()
	bits := r.resolve(e.x.bits)
	if !whole || bits.length == 0 || value.Sign() < 0 || int64(value.BitLen()) > bits.length || bits.list != nil {
		return c, false
	}
	r.job.Poll()
	c = circuit.Condition{Bits: make([]int32, bits.length), Values: make([]bool, bits.length)}
	for i := range c.Bits {
		c.Bits[i], c.Values[i] = bits.at(int64(i)), value.Bit(i) == 1
	}
	if e.text == "!=" {
		return not(c), true
	}
	return c, true
}

// not negates a condition.
func not(c circuit.Condition) circuit.Condition {
	if len(c.Bits) == 1 && !c.Negated {
		c.Values = []bool{!c.Values[0]}
	} else {
		c.Negated = !c.Negated
	}
	return c
}

// newGuard takes a function that is not constant.
func (r *reader) newGuard(f logic.Node) guard {
	g := guard{function: f}
	if cubes, single := r.logic.Cover(f, 1); single {
		g.conditions = append(g.conditions, r.conjunction(cubes[0]))
		return g
	}
	cubes, ok := r.logic.Cover(r.logic.Not(f), maxClauses)
	if !ok {
		r.job.Exceed("the number of clauses in a condition", maxClauses)
	}
	for _, cube := range cubes {
		g.conditions = append(g.conditions, not(r.conjunction(cube)))
	}
	return g
}

func (r *reader) conjunction(cube []logic.Literal) (c circuit.Condition) {
	slices.SortFunc(cube, func(a, b logic.Literal) int {
		return cmp.Compare(r.outcomes[a.Variable].bit, r.outcomes[b.Variable].bit)
	})
	for _, l := range cube {
		o := r.outcomes[l.Variable]
		if o.measurements != r.out.Measurements(o.bit) {
			r.job.Fail("this condition needs a copy of a bit that has been measured into since, which is not supported")
		}
		c.Bits, c.Values = append(c.Bits, o.bit), append(c.Values, l.Value)
	}
	return c
}

func (g guard) cost() (c expand.Cost) {
	const weight = 32 // a condition takes memory as well as time
	for _, condition := range g.conditions {
		c.Steps += weight * float64(4+len(condition.Bits))
	}
	return c
}

// pin gives a plain condition its function, before an arm can change its bits.
func (r *reader) pin(g *guard) {
	if g.function != logic.False {
		return
	}
	c := g.conditions[0]
	r.checkBitCount(view{length: int64(len(c.Bits))})
	g.function = logic.True
	for i, bit := range c.Bits {
		g.function = r.logic.And(r.logic.Xor(logic.Constant(!c.Values[i]), r.variableOf(bit)), g.function)
	}
	g.function = r.logic.Xor(logic.Constant(c.Negated), g.function)
}

// guard returns where the guards hold, from a given depth inwards.
func (r *reader) guard(depth int) logic.Node {
	f := logic.True
	for _, g := range r.guards[depth:] {
		f = r.logic.And(f, g.function)
	}
	return f
}

// addConditions adds a chain of conditions within the current one, and returns the number of the last.
func (r *reader) addConditions(chain []circuit.Condition) int32 {
	all, within := &r.out.Circuit.Conditions, r.out.If
	for _, c := range chain {
		r.job.Charge(128 + 5*int64(len(c.Bits)))
		c.Within, c.At = within, r.out.Len()
		*all = append(*all, c)
		within = int32(len(*all))
	}
	return within
}
