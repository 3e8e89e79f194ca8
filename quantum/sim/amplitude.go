package sim

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// Amplitude is the coefficient of one basis state.
type Amplitude struct {
	Bits string
	// Value and Probability underflow to zero in a wide state. Log2Abs and Phase do
	// not: the amplitude is 2^Log2Abs·e^(i·Phase), and Log2Abs is -Inf only for zero.
	Value          complex128
	Probability    float64
	Log2Abs, Phase float64
	// Exact and ExactProbability are empty in a number system that rounds.
	Exact, ExactProbability string
	// Digits is the amplitude in full, in a number system that rounds more finely than Value does.
	Digits string
}

func (s *machine[W]) result(field string) *Result {
	s.settle()
	r := &Result{Field: field, Exact: s.exact, Collapsed: s.collapsed, Array: s.pace.moved}
	if s.array == nil {
		r.Size = must(s.m.Size(s.ctx, s.diagram))
	} else {
		r.Size = s.array.lastSize
	}
	if s.collapsed && len(s.place) > 0 {
		r.Branch = string(s.outcome())
	}
	if len(s.Amplitudes) > 0 || s.List > 0 {
		r.Amplitudes = s.amplitudes()
	}
	r.Counts, r.state = s.tally.counts, s
	return r
}

func (s *machine[W]) amplitudes() (all []Amplitude) {
	norm, qubits := s.normalise(), s.circuit.Qubits
	asked := map[string]bool{}
	assignment := make([]bool, len(s.variable))
	for _, bits := range s.Amplitudes {
		s.checkContext()
		for q := range qubits {
			assignment[s.variable[q]] = bits[qubits-1-q] == '1'
		}
		asked[bits] = true
		all = append(all, s.describe(bits, s.evaluate(assignment), norm))
	}
	if left, bits := s.List, make([]byte, qubits); left > 0 {
		s.eachEntry(func(assignment []bool, value W) bool {
			for q := range qubits {
				bits[qubits-1-q] = '0' + byte(index(assignment[s.variable[q]]))
			}
			if !asked[string(bits)] {
				all = append(all, s.describe(string(bits), value, norm))
			}
			left--
			return left > 0
		})
	}
	slices.SortFunc(all[len(s.Amplitudes):], func(a, b Amplitude) int { return cmp.Compare(a.Bits, b.Bits) })
	return all
}

// normalise returns the state's squared norm. After a measurement its root need
// not be in an exact field, so it is divided out only if it is a power of √2.
func (s *machine[W]) normalise() W {
	if !s.collapsed || s.array != nil {
		return s.one
	}
	f, norm := s.field, must(s.m.SquaredNorm(s.ctx, s.diagram))
	if !s.exact {
		return norm
	}
	scale, halves := s.one, int64(math.Round(-s.log2Abs(norm)))
	if halves%2 == 1 {
		h, err := s.matrices.Matrix(circuit.Gate{Kind: circuit.H})
		if err != nil {
			return norm
		}
		scale = f.Inv(h[0][0])
	}
	for k, power := halves/2, f.Add(s.one, s.one); k > 0; k, power = k/2, f.Mul(power, power) {
		if k%2 == 1 {
			scale = f.Mul(scale, power)
		}
	}
	if !f.Equal(f.Mul(norm, f.Mul(scale, scale)), s.one) {
		return norm
	}
	s.set(s.m.Scale(s.diagram, scale))
	return s.one
}

// describe writes value/√norm.
func (s *machine[W]) describe(bits string, value, norm W) Amplitude {
	f := s.field
	mantissa, exponent := s.approximator.Approx(value)
	square, squareExponent := s.approximator.Approx(s.magnitude.AbsSquared(value))
	divisor, divisorExponent := s.approximator.Approx(norm)
	square, squareExponent = complex(real(square)/real(divisor), 0), squareExponent-divisorExponent
	root := math.Sqrt(math.Ldexp(real(divisor), int(divisorExponent&1)))
	exponent -= divisorExponent >> 1
	a := Amplitude{
		Bits:        bits,
		Value:       complex(scaled(real(mantissa)/root, exponent), scaled(imag(mantissa)/root, exponent)),
		Probability: scaled(real(square), squareExponent),
		Log2Abs:     (math.Log2(real(square)) + float64(squareExponent)) / 2,
		Phase:       cmplx.Phase(complex(scaled(real(mantissa), 0), scaled(imag(mantissa), 0))),
	}
	if s.exact {
		probability := s.magnitude.AbsSquared(value)
		if !f.Equal(norm, s.one) && !f.Equal(value, s.zero) {
			probability = f.Mul(probability, f.Inv(norm))
		}
		a.Exact, a.ExactProbability = s.format(value, norm), f.Format(probability)
	} else if inexact, ok := f.(semifield.Inexact); ok && inexact.Epsilon() < 0x1p-53 {
		a.Digits = s.format(value, norm)
	}
	s.tally.reserve(len(bits) + len(a.Exact) + len(a.ExactProbability) + len(a.Digits) + entryBytes)
	return a
}

// format writes value/√norm in the field's own terms.
func (s *machine[W]) format(value, norm W) string {
	text := s.field.Format(value)
	if s.field.Equal(norm, s.one) || s.field.Equal(value, s.zero) {
		return text
	}
	if strings.ContainsAny(text[1:], "+-/") {
		text = "(" + text + ")"
	}
	return text + "/√(" + s.field.Format(norm) + ")"
}

// scaled returns x·2^exponent, and never a negative zero.
func scaled(x float64, exponent int64) float64 {
	if x = math.Ldexp(x, int(max(-4096, min(exponent, 4096)))); x == 0 {
		return 0
	}
	return x
}
