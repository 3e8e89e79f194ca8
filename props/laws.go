package props

import (
	"cmp"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/semifield"
)

// lawTriples is how many triples of values each case tries the laws on.
const lawTriples = 4

// laws is the suite for the number system alone.
func (k *kit[W]) laws() suite[W] {
	return suite[W]{stream: 1, every: 1,
		draw: func(c *choices) *sample[W] { return &sample[W]{steps: c.steps(lawTriples)} },
		check: func(t *trial[W], s *sample[W]) {
			for _, step := range s.steps {
				t.checkLaws(step.choices())
			}
		}}
}

func (t *trial[W]) checkLaws(c *choices) {
	t.property, t.notes = "making weights", nil
	l := lawTrial[W]{t, t.lift(t.compound(c)), t.lift(t.compound(c)), t.lift(t.compound(c))}
	l.check()
	fraction := func() *big.Rat { return big.NewRat(int64((c.below(16)+4)%16-4), int64(1+c.below(6))) }
	l.rationals(fraction(), fraction())
	l.unitCircle(c)
}

// check tries the laws that are about a, b and c.
func (l lawTrial[W]) check() {
	before := l.show(l.a.value, l.b.value, l.c.value).String()
	l.note("[a, b, c] = %s", before)
	unchanged := func() { l.holds("values do not change", before == l.show(l.a.value, l.b.value, l.c.value).String()) }
	// This comes first, because a value that changes makes nonsense of the other laws.
	l.property = betweenLaws
	l.add(l.a, l.b)
	l.mul(l.a, l.c)
	unchanged()
	l.semiField()
	l.negation()
	l.conjugation()
	l.magnitudes()
	l.approximation()
	l.encoding()
	if sizer, ok := l.field.(semifield.Sizer[W]); ok {
		l.holds("Bytes(a) ≥ 0", sizer.Bytes(l.a.value) >= 0)
	}
	unchanged()
}

// compound chooses a weight, or makes one from two.
func (k *kit[W]) compound(c *choices) W {
	switch a, b := k.weight(c), k.nonZero(c); c.below(4) {
	case 2:
		return k.field.Add(a, b)
	case 3:
		return k.field.Mul(a, b)
	default:
		return a
	}
}

type lawTrial[W any] struct {
	*trial[W]
	a, b, c number[W]
}

// A law's name is set after its two sides are computed, so a panic goes by this one.
const betweenLaws = "arithmetic"

func (l lawTrial[W]) holds(law string, holds bool) {
	l.property = law
	l.require(holds, "it does not hold")
	l.property = betweenLaws
}

// same checks an equation. Its sides are equal values that came by different
// routes, which is also the test of Hash.
func (l lawTrial[W]) same(law string, left, right number[W]) {
	l.property = law
	right.size = max(left.size, right.size)
	l.require(l.near(left.value, right), "the left side is %v, and the right side is %v", l.show(left.value), l.show(right.value))
	buckets := []uint64{l.field.Hash(left.value)}
	if tolerant, ok := l.field.(semifield.Tolerant[W]); ok {
		buckets = tolerant.Neighbours(buckets, left.value)
	}
	l.property = "equal values have equal hashes"
	l.require(!l.field.Equal(left.value, right.value) || slices.Contains(buckets, l.field.Hash(right.value)),
		"the two sides of %s are %v, and their hashes differ", law, l.show(left.value))
	l.property = betweenLaws
}

