package pauli

import (
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// phase gathers the global phase. Most of its parts cancel, so it counts the
// angles that are slow to add and sums only what is left at the end.
type phase struct {
	eighths int   // of a turn
	double  int64 // ticks of twice the phase
	// The phase holds half of each of the rests, as many times as its count.
	rests  []circuit.Angle
	counts []int64
	index  map[circuit.Angle]int
}

// addHalf adds a/2.
func (p *phase) addHalf(d grid, a angle) {
	p.double = d.wrap(p.double + a.ticks)
	if a.rest.IsZero() {
		return
	}
	rest, count := a.rest, int64(1)
	if rest.Terms()[0].Coefficient.Sign() < 0 {
		rest, count = rest.Neg(), -1
	}
	if i, ok := p.index[rest]; ok {
		p.counts[i] += count
		return
	}
	if p.index == nil {
		p.index = map[circuit.Angle]int{}
	}
	p.index[rest] = len(p.rests)
	p.rests, p.counts = append(p.rests, rest), append(p.counts, count)
}

// totalPhase returns the phase gathered, modulo 2π.
func (s *sweep) totalPhase() (circuit.Angle, error) {
	p, d := &s.phase, s.grid
	rest, err := s.sumRests(0, len(p.rests))
	ticks := d.wrap(p.double + d.quarterTurns(p.eighths).ticks)
	return halve(d.exact(d.add(angle{ticks: ticks}, d.read(rest, 0))), 1), err
}

// sumRests adds by halves, so that many parameters do not take quadratic time.
func (s *sweep) sumRests(from, to int) (circuit.Angle, error) {
	switch to - from {
	case 0:
		return circuit.Angle{}, nil
	case 1:
		return times(s.phase.rests[from], s.phase.counts[from]), nil
	}
	left, err := s.sumRests(from, (from+to)/2)
	if err != nil {
		return left, err
	}
	right, err := s.sumRests((from+to)/2, to)
	if err != nil {
		return right, err
	}
	sum := left.Add(right)
	return sum, s.Spend(angle{rest: sum}.cost())
}

func times(a circuit.Angle, count int64) circuit.Angle {
	switch count {
	case 0:
		return circuit.Angle{}
	case 1:
		return a
	case -1:
		return a.Neg()
	default:
		return a.Scale(big.NewRat(count, 1))
	}
}
