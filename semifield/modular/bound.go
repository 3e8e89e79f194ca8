package modular

import (
	"math"
	"math/big"
	"sort"
)

// Log2CollisionBound returns log2 of a bound on the chance that a fixed non-zero
// Laurent polynomial maps to 0. Its coefficients are in Z[ζ], with every
// conjugate at most 2^height in absolute value. Its total degree, once negative
// powers are cleared, is at most 2^log2Degree; pass -Inf if it has no variables.
// The chance is over the constructor's draws and over values of the variables
// from [Field.Random], taking the generator's output as truly random. The result
// is at most 0, which says nothing.
//
// The derivation assumes nothing about the density of primes. Let N be the order
// and b the width, so that p > 2^(b-1). Fix one non-zero coefficient c.
//
//  1. The constructor draws candidates k·N + 1 uniformly and independently from
//     the K that have b bits, and gives up after T = 16·b. So it ends with any
//     given prime p with a chance of at most T/K.
//  2. Above p ≡ 1 (mod N) lie φ(N) prime ideals of Z[ζ], each of norm p, one for
//     each image of ζ. The image is uniform, so any given ideal becomes the kernel
//     of the map with a chance of at most T/(K·φ(N)).
//  3. The norm of c is a non-zero integer of size at most 2^(φ(N)·height), and the
//     product of the norms of the ideals that hold c divides it. So there are at
//     most φ(N)·height/(b-1) of them, and c maps to 0 with a chance of at most
//     T·height/((b-1)·K).
//  4. Otherwise the image is a non-zero polynomial. By the Schwartz–Zippel lemma
//     it vanishes at a random non-zero point with a chance of at most
//     degree/(p-1) ≤ degree/2^(b-1).
//
// The bound is the sum of the last two. A one-word prime is tested exactly.
func (f *Field) Log2CollisionBound(height, log2Degree float64) float64 {
	return f.group.log2Bound(height, log2Degree)
}

// Log2CollisionBound is [Field.Log2CollisionBound] with one more term, for the
// chance that the modulus is composite. Each of at most T candidates passes r
// Miller–Rabin rounds on random bases with a chance of at most 4^-r if it is
// composite, which adds T/4^r. The term is absent where the modulus is proved
// prime: in one word, or by Pocklington's criterion when N² exceeds it. A factor
// of N itself above 2^64 is taken as prime if it passes the Baillie–PSW test.
func (f *WideField) Log2CollisionBound(height, log2Degree float64) float64 {
	return f.group.log2Bound(height, log2Degree)
}

// BitsFor returns a width, the least from 64 up that bisection finds, at which
// the Log2CollisionBound of [NewWide] is at most log2Target. At 64, [New] meets
// the target too. If no width does, it returns [MaxBits] + 1, which NewWide
// refuses. A target below -110 is out of reach unless the order is large.
func BitsFor(order *big.Int, height, log2Degree, log2Target float64) int {
	if order == nil || order.Sign() <= 0 || order.BitLen() >= MaxBits {
		return MaxBits + 1
	}
	meets := func(bits int) bool {
		c := newCandidates(order, bits)
		return c.count.Cmp(big.NewInt(minCandidates)) >= 0 && c.log2Bound(height, log2Degree) <= log2Target
	}
	// The bound falls with the width except where the Miller–Rabin term sets
	// in, so widen in steps before bisecting.
	low := max(wordBits, order.BitLen())
	for step := 1; low <= MaxBits; step *= 2 {
		high := min(low+step-1, MaxBits)
		if meets(high) {
			return low + sort.Search(high-low, func(i int) bool { return meets(low + i) })
		}
		low = high + 1
	}
	return MaxBits + 1
}

// provable reports whether a candidate can be proved prime cheaply.
func (c candidates) provable() bool {
	return c.bits <= wordBits || 2*(c.order.BitLen()-1) >= c.bits
}

// rounds is the number of Miller–Rabin rounds for an unprovable candidate: enough
// that their term is no larger than that of a coefficient of height 1, up to 64.
func (c candidates) rounds() int { return min(c.count.BitLen()/2+8, 64) }

func (c candidates) log2Bound(height, log2Degree float64) float64 {
	// slack covers the rounding of the floating-point steps below.
	const slack = 1e-9
	if math.IsNaN(height) || math.IsNaN(log2Degree) {
		return 0
	}
	log2Prime, log2Tries := float64(c.bits-1), math.Log2(float64(c.tries()))
	dropped := max(c.count.BitLen()-53, 0)
	log2Count := math.Log2(float64(new(big.Int).Rsh(c.count, uint(dropped)).Uint64())) + float64(dropped)

	inKernel := log2Tries + math.Log2(max(height, 0)) - math.Log2(log2Prime) - log2Count
	atRoot := log2Degree - log2Prime
	composite := math.Inf(-1)
	if !c.provable() {
		composite = log2Tries - 2*float64(c.rounds())
	}
	top := max(inKernel, atRoot, composite)
	if math.IsInf(top, 0) {
		return min(top, 0)
	}
	return min(top+math.Log2(math.Exp2(inKernel-top)+math.Exp2(atRoot-top)+math.Exp2(composite-top))+slack, 0)
}
