package cyclotomic

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
	"github.com/wcflobdd/wcfl/semifield/internal/primes"
)

const (
	maxOrderBits = 1 << 16
	maxTerms     = 1 << 16
	// maxValueBits bounds the coefficients and exponents of a sum, taken together.
	maxValueBits = 1 << 25
	maxHalves    = 1 << 60
)

// Field is Q(ζ_N). Its values mean nothing in a field of another order.
type Field struct {
	order *big.Int // N
	// Exponents count powers of ζ, a root of unity of order turn = lcm(N, 2).
	// quarter and eighth are zero where the field lacks i and ζ8.
	turn, half, quarter, eighth integer.Int
	primes                      []integer.Int // of turn, ascending
	relations                   relations
}

// New returns Q(ζ_n), for n ≥ 1.
func New(n int) (*Field, error) { return NewBig(big.NewInt(int64(n))) }

// NewBig returns Q(ζ_n), for n ≥ 1 of at most 65,536 bits. It is an error if n
// cannot be factored quickly.
func NewBig(n *big.Int) (*Field, error) {
	if n == nil || n.Sign() <= 0 {
		return nil, errors.New("cyclotomic: the order must be positive")
	}
	if n.BitLen() > maxOrderBits {
		return nil, fmt.Errorf("cyclotomic: the order has %d bits, and the limit is %d", n.BitLen(), maxOrderBits)
	}
	turn := new(big.Int).Lsh(n, n.Bit(0))
	factors, err := primes.Factor(turn)
	if err != nil {
		return nil, fmt.Errorf("cyclotomic: cannot use an order of %d bits: %w", n.BitLen(), err)
	}
	part := func(halvings uint) integer.Int {
		if turn.TrailingZeroBits() < halvings {
			return integer.Int{}
		}
		return integer.Own(new(big.Int).Rsh(turn, halvings))
	}
	f := &Field{order: new(big.Int).Set(n), turn: part(0), half: part(1), quarter: part(2), eighth: part(3)}
	for _, factor := range factors {
		f.primes = append(f.primes, integer.Own(factor.Prime))
	}
	f.relations = newRelations(f.half, f.primes[1:])
	return f, nil
}

// Order returns N.
func (f *Field) Order() *big.Int { return new(big.Int).Set(f.order) }

// calculation is one operation in progress, with its count of work.
type calculation struct {
	*Field
	m integer.Meter
}

func (f *Field) begin() *calculation { return &calculation{Field: f} }

// Zero returns 0.
func (f *Field) Zero() Value { return Value{} }

// One returns 1.
func (f *Field) One() Value { return Value{scale: unitScale()} }

// Add returns a + b.
func (f *Field) Add(a, b Value) Value { return f.begin().add(&a, &b) }

// Neg returns -a.
func (f *Field) Neg(a Value) Value {
	a.num = a.num.Neg()
	return a
}

// Mul returns a·b.
func (f *Field) Mul(a, b Value) Value { return f.begin().mul(&a, &b) }

// Inv returns 1/a. It panics on zero.
func (f *Field) Inv(a Value) Value {
	if a.isZero() {
		panic("cyclotomic: inverse of zero")
	}
	return f.begin().inv(&a)
}

// Conj returns the complex conjugate of a.
func (f *Field) Conj(a Value) Value { return f.begin().conj(&a) }

// AbsSquared returns |a|².
func (f *Field) AbsSquared(a Value) Value { return f.begin().absSquared(&a) }

// FromRat returns r. It reports false only if r passes the limit on integers.
func (f *Field) FromRat(r *big.Rat) (Value, bool) {
	if r.Num().BitLen() > integer.MaxBits || r.Denom().BitLen() > integer.MaxBits {
		return Value{}, false
	}
	return f.begin().fraction(integer.Copy(r.Num()), integer.Copy(r.Denom())), true
}

// fraction returns num/den, which must be in lowest terms.
func (c *calculation) fraction(num, den integer.Int) Value {
	if num.Is(0) {
		return Value{}
	}
	up, down := num.Twos(), den.Twos()
	return Value{scale: scale{c.m.Rsh(num, up), c.m.Rsh(den, down), 2 * int64(up-down)}}
}

// RootOfUnity returns e^(2πi·turns), or false if N (doubled, if odd) is no
// multiple of the denominator of turns.
func (f *Field) RootOfUnity(turns *big.Rat) (Value, bool) {
	return f.begin().rootOfUnity(integer.Own(turns.Num()), integer.Own(turns.Denom()))
}

// rootOfUnity returns ζ_order^k, for k coprime to order. It keeps neither.
func (c *calculation) rootOfUnity(k, order integer.Int) (Value, bool) {
	step, rest := c.m.DivMod(c.turn, order)
	if !rest.Is(0) {
		return Value{}, false
	}
	return c.monomial(unitScale(), c.m.Mul(step, c.m.Mod(k, order))), true
}
