package attempt

import (
	"math"
	"math/big"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/semifield"
)

// Inexact is a number system that rounds.
type Inexact struct{ system *system[fields.Value] }

// NewInexact opens a system of the table.
func NewInexact(row fields.System, precision uint) (Inexact, error) {
	field, err := row.Open(fields.Settings{Precision: precision, Tolerance: fields.CheckerTolerance})
	return Inexact{complexSystem(row.Name, field)}, err
}

// RoundedDiagram is [Diagram], or for outcomes [Effects], in a system that rounds.
// A sum of weights can absorb a small entry altogether, and enough such entries
// have a large norm, so it gives only an estimate.
type RoundedDiagram struct {
	System Inexact
	Plan   func() Plan
}

// Try implements [Attempt].
func (d RoundedDiagram) Try(w Worker, q Question) (Finding, error) {
	s := d.System.system
	manager := s.manager(w)
	defer manager.Close()
	found, err := guard(func() (distance.Bounds, error) {
		if q.Measured != nil {
			return s.estimateOutcomes(w, manager, q.LightCone(q.Measured), q.Measured)
		}
		plan := d.Plan()
		found, err := s.estimate(w, manager, q.On(plan.Order), plan)
		found.Plain = found.Plain.Spread(plan.Order, q.Qubits)
		return found, err
	})
	// Each gate may round a weight for each variable of an entry's path.
	const conversion = 0x1p-48 // of the bounds themselves to float64
	found = found.Widen(conversion*found.Upper + s.field.(semifield.Inexact).Epsilon()*float64(2*q.Qubits)*float64(q.Gates()))
	return Finding{Estimate: &found, Field: s.name, Method: ByDiagram}, err
}

// extreme is an entry of greatest magnitude.
type extreme[W any] struct {
	at    []bool
	value W
}

// estimate starts from the whole identity: a projector would hide the entries by which an ancilla leaks.
func (s *system[W]) estimate(w Worker, manager *core.Manager[W], m miter.Miter, plan Plan) (found distance.Bounds, err error) {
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
	moved, largestOff, err := b.MaxEntry(w.Context, off)
	if err != nil {
		return found, err
	}
	first := every(ends[0].at, 2, 1)
	found.Show(distance.Witness{Inputs: [][]bool{first}, Gap: s.shortfall(ends[0].value)})
	found.Show(distance.Witness{Inputs: [][]bool{every(moved, 2, 1)}, Gap: s.abs(largestOff)})
	found.Show(distance.Witness{Inputs: [][]bool{first, every(ends[1].at, 2, 1)}, Gap: s.abs(gap.value) / 2})
	difference, err := b.minus(b.matrix, centre, wanted)
	if err != nil {
		return found, err
	}
	// The operator norm is at most the geometric mean of the greatest sums of a row and of a column.
	sums, err := s.greatestSums(b, difference, variables(m.Qubits, 2, 0), variables(m.Qubits, 2, 1))
	stated, _ := m.Phase.Float64()
	found.Upper = math.Sqrt(sums[0])*math.Sqrt(sums[1]) + math.Abs(s.shortfall(centre))
	found.Phase = math.Remainder(stated+cmplx.Phase(s.approx(centre)), 2*math.Pi)
	return found, err
}

// estimateOutcomes bounds the change of an event by half the sum, over all
// outcomes, of the greatest row of the change in their effects.
func (s *system[W]) estimateOutcomes(w Worker, manager *core.Manager[W], m miter.Miter, measured []bool) (found distance.Bounds, err error) {
	b, err := s.effectDifference(w, manager, m, measured)
	if err != nil {
		return found, err
	}
	entry, value, err := b.MaxEntry(w.Context, b.matrix)
	if err != nil {
		return found, err
	}
	on, err := b.diagonalEntries(b.matrix, m.Qubits)
	if err != nil {
		return found, err
	}
	single, onDiagonal, err := b.MaxEntry(w.Context, on)
	if err != nil {
		return found, err
	}
	// A large diagonal could cancel what a superposition shows, and is then the better witness.
	if s.abs(onDiagonal) >= s.abs(value)/3 {
		entry = single
	}
	z, inputs := s.approx(value), entryInputs(entry)
	found.Show(distance.Witness{Inputs: inputs, Imaginary: len(inputs) == 2 && imag(z)*imag(z) > real(z)*real(z), Gap: cmplx.Abs(z)})
	sums, err := s.greatestSums(b, b.matrix, append(variables(m.Qubits, effectStride, outcomeVariable), variables(m.Qubits, effectStride, columnVariable)...))
	found.Upper = max(sums[0]/2, found.Lower)
	return found, err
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

// variables lists one variable of each wire.
func variables(wires, stride, offset int) (list []int) {
	for wire := range wires {
		list = append(list, stride*wire+offset)
	}
	return list
}

// greatestSums returns, for each list of variables, the greatest sum of d's magnitudes over them.
func (s *system[W]) greatestSums(b *product[W], d core.Diagram[W], lists ...[]int) ([]float64, error) {
	ctx, sums := b.worker.Context, make([]float64, len(lists))
	manager := s.manager(b.worker)
	defer manager.Close()
	magnitudes, err := core.Convert(ctx, manager, d, func(w W) W {
		z, exponent := s.field.(semifield.Approximator[W]).Approx(w)
		size, _ := new(big.Float).SetMantExp(big.NewFloat(cmplx.Abs(z)), int(max(min(exponent, 1<<16), -1<<16))).Rat(nil)
		magnitude, _ := s.field.(semifield.Rationals[W]).FromRat(size)
		return magnitude
	})
	for i := 0; i < len(lists) && err == nil; i++ {
		var summed core.Diagram[W]
		var greatest W
		if summed, err = manager.SumOver(ctx, magnitudes, lists[i]); err != nil {
			break
		}
		if _, greatest, err = manager.MaxEntry(ctx, summed); err == nil {
			sums[i] = s.abs(greatest)
		}
	}
	return sums, err
}
