package core

// exitSum labels an exit of a weighted pair product with what the paths to it
// have still to add up: exit1 + ratio·exit2, for an exit of each operand. An
// operand whose path has weight zero has the exit none.
//
// It is the paper's ⟨(q1, i1), (q2, i2)⟩ divided by its first non-zero weight.
// That weight moves onto the path, so proportional sums share one exit.
type exitSum struct {
	exit1, exit2 uint32
	ratio        weight
}

func onlyFirst(exit uint32) exitSum { return exitSum{exit, none, zero} }

func onlySecond(exit uint32) exitSum { return exitSum{none, exit, one} }

func (s exitSum) quad() quad { return quad{uint64(s.exit1) | uint64(s.exit2)<<32, uint64(s.ratio)} }

// weightedPairs is the paper's [g, pt]: a grouping, and an exitSum for each of
// its exits. Those of the terminal cases follow a pattern, and are not stored.
type weightedPairs struct {
	labelled
	pattern pattern
}

type pattern uint32

const (
	storedSums   pattern = iota
	firstOperand         // exit k stands for k
	secondOperand
	bothOperands // exit k stands for k + ratio·k, and labels holds the ratio
)

func (e *engine) exitSum(p weightedPairs, exit uint32) exitSum {
	switch p.pattern {
	case firstOperand:
		return onlyFirst(exit)
	case secondOperand:
		return onlySecond(exit)
	case bothOperands:
		return exitSum{exit, exit, weight(p.labels)}
	default:
		words := e.memo.words[p.labels+3*exit:][:3]
		return exitSum{words[0], words[1], weight(words[2])}
	}
}

// sum is the paper's pointwise addition.
func (e *engine) sum(p, q proto) proto {
	switch {
	case p.scale == zero:
		return q
	case q.scale == zero:
		return p
	}
	pairs := e.weightedPairProduct(p.head, q.head, e.div(q.scale, p.scale))
	// The deduced value tuple: a head-grouping's exit has the value one, and none has zero.
	return e.collapse(e.scaled(pairs.proto, p.scale), func(exit uint32) weight {
		s := e.exitSum(pairs, exit)
		if s.exit1 == none {
			return one
		}
		return e.add(one, s.ratio)
	})
}

// weightedPairProduct is the paper's WeightedPairProduct(g1, g2, 1, ratio). Only
// the ratio of the paper's p1 and p2 is passed, so sums that differ by a factor
// meet in the cache.
//
// Let an assignment take g1 to exit i1 with weight w1, and g2 to i2 with w2. It
// takes the result to an exit labelled s with a weight w, such that
//
//	w·s = w1·i1 + ratio·w2·i2
//
// with the exits as unknowns. Level 0 makes that true by definition. Above it, the
// A-connections give such a sum of middle vertices, and the B-connections are
// paired with that sum's ratio, which puts a sum of exits in its place. Nothing is
// added here, so nothing cancels: that is left to the caller's Reduce.
func (e *engine) weightedPairProduct(g1, g2 grouping, ratio weight) weightedPairs {
	// Terminal cases.
	switch {
	case g2 == constantZero:
		return weightedPairs{labelled{proto: proto{g1, one}}, firstOperand}
	case g1 == constantZero:
		return weightedPairs{labelled{proto: proto{g2, ratio}}, secondOperand}
	case g1 == g2:
		return weightedPairs{labelled{proto{g1, one}, uint32(ratio)}, bothOperands}
	}

	// Cache.
	key := [4]uint32{opWeightedPairProduct, uint32(g1), uint32(g2), uint32(ratio)}
	at, hash := e.memo.find(key[:])
	if at != 0 {
		return weightedPairs{labelled: e.recall(at)}
	}

	// Level 0: pair the 0-edges, and then the 1-edges.
	level := e.level(g1)
	f := e.begin(level)
	if level == 0 {
		var edges [2]edge
		for bit := range uint32(2) {
			x, y := e.decide(g1, bit), e.decide(g2, bit)
			w, s := e.sumOfEdges(x, edge{e.mul(y.weight, ratio), y.class})
			edges[bit] = f.exits.edgeTo(w, s.quad())
		}
		return weightedPairs{labelled: e.keep(key[:], hash, e.decision(edges[0], edges[1]), f.exits.keys, 3)}
	}

	// Recurse: pair the A-connections, and then the B-connections that each of their sums names.
	a := e.weightedPairProduct(e.aConnection(g1), e.aConnection(g2), ratio)
	f.plain = zeroed(f.plain, int(e.exits(g1)))
	for exit := range e.exits(a.head) {
		middles := e.exitSum(a, exit)
		b1, returns1 := e.bConnection(g1, middles.exit1)
		b2, returns2 := e.bConnection(g2, middles.exit2)
		b := e.weightedPairProduct(b1, b2, middles.ratio)
		f.returns = f.returns[:0]
		for k := range e.exits(b.head) {
			f.returns = append(f.returns, f.sumClass(e.returnSum(returns1, returns2, e.exitSum(b, k))))
		}
		e.addMiddle(f, b.proto)
	}

	// Reduce.
	return weightedPairs{labelled: e.keep(key[:], hash, e.compose(f, level, a.proto, len(f.exits.keys)), f.exits.keys, 3)}
}

// sumOfEdges writes x + y as a weight times a label.
func (e *engine) sumOfEdges(x, y edge) (weight, exitSum) {
	switch {
	case y.weight == zero:
		return x.weight, onlyFirst(x.class)
	case x.weight == zero:
		return y.weight, onlySecond(y.class)
	default:
		return x.weight, exitSum{x.class, y.class, e.div(y.weight, x.weight)}
	}
}

// returnSum turns a sum over the exits of two B-connections into one over their callers' exits.
func (e *engine) returnSum(returns1, returns2 returnTuple, s exitSum) exitSum {
	return exitSum{e.returnTo(returns1, s.exit1), e.returnTo(returns2, s.exit2), s.ratio}
}

// sumClass returns the exit that s labels, which is a new one at its first occurrence.
func (f *frame) sumClass(s exitSum) uint32 {
	if s.exit2 == none {
		return f.plainClass(s.exit1)
	}
	return f.exits.class(s.quad())
}

// plainClass classifies the commonest label, an exit of the first operand alone, without hashing.
func (f *frame) plainClass(exit uint32) uint32 {
	if f.plain[exit] == 0 {
		f.plain[exit] = 1 + f.exits.add(onlyFirst(exit).quad())
	}
	return f.plain[exit] - 1
}