func (l lawTrial[W]) semiField() {
	f, a, b, c, add, mul := l.field, l.a, l.b, l.c, l.add, l.mul
	l.holds("0 ≠ 1", !f.Equal(f.Zero(), f.One()))
	l.holds("Equal is an equivalence", f.Equal(a.value, a.value) && f.Equal(a.value, b.value) == f.Equal(b.value, a.value))
	l.same("a + 0 = a", add(a, l.zero()), a)
	l.same("a·1 = a", mul(a, l.one()), a)
	l.same("a·0 = 0", mul(a, l.zero()), l.zero())
	l.same("a + b = b + a", add(a, b), add(b, a))
	l.same("a·b = b·a", mul(a, b), mul(b, a))
	l.same("(a + b) + c = a + (b + c)", add(add(a, b), c), add(a, add(b, c)))
	l.same("(a·b)·c = a·(b·c)", mul(mul(a, b), c), mul(a, mul(b, c)))
	l.same("a·(b + c) = a·b + a·c", mul(a, add(b, c)), add(mul(a, b), mul(a, c)))
	if !l.isZero(a.value) {
		inverse := l.lift(f.Inv(a.value))
		l.same("a·a⁻¹ = 1", mul(a, inverse), l.one())
		l.same("(a·b)·a⁻¹ = b", mul(mul(a, b), inverse), b)
	}
	if f.Equal(a.value, b.value) {
		l.same("a = b implies a + c = b + c", add(a, c), add(b, c))
	}
}

func (l lawTrial[W]) encoding() {
	if codec, ok := l.field.(semifield.Codec[W]); ok {
		back, err := codec.Decode(codec.Encode(l.a.value))
		l.holds("Decode(Encode(a)) = a", err == nil && l.field.Equal(back, l.a.value))
	}
}

func (l lawTrial[W]) negation() {
	if l.negator != nil {
		l.same("a + Neg(a) = 0", l.add(l.a, l.lift(l.negator.Neg(l.a.value))), l.zero())
	}
}

func (l lawTrial[W]) conjugation() {
	if l.conjugator == nil {
		return
	}
	a, b, conj := l.a, l.b, l.conj
	l.same("Conj(Conj(a)) = a", conj(conj(a)), a)
	l.same("Conj(a + b) = Conj(a) + Conj(b)", conj(l.add(a, b)), l.add(conj(a), conj(b)))
	l.same("Conj(a·b) = Conj(a)·Conj(b)", conj(l.mul(a, b)), l.mul(conj(a), conj(b)))
	if l.approximator != nil {
		l.approximates("Approx respects Conj", conj(a).value, cmplx.Conj(l.complex(a.value)))
	}
}

func (l lawTrial[W]) magnitudes() {
	if l.magnitude == nil {
		return
	}
	a, b, c, compare := l.a.value, l.b.value, l.c.value, l.magnitude.CompareAbs
	l.same("AbsSquared(a·b) = AbsSquared(a)·AbsSquared(b)", l.absSquared(l.mul(l.a, l.b)), l.mul(l.absSquared(l.a), l.absSquared(l.b)))
	if l.conjugator != nil {
		l.same("AbsSquared(a) = a·Conj(a)", l.absSquared(l.a), l.mul(l.a, l.conj(l.a)))
	}
	order := compare(a, b)
	l.holds("CompareAbs is an order", compare(a, a) == 0 && order == -compare(b, a) && order*order <= 1 &&
		(order > 0 || compare(b, c) > 0 || compare(a, c) <= 0))
	l.holds("CompareAbs puts zero first", l.isZero(a) || compare(l.field.Zero(), a) < 0)
	if l.exact() && !l.isZero(c) {
		l.holds("CompareAbs(a·c, b·c) = CompareAbs(a, b)", compare(l.field.Mul(a, c), l.field.Mul(b, c)) == order)
	}
	if l.approximator != nil && !l.isZero(a) {
		x, y := l.log2Abs(a), l.log2Abs(b)
		l.holds("CompareAbs agrees with Approx", math.Abs(x-y) <= l.log2Slack(x) || cmp.Compare(x, y) == order)
		l.holds("AbsSquared agrees with Approx", math.Abs(l.log2Abs(l.absSquared(l.a).value)-2*x) <= l.log2Slack(x))
	}
}

