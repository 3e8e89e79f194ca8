package attempt

import (
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/semifield"
)

// Two circuits give the same outcomes on every input exactly when they have the
// same effects E(m; x, x') = Σ conj(U(m,g; x))·U(m,g; x'), summed over the garbage g.
// That is U†·Π_m·U, held for all outcomes m at once with these variables for each wire.
const (
	outcomeVariable = iota
	rowVariable
	columnVariable
	effectStride = 4 // one is spare, so that wires line up with levels
)

// effectDifference returns a product that holds B's effects minus A's.
func (s *system[W]) effectDifference(w Worker, manager *core.Manager[W], m miter.Miter, measured []bool) (*product[W], error) {
	b := &product[W]{Manager: manager, worker: w}
	start, err := b.projectors(measured)
	if err != nil {
		return nil, err
	}
	var effects [2]core.Diagram[W]
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		if effects[side], err = s.effects(b, start, gates, m); err != nil {
			return nil, err
		}
	}
	b.matrix, err = b.minus(effects[1], s.field.One(), effects[0])
	return b, err
}

// projectors returns Π_m: the identity, where the outcome agrees on the measured wires.
func (b *product[W]) projectors(measured []bool) (core.Diagram[W], error) {
	if len(measured) > 1 {
		half := 1
		for 2*half < len(measured) {
			half *= 2
		}
		first, err := b.projectors(measured[:half])
		if err != nil {
			return first, err
		}
		defer first.Release()
		second, err := b.projectors(measured[half:])
		if err != nil {
			return second, err
		}
		defer second.Release()
		return b.Kronecker(b.worker.Context, first, second)
	}
	values := slices.Repeat([]W{b.Field().Zero()}, 1<<effectStride)
	values[0b0000] = b.Field().One()
	if measured[0] {
		values[0b1110] = b.Field().One()
	} else {
		values[0b0110] = b.Field().One()
	}
	return b.FromValues(b.worker.Context, values)
}

func (s *system[W]) effects(b *product[W], start core.Diagram[W], gates []circuit.Gate, m miter.Miter) (core.Diagram[W], error) {
	u := unitary.New(s.field, s.phase)
	rows, err := compile(u, gates, action{true, effectStride, rowVariable}, m.Qubits, m.Ancilla, b.worker.Poll)
	if err != nil {
		return start, err
	}
	columns, err := compile(u, gates, action{false, effectStride, columnVariable}, m.Qubits, m.Ancilla, b.worker.Poll)
	if err != nil {
		return start, err
	}
	effects, err := start.Clone()
	for i := 0; i < 2*len(rows.gates) && err == nil; i++ {
		before := effects
		effects, err = b.Apply(b.worker.Context, before, [2]*steps[W]{rows, columns}[i%2].gate(i/2))
		before.Release()
	}
	return effects, err
}

// diagonalEntries returns the entries of d where x = x'.
func (b *product[W]) diagonalEntries(d core.Diagram[W], wires int) (core.Diagram[W], error) {
	f := b.Field()
	flip := core.Gate[W]{Matrix: [2][2]W{{f.Zero(), f.One()}, {f.One(), f.Zero()}}}
	literals := make([]core.Control, wires)
	for wire := range literals {
		literals[wire] = core.Control{Variable: effectStride*wire + columnVariable, Negative: true}
	}
	mask, err := b.Minterm(b.worker.Context, d.Variables(), literals)
	for wire := 0; wire < wires && err == nil; wire++ {
		before := mask
		flip.Target, flip.Controls = literals[wire].Variable, []core.Control{{Variable: effectStride*wire + rowVariable}}
		mask, err = b.Apply(b.worker.Context, before, flip)
		before.Release()
	}
	if err != nil {
		return mask, err
	}
	return b.Multiply(b.worker.Context, d, mask)
}

// transposed returns the assignment with x and x' exchanged.
func transposed(entry []bool) []bool {
	entry = slices.Clone(entry)
	for at := 0; at < len(entry); at += effectStride {
		entry[at+rowVariable], entry[at+columnVariable] = entry[at+columnVariable], entry[at+rowVariable]
	}
	return entry
}

