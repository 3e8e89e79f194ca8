package number

import (
	"math"
	"math/big"
)

// function applies a function exactly where that is easy, and names the result otherwise.
func (t *Table) function(op Op, a Value) Value {
	terms, o := t.constant(a)
	if v, ok := t.simplify(op, terms); ok {
		return v.from(o)
	}
	name, f := op.function()
	x := estimateOf(terms)
	if op <= Tan {
		t.checkAccuracy(x)
	}
	if op == Log && !x.hasSign() || math.IsNaN(f(x.value)) || t.justOutside(op, terms, x) {
		t.job.Fail("the argument is outside the domain of " + name)
	}
	if op == Tan && !x.through(math.Cos).hasSign() {
		t.job.Fail("the argument is too close to a pole of tan")
	}
	return single(t.named(name+"("+t.text(terms)+")", x.through(f)), o, big.NewRat(1, 1))
}

// justOutside catches arguments that only rounding brings into the domain.
func (t *Table) justOutside(op Op, terms []term, x estimate) bool {
	r, rational := multipleOf(unit{}, terms)
	switch {
	case op == Sqrt:
		return !x.hasSign()
	case op != Arcsin && op != Arccos:
		return false
	case rational:
		return r.Num().CmpAbs(r.Denom()) > 0
	default:
		return math.Abs(x.value)+x.slack > 1
	}
}

func (op Op) function() (string, func(float64) float64) {
	switch op {
	case Sin:
		return "sin", math.Sin
	case Cos:
		return "cos", math.Cos
	case Tan:
		return "tan", math.Tan
	case Arcsin:
		return "arcsin", math.Asin
	case Arccos:
		// math.Acos subtracts from π/2, which loses small results.
		return "arccos", func(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) }
	case Arctan:
		return "arctan", math.Atan
	case Exp:
		return "exp", math.Exp
	case Log:
		return "ln", math.Log
	default:
		return "sqrt", math.Sqrt
	}
}

func (t *Table) simplify(op Op, terms []term) (Value, bool) {
	r, rational := multipleOf(unit{}, terms)
	switch op {
	case Sin, Cos, Tan:
		overPi, ok := multipleOf(unit{pi: 1}, terms)
		if !ok {
			return Value{}, false
		}
		twelfths := new(big.Rat).Mul(overPi, big.NewRat(12, 1))
		if !twelfths.IsInt() {
			return Value{}, false
		}
		return t.trigonometric(op, new(big.Int).Mod(twelfths.Num(), big.NewInt(24)).Int64())
	case Arcsin, Arccos, Arctan:
		return t.inverseTrigonometric(op, terms)
	case Exp:
		return Int(1).Real(), len(terms) == 0
	case Log:
		if len(terms) == 1 && terms[0].unit.name == "exp(1)" && terms[0].unit.pi == 0 && terms[0].unit.root == 0 {
			return Int(1).Real(), terms[0].face.Cmp(big.NewRat(1, 1)) == 0
		}
		return Value{}, rational && r.Cmp(big.NewRat(1, 1)) == 0
	default:
		if !rational || r.Sign() < 0 {
			return Value{}, false
		}
		return t.squareRoot(r), true
	}
}

// trigonometric returns the sine, cosine or tangent of k·π/12, if its square is rational.
func (t *Table) trigonometric(op Op, k int64) (Value, bool) {
	switch op {
	case Cos:
		return t.trigonometric(Sin, k+6)
	case Tan:
		sin, ok := t.trigonometric(Sin, k)
		if !ok {
			return Value{}, false
		}
		cos, _ := t.trigonometric(Cos, k)
		return t.multiply(sin, t.invert(cos)), true
	default:
	}
	k = (k + 24) % 24
	fourSquares := [...]int64{0, -1, 1, 2, 3, -1, 4}[min(k%12, 12-k%12)]
	if fourSquares < 0 {
		return Value{}, false
	}
	sin := t.squareRoot(big.NewRat(fourSquares, 4))
	if k > 12 {
		return negate(sin), true
	}
	return sin, true
}

func (t *Table) inverseTrigonometric(op Op, terms []term) (Value, bool) {
	_, f := op.function()
	guess := math.Round(f(estimateOf(terms).clamped(op)) * 12 / math.Pi)
	if math.IsNaN(guess) || op == Arctan && math.Abs(guess) == 6 {
		return Value{}, false
	}
	back, ok := t.trigonometric(op-Arcsin+Sin, int64(guess))
	if !ok || len(add(negate(back), Value{sum: &sum{terms: terms}}).terms()) > 0 {
		return Value{}, false
	}
	return single(unit{pi: 1}, exact, big.NewRat(int64(guess), 12)), true
}

func (e estimate) clamped(op Op) float64 {
	if op == Arctan {
		return e.value
	}
	return max(-1, min(e.value, 1))
}

// squareRoot returns the root of r ≥ 0 as one term, with small square factors taken out.
func (t *Table) squareRoot(r *big.Rat) Value {
	const largestFactor, largestRoot = 1 << 10, 1 << 31
	radicand := new(big.Int).Mul(r.Num(), r.Denom())
	if root := new(big.Int).Sqrt(radicand); new(big.Int).Mul(root, root).Cmp(radicand) == 0 {
		return single(unit{}, exact, new(big.Rat).SetFrac(root, r.Denom()))
	}
	if !radicand.IsInt64() || radicand.Int64() >= largestRoot {
		terms := []term{newTerm(unit{}, exact, r)}
		return single(t.named("sqrt("+t.text(terms)+")", estimateOf(terms).through(math.Sqrt)), exact, big.NewRat(1, 1))
	}
	inside, outside := radicand.Int64(), int64(1)
	for f := int64(2); f <= largestFactor && f*f <= inside; f++ {
		for inside%(f*f) == 0 {
			inside, outside = inside/(f*f), outside*f
		}
	}
	return single(unit{root: inside}, exact, big.NewRat(outside, r.Denom().Int64()))
}
