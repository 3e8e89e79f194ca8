// Package mitertest gives tests the dense reference for a miter.
package mitertest

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// Matrix returns the matrix that m stands for, by [row][column].
func Matrix(m miter.Miter) [][]complex128 { return dense.Miter(m.Qubits, m.A, m.B, m.Phase) }

// Whole returns a residue's miter with its prefix put back on both sides.
func Whole(r rewrite.Residue) miter.Miter {
	m := r.Miter
	m.A, m.B = slices.Concat(r.Prefix, m.A), slices.Concat(r.Prefix, m.B)
	return m
}

// Index returns the index of a basis state.
func Index(bits []bool) (index int) {
	for k, set := range bits {
		if set {
			index |= 1 << k
		}
	}
	return index
}

// Apart approaches from below the operator norm of m − n, on the inputs whose ancillas are 0.
func Apart(m, n miter.Miter) float64 { return dense.Apart(Matrix(m), Matrix(n), Index(m.Ancilla)) }

// Distance approaches from below the distance of m from e^(i·phase).
func Distance(m miter.Miter, phase float64) float64 {
	return Apart(m, miter.Miter{Qubits: m.Qubits, Phase: circuit.Radians(new(big.Rat).SetFloat64(phase))})
}

// Gap returns how far m moves a witness, at the best phase, or NaN if that has an ancilla that is not 0.
func Gap(m miter.Miter, w distance.Witness) float64 {
	start, gates := w.Circuit()
	state := dense.Run(gates, m.Qubits, Index(start))
	image := slices.Clone(state)
	for i := range m.Gates() {
		dense.Apply(image, m.At(i))
	}
	var overlap complex128
	for i, z := range state {
		if overlap += cmplx.Conj(z) * image[i]; i&Index(m.Ancilla) != 0 && cmplx.Abs(z) > 1e-12 {
			return math.NaN()
		}
	}
	gap, unit := 0.0, cmplx.Rect(1, cmplx.Phase(overlap))
	for i, z := range state {
		gap = math.Hypot(gap, cmplx.Abs(image[i]-unit*z))
	}
	return gap
}