func entryInputs(entry []bool) [][]bool {
	x, y := every(entry, effectStride, rowVariable), every(entry, effectStride, columnVariable)
	if slices.Equal(x, y) {
		return [][]bool{x}
	}
	return [][]bool{x, y}
}

func (s *system[W]) CompareOutcomes(w Worker, m miter.Miter, measured []bool) (Finding, error) {
	manager := s.manager(w)
	defer manager.Close()
	return guard(func() (Finding, error) {
		b, err := s.effectDifference(w, manager, m, measured)
		if err != nil {
			return Finding{}, err
		}
		entry, err := b.firstEntry(b.matrix)
		if err != nil || entry == nil {
			return Finding{Equal: true, Phase: Phase{One: true}, Steps: manager.Stats().Steps}, err
		}
		on, err := b.diagonalEntries(b.matrix, m.Qubits)
		if err != nil {
			return Finding{}, err
		}
		if single, err := b.firstEntry(on); err != nil || single != nil {
			return refuted(entryInputs(single)...), err
		}
		// Basis states agree, so |x⟩+|x'⟩ shows the entry's real part, and |x⟩+i|x'⟩ the rest.
		value, err := b.Evaluate(b.matrix, entry)
		if err != nil {
			return Finding{}, err
		}
		conjugate, err := b.Evaluate(b.matrix, transposed(entry))
		found := refuted(entryInputs(entry)...)
		found.Proof.Imaginary = s.field.Equal(s.field.Add(value, conjugate), s.field.Zero())
		return found, err
	})
}

// Commutes multiplies out B·P·A†, where P projects the ancillas onto |0⟩. If
// that never changes a measured wire, it commutes with each Π_m, and the effects agree.
func (s *system[W]) Commutes(w Worker, m miter.Miter, measured []bool, plan Plan) (Finding, error) {
	manager := s.manager(w)
	defer manager.Close()
	return guard(func() (Finding, error) {
		m := m.On(plan.Order).Forward()
		b, err := s.multiplyOut(w, manager, m, m.Ancilla, nil, plan.Schedule)
		if err != nil {
			return Finding{}, err
		}
		garbage := plan.Order.Pick(measured)
		for wire := range garbage {
			garbage[wire] = !garbage[wire]
		}
		ones := [2]W{s.field.One(), s.field.One()}
		mask, err := b.layer(m.Qubits, garbage, [2][2]W{ones, ones})
		if err != nil {
			return Finding{}, err
		}
		masked, err := b.Multiply(w.Context, b.matrix, mask)
		if err != nil {
			return Finding{}, err
		}
		equal, err := masked.Equal(b.matrix)
		if err == nil && !equal {
			err = ErrInconclusive
		}
		return Finding{Equal: equal, Phase: Phase{One: true}, moves: Plan{b.moves, plan.Order}, Steps: manager.Stats().Steps}, err
	})
}

// ProbeOutcomes looks for an input on which one side is sure of its outcome, and
// the other can give a different one. Modulo a prime an amplitude may vanish by
// chance, so there both must be sure: a probability of 1 and one of 0 do differ.
func (s *system[W]) ProbeOutcomes(w Worker, m miter.Miter, measured []bool) (Finding, error) {
	_, faithful := s.field.(semifield.Conjugator[W])
	differ := func(x, y []bool) bool {
		for wire, kept := range measured {
			if kept && x[wire] != y[wire] {
				return true
			}
		}
		return false
	}
	return guard(func() (Finding, error) {
		a, b, err := programs(w, unitary.New(s.field, s.phase), m, false)
		if err != nil {
			return Finding{}, err
		}
		return trials(w, m, func(input []bool, limit int) (Finding, error) {
			states, err := runBoth(w, a, b, input, limit)
			if err != nil {
				return Finding{}, err
			}
			for side, state := range states {
				sure, basis := state.Basis()
				if !basis {
					continue
				}
				_, alsoBasis := states[1-side].Basis()
				if other, ok := states[1-side].Other(sure); ok && (faithful || alsoBasis) && differ(sure, other) {
					return refuted(input), nil
				}
			}
			return Finding{}, ErrInconclusive
		})
	})
}
