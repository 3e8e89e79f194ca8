package pauli

import (
	"errors"
	"iter"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

const (
	// mostLocal is the most rotations, and mostGenerators the greatest rank, of a
	// residue that is taken for one fault.
	mostLocal, mostGenerators = 64, 24
	// A residue on at most narrowWires is small enough for any attempt.
	narrowWires = 6
)

// ring is a sweep of the miter turned round, W·M·W†, where W is the early gates of A.
//
// One wrong gate stops the cancelling at some rotations, and those before them
// survive twice. With W all that the survivors depend on, the turned miter begins and
// ends at the fault, and cancels from both sides. Any W is sound; this one is useful.
type ring struct {
	*sweep
	// early marks, in A and in B, the survivors and the gates that they depend on.
	early [2][]bool
	// atB is the frame after those of B, or nil if that is the identity.
	atB *clifford.Frame
}

// addition is a gate that merged with a rotation.
type addition struct{ id, gate int32 }

// unpaired visits the gates, by side and index, that made the rotations which are left.
func (s *sweep) unpaired(m miter.Miter, additions bool) iter.Seq2[int, int] {
	return func(yield func(side, gate int) bool) {
		// A rotation made by dissolving a nest has the index of the gate in hand, if there is one.
		visit := func(side int, gate int32) bool {
			return int(gate) >= [2]int{len(m.A), len(m.B)}[side] || yield(side, int(gate))
		}
		for id := range s.list.survivors() {
			if !visit(s.sideOf(id), s.list.rotations[id].gate) {
				return
			}
		}
		for _, a := range s.additions {
			if additions && !s.list.rotations[a.id].dead && !visit(1-s.sideOf(a.id), a.gate) {
				return
			}
		}
	}
}

// unturned is the ring with no gate in W.
func (s *sweep) unturned(m miter.Miter) ring {
	return ring{sweep: s, early: [2][]bool{make([]bool, len(m.A)), make([]bool, len(m.B))}}
}

// turning says how to turn a miter.
type turning uint8

const (
	plainly turning = 0
	// pastAdditions also counts the gates that merged with a survivor as before the fault.
	pastAdditions turning = 1 << iota
	withNests
)

// turn sweeps m again from where s stopped cancelling.
func (s *sweep) turn(m miter.Miter, how turning) (ring, error) {
	r := s.unturned(m)
	if s.list.live == 0 {
		return r, nil
	}
	for side, at := range s.unpaired(m, how&pastAdditions != 0) {
		r.early[side][at] = true
	}
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		reached := make([]bool, m.Qubits)
		for i := len(gates) - 1; i >= 0; i-- {
			reached[gates[i].Target] = reached[gates[i].Target] || r.early[side][i]
			r.early[side][i] = miter.Spreads(&gates[i], reached)
		}
	}
	var err error
	if r.sweep, err = s.another(m); err != nil {
		return r, err
	}
	r.merges = newMerges(m)
	r.backward(part{m.A, r.early[0], true})
	if r.cutAt = r.list.next(); how&withNests != 0 {
		r.nests, r.merges = &nests{shortest: r.list.live}, nil
	}
	r.forward(part{m.B, r.early[1], true})
	r.atB = r.frame.Tableau()
	r.forward(part{m.B, r.early[1], false})
	r.backward(part{m.A, r.early[0], false})
	r.finish()
	r.budget = s.budget
	return r, r.Err()
}

// w returns the gates by which the ring is turned.
func (r ring) w(m miter.Miter) []circuit.Gate { return part{m.A, r.early[0], true}.list() }

// sideOf returns 1 for a rotation that came from B, and 0 for one from A.
func (s *sweep) sideOf(id int32) int {
	if s.cutAt <= id && id < s.seam {
		return 1
	}
	return 0
}

// spans returns generators of a group of which the residue is a sum, if there are
// few. It also returns those for its Clifford part alone.
func (s *sweep) spans() (whole, cliffordPart []clifford.Pauli, ok bool) {
	span := s.frame.NewSpan()
	if s.list.live > mostLocal || !span.AddFrame(mostGenerators) {
		return nil, nil, false
	}
	for _, p := range span.Generators() {
		cliffordPart = append(cliffordPart, clifford.Hermitian(p.Chunks))
	}
	for id := range s.list.survivors() {
		span.Add(s.list.axis(id))
	}
	return span.Generators(), cliffordPart, len(span.Generators()) <= mostGenerators
}

// residue returns what is left of m, and what that shows.
func (r ring) residue(m miter.Miter) (rewrite.Residue, error) {
	generators, cliffordPart, local := r.spans()
	left := rewrite.Residue{Miter: m}
	core, err := r.write(m)
	if err != nil && !errors.Is(err, rewrite.ErrNotApplicable) {
		return left, err
	}
	if err == nil {
		left = rewrite.Conjugated(r.w(m), core)
		uncut := left.Miter.Gates() == core.Gates()
		if uncut && local && len(core.Active()) > len(generators) {
			left = left.Then(r.narrow(core, generators))
		}
		left.Error, left.Bounds = r.deviation, r.bounds(core.Phase, uncut && !slices.Contains(m.Ancilla, true))
	}
	if local {
		left.Location = r.locate(m, generators, cliffordPart)
	}
	return left, r.Err()
}

// narrow conjugates a residue by the Clifford circuit that gathers its generators
// on few wires. It acts on no others then, however many it reached before.
func (s *sweep) narrow(core miter.Miter, generators []clifford.Pauli) rewrite.Residue {
	same := rewrite.Residue{Miter: core}
	basis := clifford.NewBasis(clifford.New(core.Qubits, &s.Meter))
	for _, p := range generators {
		basis.Include(p.Chunks)
	}
	v := basis.Gates()
	if slices.ContainsFunc(miter.Miter{Qubits: core.Qubits, A: v}.Active(), func(wire int) bool { return core.Ancilla[wire] }) {
		return same
	}
	t, err := s.another(core)
	if err != nil {
		return same
	}
	t.Snap = 0
	t.backward(part{gates: v})
	t.forward(part{gates: core.B})
	t.backward(part{gates: core.A})
	t.forward(part{gates: v})
	narrowed, err := t.write(core)
	if err != nil {
		return same
	}
	return rewrite.Residue{Miter: narrowed, Prefix: v}
}
