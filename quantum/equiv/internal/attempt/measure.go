package attempt

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// Measurement is the outcome of an attempt in an inexact number system.
type Measurement struct {
	fuse.Bounds
	// Spread estimates the deviation in the operator norm, erring high. It can be large
	// while every entry is small, when a fault is spread over exponentially many of them.
	Spread float64
	// Imaginary is as in [Finding].
	Imaginary bool
}

func (s *system[W]) Measure(w Worker, m miter.Miter, plan Plan) (Measurement, error) {
	manager := s.manager(w)
	defer manager.Close()
	found, err := guard(func() (Measurement, error) { return s.measure(w, manager, m.On(plan.Order), plan) })
	for i, input := range found.Inputs {
		found.Inputs[i] = plan.Order.Spread(input, m.Qubits)
	}
	return found, err
}

// extreme is an entry of greatest magnitude.
type extreme[W any] struct {
	at    []bool
	value W
}

// measure starts from the whole identity: a projector would hide the entries by which an ancilla leaks.
func (s *system[W]) measure(w Worker, manager *core.Manager[W], m miter.Miter, plan Plan) (found Measurement, err error) {
	b, err := s.multiplyOut(w, manager, m, nil, m.Ancilla, plan.Schedule)
	if err != nil {
		return found, err
	}
	wanted, err := b.layer(m.Qubits, m.Ancilla, zeroProjector(s.field))
	if err != nil {
		return found, err
	}
	on, off, err := b.split(wanted)
	if err != nil {
		return found, err
	}
	// Two walks, each to the diagonal entry farthest from the last, find ends that lie far apart.
	f, ends := s.field, [2]extreme[W]{1: {at: make([]bool, 2*m.Qubits)}}
	if ends[1].value, err = b.Evaluate(on, ends[1].at); err != nil {
		return found, err
	}
	var gap extreme[W]
	for range 2 {
		if gap, err = b.farthest(on, ends[1].value, wanted); err != nil {
			return found, err
		}
		ends = [2]extreme[W]{ends[1], {gap.at, f.Add(ends[1].value, gap.value)}}
	}
	centre := f.Mul(f.Add(ends[0].value, ends[1].value), f.Inv(f.Add(f.One(), f.One())))
	worst, err := b.farthest(on, centre, wanted)
	if err != nil {
		return found, err
	}
	moved, largestOff, err := b.MaxEntry(w.Context, off)
	if err != nil {
		return found, err
	}
	// A diagonal cannot hide its norm, so only the rest is looked at.
	if found.Spread, err = s.columnSum(b, off, moved); err != nil {
		return found, err
	}
	first := every(ends[0].at, 2, 1)
	found.Lower, found.Inputs = s.shortfall(ends[0].value), [][]bool{first}
	if apart := s.abs(gap.value) / 2; apart > max(found.Lower, s.abs(largestOff)) {
		found.Lower, found.Inputs = apart, [][]bool{first, every(ends[1].at, 2, 1)}
	} else if s.abs(largestOff) > found.Lower {
		found.Lower, found.Inputs = s.abs(largestOff), [][]bool{every(moved, 2, 1)}
	}
	stated, _ := m.Phase.Float64()
	found.Upper = max(s.abs(largestOff), s.abs(worst.value)+math.Abs(s.shortfall(centre)))
	found.Phase = math.Remainder(stated+cmplx.Phase(s.approx(centre)), 2*math.Pi)
	return s.allowForRounding(found, m), nil
}

func (s *system[W]) abs(value W) float64 { return cmplx.Abs(s.approx(value)) }

// shortfall returns 1 − |value|, to the precision of the field.
func (s *system[W]) shortfall(value W) float64 {
	square := s.field.(semifield.Magnitude[W]).AbsSquared(value)
	return real(s.approx(s.field.Add(s.field.One(), s.field.(semifield.Negator[W]).Neg(square)))) / (1 + s.abs(value))
}

// farthest returns the greatest entry of d − value·wanted.
func (b *product[W]) farthest(d core.Diagram[W], value W, wanted core.Diagram[W]) (e extreme[W], err error) {
	difference, err := b.minus(d, value, wanted)
	if err == nil {
		e.at, e.value, err = b.MaxEntry(b.worker.Context, difference)
	}
	return e, err
}

// columnSum adds up the magnitudes in the column of one entry of d.
func (s *system[W]) columnSum(b *product[W], d core.Diagram[W], entry []bool) (float64, error) {
	ctx, literals := b.worker.Context, make([]core.Control, len(entry)/2)
	for wire := range literals {
		literals[wire] = core.Control{Variable: 2*wire + 1, Negative: !entry[2*wire+1]}
	}
	column, err := b.Minterm(ctx, len(entry), literals)
	if err == nil {
		column, err = b.Multiply(ctx, d, column)
	}
	if err != nil {
		return 0, err
	}
	reals, err := float.New(0)
	if err != nil {
		return 0, err
	}
	manager := core.New(reals)
	magnitudes, err := core.Convert(ctx, manager, column, func(w W) float.Value { return float.FromComplex(complex(s.abs(w), 0)) })
	if err != nil {
		return 0, err
	}
	sum, err := manager.Sum(ctx, magnitudes)
	return real(sum.Complex()), err
}

// allowForRounding widens bounds by an estimate of the arithmetic's own error:
// each gate may round a weight for each variable of an entry's path.
func (s *system[W]) allowForRounding(found Measurement, m miter.Miter) Measurement {
	const conversion = 0x1p-48 // of the bounds themselves to float64
	slack := s.field.(semifield.Inexact).Epsilon() * float64(2*m.Qubits) * float64(m.Gates())
	found.Lower, found.Upper = max(found.Lower*(1-conversion)-slack, 0), found.Upper*(1+conversion)+slack
	return found
}
