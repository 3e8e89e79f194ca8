package attempt

import (
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
	"github.com/wcflobdd/wcfl/semifield"
)

func (s *system[W]) Compare(w Worker, m miter.Miter, plan Plan) (Finding, error) {
	manager := s.manager(w)
	defer manager.Close()
	found, err := guard(func() (Finding, error) { return s.compare(w, manager, m.On(plan.Order), plan.Schedule) })
	if err != nil {
		return Finding{}, err
	}
	if found.Proof != nil {
		*found.Proof = found.Proof.Spread(plan.Order, m.Qubits)
	}
	found.moves.Order, found.Steps = plan.Order, manager.Stats().Steps
	return found, nil
}

// compare starts from a projector on the ancillas that must end clean. That
// keeps the matrix small while the other side borrows them.
func (s *system[W]) compare(w Worker, manager *core.Manager[W], m miter.Miter, plan schedule.Schedule) (Finding, error) {
	clean := m.Clean()
	b, err := s.multiplyOut(w, manager, m, clean, m.Ancilla, plan)
	if err != nil {
		return Finding{}, err
	}
	wanted, err := b.layer(m.Qubits, m.Ancilla, zeroProjector(s.field))
	if err != nil {
		return Finding{}, err
	}
	equal, err := b.matrix.Proportional(wanted)
	if err != nil {
		return Finding{}, err
	}
	if !equal {
		inputs, err := b.counterexample(m.Qubits, wanted)
		return refuted(inputs...), err
	}
	factor, err := b.matrix.Factor()
	if err != nil {
		return Finding{}, err
	}
	found := Finding{Equal: true, Phase: s.describe(m, factor), moves: Plan{Schedule: b.moves}}
	if found.Phase.One || s.field.Equal(factor, s.field.One()) || !slices.Contains(clean, true) {
		return found, nil
	}
	// The projector hides a leak that is the same for all inputs, unless the factor's magnitude is checked.
	conjugate, err := s.conjugateFactor(w, b, m, clean, factor)
	if err == nil && !s.field.Equal(s.field.Mul(factor, conjugate), s.field.One()) {
		found = refuted(make([]bool, m.Qubits))
	}
	return found, err
}

// conjugateFactor returns the conjugate of the matrix's first entry. In a prime
// field that takes the same moves again, with every gate conjugated.
func (s *system[W]) conjugateFactor(w Worker, b *product[W], m miter.Miter, clean []bool, factor W) (W, error) {
	if conjugator, ok := s.field.(semifield.Conjugator[W]); ok {
		return conjugator.Conj(factor), nil
	}
	again, err := s.conjugated().multiplyOut(w, b.Manager, m, clean, m.Ancilla, b.moves)
	if err != nil {
		return factor, err
	}
	return b.Evaluate(again.matrix, make([]bool, 2*m.Qubits))
}

// counterexample returns an input that the matrix moves, or else two to which it gives different factors.
func (b *product[W]) counterexample(wires int, wanted core.Diagram[W]) ([][]bool, error) {
	on, off, err := b.split(wanted)
	if err != nil {
		return nil, err
	}
	if entry, err := b.firstEntry(off); err != nil || entry != nil {
		return [][]bool{every(entry, 2, 1)}, err
	}
	corner, err := b.Evaluate(on, make([]bool, 2*wires))
	if err != nil || b.Field().Equal(corner, b.Field().Zero()) {
		return [][]bool{make([]bool, wires)}, err
	}
	difference, err := b.minus(on, corner, wanted)
	if err != nil {
		return nil, err
	}
	entry, err := b.firstEntry(difference)
	if err == nil && entry == nil {
		err = ErrInconclusive
	}
	return [][]bool{make([]bool, wires), every(entry, 2, 1)}, err
}
