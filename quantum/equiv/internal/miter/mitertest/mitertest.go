// Package mitertest gives tests the dense reference for a miter.
package mitertest

import (
	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Matrix returns the matrix that m stands for, by [row][column].
func Matrix(m miter.Miter) [][]complex128 { return dense.Miter(m.Qubits, m.A, m.B, m.Phase) }
