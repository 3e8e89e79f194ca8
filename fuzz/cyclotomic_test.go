package fuzz

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

// FuzzCyclotomic runs a program of arithmetic in Q(ζ_N), and beside it on
// quotients of dense polynomials modulo the cyclotomic polynomial Φ_N.
func FuzzCyclotomic(f *testing.F) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 4 * len(cyclotomicOrders()) {
		program := make([]byte, 3*cyclotomicSteps)
		for j := range program {
			program[j] = byte(r.Uint32())
		}
		f.Add(uint8(i), program)
	}
	f.Fuzz(func(t *testing.T, order uint8, program []byte) {
		orders := cyclotomicOrders()
		m := newCyclotomicMachine(t, orders[int(order)%len(orders)])
		for step := range min(len(program)/3, cyclotomicSteps) {
			m.step(program[3*step], program[3*step+1], program[3*step+2])
		}
	})
}

const (
	cyclotomicSteps = 24
	// cyclotomicBits bounds the operands, so that a program runs in milliseconds.
	cyclotomicBits = 1200
)

func cyclotomicOrders() []int {
	return []int{8, 16, 1, 2, 3, 4, 5, 6, 7, 9, 10, 12, 13, 15, 18, 20, 21, 24, 25, 27, 30, 32, 36, 40, 45, 48, 56, 64, 105, 120, 144}
}

// zetaPolynomial is Σ p[k]·ζ^k.
type zetaPolynomial []*big.Int

func newZetaPolynomial(length int) zetaPolynomial {
	p := make(zetaPolynomial, length)
	for k := range p {
		p[k] = new(big.Int)
	}
	return p
}

// divide leaves in p its remainder by the monic divisor, and returns the quotient.
func (p zetaPolynomial) divide(divisor zetaPolynomial) zetaPolynomial {
	quotient := newZetaPolynomial(len(p) - len(divisor) + 1)
	var product big.Int
	for k, q := range slices.Backward(quotient) {
		if q.Set(p[k+len(divisor)-1]).Sign() == 0 {
			continue
		}
		for j, d := range divisor {
			p[k+j].Sub(p[k+j], product.Mul(q, d))
		}
	}
	return quotient
}

// cyclotomicPolynomial divides x^n - 1 by Φ_d for each proper divisor d.
func cyclotomicPolynomial(n int) zetaPolynomial {
	p := newZetaPolynomial(n + 1)
	p[0].SetInt64(-1)
	p[n].SetInt64(1)
	for d := 1; d < n; d++ {
		if n%d == 0 {
			p = p.divide(cyclotomicPolynomial(d))
		}
	}
	return p
}

func (p zetaPolynomial) bits() (total int) {
	for _, c := range p {
		total += c.BitLen()
	}
	return total
}

