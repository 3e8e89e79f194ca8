package pauli

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// KeepsOutcomes reports whether the sides of m surely give the same outcomes on
// the measured wires, to within the change in any probability that it returns.
//
// They do if B·A† commutes with the Z of each measured wire, as it does if its
// Clifford part and each of its rotations do. That is all that a compiler may
// leave when it drops the gates which no measurement sees.
func (o Rewrite) KeepsOutcomes(m miter.Miter, measured []bool, limits rewrite.Limits) (change float64, ok bool, err error) {
	m = m.Forward()
	s, err := o.sweep(m, limits)
	if err != nil {
		return 0, false, err
	}
	for wire, kept := range measured {
		if kept && !s.frame.KeepsZ(int32(wire)) {
			return 0, false, nil
		}
	}
	var factors []clifford.Factor
	for id := range s.list.survivors() {
		factors = clifford.Factors(factors[:0], s.list.axis(id))
		if slices.ContainsFunc(factors, func(f clifford.Factor) bool { return f.X && measured[f.Wire] }) {
			return 0, false, nil
		}
	}
	return s.deviation, true, nil
}
