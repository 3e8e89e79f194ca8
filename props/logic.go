package props

import (
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// These steps read zero as false, or treat values in some other way that products do not respect.

// connective is an operation of logic on two functions.
type connective[W any] struct {
	name  string
	truth func(p, q bool) bool
	run   func(m manager[W], t *trial[W], a, b core.Diagram[W]) (core.Diagram[W], error)
}

func connectives[W any]() []connective[W] {
	type d = core.Diagram[W]
	return []connective[W]{
		{"Xor", func(p, q bool) bool { return p != q }, func(m manager[W], t *trial[W], a, b d) (d, error) { return m.Xor(t.ctx, a, b) }},
		{"Or", func(p, q bool) bool { return p || q }, func(m manager[W], t *trial[W], a, b d) (d, error) { return m.Or(t.ctx, a, b) }},
		{"And", func(p, q bool) bool { return p && q }, func(m manager[W], t *trial[W], a, b d) (d, error) { return m.And(t.ctx, a, b) }},
	}
}

func (a arithmetic[W]) connect(d, e dense[W], truth func(p, q bool) bool) dense[W] {
	return d.pointwise(e, func(x, y number[W]) number[W] { return a.truth(truth(!a.isZero(x.value), !a.isZero(y.value))) })
}

func (a arithmetic[W]) complement(d dense[W]) dense[W] {
	return a.connect(d, d, func(p, _ bool) bool { return !p })
}

func (a arithmetic[W]) ifThenElse(condition, then, otherwise dense[W]) dense[W] {
	return tabulate(condition.variables(), func(i int) number[W] {
		if a.isZero(condition[i].value) {
			return otherwise[i]
		}
		return then[i]
	})
}

func (a arithmetic[W]) substitute(d dense[W], variable int, by dense[W]) dense[W] {
	return a.ifThenElse(by, d.restrict(variable, true), d.restrict(variable, false))
}

// quantify is ∀ if all is set, and ∃ if not.
func (a arithmetic[W]) quantify(d dense[W], variables []int, all bool) dense[W] {
	join := func(p, q bool) bool { return p && q || !all && (p || q) }
	d = a.connect(d, d, join)
	for _, variable := range variables {
		d = a.connect(d.restrict(variable, false), d.restrict(variable, true), join)
	}
	return d
}

func (d dense[W]) permute(to []int) dense[W] {
	return tabulate(len(to), func(i int) number[W] {
		assignment := assignmentOf(len(to), i)
		return d[indexOf(mapped(to, func(variable int) bool { return assignment[variable] }))]
	})
}

func (a arithmetic[W]) negated(d dense[W]) dense[W] { return a.scale(d, a.negator.Neg(a.field.One())) }

func (x *machine[W]) checkComplement() {
	a := x.anyOperand()
	x.note("Complement(%v)", a)
	x.expect(x.complement(a.dense), func() (core.Diagram[W], error) { return x.m.Complement(x.ctx, a.diagram) })
}

func (c connective[W]) check(x *machine[W]) {
	a := x.anyOperand()
	b := x.operand(a.variables())
	x.note("%s(%v, %v)", c.name, a, b)
	x.expect(x.connect(a.dense, b.dense, c.truth), func() (core.Diagram[W], error) { return c.run(x.m, x.trial, a.diagram, b.diagram) })
}

func (x *machine[W]) checkIfThenElse() {
	a := x.anyOperand()
	b, c := x.operand(a.variables()), x.operand(a.variables())
	x.note("IfThenElse(%v, %v, %v)", a, b, c)
	x.expect(x.ifThenElse(a.dense, b.dense, c.dense),
		func() (core.Diagram[W], error) { return x.m.IfThenElse(x.ctx, a.diagram, b.diagram, c.diagram) })
}

func (x *machine[W]) checkSubstitute() {
	a := x.anyOperand()
	by, variable := x.operand(a.variables()), x.c.below(a.variables())
	x.note("Substitute(%v, %d, %v)", a, variable, by)
	x.expect(x.substitute(a.dense, variable, by.dense),
		func() (core.Diagram[W], error) { return x.m.Substitute(x.ctx, a.diagram, variable, by.diagram) })
}

// few chooses variables to quantify. Many would nearly always give a constant.
func (c *choices) few(n int) []int { return c.distinct(min(c.below(n+1), c.below(n+1)), n) }

func (x *machine[W]) checkExists() {
	a := x.anyOperand()
	variables := x.c.few(a.variables())
	x.note("Exists(%v, %v)", a, variables)
	x.expect(x.quantify(a.dense, variables, false), func() (core.Diagram[W], error) { return x.m.Exists(x.ctx, a.diagram, variables) })
}

func (x *machine[W]) checkForAll() {
	a := x.anyOperand()
	variables := x.c.few(a.variables())
	x.note("ForAll(%v, %v)", a, variables)
	x.expect(x.quantify(a.dense, variables, true), func() (core.Diagram[W], error) { return x.m.ForAll(x.ctx, a.diagram, variables) })
}

func (x *machine[W]) checkCount() {
	a := x.anyOperand()
	x.note("Count(%v)", a)
	x.requireCount(a.diagram, big.NewInt(int64(len(x.support(a.dense)))))
}

func (h *harness[W]) requireCount(d core.Diagram[W], want *big.Int) {
	got := call(h, func() (*big.Int, error) { return h.m.Count(h.ctx, d) })
	h.require(got.Cmp(want) == 0, "the count is %v, and should be %v", got, want)
}

// checkMap uses x ↦ x + w, which moves zero, and an inverse, which must not be asked about a zero that is not there.
func (x *machine[W]) checkMap() {
	a, w := x.anyOperand(), x.lift(x.nonZero(x.c))
	f := func(v number[W]) number[W] { return x.add(v, w) }
	if x.c.flip() && len(x.support(a.dense)) == len(a.dense) {
		x.note("Map(%v, inverting)", a)
		f = func(v number[W]) number[W] {
			x.require(!x.isZero(v.value), "the function is asked about zero, which is no value")
			return x.lift(x.field.Inv(v.value))
		}
	} else {
		x.note("Map(%v, adding %v)", a, x.show(w.value))
	}
	x.expect(mapped(a.dense, f), func() (core.Diagram[W], error) {
		var asked []W
		return core.Map(x.ctx, x.core, a.diagram, func(v W) W {
			if x.exact() && len(asked) < maxListed {
				x.require(!slices.ContainsFunc(asked, func(u W) bool { return x.field.Equal(u, v) }), "the function is asked twice about %v", x.show(v))
				asked = append(asked, v)
			}
			return f(x.lift(v)).value
		})
	})
}

// checkLogic is all of the above, among many variables.
func (x *largeHarness[W]) checkLogic(f, g dense[W]) {
	type d = core.Diagram[W]
	a, b, c := x.embed(x.layout, f), x.embed(x.layout, g), pick(x.c, connectives[W]())
	i, bound := x.c.below(len(x.active)), x.c.few(len(x.active))
	x.note("the active variables %v are bound, and %d is substituted", bound, i)
	x.matches(c.name+"(f, g)", x.do(func() (d, error) { return c.run(x.m, x.trial, a, b) }), x.connect(f, g, c.truth))
	x.matches("Complement(f)", x.do(func() (d, error) { return x.m.Complement(x.ctx, a) }), x.complement(f))
	x.matches("Substitute(f, g)", x.do(func() (d, error) { return x.m.Substitute(x.ctx, a, x.active[i], b) }), x.substitute(f, i, g))
	x.matches("Exists(f)", x.do(func() (d, error) { return x.m.Exists(x.ctx, a, x.among(bound)) }), x.quantify(f, bound, false))
	x.matches("ForAll(g)", x.do(func() (d, error) { return x.m.ForAll(x.ctx, b, x.among(bound)) }), x.quantify(g, bound, true))
	x.note("Count(f)")
	x.requireCount(a, new(big.Int).Lsh(big.NewInt(int64(len(x.support(f)))), uint(x.variables-len(x.active))))
	plusOne := func(v number[W]) number[W] { return x.add(v, x.one()) }
	x.matches("Map(f, adding 1)", x.do(func() (d, error) {
		return core.Map(x.ctx, x.core, a, func(v W) W { return plusOne(x.lift(v)).value })
	}), mapped(f, plusOne))
}