func (p zetaPolynomial) equal(q zetaPolynomial) bool {
	return slices.EqualFunc(p, q, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// cyclotomicNumber is a value and what it should be: num/den.
type cyclotomicNumber struct {
	value    cyclotomic.Value
	num, den zetaPolynomial
}

type cyclotomicMachine struct {
	t       *testing.T
	f       *cyclotomic.Field
	order   int
	modulus zetaPolynomial
	numbers []cyclotomicNumber
}

func newCyclotomicMachine(t *testing.T, order int) *cyclotomicMachine {
	f, err := cyclotomic.New(order)
	require.NoError(t, err)
	m := &cyclotomicMachine{t: t, f: f, order: order, modulus: cyclotomicPolynomial(order)}
	m.numbers = []cyclotomicNumber{m.constant(1, 1, 0), m.constant(1, 1, 1)}
	return m
}

// polynomial adds up the terms that fill emits, modulo Φ_N.
func (m *cyclotomicMachine) polynomial(fill func(emit func(c *big.Int, k int))) zetaPolynomial {
	p := newZetaPolynomial(m.order + 1)
	fill(func(c *big.Int, k int) { p[k%m.order].Add(p[k%m.order], c) })
	p.divide(m.modulus)
	return p[:len(m.modulus)-1]
}

// products returns p·q + r·s + …
func (m *cyclotomicMachine) products(factors ...zetaPolynomial) zetaPolynomial {
	return m.polynomial(func(emit func(*big.Int, int)) {
		var product big.Int
		for pair := range slices.Chunk(factors, 2) {
			for j, a := range pair[0] {
				for k, b := range pair[1] {
					emit(product.Mul(a, b), j+k)
				}
			}
		}
	})
}

func (m *cyclotomicMachine) mirror(p zetaPolynomial) zetaPolynomial {
	return m.polynomial(func(emit func(*big.Int, int)) {
		for k, c := range p {
			emit(c, m.order-k)
		}
	})
}

func (m *cyclotomicMachine) term(c *big.Rat, k int) cyclotomic.Value {
	coefficient, ok := m.f.FromRat(c)
	root, found := m.f.RootOfUnity(big.NewRat(int64(k), int64(m.order)))
	require.True(m.t, ok && found)
	return m.f.Mul(coefficient, root)
}

// constant returns num/den·ζ^k.
func (m *cyclotomicMachine) constant(num, den int64, k int) cyclotomicNumber {
	single := func(c int64, k int) zetaPolynomial {
		return m.polynomial(func(emit func(*big.Int, int)) { emit(big.NewInt(c), k) })
	}
	return cyclotomicNumber{m.term(big.NewRat(num, den), k), single(num, k), single(den, 0)}
}

func (m *cyclotomicMachine) add(a, b cyclotomicNumber) cyclotomicNumber {
	return cyclotomicNumber{m.f.Add(a.value, b.value), m.products(a.num, b.den, b.num, a.den), m.products(a.den, b.den)}
}

func (m *cyclotomicMachine) absSquared(a cyclotomicNumber) cyclotomicNumber {
	return cyclotomicNumber{m.f.AbsSquared(a.value), m.products(a.num, m.mirror(a.num)), m.products(a.den, m.mirror(a.den))}
}

func (m *cyclotomicMachine) equal(a, b cyclotomicNumber) bool {
	return m.products(a.num, b.den).equal(m.products(b.num, a.den))
}

func (m *cyclotomicMachine) step(operation, x, y byte) {
	// Small operands name recent numbers, so that mutation builds chains.
	recent := func(n byte) cyclotomicNumber { return m.numbers[len(m.numbers)-1-int(n)%len(m.numbers)] }
	a, b := recent(x%8), recent(y)
	var result cyclotomicNumber
	switch operation % 12 {
	case 0:
		result = m.constant(int64(int8(x)), int64(y%16)+1, int(operation/12))
	case 1:
		edges := []int64{math.MaxInt64, math.MinInt64, -math.MaxInt64, 1 << 62, 1<<31 - 1, 3037000500, 1<<30 + 1, 1}
		result = m.constant(edges[x%8], edges[3+x/8%5], int(y))
	case 2, 3:
		result = m.add(a, b)
	case 4, 5:
		result = m.add(a, m.constant(int64(x/8%5)-2, 1, int(y)))
	case 6, 7:
		result = cyclotomicNumber{m.f.Mul(a.value, b.value), m.products(a.num, b.num), m.products(a.den, b.den)}
	case 8:
		result = m.add(a, cyclotomicNumber{m.f.Neg(b.value), m.products(b.num, m.constant(-1, 1, 0).num), b.den})
	case 9:
		if a.num.bits() == 0 || a.num.bits()*len(a.num) > 4*cyclotomicBits {
			return
		}
		result = cyclotomicNumber{m.f.Inv(a.value), a.den, a.num}
	case 10:
		result = cyclotomicNumber{m.f.Conj(a.value), m.mirror(a.num), m.mirror(a.den)}
	default:
		result = m.absSquared(a)
	}
	m.checkValue(result)
	m.checkAgainst(result, b)
	if result.num.bits()+result.den.bits() <= cyclotomicBits {
		m.numbers = append(m.numbers, result)
	}
}

func (m *cyclotomicMachine) build(p zetaPolynomial) (sum cyclotomic.Value) {
	for k, c := range p {
		if c.Sign() != 0 {
			sum = m.f.Add(sum, m.term(new(big.Rat).SetInt(c), k))
		}
	}
	return sum
}

// estimate returns a in floats, if they can give it to nine digits.
func (m *cyclotomicMachine) estimate(a cyclotomicNumber) (complex128, bool) {
	reliable := true
	evaluate := func(p zetaPolynomial) (z complex128) {
		var total float64
		for k, c := range p {
			x, _ := c.Float64()
			z += cmplx.Rect(x, 2*math.Pi*float64(k)/float64(m.order))
			total += math.Abs(x)
		}
		reliable = reliable && total < 1e100 && cmplx.Abs(z) >= 1e-4*total
		return z
	}
	z := evaluate(a.num) / evaluate(a.den)
	return z, reliable
}

func (m *cyclotomicMachine) checkValue(a cyclotomicNumber) {
	t, f, text := m.t, m.f, m.f.Format(a.value)
	require.True(t, f.Equal(f.Mul(a.value, m.build(a.den)), m.build(a.num)), "%s is not %v/%v", text, a.num, a.den)
	require.Equal(t, a.num.bits() == 0, f.Equal(a.value, f.Zero()), text)

	parsed, err := f.Parse(text)
	require.NoError(t, err, text)
	require.True(t, f.Equal(parsed, a.value) && f.Hash(parsed) == f.Hash(a.value), "%s has two forms", text)

	z, exponent := f.Approx(a.value)
	size := max(math.Abs(real(z)), math.Abs(imag(z)))
	require.True(t, a.num.bits() == 0 || 0.5 <= size && size < 1, text)
	if want, ok := m.estimate(a); ok {
		z *= complex(math.Ldexp(1, int(exponent)), 0)
		require.LessOrEqual(t, cmplx.Abs(z-want), 1e-9*cmplx.Abs(want), text)
	}
}

func (m *cyclotomicMachine) checkAgainst(a, b cyclotomicNumber) {
	t, f := m.t, m.f
	require.Equal(t, m.equal(a, b), f.Equal(a.value, b.value))
	order := f.CompareAbs(a.value, b.value)
	require.Equal(t, -order, f.CompareAbs(b.value, a.value))
	require.Equal(t, m.equal(m.absSquared(a), m.absSquared(b)), order == 0)
	x, xOK := m.estimate(a)
	y, yOK := m.estimate(b)
	if gap := cmplx.Abs(x) - cmplx.Abs(y); xOK && yOK && math.Abs(gap) > 1e-8*cmplx.Abs(x) {
		require.Equal(t, gap > 0, order > 0)
	}
}
