package core

import (
	"cmp"
	"fmt"
	"slices"
)

// tensor describes a Kronecker product of small factors: all vectors over one
// variable (base level 0), or all matrices over two (base level 1).
type tensor struct {
	base    uint32
	count   int
	usual   proto
	special []placedFactor // ascending by position
}

type placedFactor struct {
	position int
	proto
}

// buildTensor takes time in the level times the number of special factors.
func (e *engine) buildTensor(t tensor) proto {
	// Padding variables are pinned to 0, so sums and products never see them.
	padding := e.vector(one, zero)
	if t.base == 1 {
		padding = e.stack(padding, padding)
	}
	usuals, paddings := []proto{t.usual}, []proto{padding}
	power := func(powers *[]proto, height uint32) proto {
		for known := *powers; int(height) >= len(known); known = *powers {
			*powers = append(known, e.stack(known[len(known)-1], known[len(known)-1]))
		}
		return (*powers)[height]
	}
	var span func(height uint32, start int, special []placedFactor) proto
	span = func(height uint32, start int, special []placedFactor) proto {
		switch {
		case start >= t.count:
			return power(&paddings, height)
		case len(special) == 0 && start+1<<height <= t.count:
			return power(&usuals, height)
		case height == 0:
			return special[0].proto
		}
		e.tick(1)
		middle := start + 1<<(height-1)
		split, _ := slices.BinarySearchFunc(special, middle, func(f placedFactor, p int) int { return cmp.Compare(f.position, p) })
		return e.stack(span(height-1, start, special[:split]), span(height-1, middle, special[split:]))
	}
	return span(levelOf(t.count), 0, t.special)
}

// sortFactors orders factors, and stops the operation at one that is out of range or repeated.
func sortFactors(factors []placedFactor, count int) []placedFactor {
	slices.SortFunc(factors, func(a, b placedFactor) int { return cmp.Compare(a.position, b.position) })
	for i, f := range factors {
		if err := checkVariable(f.position, count); err != nil {
			panic(bailOut{err})
		}
		if i > 0 && f.position == factors[i-1].position {
			panic(bailOut{fmt.Errorf("%w: %d is named twice", ErrArgument, f.position)})
		}
	}
	return factors
}

func (e *engine) vector(left, right weight) proto {
	return e.decision(edge{left, 0}, edge{right, 0})
}

func (e *engine) matrix(w [2][2]weight) proto {
	return e.square(e.begin(1), [2][2]edge{{{w[0][0], 0}, {w[0][1], 0}}, {{w[1][0], 0}, {w[1][1], 0}}}, 1)
}

// identity returns the identity matrix at a level of at least 1. It uses no
// frame, so any operation may call it.
func (e *engine) identity(level uint32) grouping {
	if len(e.identities) == 0 {
		fork := e.decision(edge{one, 0}, edge{one, 1})
		key := [7]uint32{1, 1, uint32(fork.head), uint32(e.vector(one, zero).head), uint32(run), uint32(e.vector(zero, one).head), uint32(run)}
		e.identities = append(e.identities, constantZero, grouping(e.intern(&e.groupings, key[:])))
	}
	for int(level) >= len(e.identities) {
		below := proto{e.identities[len(e.identities)-1], one}
		e.identities = append(e.identities, e.stack(below, below).head)
	}
	return e.identities[level]
}
