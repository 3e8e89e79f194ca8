package attempt

import (
	"errors"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// amplitudeLimit is the most amplitudes that a simulation may hold.
func (w Worker) amplitudeLimit() int { return int(min(1<<18, w.MaxMemory/1024)) }

// trials calls try on input after input, and lets the simulation grow each time it gives up twice.
func trials(w Worker, m miter.Miter, try func(input []bool, limit int) (Finding, error)) (Finding, error) {
	const mostInputs = 96
	next, limit, refusals := m.Inputs(w.Seed), min(1<<10, w.amplitudeLimit()), 0
	for range min(mostInputs, 8<<min(m.Qubits, 8)) {
		found, err := try(next(), limit)
		switch {
		case errors.Is(err, probe.ErrLimit):
			if refusals++; refusals%2 == 0 {
				if limit == w.amplitudeLimit() {
					return found, ErrInconclusive
				}
				limit = min(64*limit, w.amplitudeLimit())
			}
		case !errors.Is(err, ErrInconclusive):
			return found, err
		}
	}
	return Finding{}, ErrInconclusive
}

// diagonal watches the factors that the miter gives to the inputs that it does not move.
type diagonal[W any] struct {
	first  []bool
	factor W
}

func (d *diagonal[W]) check(s *system[W], input []bool, fixed bool, factor W) (Finding, error) {
	switch {
	case !fixed:
		return refuted(input), nil
	case d.first == nil:
		d.first, d.factor = input, factor
	case !s.field.Equal(factor, d.factor):
		return refuted(d.first, input), nil
	}
	return Finding{}, ErrInconclusive
}

// programs compiles both sides for simulation.
func programs[W any](w Worker, u *unitary.Gates[W], m miter.Miter, invertA bool) (a, b *probe.Program[W], err error) {
	meter := work.Meter{Poll: w.Poll}
	if a, err = probe.Compile(u, m.A, invertA, &meter); err == nil {
		b, err = probe.Compile(u, m.B, false, &meter)
	}
	return a, b, err
}

// prober returns a trial that runs the sides apart. Going back through A instead
// would spread a fault over its whole light cone.
func (s *system[W]) prober(w Worker, m miter.Miter) (func(input []bool, limit int) (Finding, error), error) {
	a, b, err := programs(w, unitary.New(s.field, s.phase), m, false)
	var seen diagonal[W]
	return func(input []bool, limit int) (Finding, error) {
		states, err := runBoth(w, a, b, input, limit)
		if err != nil {
			return Finding{}, err
		}
		peak := states[0].Peak()
		ratio := s.field.Mul(states[1].Amplitude(peak), s.field.Inv(states[0].Amplitude(peak)))
		return seen.check(s, input, probe.Distinguish(states[0], states[1]) == nil, ratio)
	}, err
}

func (s *system[W]) Probe(w Worker, m miter.Miter) (Finding, error) {
	return guard(func() (Finding, error) {
		try, err := s.prober(w, m)
		if err != nil {
			return Finding{}, err
		}
		return trials(w, m, try)
	})
}

func runBoth[W any](w Worker, a, b *probe.Program[W], input []bool, limit int) (states [2]*probe.State[W], err error) {
	if states[0], err = probe.Run(input, limit, w.Poll, a); err == nil {
		states[1], err = probe.Run(input, limit, w.Poll, b)
	}
	return states, err
}

func (s *system[W]) Confirm(w Worker, m miter.Miter, inputs [][]bool) (bool, error) {
	return guard(func() (bool, error) {
		try, err := s.prober(w, m)
		if err != nil {
			return false, err
		}
		for _, input := range inputs {
			if _, err := try(input, min(roundedAmplitudes, w.amplitudeLimit())); !errors.Is(err, ErrInconclusive) {
				return err == nil, err
			}
		}
		return false, nil
	})
}

// Simulate holds the state as a diagram, which suits wide entanglement that has structure.
func (s *system[W]) Simulate(w Worker, m miter.Miter) (Finding, error) {
	const mostInputs = 8
	manager, u := s.manager(w), unitary.New(s.field, s.phase)
	defer manager.Close()
	next := m.Inputs(w.Seed + 1)
	var seen diagonal[W]
	for range mostInputs {
		input := next()
		fixed, factor, err := simulate(w, manager, u, m, input)
		if err != nil {
			return Finding{}, err
		}
		if found, err := seen.check(s, input, fixed, factor); err == nil {
			return found, nil
		}
	}
	return Finding{}, ErrInconclusive
}

func simulate[W any](w Worker, manager *core.Manager[W], u *unitary.Gates[W], m miter.Miter, input []bool) (fixed bool, factor W, err error) {
	start, err := manager.Basis(w.Context, input)
	if err != nil {
		return false, factor, err
	}
	defer start.Release()
	state, err := start.Clone()
	defer func() { state.Release() }()
	apply := func(g circuit.Gate) {
		var lowered []core.Gate[W] // one gate, since a miter has no swaps
		if lowered, err = lower.Gate(u, g, func(wire int32) int { return int(wire) }); err == nil {
			before := state
			state, err = manager.Apply(w.Context, before, lowered[0])
			before.Release()
		}
	}
	for i := 0; i < len(m.B) && err == nil; i++ {
		apply(m.B[i])
	}
	for i := len(m.A) - 1; i >= 0 && err == nil; i-- {
		apply(m.A[i].Inverse())
	}
	if err == nil {
		factor, err = state.Factor()
	}
	if err == nil {
		fixed, err = state.Proportional(start)
	}
	return fixed, factor, err
}
