package props

import (
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/semifield"
)

// paletteOf lists distinct non-zero weights, the simplest first. They are few, and
// closed under inverses, so that different subtrees often agree or cancel.
func paletteOf[W any](f semifield.Field[W], values []W) []W {
	one := f.One()
	two := f.Add(one, one)
	candidates := []W{one}
	if negator, ok := f.(semifield.Negator[W]); ok {
		candidates = append(candidates, negator.Neg(one))
	}
	candidates = append(append(append(candidates, two), values...), f.Add(two, one))
	if roots, ok := f.(semifield.Roots[W]); ok {
		for _, order := range []int64{4, 8, 3} {
			if root, ok := roots.RootOfUnity(big.NewRat(1, order)); ok {
				candidates = append(candidates, root, f.Add(one, root))
			}
		}
	}
	if rationals, ok := f.(semifield.Rationals[W]); ok {
		for _, r := range []*big.Rat{big.NewRat(7, 10), big.NewRat(-5, 3)} {
			if w, ok := rationals.FromRat(r); ok {
				candidates = append(candidates, w)
			}
		}
	}
	palette := []W{one}
	add := func(w W) {
		if !slices.ContainsFunc(palette, func(known W) bool { return f.Equal(known, w) }) {
			palette = append(palette, w)
		}
	}
	for _, w := range candidates {
		if !f.Equal(w, f.Zero()) {
			add(w)
			add(f.Inv(w))
		}
	}
	return palette
}

// nonZero chooses a weight from the palette.
func (k *kit[W]) nonZero(c *choices) W { return pick(c, k.palette) }

// weight chooses a weight that may be zero.
func (k *kit[W]) weight(c *choices) W {
	if c.below(5) == 1 {
		return k.field.Zero()
	}
	return k.nonZero(c)
}

// matrix chooses a 2×2 matrix, often of a shape that gates have.
func (k *kit[W]) matrix(c *choices) [2][2]W {
	o, l := k.field.Zero(), k.field.One()
	switch c.below(8) {
	case 0:
		return [2][2]W{{o, l}, {l, o}}
	case 1:
		return [2][2]W{{l, o}, {o, k.nonZero(c)}}
	case 2:
		// The palette's second weight is -1 where there is one, so amplitudes interfere.
		return [2][2]W{{l, l}, {l, k.palette[min(1, len(k.palette)-1)]}}
	default:
		return [2][2]W{{k.weight(c), k.weight(c)}, {k.weight(c), k.weight(c)}}
	}
}

func (a arithmetic[W]) showMatrix(m [2][2]W) text { return a.show(m[0][0], m[0][1], m[1][0], m[1][1]) }
