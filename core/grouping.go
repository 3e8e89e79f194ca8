package core

import "math"

// grouping is the id of a hash-consed record (invariant 3):
//
//	level 0:  [0, exits, left weight, right weight]
//	above:    [level, exits, A-connection, (B-connection, return tuple) for each middle vertex]
//
// In the paper all paths of weight zero through a grouping share one exit, and
// one middle vertex that calls ConstantZero. Their place follows from the rest,
// so records leave them out and number only the other vertices; [Manager.Structure]
// puts them back. The A-connection's return tuple is always the identity (invariant 1).
type grouping uint32

// constantZero is ConstantZeroProtoWCFLOBDD at every level.
const constantZero grouping = 0

// none stands for the exit of the paths of weight zero.
const none uint32 = math.MaxUint32

// proto is a proto-WCFLOBDD times a weight. The first non-zero path through a
// grouping has weight one (invariant 5), and scale holds what was taken out.
type proto struct {
	head  grouping
	scale weight
}

// edge is a weight and the class of what it leads to, which is none if the weight is zero.
type edge struct {
	weight weight
	class  uint32
}

func deadEdge() edge { return edge{zero, none} }

func (e *engine) level(g grouping) uint32 { return e.groupings.words[g] }

func (e *engine) exits(g grouping) uint32 { return e.groupings.words[g+1] }

func (e *engine) aConnection(g grouping) grouping { return grouping(e.groupings.words[g+2]) }

func (e *engine) bConnection(g grouping, middle uint32) (grouping, returnTuple) {
	if middle == none {
		return constantZero, 0
	}
	at := uint32(g) + 3 + 2*middle
	return grouping(e.groupings.words[at]), returnTuple(e.groupings.words[at+1])
}

// decide follows the edge of a level-0 grouping for a bit.
func (e *engine) decide(g grouping, bit uint32) edge {
	w := weight(e.groupings.words[uint32(g)+2+bit])
	if w == zero {
		return deadEdge()
	}
	return edge{w, bit & (e.exits(g) - 1)}
}

// decision makes a fork grouping if its edges lead to different classes, and a
// don't-care grouping if not. It keeps invariant 5.
func (e *engine) decision(left, right edge) proto {
	key := [4]uint32{0, 1, uint32(one), uint32(zero)}
	scale := left.weight
	switch {
	case left.weight == zero && right.weight == zero:
		return proto{}
	case left.weight == zero:
		key[2], key[3], scale = uint32(zero), uint32(one), right.weight
	case right.weight != zero:
		key[3] = uint32(e.div(right.weight, left.weight))
		if left.class != right.class {
			key[1] = 2
		}
	}
	return proto{grouping(e.intern(&e.groupings, key[:])), scale}
}

// returnTuple maps the exits of a B-connection to those of its caller. Most are
// a run k, k+1, …, held as run|k. The others are ids in the store of tuples.
type returnTuple uint32

const run returnTuple = 1 << 31

func (e *engine) returnTo(t returnTuple, exit uint32) uint32 {
	if exit == none {
		return none
	}
	if t&run != 0 {
		return uint32(t&^run) + exit
	}
	return e.tuples.words[uint32(t)+exit]
}

func (e *engine) returnTuple(targets []uint32) returnTuple {
	for i, target := range targets {
		if target != targets[0]+uint32(i) {
			return returnTuple(e.intern(&e.tuples, targets))
		}
	}
	return run | returnTuple(targets[0])
}

// follow walks the matched path of an assignment through g.
func (e *engine) follow(g grouping, assignment []bool) edge {
	if g == constantZero {
		return deadEdge()
	}
	if len(assignment) == 1 {
		return e.decide(g, bit(assignment[0]))
	}
	e.tick(1)
	half := len(assignment) / 2
	first := e.follow(e.aConnection(g), assignment[:half])
	b, returns := e.bConnection(g, first.class)
	second := e.follow(b, assignment[half:])
	return edge{e.mul(first.weight, second.weight), e.returnTo(returns, second.class)}
}

func bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
