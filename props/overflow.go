package props

import (
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
)

// overflow is the suite for the laws on integers near the ends of machine words,
// where a number system may change its representation.
func (k *kit[W]) overflow() suite[W] {
	return suite[W]{stream: 6, every: 1,
		draw: func(c *choices) *sample[W] { return &sample[W]{steps: c.steps(1)} },
		check: func(t *trial[W], s *sample[W]) {
			if t.exact() {
				// A system may refuse such numbers. It must not get them wrong.
				_ = semifield.Guard(func() { t.checkOverflow(s.steps[0].choices()) })
			}
		}}
}

func (t *trial[W]) checkOverflow(c *choices) {
	t.property = "making weights"
	// The three are of one length, or sums would seldom cross a boundary and come back.
	length := pick(c, []uint{62, 63, 64, 31, 32, 53, 62, 30})
	var integers [3]*big.Int
	var numbers [3]number[W]
	for i := range integers {
		n := new(big.Int).Lsh(big.NewInt(1), length)
		integers[i] = n.Add(n, big.NewInt(pick(c, []int64{1, -1, 0, 3, -3})))
		if t.negator != nil && c.flip() {
			n.Neg(n)
		}
		numbers[i] = t.integer(n)
	}
	// They also serve as denominators, and as coefficients of other weights.
	for i, x := range numbers {
		switch w, use := t.lift(t.nonZero(c)), c.below(6); {
		case use == 3:
			numbers[i] = t.mul(x, w)
		case use == 4:
			numbers[i] = t.add(x, w)
		case use == 5 && !t.isZero(x.value):
			numbers[i] = t.lift(t.field.Inv(x.value))
		}
	}
	l := lawTrial[W]{t, numbers[0], numbers[1], numbers[2]}
	l.check()
	l.rationals(new(big.Rat).SetInt(integers[0]), new(big.Rat).SetInt(integers[1]))
}

// integer adds up ones, by doubling.
func (a arithmetic[W]) integer(n *big.Int) number[W] {
	x, size := a.zero(), new(big.Int).Abs(n)
	for bit := size.BitLen() - 1; bit >= 0; bit-- {
		if x = a.add(x, x); size.Bit(bit) == 1 {
			x = a.add(x, a.one())
		}
	}
	if n.Sign() < 0 {
		x.value = a.negator.Neg(x.value)
	}
	return x
}
