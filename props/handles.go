package props

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// These steps ask about diagrams themselves.

func (x *machine[W]) checkSize() {
	a := x.anyOperand()
	x.note("Size(%v)", a)
	s := x.structure(a.diagram)
	want, tuples := len(s.Groupings)+len(s.Values), map[string]bool{}
	for _, g := range s.Groupings {
		if g.Level == 0 {
			continue
		}
		for _, c := range append([]core.Connection{g.A}, g.B...) {
			if want += 2; !tuples[fmt.Sprint(c.Returns)] {
				want += len(c.Returns)
			}
			tuples[fmt.Sprint(c.Returns)] = true
		}
	}
	got := call(x.harness, func() (int, error) { return x.m.Size(x.ctx, a.diagram) })
	x.require(got == want, "the size is %d, and should be %d", got, want)
	footprint, err := x.m.Footprint(a.diagram)
	x.succeed(err)
	x.require((footprint > 0) == (x.support(a.dense) != nil), "the footprint is %d", footprint)
}

// checkWBDDNodes counts, for each variable, the cofactors that depend on it, up to a factor.
func (x *machine[W]) checkWBDDNodes() {
	a := x.anyOperand()
	x.note("WBDDNodes(%v)", a)
	got, want := call(x.harness, func() (int, error) { return x.m.WBDDNodes(x.ctx, a.diagram) }), 0
	if !x.exact() {
		x.require(got >= 0 && got < len(a.dense), "there are %d nodes for %d entries", got, len(a.dense))
		return
	}
	for width := 2; width <= len(a.dense); width *= 2 {
		seen := map[uint64][]dense[W]{}
		for cofactor := range slices.Chunk(a.dense, width) {
			if x.identical(cofactor[:width/2], cofactor[width/2:]) {
				continue
			}
			normal, hash := x.scale(cofactor, x.field.Inv(cofactor[x.support(cofactor)[0]].value)), uint64(0)
			for _, entry := range normal {
				hash = 31*hash + x.field.Hash(entry.value)
			}
			if !slices.ContainsFunc(seen[hash], func(d dense[W]) bool { return x.identical(d, normal) }) {
				seen[hash] = append(seen[hash], normal)
				want++
			}
		}
	}
	x.require(got == want, "there are %d nodes, and should be %d", got, want)
}

// relative chooses two operands that are often equal, proportional, or nearly so.
func (x *machine[W]) relative() (a, b operand[W]) {
	a = x.anyOperand()
	if x.c.below(3) == 2 {
		return a, x.operand(a.variables())
	}
	values := slices.Clone(a.dense)
	if x.c.flip() {
		values = x.scale(values, x.weight(x.c))
	}
	if x.c.flip() {
		values[x.c.below(len(values))] = x.lift(x.weight(x.c))
	}
	return a, x.temporary(values)
}

func (x *machine[W]) checkEqual() {
	a, b := x.relative()
	x.note("Equal(%v, %v)", a, b)
	got := x.equal(a.diagram, b.diagram)
	if got {
		x.requireLeaves(a.tree(), b.dense)
	}
	x.require(got || !x.exact() || !x.identical(a.dense, b.dense), "equal functions are not Equal")
}

func (x *machine[W]) checkProportional() {
	a, b := x.relative()
	x.note("Proportional(%v, %v)", a, b)
	got := call(x.harness, func() (bool, error) { return a.diagram.Proportional(b.diagram) })
	if x.exact() {
		x.require(got == x.proportional(a.dense, b.dense), "the result is %t", got)
		return
	}
	if support := x.support(a.dense); got && support != nil {
		first := support[0]
		x.requireLeaves(x.scale(a.dense, b.dense[first].value).tree(), x.scale(b.dense, a.dense[first].value))
	}
}

// checkRelease requires errors for diagrams that are released, foreign or of another size.
func (x *machine[W]) checkRelease() {
	a := x.anyOperand()
	x.note("Clone(%v), released and used again", a)
	clone := call(x.harness, a.diagram.Clone)
	x.require(x.equal(a.diagram, clone), "the clone is another diagram")
	clone.Release()
	// This one may take the released handle's place.
	wider := x.must(x.m.Constant(a.variables()+1, x.field.One()))
	defer wider.Release()
	clone.Release()
	foreign := x.must(core.New(x.field).Constant(a.variables(), x.field.One()))
	for _, bad := range []struct {
		diagram core.Diagram[W]
		want    error
	}{{clone, core.ErrReleased}, {foreign, core.ErrManager}, {wider, core.ErrShape}} {
		_, err := x.m.Add(x.ctx, a.diagram, bad.diagram)
		x.refuse(bad.want, err)
		_, err = x.m.Multiply(x.ctx, bad.diagram, a.diagram)
		x.refuse(bad.want, err)
		_, err = a.diagram.Equal(bad.diagram)
		x.refuse(bad.want, err)
	}
}
