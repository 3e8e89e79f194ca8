// Package symbolic runs a miter on all basis states at once. It decides circuits
// that compute one function in unrelated ways, such as a ripple-carry adder and
// a Fourier adder.
//
// The matrix of a Fourier transform has no small diagram, but it takes each basis
// state to a product state, whose angles are sums of the input's bits. So the
// state is held as a sum over paths, with a variable for each wire that is in
// superposition, and with coefficients that are decision diagrams over the inputs.
// A carry, which swells a polynomial in the inputs, is then a diagram of linear
// size. When a Hadamard gate meets an angle that is 0 or π for every input, its
// wire is a Boolean function again.
package symbolic

import (
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/symbolic/evbdd"
)

// Past these limits, the circuits are not of the kind that this method suits.
const (
	mostWires  = 1 << 12
	mostPaths  = 256
	mostHidden = 12
	mostTerms  = 1 << 11
	mostNodes  = 1 << 20
	// mostSifted bounds the nodes that are left after sifting.
	mostSifted   = 1 << 16
	mostSuspects = 4
	// The table is first collected, and first sifted, at about this size.
	fewNodes = 1 << 10
)

// ErrStuck says that the method does not decide a miter.
var ErrStuck = errors.New("the state is no sum over few paths")

// Result is what a run shows.
type Result struct {
	// Inputs is nil if the miter is exactly e^(i·Phase). Otherwise it is an input
	// that the miter moves, or two to which it gives different phases.
	Inputs [][]bool
	Phase  circuit.Angle
	// Suspects come with [ErrStuck]. On these inputs a wire stayed in superposition.
	Suspects [][]bool
}

// Run decides a miter whose angles are multiples of π/2^126, within that many bytes.
// Its error is that of the poll, or [ErrStuck].
//
// It is sound because each step keeps the state exactly. If no path variable is left,
// each input x goes to c·e^(i·phase(x))|wires(x)⟩, and c is 1 since the miter is unitary.
// The diagrams are canonical, so comparing those with x and a constant decides.
func Run(m miter.Miter, maxMemory int64, poll work.Poll) (Result, error) {
	angles, ok := rotations(m)
	active := m.Active()
	if !ok || len(active) > mostWires {
		return Result{}, ErrStuck
	}
	narrow := m.On(active)
	table := evbdd.New(firstOrder(narrow), int(min(mostNodes, maxMemory/2/evbdd.NodeBytes)), &work.Meter{Poll: poll})
	const termBytes, temporaries = 128, 16
	s := &state{algebra: algebra{table, int(min(mostTerms, maxMemory/2/termBytes/int64(len(active)+temporaries)))}}
	for wire := range active {
		s.wires = append(s.wires, s.input(narrow, wire))
	}
	s.run(narrow, angles)
	var r Result
	if s.Err() == nil {
		r = s.compare(narrow)
	}
	err := s.Err()
	if errors.Is(err, ErrStuck) || errors.Is(err, evbdd.ErrTooLarge) {
		r, err = Result{Suspects: s.suspects()}, ErrStuck
	}
	for _, list := range [2][][]bool{r.Inputs, r.Suspects} {
		for i, input := range list {
			list[i] = active.Spread(input, m.Qubits)
		}
	}
	return r, err
}

// input returns what a wire holds at the start.
func (s *state) input(m miter.Miter, wire int) polynomial {
	if m.Ancilla[wire] {
		return nil
	}
	return polynomial{{coefficient: s.Variable(wire)}}
}

// run takes all gates. It sifts whenever the diagrams have doubled.
func (s *state) run(m miter.Miter, angles map[circuit.Angle]rotation) {
	collectAt, siftAt := fewNodes+m.Qubits, fewNodes+8*m.Qubits
	for i := 0; i < m.Gates() && s.Err() == nil; i++ {
		g := m.At(i)
		if s.apply(g, angles[g.Angle]); s.Size() < collectAt || s.Err() != nil {
			continue
		}
		if s.Collect(s.functions); s.Size() > siftAt {
			if s.Sift(); s.Size() > mostSifted {
				s.Fail(ErrStuck)
			}
			siftAt = max(siftAt, 2*s.Size())
		}
		collectAt = fewNodes + 2*s.Size()
	}
}

// compare reads the result from the state at the end.
func (s *state) compare(m miter.Miter) Result {
	s.separate()
	if s.reduce(); len(s.paths) > 0 {
		s.Fail(ErrStuck)
		return Result{}
	}
	zeros := make([]bool, m.Qubits)
	for wire, w := range s.wires {
		change := s.add(s.input(m, wire), w...)
		switch {
		case len(change) == 0:
		case change[0].coefficient.Offset != evbdd.Angle{}:
			return Result{Inputs: [][]bool{zeros}}
		default:
			return Result{Inputs: [][]bool{s.Varies(change[0].coefficient)}}
		}
	}
	var phase evbdd.Func
	if len(s.phase) > 0 {
		phase = s.phase[0].coefficient
	}
	if !phase.IsConstant() {
		return Result{Inputs: [][]bool{zeros, s.Varies(phase)}}
	}
	return Result{Phase: m.Phase.Add(circuit.Multiple(phase.Offset.OverPi(), circuit.Unit{Kind: circuit.PiUnit}))}
}

// suspects returns, for the oldest hidden variables, an input at which the angle
// of each is not what it is at 0, modulo π. Nothing rests on them.
func (s *state) suspects() (inputs [][]bool) {
	hidden := s.hidden()
	for _, y := range s.paths {
		i := slices.IndexFunc(s.phase, func(t term) bool { return t.monomial == single(y) })
		if hidden.has(y) && i >= 0 && len(inputs) < mostSuspects {
			if input, ok := s.VariesModuloPi(s.phase[i].coefficient); ok {
				inputs = append(inputs, input)
			}
		}
	}
	return inputs
}

// firstOrder guesses an order of the variables: that in which the side with fewer
// pairs of interacting wires first uses them, the last at the root. A ripple of
// carries interleaves its operands so.
func firstOrder(m miter.Miter) []int32 {
	sides := [2][]circuit.Gate{m.A, m.B}
	var pairs [2]int
	for side, gates := range sides {
		seen := map[[2]int32]bool{}
		for _, g := range gates {
			if len(g.Controls) > 0 && len(seen) < 16*m.Qubits {
				seen[[2]int32{g.Controls[0].Qubit, g.Target}] = true
			}
		}
		pairs[side] = len(seen)
	}
	if pairs[1] < pairs[0] {
		slices.Reverse(sides[:])
	}
	var order, wires []int32
	placed := make([]bool, m.Qubits)
	place := func(wire int32) {
		if !placed[wire] {
			order, placed[wire] = append(order, wire), true
		}
	}
	for _, gates := range sides {
		for _, g := range gates {
			if wires = g.AppendQubits(wires[:0]); len(wires) > 1 {
				for _, wire := range wires {
					place(wire)
				}
			}
		}
	}
	for wire := range int32(m.Qubits) {
		place(wire)
	}
	slices.Reverse(order)
	return order
}
