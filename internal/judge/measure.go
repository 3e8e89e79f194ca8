package judge

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fuse"
	"github.com/wcflobdd/wcfl/internal/miter"
	"github.com/wcflobdd/wcfl/semifield"
)

func (s *system[W]) Measure(w Worker, m miter.Miter, plan Plan) (fuse.Bounds, error) {
	manager := s.manager(w)
	defer manager.Close()
	bounds, err := guard(func() (fuse.Bounds, error) { return s.measure(w, manager, m.On(plan.Order), plan) })
	for i, input := range bounds.Inputs {
		bounds.Inputs[i] = plan.Order.Spread(input, m.Qubits)
	}
	return bounds, err
}

// measure starts from the whole identity: a projector would hide the entries by which an ancilla leaks.
func (s *system[W]) measure(w Worker, manager *core.Manager[W], m miter.Miter, plan Plan) (bounds fuse.Bounds, err error) {
	b, err := s.multiplyOut(w, manager, m, nil, m.Ancilla, plan.Schedule)
	if err != nil {
		return bounds, err
	}
	wanted, err := b.layer(m.Qubits, m.Ancilla, zeroProjector(s.field))
	if err != nil {
		return bounds, err
	}
	on, off, err := b.split(wanted)
	if err != nil {
		return bounds, err
	}
	corner, err := b.Evaluate(on, make([]bool, 2*m.Qubits))
	if err != nil {
		return bounds, err
	}
	moved, largestOff, err := b.MaxEntry(w.Context, off)
	if err != nil {
		return bounds, err
	}
	farthest, spread, err := b.farthest(on, corner, wanted)
	if err != nil {
		return bounds, err
	}
	// The best phase is about halfway between the diagonal entries that lie farthest apart.
	centre := s.field.Add(corner, s.field.Mul(spread, s.field.Inv(s.field.Add(s.field.One(), s.field.One()))))
	_, radius, err := b.farthest(on, centre, wanted)
	if err != nil {
		return bounds, err
	}
	abs := func(value W) float64 { return cmplx.Abs(s.approx(value)) }
	zeros := make([]bool, m.Qubits)
	bounds.Lower, bounds.Inputs = 1-abs(corner), [][]bool{zeros}
	if abs(spread)/2 > max(bounds.Lower, abs(largestOff)) {
		bounds.Lower, bounds.Inputs = abs(spread)/2, [][]bool{zeros, every(farthest, 2, 1)}
	} else if abs(largestOff) > bounds.Lower {
		bounds.Lower, bounds.Inputs = abs(largestOff), [][]bool{every(moved, 2, 1)}
	}
	stated, _ := m.Phase.Float64()
	bounds.Upper = max(abs(largestOff), abs(radius)+math.Abs(1-abs(centre)))
	bounds.Phase = math.Remainder(stated+cmplx.Phase(s.approx(centre)), 2*math.Pi)
	return s.allowForRounding(bounds, m), nil
}

// farthest returns where a diagonal is farthest from a value, and the difference there.
func (b *board[W]) farthest(diagonal core.Diagram[W], value W, wanted core.Diagram[W]) ([]bool, W, error) {
	difference, err := b.minus(diagonal, value, wanted)
	if err != nil {
		return nil, value, err
	}
	return b.MaxEntry(b.worker.Context, difference)
}

// allowForRounding widens bounds by an estimate of the arithmetic's own error:
// each gate may round a weight for each variable of an entry's path.
func (s *system[W]) allowForRounding(bounds fuse.Bounds, m miter.Miter) fuse.Bounds {
	epsilon := max(s.field.(semifield.Inexact).Epsilon(), 0x1p-60)
	slack := epsilon*float64(2*m.Qubits)*float64(m.Gates()) + 0x1p-51
	bounds.Lower, bounds.Upper = max(bounds.Lower-slack, 0), bounds.Upper+slack
	return bounds
}
