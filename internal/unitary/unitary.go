// Package unitary turns gates into 2×2 matrices over a number system.
//
// Every entry is a polynomial in 1/2 and in phases e^(iθ), so a number system
// only has to say what those phases are. That includes prime fields, where they
// are not complex numbers at all.
package unitary

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// MissingError says that a number system cannot hold a phase that a gate needs.
type MissingError struct {
	Angle circuit.Angle
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("the number system does not hold e^(i·(%v))", e.Angle)
}

// cacheLimit keeps a circuit with millions of distinct angles from doubling its memory.
const cacheLimit = 1 << 16

type gateKey struct {
	kind  circuit.Kind
	angle circuit.Angle
}

// Gates computes and remembers the matrices of gates. It serves one goroutine.
type Gates[W any] struct {
	field    semifield.Field[W]
	phase    func(circuit.Angle) (W, bool)
	fixed    [1 << 8]*[2][2]W // by kind
	matrices map[gateKey][2][2]W
}

// New returns the gates over a field in which phase(θ) is e^(iθ).
func New[W any](field semifield.Field[W], phase func(circuit.Angle) (W, bool)) *Gates[W] {
	return &Gates[W]{field: field, phase: phase, matrices: map[gateKey][2][2]W{}}
}

// Field returns the number system.
func (u *Gates[W]) Field() semifield.Field[W] { return u.field }

// Phase returns e^(iθ).
func (u *Gates[W]) Phase(theta circuit.Angle) (W, error) {
	w, ok := u.phase(theta)
	if !ok {
		return w, &MissingError{theta}
	}
	return w, nil
}

// Matrix returns what g does to its target where its controls hold.
func (u *Gates[W]) Matrix(g circuit.Gate) ([2][2]W, error) {
	key := gateKey{g.Kind, g.Angle}
	if !g.Kind.HasAngle() {
		if known := u.fixed[g.Kind]; known != nil {
			return *known, nil
		}
	} else if known, ok := u.matrices[key]; ok {
		return known, nil
	}
	return u.remember(key)
}

func (u *Gates[W]) remember(key gateKey) (matrix [2][2]W, err error) {
	if tooLarge := semifield.Guard(func() { matrix, err = u.compute(key.kind, key.angle) }); tooLarge != nil {
		return matrix, tooLarge
	}
	switch {
	case err != nil:
	case !key.kind.HasAngle():
		u.fixed[key.kind] = &matrix
	default:
		if len(u.matrices) == cacheLimit {
			clear(u.matrices)
		}
		u.matrices[key] = matrix
	}
	return matrix, err
}

// halver is a field that has e^(±iθ/2) more cheaply than by halving θ exactly.
type halver[W any] interface {
	HalfPhases(theta circuit.Angle) (up, down W, ok bool)
}

func (u *Gates[W]) compute(kind circuit.Kind, theta circuit.Angle) (matrix [2][2]W, err error) {
	f := u.field
	zero, one := f.Zero(), f.One()
	cis := func(a circuit.Angle) W {
		w, missing := u.Phase(a)
		if missing != nil && err == nil {
			err = missing
		}
		if missing != nil {
			return one
		}
		return w
	}
	pi := func(numerator, denominator int64) W { return cis(circuit.Pi(numerator, denominator)) }
	mean := func(a, b W) W { return f.Mul(f.Add(a, b), f.Inv(f.Add(one, one))) }
	switch kind {
	case circuit.X:
		matrix = [2][2]W{{zero, one}, {one, zero}}
	case circuit.Y:
		matrix = [2][2]W{{zero, pi(-1, 2)}, {pi(1, 2), zero}}
	case circuit.Z:
		matrix = [2][2]W{{one, zero}, {zero, pi(1, 1)}}
	case circuit.H:
		h := mean(pi(1, 4), pi(-1, 4))
		matrix = [2][2]W{{h, h}, {h, f.Mul(pi(1, 1), h)}}
	case circuit.SX, circuit.SXdg:
		p, q := mean(one, pi(1, 2)), mean(one, pi(-1, 2))
		if kind == circuit.SXdg {
			p, q = q, p
		}
		matrix = [2][2]W{{p, q}, {q, p}}
	case circuit.Phase:
		matrix = [2][2]W{{one, zero}, {zero, cis(theta)}}
	case circuit.RZ, circuit.RX, circuit.RY:
		up, down, ok := zero, zero, false
		if h, halves := f.(halver[W]); halves {
			up, down, ok = h.HalfPhases(theta)
		}
		if !ok {
			half := theta.Scale(big.NewRat(1, 2))
			up, down = cis(half), cis(half.Neg())
		}
		if kind == circuit.RZ {
			matrix = [2][2]W{{down, zero}, {zero, up}}
			break
		}
		cos, minusISin := mean(up, down), mean(down, f.Mul(pi(1, 1), up))
		matrix = [2][2]W{{cos, minusISin}, {minusISin, cos}}
		if kind == circuit.RY {
			matrix[0][1], matrix[1][0] = f.Mul(pi(-1, 2), minusISin), f.Mul(pi(1, 2), minusISin)
		}
	default:
		err = fmt.Errorf("gate kind %d has no 2×2 matrix", kind)
	}
	return matrix, err
}
