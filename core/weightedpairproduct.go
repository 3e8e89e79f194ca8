package core

// label says what an exit of a weighted pair product stands for, in terms of
// the exits own and other of its two operands. With gain == settled it is
//
//	own + ratio·other
//
// and otherwise a gate has variables still to come, and it is
//
//	gain·own + ratio·other  if the remaining controls hold,   own  if not.
//
// The first coefficient is moved onto the path, so proportional sums are one exit.
type label struct {
	own, other  uint32
	ratio, gain weight
}

const settled = weight(none)

func (l label) quad() quad {
	return quad{uint64(l.own) | uint64(l.other)<<32, uint64(l.ratio) | uint64(l.gain)<<32}
}

// pairing is the result of a weighted pair product. When an operand is zero, or
// both are one grouping, the labels follow a pattern and are not stored.
type pairing struct {
	labelled
	pattern pattern
}

type pattern uint32

const (
	storedLabels pattern = iota
	ownOnly
	otherOnly
	sameExits // labels holds the ratio
)

func (e *engine) label(p pairing, exit uint32) label {
	switch p.pattern {
	case ownOnly:
		return label{exit, none, zero, settled}
	case otherOnly:
		return label{none, exit, one, settled}
	case sameExits:
		return label{exit, exit, weight(p.labels), settled}
	default:
		words := e.memo.words[p.labels+4*exit:][:4]
		return label{words[0], words[1], weight(words[2]), weight(words[3])}
	}
}

// weightedPairProduct runs own and ratio·other side by side, and applies the
// part of a gate that where places on their variables. With nowhere it is the
// paper's WeightedPairProduct, and every label comes back settled.
//
// Until the target, other is zero. The target splits own into two cofactors, so
// if where holds it, both fields of the labels are exits of own.
func (e *engine) weightedPairProduct(where placement, own, other grouping, ratio, gain weight) pairing {
	if where == nowhere {
		switch {
		case other == constantZero:
			return pairing{labelled{proto: proto{own, one}}, ownOnly}
		case own == constantZero:
			return pairing{labelled{proto: proto{other, ratio}}, otherOnly}
		case own == other:
			return pairing{labelled{proto{own, one}, uint32(ratio)}, sameExits}
		}
		gain = settled
	}
	key := [6]uint32{opApply, uint32(where), uint32(own), uint32(other), uint32(ratio), uint32(gain)}
	at, hash := e.memo.find(key[:])
	if at != 0 {
		return pairing{labelled: e.recall(at)}
	}
	level := max(e.level(own), e.level(other))
	f := e.begin(level)
	var result proto
	if level == 0 {
		left := e.pairEdge(f, where, own, other, ratio, gain, 0)
		result = e.decision(left, e.pairEdge(f, where, own, other, ratio, gain, 1))
	} else {
		result = e.pairConnections(f, level, where, own, other, ratio, gain)
	}
	return pairing{labelled: e.keep(key[:], hash, result, f.exits.keys, 4)}
}

func (e *engine) pairConnections(f *frame, level uint32, where placement, own, other grouping, ratio, gain weight) proto {
	inA, inB := e.halves(where)
	a := e.weightedPairProduct(inA, e.aConnection(own), e.aConnection(other), ratio, gain)
	split := e.holdsTarget(where)
	if split {
		other = own
	}
	f.plain = zeroed(f.plain, int(e.exits(own)))
	for exit := range e.exits(a.head) {
		middle := e.label(a, exit)
		if inA == nowhere {
			middle.gain = gain
		}
		b1, returns1 := e.bConnection(own, middle.own)
		if middle.gain == settled && middle.other == none {
			f.returns = f.returns[:0]
			for k := range e.exits(b1) {
				f.returns = append(f.returns, f.plainClass(e.returnTo(returns1, k)))
			}
			e.addMiddle(f, proto{b1, one})
			continue
		}
		rest := inB
		if middle.gain == settled {
			rest = nowhere
		}
		b2, returns2 := e.bConnection(other, middle.other)
		if e.holdsTarget(rest) {
			returns2 = returns1
		}
		b := e.weightedPairProduct(rest, b1, b2, middle.ratio, middle.gain)
		f.edges = f.edges[:0]
		for k := range e.exits(b.head) {
			l, w := e.label(b, k), one
			l.own, l.other = e.returnTo(returns1, l.own), e.returnTo(returns2, l.other)
			if rest == nowhere {
				l.gain = middle.gain
			}
			if split && l.other != none {
				w, l = e.mergeCofactors(l)
			}
			f.edges = append(f.edges, f.edgeTo(w, l))
		}
		e.addMiddle(f, e.reduce(f, b.proto, f.edges))
	}
	return e.compose(f, level, a.proto, len(f.exits.keys))
}