// log2Slack is how far rounding may move a logarithm near x that came from Approx.
func (a arithmetic[W]) log2Slack(x float64) float64 {
	return 2*a.allowed + 1e-11*max(1, math.Abs(x))
}

func (l lawTrial[W]) approximates(law string, got W, want complex128) {
	l.property = law
	// A value beyond the range of a complex128 gives NaN here, and says nothing.
	l.require(!(cmplx.Abs(l.complex(got)-want) > (l.allowed+10*approxError)*cmplx.Abs(want)),
		"Approx(%v) is %v, and should be %v", l.show(got), l.complex(got), want)
	l.property = betweenLaws
}

func (l lawTrial[W]) approximation() {
	if l.approximator == nil {
		return
	}
	mantissa, _ := l.approximator.Approx(l.a.value)
	larger := max(math.Abs(real(mantissa)), math.Abs(imag(mantissa)))
	l.holds("the mantissa of Approx(a) is normal", l.isZero(l.a.value) && larger == 0 || !l.isZero(l.a.value) && 0.5 <= larger && larger < 1)
	l.approximates("Approx(1) = 1", l.field.One(), 1)
	l.approximates("Approx(a·b) = Approx(a)·Approx(b)", l.mul(l.a, l.b).value, l.complex(l.a.value)*l.complex(l.b.value))
}

func (l lawTrial[W]) rationals(r, s *big.Rat) {
	rationals, ok := l.field.(semifield.Rationals[W])
	if !ok {
		return
	}
	l.note("r = %v, s = %v", r.RatString(), s.RatString())
	from := func(r *big.Rat) (number[W], bool) {
		w, ok := rationals.FromRat(r)
		if !ok {
			return number[W]{}, false
		}
		return l.lift(w), true
	}
	if one, ok := from(big.NewRat(1, 1)); ok {
		l.same("FromRat(1) = 1", one, l.one())
	}
	x, hasR := from(r)
	y, hasS := from(s)
	if sum, ok := from(new(big.Rat).Add(r, s)); ok && hasR && hasS {
		l.same("FromRat(r + s) = FromRat(r) + FromRat(s)", sum, l.add(x, y))
	}
	if product, ok := from(new(big.Rat).Mul(r, s)); ok && hasR && hasS {
		l.same("FromRat(r·s) = FromRat(r)·FromRat(s)", product, l.mul(x, y))
	}
}

func (l lawTrial[W]) unitCircle(c *choices) {
	order := pick(c, []int64{2, 4, 8, 3, 12, 16, 5, 7})
	p, q := big.NewRat(int64(c.below(32)), order), big.NewRat(-int64(c.below(32)), order)
	check := func(name string, point func(*big.Rat) (W, bool), radians float64) {
		x, hasP := point(p)
		y, hasQ := point(q)
		if angle, _ := p.Float64(); hasP && l.approximator != nil {
			l.approximates(name+" agrees with Approx", x, cmplx.Rect(1, radians*angle))
		}
		if !hasP || !hasQ {
			return
		}
		z, ok := point(new(big.Rat).Add(p, q))
		l.holds(name+" is closed under products", ok)
		l.same(name+"(p + q) = "+name+"(p)·"+name+"(q)", l.lift(z), l.mul(l.lift(x), l.lift(y)))
	}
	circle, isCircle := l.field.(semifield.Circle[W])
	if isCircle || l.roots != nil {
		l.note("p = %v, q = %v", p.RatString(), q.RatString())
	}
	if isCircle {
		check("Cis", func(radians *big.Rat) (W, bool) { return circle.Cis(radians), true }, 1)
	}
	if l.roots == nil {
		return
	}
	check("RootOfUnity", l.roots.RootOfUnity, 2*math.Pi)
	if root, ok := l.roots.RootOfUnity(p); ok {
		l.holds("RootOfUnity(p) = 1 just when p is whole", l.near(root, l.one()) == p.IsInt())
	}
}
