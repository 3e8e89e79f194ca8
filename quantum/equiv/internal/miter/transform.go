package miter

import (
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Forward returns the miter of B·A†, whose seam is at the circuits' inputs.
func (m Miter) Forward() Miter {
	m.A, m.B = Inverse(m.B), Inverse(m.A)
	return m
}

// FirstActive returns the wires that A acts on.
func (m Miter) FirstActive() Wires { return Miter{Qubits: m.Qubits, A: m.A}.Active() }

// WithoutCommonStart removes the gates that begin both sides.
func (m Miter) WithoutCommonStart() Miter { return cancelSeam(m.Forward()).Forward() }

// Inverse returns the gates that undo a list.
func Inverse(gates []circuit.Gate) []circuit.Gate {
	inverted := make([]circuit.Gate, len(gates))
	for i, g := range gates {
		inverted[len(gates)-1-i] = g.Inverse()
	}
	return inverted
}

// Bind gives the parameters values.
func (m Miter) Bind(values map[string]*big.Rat) Miter {
	if len(values) == 0 {
		return m
	}
	bound, shared := map[circuit.Angle]circuit.Angle{}, sharedAngles{}
	m.A, m.B, m.Phase = slices.Clone(m.A), slices.Clone(m.B), m.Phase.Bind(values)
	for _, gates := range [2][]circuit.Gate{m.A, m.B} {
		for i, g := range gates {
			if !slices.ContainsFunc(g.Angle.Terms(), isParametric) {
				continue
			}
			if _, ok := bound[g.Angle]; !ok {
				bound[g.Angle] = shared.of(g.Angle.Bind(values))
			}
			gates[i].Angle = bound[g.Angle]
		}
	}
	return m
}

func isParametric(t circuit.Term) bool {
	return t.Unit.Kind == circuit.ParameterUnit || t.Unit.Kind == circuit.PiParameterUnit
}

// WithoutRootTwo respells each plain H as e^(-iπ/4)·S·SX·S, whose entries are complex rationals.
func (m Miter) WithoutRootTwo() Miter {
	quarter := circuit.Pi(1, 2)
	respell := func(gates []circuit.Gate) (list []circuit.Gate, count int64) {
		for _, g := range gates {
			if g.Kind != circuit.H || len(g.Controls) > 0 {
				list = append(list, g)
				continue
			}
			s := circuit.Gate{Kind: circuit.Phase, Target: g.Target, Other: g.Other, Angle: quarter}
			list, count = append(list, s, circuit.Gate{Kind: circuit.SX, Target: g.Target, Other: g.Other}, s), count+1
		}
		return list, count
	}
	var inA, inB int64
	m.A, inA = respell(m.A)
	m.B, inB = respell(m.B)
	m.Phase = m.Phase.Add(circuit.Pi(inA-inB, 4))
	return m
}