// mergeCofactors simplifies a label whose two fields are exits of one grouping.
// This is where amplitudes interfere.
func (e *engine) mergeCofactors(l label) (weight, label) {
	switch {
	case l.gain == settled && l.own == none:
		return one, label{l.other, none, zero, settled}
	case l.own != l.other:
		return one, l
	case l.gain == settled:
		return e.add(one, l.ratio), label{l.own, none, zero, settled}
	}
	gain := e.add(l.gain, l.ratio)
	if gain == one {
		gain = settled
	}
	return one, label{l.own, none, zero, gain}
}

func (f *frame) edgeTo(w weight, l label) edge {
	if w != zero && l.other == none && l.gain == settled {
		return edge{w, f.plainClass(l.own)}
	}
	return f.exits.edgeTo(w, l.quad())
}

// plainClass classifies the commonest label, an unchanged exit, without hashing.
func (f *frame) plainClass(exit uint32) uint32 {
	if f.plain[exit] == 0 {
		f.plain[exit] = 1 + f.exits.add(label{exit, none, zero, settled}.quad())
	}
	return f.plain[exit] - 1
}

// pairEdge is the base case: one edge of the resulting level-0 grouping.
func (e *engine) pairEdge(f *frame, where placement, own, other grouping, ratio, gain weight, bit uint32) edge {
	x, y := e.decide(own, bit), e.decide(other, bit)
	y.weight = e.mul(y.weight, ratio)
	role := e.role(where)
	switch {
	case role&roleTarget != 0:
		y = e.decide(own, 1-bit)
		gain, y.weight = e.entry(where, bit, bit), e.mul(y.weight, e.entry(where, bit, 1-bit))
		if x.class == y.class {
			gain, y = e.add(gain, e.div(y.weight, x.weight)), deadEdge()
		}
		if gain == one && y.weight == zero {
			gain = settled
		}
	case role&roleControl != 0 && (role&roleNegative != 0) == (bit == 1):
		gain, y = settled, deadEdge()
	}
	if role&roleLast != 0 && gain != settled {
		x.weight, gain = e.mul(x.weight, gain), settled
	}
	if role&roleTarget != 0 && gain == settled && y.weight != zero && (x.weight == zero || y.class < x.class) {
		x, y = y, x
	}
	switch {
	case y.weight == zero:
		return f.exits.edgeTo(x.weight, label{x.class, none, zero, gain}.quad())
	case x.weight == zero:
		return f.exits.edgeTo(y.weight, label{none, y.class, one, gain}.quad())
	default:
		return f.exits.edgeTo(x.weight, label{x.class, y.class, e.div(y.weight, x.weight), gain}.quad())
	}
}

// sum adds two diagrams.
func (e *engine) sum(p, q proto) proto {
	switch {
	case p.scale == zero:
		return q
	case q.scale == zero:
		return p
	}
	both := e.weightedPairProduct(nowhere, p.head, q.head, e.div(q.scale, p.scale), settled)
	return e.collapse(e.scaled(both.proto, p.scale), func(exit uint32) weight {
		l := e.label(both, exit)
		if l.own == none {
			return one
		}
		return e.add(one, l.ratio)
	})
}
