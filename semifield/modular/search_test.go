package modular

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestIsPrime(t *testing.T) {
	// The first few are strong pseudoprimes to many small bases; the next divide a base.
	numbers := []uint64{3215031751, 341550071728321, 3825123056546413051, 73, 193, 407521, 299210837, 73 * 193}
	for n := uint64(0); n < 4000; n += 2 {
		numbers = append(numbers, n+3, math.MaxUint64-n)
	}
	for _, n := range numbers {
		require.Equal(t, new(big.Int).SetUint64(n).ProbablyPrime(0), isPrime(n), n)
	}
}

func TestCandidatesAreAllThoseOfTheirWidth(t *testing.T) {
	for order := int64(1); order < 40; order++ {
		for bits := 2; bits < 10; bits++ {
			var want, got []int64
			for n := int64(1)<<(bits-1) + 1; n < 1<<bits; n += 2 {
				if (n-1)%order == 0 {
					want = append(want, n)
				}
			}
			c := newCandidates(big.NewInt(order), bits)
			for i := range c.count.Int64() {
				got = append(got, c.at(big.NewInt(c.first.Int64()+i)).Int64())
			}
			require.Equal(t, want, got, "order %d, %d bits", order, bits)
		}
	}
}

// The collision bound needs every image of ζ to be equally likely.
func TestRootsAreUniform(t *testing.T) {
	const draws, images = 1600, 8 // φ(20)
	f, err := NewBits(big.NewInt(20), 7, 1)
	require.NoError(t, err)
	r, k := newRandom(2), big.NewInt(int64(f.m.p/20))
	for name, draw := range map[string]func() uint64{
		"one word": func() uint64 { return f.m.residue(f.drawRoot(r)) },
		"wide": func() uint64 {
			root, err := f.group.drawRoot(t.Context(), r, f.Prime(), k)
			require.NoError(t, err)
			return root.Uint64()
		},
	} {
		r = newRandom(2)
		counts := map[uint64]float64{}
		for range draws {
			counts[draw()]++
		}
		var chiSquare float64
		for _, count := range counts {
			excess := count - draws/images
			chiSquare += excess * excess / (draws / images)
		}
		assert.Len(t, counts, images, name)
		assert.Less(t, chiSquare, 24.3, name) // the 99.9th percentile
	}
}

func TestPocklingtonRefusesComposites(t *testing.T) {
	g, err := newGroup(big.NewInt(48), 11, wordBits, 1)
	require.NoError(t, err)
	require.Positive(t, 48*48-1<<g.bits)
	r := newRandom(1)
	// 1105 and 1729 among them are Carmichael numbers.
	for i := range g.count.Int64() {
		k := big.NewInt(g.first.Int64() + i)
		root, err := g.drawRoot(t.Context(), r, g.at(k), k)
		require.NoError(t, err)
		assert.Equal(t, g.at(k).ProbablyPrime(0), root != nil, g.at(k))
	}
}
