package roundoff

import (
	"slices"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// diagram is the machine that keeps its states as diagrams. It unfolds them
// outside the manager and saves the census for the end, because a tolerant field
// would snap later weights to those that the measuring had made.
type diagram[W any] struct {
	program[W]
	manager *core.Manager[W]
	unfold  func(core.Structure[W]) (func(index int) point, error)
	// kept are the functions of the census, with the first equal one of each.
	kept    []core.Diagram[W]
	firsts  []int
	buckets map[uint64][]int
}

func newDiagram[W any](t *trial, field numbers[W], budget *core.Budget) *diagram[W] {
	return &diagram[W]{program: newProgram(t, field), manager: core.New(field, core.WithBudget(budget)), buckets: map[uint64][]int{}}
}

// roundedDiagram multiplies amplitudes out in the field's own arithmetic, as its user would.
func roundedDiagram[W any](t *trial, field numbers[W], lift func(W) point, budget *core.Budget) machine {
	d := newDiagram(t, field, budget)
	d.unfold = func(s core.Structure[W]) (func(int) point, error) {
		values, err := canon.Unfold(hurried[W]{field, t.ctx}, s)
		return func(index int) point { return lift(values[index]) }, err
	}
	return d
}

// exactDiagram gives amplitudes to about 14 digits, and as zero only if they are.
func exactDiagram[W any](t *trial, field numbers[W], budget *core.Budget) machine {
	d := newDiagram(t, field, budget)
	d.unfold = func(s core.Structure[W]) (func(int) point, error) {
		approximate := func(w W) float.Value {
			if t.ctx.Err() != nil {
				return float.Value{}
			}
			return scaled(field.Approx(w))
		}
		values, err := canon.Unfold(new(float.Field), mapWeights(s, approximate))
		return func(index int) point { return floatPoint(values[index]) }, err
	}
	return d
}

func mapWeights[V, W any](s core.Structure[V], convert func(V) W) core.Structure[W] {
	out := core.Structure[W]{Variables: s.Variables, Factor: convert(s.Factor)}
	for _, g := range s.Groupings {
		mapped := core.Grouping[W]{Level: g.Level, Exits: g.Exits, A: g.A, B: g.B}
		if g.Level == 0 {
			mapped.Left, mapped.Right = convert(g.Left), convert(g.Right)
		}
		out.Groupings = append(out.Groupings, mapped)
	}
	for _, v := range s.Values {
		out.Values = append(out.Values, convert(v))
	}
	return out
}

func (d *diagram[W]) advance(step int) (s state, err error) {
	var next core.Diagram[W]
	if step == 0 {
		next, err = d.manager.Basis(d.ctx, make([]bool, d.qubits))
	} else {
		next, err = d.apply(d.kept[step-1], d.forward, step)
	}
	if err != nil {
		return s, err
	}
	structure, err := d.keep(next)
	if err != nil {
		return s, err
	}
	if s.size, err = d.manager.Size(d.ctx, next); err != nil {
		return s, err
	}
	s.shape = d.shape(structure)
	s.amplitude, err = d.unfold(structure)
	return s, err
}

func (d *diagram[W]) apply(to core.Diagram[W], gatesOf func(step int) ([]core.Gate[W], error), step int) (core.Diagram[W], error) {
	gates, err := gatesOf(step)
	if err != nil {
		return core.Diagram[W]{}, err
	}
	return lower.Apply(d.ctx, d.manager, to, gates)
}

func (d *diagram[W]) census(progress func(done int)) ([]int, error) {
	defer d.manager.Close()
	for round, probe := range []func(int) ([]core.Gate[W], error){d.echo, d.twin} {
		for step := 1; step <= len(d.gates); step++ {
			next, err := d.apply(d.kept[step], probe, step)
			if err == nil {
				_, err = d.keep(next)
			}
			if err != nil {
				return nil, err
			}
			progress(round*len(d.gates) + step)
		}
	}
	return d.firsts, nil
}

// keep enters a function in the census, and spells it out.
func (d *diagram[W]) keep(f core.Diagram[W]) (core.Structure[W], error) {
	s, err := d.manager.Structure(d.ctx, f)
	if err != nil {
		return s, err
	}
	key, place := d.hash(s), len(d.kept)
	d.kept = append(d.kept, f)
	for _, earlier := range d.buckets[key] {
		if same, err := f.Equal(d.kept[earlier]); same || err != nil {
			d.firsts = append(d.firsts, earlier)
			return s, err
		}
	}
	d.firsts, d.buckets[key] = append(d.firsts, place), append(d.buckets[key], place)
	return s, nil
}

// hash agrees on equal diagrams, whose weights are the very same values even under a tolerance.
func (d *diagram[W]) hash(s core.Structure[W]) uint64 {
	const prime = 1<<40 + 0x1b3
	hash := d.field.Hash(s.Factor)
	for _, g := range s.Groupings {
		if g.Level == 0 {
			hash = hash*prime ^ d.field.Hash(g.Right)
		}
	}
	for _, n := range d.shape(s) {
		hash = hash*prime ^ uint64(n)
	}
	return hash
}

// shape lists all of a diagram but its weights. A Structure numbers its groupings
// in the order of their calls, so diagrams of one shape give one list.
func (d *diagram[W]) shape(s core.Structure[W]) []int {
	shape := []int{slices.IndexFunc(s.Values, func(v W) bool { return d.field.Equal(v, d.field.Zero()) })}
	for _, g := range s.Groupings {
		shape = append(shape, g.Level, g.Exits, g.A.Grouping)
		for _, b := range g.B {
			shape = append(append(shape, b.Grouping), b.Returns...)
		}
	}
	return shape
}
