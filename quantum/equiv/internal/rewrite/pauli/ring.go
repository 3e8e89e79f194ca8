package pauli

import (
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

const (
	// mostLocal is the most rotations, and mostGenerators the greatest rank, of a
	// residue that is taken for one fault.
	mostLocal, mostGenerators = 64, 24
	// A residue on more than narrowWires is moved onto fewer.
	narrowWires = 6
)

// ring is a sweep of the miter turned round, W·M·W†, where W is the first cut[0] gates of A.
//
// One wrong gate stops the cancelling at some gate of A, and all that precedes it
// survives twice. With W those earlier gates, the turned miter begins and ends at
// the fault, and cancels from both sides. Any W is sound; this one is useful.
type ring struct {
	*sweep
	// cut counts the gates of A and of B up to the last rotation that survived.
	cut [2]int
	// atB is the frame after those of B, or nil if that is the identity.
	atB *clifford.Frame
}

// turn sweeps m again from where s stopped cancelling.
func (s *sweep) turn(m miter.Miter, withNests bool) (ring, error) {
	r := ring{sweep: s}
	for id := range s.list.survivors() {
		side := sideOf(id < s.seam)
		r.cut[side] = max(r.cut[side], int(s.list.rotations[id].gate)+1)
	}
	if r.cut == [2]int{} {
		return r, nil
	}
	var err error
	if r.sweep, err = s.another(m); err != nil {
		return r, err
	}
	r.backward(m.A, 0, r.cut[0])
	r.cutAt = r.list.next()
	if withNests {
		r.nests = &nests{shortest: r.list.live}
	}
	r.forward(m.B, 0, r.cut[1])
	r.atB = r.frame.Tableau()
	r.forward(m.B, r.cut[1], len(m.B))
	r.backward(m.A, r.cut[0], len(m.A))
	r.finish()
	r.budget = s.budget
	return r, r.Err()
}

func sideOf(inB bool) int {
	if inB {
		return 1
	}
	return 0
}

// span returns generators of a group of which the residue is a sum, if there are few.
func (s *sweep) span() ([]clifford.Pauli, bool) {
	if s.list.live > mostLocal {
		return nil, false
	}
	span := s.frame.NewSpan()
	for id := range s.list.survivors() {
		span.Add(s.list.axis(id))
	}
	ok := span.AddFrame(mostGenerators)
	return span.Generators(), ok
}

// residue returns what is left of m, and what that shows.
func (r ring) residue(m miter.Miter) (rewrite.Residue, error) {
	generators, local := r.span()
	left := rewrite.Residue{Miter: m}
	core, err := r.write(m)
	if err != nil && !errors.Is(err, rewrite.ErrNotApplicable) {
		return left, err
	}
	if err == nil {
		w := m.A[:r.cut[0]]
		left = rewrite.Conjugated(w, core)
		uncut := left.Miter.Gates() == core.Gates()
		if uncut && local && len(core.Active()) > narrowWires {
			left = left.Then(r.narrow(core, generators))
		}
		left.Error, left.Bounds = r.deviation, r.bounds(core.Phase, uncut && !slices.Contains(m.Ancilla, true))
	}
	if local {
		left.Location = r.locate(m, generators)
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
	t.backward(v, 0, len(v))
	t.forward(core.B, 0, len(core.B))
	t.backward(core.A, 0, len(core.A))
	t.forward(v, 0, len(v))
	narrowed, err := t.write(core)
	if err != nil {
		return same
	}
	return rewrite.Residue{Miter: narrowed, Prefix: v}
}
