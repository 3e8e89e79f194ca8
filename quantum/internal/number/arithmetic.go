package number

import (
	"math"
	"math/big"
	"slices"
	"strings"
)

func (t *Table) compute(op Op, a, b Value) Value {
	integer := a.integer && b.integer
	var v Value
	switch op {
	case Add:
		v = add(a, b)
	case Subtract:
		v = add(a, negate(b))
	case Negate:
		v = negate(a)
	case Multiply:
		v = t.multiply(a, b)
	case Divide, DivideTyped:
		if op == DivideTyped && integer {
			return t.onIntegers(op, a, b)
		}
		return t.multiply(a, t.invert(b))
	case Remainder, ShiftLeft, ShiftRight:
		v = t.onIntegers(op, a, b)
	case Power:
		v = t.power(a, b)
		integer = integer && t.Sign(b) >= 0
	case Floor:
		return t.floor(a)
	case Ceiling:
		return negate(t.floor(negate(a)))
	default:
		return t.function(op, a)
	}
	v.integer = integer
	return v
}

func add(a, b Value) Value { return fromTerms(slices.Concat(a.terms(), b.terms())) }

func negate(a Value) Value {
	terms := slices.Clone(a.terms())
	for i, s := range terms {
		terms[i].face, terms[i].meant = both(func(z, x, _ *big.Rat) *big.Rat { return z.Neg(x) }, s, s)
	}
	return fromTerms(terms)
}

func (t *Table) onIntegers(op Op, a, b Value) Value {
	x, okX := a.BigInt()
	y, okY := b.BigInt()
	switch {
	case !okX || !okY:
		t.job.Fail("remainders and shifts need whole numbers")
	case op == ShiftLeft || op == ShiftRight:
		if y.Sign() < 0 {
			t.job.Fail("a shift cannot be negative")
		}
		t.checkExponent(y)
		if op == ShiftLeft {
			return FromBigInt(new(big.Int).Lsh(x, uint(y.Uint64())))
		}
		return FromBigInt(new(big.Int).Rsh(x, uint(y.Uint64())))
	case y.Sign() == 0:
		t.job.Fail("division by zero")
	}
	if op == Remainder {
		return FromBigInt(new(big.Int).Rem(x, y))
	}
	return FromBigInt(new(big.Int).Quo(x, y))
}

func (t *Table) checkExponent(n *big.Int) {
	if n.CmpAbs(big.NewInt(maxBits)) > 0 {
		t.job.Exceed("the exponent", maxBits)
	}
}

func (t *Table) multiply(a, b Value) Value {
	x, y := a.terms(), b.terms()
	t.checkTerms(len(x) * len(y))
	product := make([]term, 0, len(x)*len(y))
	for _, p := range x {
		for _, q := range y {
			t.job.Poll()
			product = append(product, t.multiplyTerms(p, q))
		}
	}
	return t.check(fromTerms(product))
}

func (t *Table) multiplyTerms(p, q term) term {
	r := term{unit: t.multiplyNames(p.unit, q.unit), origin: max(p.origin, q.origin)}
	r.unit.pi, r.unit.root = p.unit.pi+q.unit.pi, max(p.unit.root, q.unit.root)
	r.face, r.meant = both((*big.Rat).Mul, p, q)
	if r.origin == rounded || p.origin == nearPi && q.origin == nearPi {
		r.origin, r.meant = rounded, r.face
	}
	if p.unit.root != 0 && q.unit.root != 0 {
		root := t.squareRoot(new(big.Rat).SetInt64(p.unit.root * q.unit.root)).terms()[0]
		r.unit.root = 0
		return t.multiplyTerms(r, root)
	}
	return r
}

func (t *Table) multiplyNames(u, v unit) unit {
	switch {
	case u.name == "":
		return v
	case v.name == "":
		return u
	case u.parameter && v.parameter:
		t.checkName(len(u.name) + len(v.name))
		names := strings.Split(u.name+"*"+v.name, "*")
		slices.Sort(names)
		return unit{name: strings.Join(names, "*"), parameter: true}
	case u.parameter || v.parameter:
		t.refuseIrrationalFactor()
	}
	return t.named("("+min(u.name, v.name)+"*"+max(u.name, v.name)+")", u.estimate.times(v.estimate))
}

func (t *Table) refuseIrrationalFactor() {
	t.job.Fail("a parameter's factor must be rational, or rational times a power of pi")
}

// constant returns the terms of a value without parameters, as atFace does.
func (t *Table) constant(v Value) ([]term, origin) {
	terms, o := v.atFace()
	if slices.ContainsFunc(terms, func(s term) bool { return s.unit.parameter }) {
		t.job.Fail("an expression that is not a polynomial in the parameters is not supported")
	}
	return terms, o
}

