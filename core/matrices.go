package core

import (
	"context"
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
)

// Factor is the 2×2 matrix that a [Manager.Layer] has for one index bit.
type Factor[W any] struct {
	Bit    int
	Matrix [2][2]W
}

// Layer returns a Kronecker product of 2×2 matrices, one for each index bit:
// the given factors, and the identity for the other bits.
func (m *Manager[W]) Layer(ctx context.Context, bits int, factors []Factor[W]) (Diagram[W], error) {
	return m.buildMatrix(ctx, bits, func() proto {
		placed := make([]placedFactor, len(factors))
		var last [2][2]weight
		var built proto
		for i, f := range factors {
			if w := m.internMatrix(f.Matrix); w != last {
				last, built = w, m.matrix(w)
			}
			placed[i] = placedFactor{f.Bit, built}
		}
		return m.layer(bits, sortFactors(placed, bits))
	})
}

func (e *engine) layer(bits int, factors []placedFactor) proto {
	return e.buildTensor(tensor{base: 1, count: bits, usual: proto{e.identity(1), one}, special: factors})
}

// KroneckerPower returns the Kronecker product of that many copies of a 2×2
// matrix, in time that follows the level.
func (m *Manager[W]) KroneckerPower(bits int, matrix [2][2]W) (Diagram[W], error) {
	return m.buildMatrix(context.Background(), bits, func() proto {
		return m.buildTensor(tensor{base: 1, count: bits, usual: m.matrix(m.internMatrix(matrix))})
	})
}

// Identity returns the identity matrix with that many index bits.
func (m *Manager[W]) Identity(bits int) (Diagram[W], error) {
	return m.Layer(context.Background(), bits, nil)
}

// Not returns the paper's X: the matrix that flips every index bit.
func (m *Manager[W]) Not(bits int) (Diagram[W], error) {
	o, l := m.field.Zero(), m.field.One()
	return m.KroneckerPower(bits, [2][2]W{{o, l}, {l, o}})
}

// Hadamard returns the unitary Hadamard matrix. The number system needs
// -1, and for an odd number of bits an eighth root of unity.
func (m *Manager[W]) Hadamard(bits int) (Diagram[W], error) {
	roots, ok := m.field.(semifield.Roots[W])
	if !ok {
		return Diagram[W]{}, unsupported("Roots")
	}
	return m.buildMatrix(context.Background(), bits, func() proto {
		root := func(k, n int64) weight {
			w, ok := roots.RootOfUnity(big.NewRat(k, n))
			if !ok {
				panic(bailOut{fmt.Errorf("%w: it has no root of unity of order %d", ErrUnsupported, n)})
			}
			return m.weights.intern(w)
		}
		norm := m.power(m.add(one, one), bits/2)
		if bits%2 == 1 {
			norm = m.mul(norm, m.add(root(1, 8), root(-1, 8)))
		}
		if norm == zero {
			panic(bailOut{fmt.Errorf("%w: 2 is zero in it", ErrUnsupported)})
		}
		signs := m.buildTensor(tensor{base: 1, count: bits, usual: m.matrix([2][2]weight{{one, one}, {one, root(1, 2)}})})
		return m.scaled(signs, m.div(one, norm))
	})
}

func (e *engine) power(w weight, exponent int) weight {
	if exponent == 0 {
		return one
	}
	half := e.power(w, exponent/2)
	if exponent%2 == 1 {
		return e.mul(w, e.mul(half, half))
	}
	return e.mul(half, half)
}

// CNOT returns the matrix that flips the target bit where the control bit is 1.
func (m *Manager[W]) CNOT(bits, control, target int) (Diagram[W], error) {
	return m.buildMatrix(context.Background(), bits, func() proto {
		sortFactors([]placedFactor{{position: control}, {position: target}}, bits)
		if err := m.setRoles(2*bits, 2*target, []Control{{Variable: 2 * control}}); err != nil {
			panic(bailOut{err})
		}
		return m.apply(m.layer(bits, nil), [2][2]weight{{zero, one}, {one, zero}})
	})
}

func (m *Manager[W]) buildMatrix(ctx context.Context, bits int, work func() proto) (Diagram[W], error) {
	if err := checkVariables(bits); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, 2*bits, work)
}
