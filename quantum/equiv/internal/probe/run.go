package probe

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// ErrLimit says that a cluster would pass the limit on its amplitudes.
var ErrLimit = errors.New("probe: the state is too entangled for the limit on amplitudes")

// stepWork is the cost of a step in the units of [work.Interval], amplitudes apart.
const stepWork = 8

// Run applies one or more programs in turn to a basis state. It fails with
// [ErrLimit] when a cluster would hold more than limit amplitudes. Poll may be nil.
func Run[W any](input []bool, limit int, poll work.Poll, programs ...*Program[W]) (*State[W], error) {
	if len(programs) == 0 {
		return nil, errors.New("probe: no program to run")
	}
	field := programs[0].field
	r := runner[W]{State: newState(field, input), numbers: numbersOf(field), limit: limit, meter: work.Meter{Poll: poll}}
	r.weight = 1
	if _, slow := r.numbers.(*exact[W]); slow {
		r.weight = longNumbers
	}
	var err error
	if tooBig := semifield.Guard(func() {
		for i := 0; i < len(programs) && err == nil; i++ {
			err = r.run(programs[i])
		}
		if err == nil {
			r.finish()
		}
	}); tooBig != nil {
		return nil, tooBig
	}
	if err != nil {
		return nil, err
	}
	return r.State, nil
}

// runner is a state in the making, with the buffers that its steps reuse.
type runner[W any] struct {
	*State[W]
	numbers numbers[W]
	limit   int
	meter   work.Meter
	weight  int
	// idle lists the clusters that are not in use.
	idle []int32
	// live holds the controls of this step that are not classical, and tests their slots.
	live  []int32
	tests []test
	// Scratch for rewriting a cluster.
	keys, shifted []uint64
	amps, lo, hi  []W
	partner       []int32
	table         []int32
}

// longNumbers is about how much more arithmetic costs on numbers wider than a word.
const longNumbers = 16

// charge counts work on amplitudes.
func (r *runner[W]) charge(steps int) { r.meter.Add(r.weight * steps) }

func (r *runner[W]) run(p *Program[W]) error {
	if p.wires > len(r.wires) {
		return errors.New("probe: a gate acts on a wire beyond the input")
	}
	r.gates += p.gates
	for i := range p.steps {
		s := &p.steps[i]
		if err := r.step(p, s, p.controls[s.from:s.to]); err != nil {
			return cmp.Or(r.meter.Spend(stepWork), err)
		}
		if err := r.meter.Spend(stepWork); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner[W]) step(p *Program[W], s *step, controls []circuit.Control) error {
	r.live = r.live[:0]
	for _, c := range controls {
		switch w := r.wires[c.Qubit]; {
		case w.cluster != classical:
			r.live = append(r.live, c.Qubit)
		case int(w.slot) == bit(c.Negative):
			return nil
		}
	}
	target := &r.wires[s.target]
	if target.cluster != classical || s.shape == general {
		return r.quantumStep(p, s, controls)
	}
	value := target.slot
	switch {
	case s.shape == phase && value == 0:
	case len(r.live) > 0:
		return r.quantumStep(p, s, controls)
	case s.shape == flip:
		target.slot ^= 1
	case s.shape == antidiagonal:
		target.slot ^= 1
		r.scalar = r.field.Mul(r.scalar, p.matrices[s.matrix][1-value][value])
	default:
		r.scalar = r.field.Mul(r.scalar, p.matrices[s.matrix][value][value])
	}
	return nil
}

// quantumStep applies a step that involves a cluster, or makes one.
func (r *runner[W]) quantumStep(p *Program[W], s *step, controls []circuit.Control) error {
	controlled := len(r.live) > 0
	target := r.wires[s.target]
	// A diagonal gate on a classical target is a phase on its controls.
	kickback := target.cluster == classical && (s.shape == phase || s.shape == diagonal)
	if !kickback {
		r.live = append(r.live, s.target)
	}
	c, err := r.gather(r.live)
	if err != nil {
		return err
	}
	r.tests = r.tests[:0]
	if controlled {
		for _, control := range controls {
			if w := r.wires[control.Qubit]; w.cluster != classical {
				r.tests = require(r.tests, w.slot, !control.Negative)
			}
		}
	}
	slot := r.wires[s.target].slot
	switch {
	case kickback:
		r.scale(c, r.tests, p.matrices[s.matrix][slot][slot])
	case s.shape == flip:
		c.flip(r.tests, slot)
	case s.shape == general:
		if err := r.mix(c, slot, &p.matrices[s.matrix]); err != nil {
			return err
		}
	default:
		r.monomial(c, s.shape, slot, &p.matrices[s.matrix])
	}
	r.charge(4 * (len(c.amps) + len(c.keys)))
	switch {
	case len(r.live) > 1:
		for _, wire := range slices.Backward(r.live) {
			r.release(wire)
		}
	case s.shape == general && !c.dense:
		r.releaseClassical(c, s.target)
	}
	r.reshape(c)
	return nil
}

// monomial applies a diagonal or antidiagonal matrix.
func (r *runner[W]) monomial(c *cluster[W], kind shape, slot int32, m *matrix[W]) {
	onZero, onOne := m[0][0], m[1][1]
	if kind == antidiagonal {
		c.flip(r.tests, slot)
		onZero, onOne = m[0][1], m[1][0]
	}
	r.tests = require(r.tests, slot, true)
	r.scale(c, r.tests, onOne)
	if kind != phase {
		r.tests[len(r.tests)-1].want ^= 1 << (slot & 63)
		r.scale(c, r.tests, onZero)
	}
}

// finish leaves only clusters in use, as lists, and the scalar as one number.
func (r *runner[W]) finish() {
	r.clusters = slices.DeleteFunc(r.clusters, func(c *cluster[W]) bool { return len(c.wires) == 0 })
	for i, c := range r.clusters {
		r.toList(c)
		for _, wire := range c.wires {
			r.wires[wire].cluster = int32(i)
		}
	}
	if !r.field.Equal(r.divisor, r.field.One()) {
		r.scalar = r.field.Mul(r.scalar, r.field.Inv(r.divisor))
	}
	r.bound = r.numbers.errorBound(r.gates)
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
