package sim

import (
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

const (
	// minRepeats is the fewest repetitions of a block that are worth a shortcut.
	minRepeats = 16
	// searchEvery is the operations on the diagram between two searches.
	searchEvery = 32
	// leastWindow is the gates that the shortest search reads. Every second search
	// reads twice as many, every fourth four times, and so on, so blocks of any
	// length are found at a small share of the diagram's work.
	leastWindow = 256
)

// repeatSearch looks ahead for a block of gates that repeats.
type repeatSearch struct {
	operations int
	searches   uint
	borders    []int32
}

// find returns the period and the length of a run at the start of gates, or zeros.
func (r *repeatSearch) find(gates []circuit.Gate) (period, length int) {
	r.operations = 0
	r.searches++
	window := min(leastWindow<<min(bits.TrailingZeros(r.searches), 20), len(gates)*2/minRepeats+1, len(gates))
	// borders[i] is the length of the longest proper prefix of gates[:i+1] that is also its suffix.
	r.borders = r.borders[:0]
	for i, border := 0, 0; i < window && isPlain(&gates[i]); i++ {
		for i > 0 {
			if sameGate(&gates[i], &gates[border]) {
				border++
				break
			}
			if border == 0 {
				break
			}
			border = int(r.borders[border-1])
		}
		if r.borders = append(r.borders, int32(border)); 2*border > i {
			period, length = i+1-border, i+1
		}
	}
	for period > 0 && length < len(gates) && sameGate(&gates[length], &gates[length-period]) {
		length++
	}
	if period == 0 || length < minRepeats*period {
		return 0, 0
	}
	return period, length
}

func isPlain(g *circuit.Gate) bool { return g.Kind.IsUnitary() && g.If == 0 }

func sameGate(a, b *circuit.Gate) bool {
	return a.Target == b.Target && a.Kind == b.Kind && a.Other == b.Other && a.If == b.If &&
		slices.Equal(a.Controls, b.Controls) && a.Angle.Equal(b.Angle)
}

// runRepeats runs the next gates if they repeat a block, and reports whether they do.
func (s *machine[W]) runRepeats() bool {
	period, length := s.search.find(s.gates[s.next:])
	if length == 0 {
		return false
	}
	// The odd part goes first: the numbers are smaller there, and the blocks then
	// end where the circuit's do.
	s.runGates(length % period)
	block, repeats := s.gates[s.next:][:period], length/period
	// A shortcut reads whole assignments, which a short run in a wide circuit cannot pay for.
	if length >= len(s.pending) {
		repeats = s.power(block, repeats)
	}
	s.runGates(repeats * period)
	return true
}

func (s *machine[W]) runGates(count int) {
	for range count {
		s.gate(&s.gates[s.next])
		s.next++
	}
}

// power runs some repetitions of a block, all of them if a shortcut pays, and
// returns how many are left.
func (s *machine[W]) power(block []circuit.Gate, repeats int) (left int) {
	s.inBlock = true
	defer func() { s.inBlock = false }()
	var qubits []int32
	for _, g := range block {
		qubits = g.AppendQubits(qubits)
	}
	slices.Sort(qubits)
	qubits = slices.Compact(qubits)
	// The matrices pending on other qubits commute with the block, and stay where they are.
	settle := func() {
		s.commit()
		for _, q := range qubits {
			s.flush(int(s.variable[q]))
		}
		s.commit()
	}
	var price int64
	step := func() {
		price = max(price, int64(len(block)), s.cost(func() {
			s.runGates(len(block))
			settle()
		}))
		repeats--
	}
	skip := func() int {
		s.next += repeats * len(block)
		return 0
	}
	settle()
	if step(); s.array != nil {
		return repeats
	}
	// Rounding would make a slow rotation look like a straight line.
	if s.exact {
		r := recurrence[W]{machine: s}
		defer r.release()
		for allowed := price * int64(repeats) / (2 * maxOrder); len(r.states) <= maxOrder; step() {
			if !s.try(min(allowed, 8*price), r.observe) {
				break
			}
			if r.polynomial != nil {
				if s.try(price*int64(repeats), func() { r.advance(repeats) }) {
					return skip()
				}
				break
			}
		}
	}
	if s.try(s.pace.cap(price*int64(repeats)/8, len(block)*repeats), func() { s.square(block, repeats) }) {
		return skip()
	}
	return repeats
}
