package core

import (
	"context"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
)

// maxCountBits keeps one multiplication of counts well under a second.
const maxCountBits = 1 << 24

// Count returns the number of assignments at which d is not zero, exactly, in any
// number system. A count of more than 2^24 bits is a [semifield.LimitError].
func (m *Manager[W]) Count(ctx context.Context, d Diagram[W]) (count *big.Int, err error) {
	if err := m.owns(d); err != nil {
		return nil, err
	}
	err = m.do(ctx, d.variables, func() {
		count = m.countPaths(m.root(d).head, map[grouping][]*big.Int{constantZero: {new(big.Int)}})[0]
	})
	return count, err
}

// countPaths returns the number of paths to each exit of g. Records hold no path of weight zero.
func (e *engine) countPaths(g grouping, known map[grouping][]*big.Int) []*big.Int {
	counts := known[g]
	if counts != nil {
		return counts
	}
	counts = make([]*big.Int, e.exits(g))
	for exit := range counts {
		counts[exit] = new(big.Int)
	}
	if e.level(g) == 0 {
		for bit := range uint32(2) {
			if to := e.decide(g, bit); to.weight != zero {
				counts[to.class].Add(counts[to.class], big.NewInt(1))
			}
		}
	} else {
		var product big.Int
		for middle, first := range e.countPaths(e.aConnection(g), known) {
			b, returns := e.bConnection(g, uint32(middle))
			for k, second := range e.countPaths(b, known) {
				sum := counts[e.returnTo(returns, uint32(k))]
				if sum.Add(sum, product.Mul(first, second)).BitLen() > maxCountBits {
					panic(&semifield.LimitError{Reason: "a count would have more than 2^24 bits"})
				}
				e.tick(2 + sum.BitLen()/64)
			}
		}
	}
	for _, count := range counts {
		e.borrow(64 + int64(count.BitLen()/8))
	}
	known[g] = counts
	return counts
}