func (t *Table) invert(v Value) Value {
	terms, o := t.constant(v)
	if len(terms) == 0 {
		t.job.Fail("division by zero")
	}
	s := terms[0]
	if len(terms) > 1 || s.unit.name != "" {
		x := estimateOf(terms)
		if !x.hasSign() {
			t.job.Fail("division by a number that cannot be told from zero")
		}
		inverse := t.named("(1/"+t.operand(terms)+")", x.through(func(x float64) float64 { return 1 / x }))
		return single(inverse, o, big.NewRat(1, 1))
	}
	s.origin = o
	if given := v.terms(); len(given) == 1 && given[0].origin == nearRational && given[0].meant.Sign() != 0 {
		s = given[0]
	}
	s.unit.pi = -s.unit.pi
	// 1/√r is √r/r.
	scale := newTerm(unit{}, exact, big.NewRat(1, max(1, s.unit.root)))
	s.face, s.meant = both((*big.Rat).Quo, scale, s)
	return fromTerms([]term{s})
}

func (t *Table) power(a, b Value) Value {
	exponent, o := t.constant(b)
	r, rational := multipleOf(unit{}, exponent)
	if rational && r.Cmp(big.NewRat(1, 1)) == 0 && o == exact {
		return a
	}
	if rational && r.IsInt() && r.Sign() >= 0 && a.IsSymbolic() {
		return t.wholePower(a, r.Num())
	}
	base, baseOrigin := t.constant(a)
	o = max(o, baseOrigin)
	plain := fromTerms(slices.Clone(base))
	switch {
	case len(exponent) == 0:
		return Int(1)
	case len(base) == 0:
		if t.Sign(b) < 0 {
			t.job.Fail("division by zero")
		}
		return Value{}
	case rational && len(base) == 1 && r.IsInt():
		return t.wholePower(plain, r.Num()).from(o)
	case rational && len(base) == 1 && r.Denom().Cmp(big.NewInt(2)) == 0:
		return t.wholePower(t.function(Sqrt, plain), r.Num()).from(o)
	}
	x, y := estimateOf(base), estimateOf(exponent)
	if rational && r.IsInt() {
		t.checkExponent(r.Num())
		y.slack = 0
	} else if !x.hasSign() || x.value < 0 {
		t.job.Fail("a fractional power needs a positive base")
	}
	result := x.through(func(x float64) float64 { return math.Pow(x, y.value) })
	result.slack += y.through(func(y float64) float64 { return math.Pow(x.value, y) }).slack
	if y.value < 0 && !x.hasSign() {
		t.job.Fail("division by a number that cannot be told from zero")
	}
	return single(t.named("("+t.operand(base)+"^"+t.operand(exponent)+")", result), o, big.NewRat(1, 1))
}

// wholePower raises a single exact term, or a polynomial, to the power n.
func (t *Table) wholePower(base Value, n *big.Int) Value {
	if n.Sign() < 0 {
		base, n = t.invert(base), new(big.Int).Neg(n)
	}
	if k, ok := base.Small(); ok && k*k == 1 {
		return Int(1 + (k-1)*int64(n.Bit(0)))
	}
	t.checkExponent(n)
	if r, ok := base.Rat(); ok && !base.IsSymbolic() {
		t.checkBits(int(min(int64(bitLen(r)-1)*n.Int64(), maxBits+1)))
		return single(unit{}, exact, coprime(new(big.Int).Exp(r.Num(), n, nil), new(big.Int).Exp(r.Denom(), n, nil)))
	}
	result := Int(1)
	for i := n.BitLen() - 1; i >= 0; i-- {
		if result = t.multiply(result, result); n.Bit(i) == 1 {
			result = t.multiply(result, base)
		}
	}
	return result
}

// coprime returns a fraction that is known to be in lowest terms, without looking for a divisor.
func coprime(numerator, denominator *big.Int) *big.Rat {
	r := new(big.Rat).SetInt(numerator)
	r.Set(r).Denom().Set(denominator) // Set gives r a denominator of its own
	return r
}

// Sign returns the sign of a constant, at face value.
func (t *Table) Sign(v Value) int {
	if v.sum == nil {
		return int(max(-1, min(v.small, 1)))
	}
	terms, _ := t.constant(v)
	if r, ok := multipleOf(unit{}, terms); ok {
		return r.Sign()
	}
	x := estimateOf(terms)
	if !x.hasSign() {
		t.job.Fail("these numbers are too close to be compared")
	}
	return int(math.Copysign(1, x.value))
}

func (t *Table) floor(v Value) Value {
	terms, _ := t.constant(v)
	if r, ok := multipleOf(unit{}, terms); ok {
		return FromBigInt(new(big.Int).Div(r.Num(), r.Denom())).Real()
	}
	x := estimateOf(terms)
	floor := math.Floor(x.value - x.slack)
	if floor != math.Floor(x.value+x.slack) || math.IsInf(floor, 0) {
		t.job.Fail("this number is too close to a whole number to be rounded")
	}
	return Int(int64(floor)).Real()
}
