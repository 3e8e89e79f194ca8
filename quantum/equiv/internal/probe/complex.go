package probe

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Complex is the field of plain complex128 values. A run in it keeps each cluster
// at norm 1, and counts all that it drops or rounds in [State.ErrorBound].
type Complex struct {
	// Negligible is the norm below which an amplitude, or the entanglement of a
	// wire, is dropped. It is held between 1e-14, the default, and 1e-6.
	Negligible float64
}

// Zero returns 0.
func (Complex) Zero() complex128 { return 0 }

// One returns 1.
func (Complex) One() complex128 { return 1 }

// Add returns a + b.
func (Complex) Add(a, b complex128) complex128 { return a + b }

// Mul returns a·b.
func (Complex) Mul(a, b complex128) complex128 { return a * b }

// Neg returns -a.
func (Complex) Neg(a complex128) complex128 { return -a }

// Inv returns 1/a.
func (Complex) Inv(a complex128) complex128 { return 1 / a }

// Equal has no tolerance.
func (Complex) Equal(a, b complex128) bool { return a == b }

// Hash agrees on equal values, 0 and -0 among them.
func (Complex) Hash(a complex128) uint64 {
	return math.Float64bits(real(a)+0)*31 + math.Float64bits(imag(a)+0)
}

// Format writes a to six digits.
func (Complex) Format(a complex128) string {
	// A part that does not reach the digits of the other is rounding noise.
	switch re, im := real(a), imag(a); {
	case a == 0:
		return "0"
	case im*im < 1e-24*re*re:
		return fmt.Sprintf("%.6g", re)
	case re*re < 1e-24*im*im:
		return strings.TrimPrefix(imaginary(im), "+")
	default:
		return fmt.Sprintf("%.6g%s", re, imaginary(im))
	}
}

func imaginary(im float64) string {
	text := fmt.Sprintf("%+.6g", im)
	if text[1:] == "1" {
		text = text[:1]
	}
	return text + "i"
}

// AbsSquared returns |a|².
func (Complex) AbsSquared(a complex128) complex128 { return complex(absSquared(a), 0) }

// CompareAbs orders |a| and |b|.
func (Complex) CompareAbs(a, b complex128) int { return cmp.Compare(absSquared(a), absSquared(b)) }

// Phase returns e^(i·angle), and false for an angle with parameters.
func (Complex) Phase(angle circuit.Angle) (complex128, bool) {
	radians, ok := angle.Float64()
	return cis(radians), ok
}

// HalfPhases returns e^(iθ/2) and its conjugate. The float is reduced modulo 4π, so halving it is exact.
func (Complex) HalfPhases(theta circuit.Angle) (up, down complex128, ok bool) {
	radians, ok := theta.Float64()
	return cis(radians / 2), cis(-radians / 2), ok
}

func cis(radians float64) complex128 {
	sin, cos := math.Sincos(radians)
	// Quarter turns come out exact, so that matrices keep their zeros.
	if min(math.Abs(sin), math.Abs(cos)) < 0x1p-51 {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	return complex(cos, sin)
}

func newRounded(f Complex) *rounded {
	negligible := min(max(f.Negligible, 1e-14), 1e-6)
	return &rounded{negligible: negligible * negligible}
}

// gateRounding bounds what a gate adds to the error of a unit vector: its
// entries are good to a few units in the last place, and so is each sum of products.
const gateRounding = 64 * 0x1p-53

// rounded is the arithmetic of [Complex].
type rounded struct {
	// negligible and dropping are squares of norms.
	negligible, dropping float64
	lost                 float64
}

func absSquared(a complex128) float64 { return real(a)*real(a) + imag(a)*imag(a) }

func (*rounded) mix(amps []complex128, where subcube, step int, m *matrix[complex128]) {
	m00, m01, m10, m11 := m[0][0], m[0][1], m[1][0], m[1][1]
	for i := where.want; i < len(amps); i = where.next(i) {
		a, b := amps[i], amps[i+step]
		amps[i], amps[i+step] = m00*a+m01*b, m10*a+m11*b
	}
}

func (*rounded) scale(amps []complex128, where subcube, factor complex128) {
	for i := where.want; i < len(amps); i = where.next(i) {
		amps[i] *= factor
	}
}

func (r *rounded) drop(a complex128) bool {
	size := absSquared(a)
	if size > r.negligible {
		return false
	}
	r.dropping += size
	return true
}

func (r *rounded) dropped() { r.lost, r.dropping = r.lost+math.Sqrt(r.dropping), 0 }

func (r *rounded) parallel(a, b, c, d complex128) bool {
	return absSquared(a*d-b*c) <= r.negligible*(absSquared(a)+absSquared(b)+absSquared(c)+absSquared(d))
}

// factor projects the wire onto the direction of its largest pair of amplitudes.
func (r *rounded) factor(lo, hi []complex128) (factor[complex128], bool) {
	pivot, largest := 0, 0.0
	for k := range lo {
		if size := absSquared(lo[k]) + absSquared(hi[k]); size > largest {
			pivot, largest = k, size
		}
	}
	unit := complex(1/math.Sqrt(largest), 0)
	a, b := lo[pivot]*unit, hi[pivot]*unit
	var across float64
	for k := range lo {
		if across += absSquared(a*hi[k] - b*lo[k]); across > r.negligible {
			return factor[complex128]{}, false
		}
	}
	for k := range lo {
		lo[k] = cmplx.Conj(a)*lo[k] + cmplx.Conj(b)*hi[k]
	}
	r.lost += math.Sqrt(across) + gateRounding
	return factor[complex128]{zero: a, one: b}, true
}

// errorBound allows for norms that have drifted above 1 by rounding.
func (r *rounded) errorBound(gates int) float64 {
	rounding := float64(gates+1) * gateRounding
	return (r.lost + rounding) * (1 + 1e-6 + 2*rounding)
}
