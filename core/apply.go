package core

import "context"

// Gate is a 2×2 matrix that acts on one variable where all its controls hold.
type Gate[W any] struct {
	// Matrix is indexed by the target's new value, then by its old one.
	Matrix   [2][2]W
	Target   int
	Controls []Control
}

// Control holds where a variable is 1, or 0 if Negative.
type Control struct {
	Variable int
	Negative bool
}

// Apply returns the gate times the vector d, without building the gate's matrix.
func (m *Manager[W]) Apply(ctx context.Context, d Diagram[W], gate Gate[W]) (Diagram[W], error) {
	if err := m.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	if err := m.setRoles(d.variables, gate.Target, gate.Controls); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, d.variables, func() proto {
		return m.apply(m.root(d), m.internMatrix(gate.Matrix))
	})
}

// Restrict returns d with a variable fixed to a value. The result keeps that
// variable, and does not depend on it.
func (m *Manager[W]) Restrict(ctx context.Context, d Diagram[W], variable int, value bool) (Diagram[W], error) {
	row := [2]W{m.field.Zero(), m.field.Zero()}
	row[bit(value)] = m.field.One()
	return m.Apply(ctx, d, Gate[W]{Matrix: [2][2]W{row, row}, Target: variable})
}

func (m *Manager[W]) internMatrix(matrix [2][2]W) (weights [2][2]weight) {
	for i, row := range matrix {
		weights[i] = [2]weight{m.weights.intern(row[0]), m.weights.intern(row[1])}
	}
	return weights
}

// apply applies the gate whose variables are in e.roles.
func (e *engine) apply(p proto, matrix [2][2]weight) proto {
	if p.scale == zero {
		return p
	}
	where := e.place(e.level(p.head), e.roles, matrix)
	// The head-grouping has one exit, so all labels merge and the result is canonical.
	return e.scaled(e.applyOnGrouping(where, cofactors{own: p.head, gain: one}).proto, p.scale)
}

// cofactors is what a path has left to compute while it is inside a gate:
//
//	gain·own + ratio·other  if the remaining controls hold,   own  if not.
//
// Until the target, other is zero and gain is one. The target makes other the
// cofactor for its opposite value, and takes gain and ratio from a row of the matrix.
type cofactors struct {
	own, other  grouping
	ratio, gain weight
}

// gateLabel is the same for an exit, with exit1 for own and exit2 for other. Once
// no control can change the outcome, gain is settled and the label is its sum alone.
type gateLabel struct {
	exitSum
	gain weight
}

const settled = weight(none)

// quad holds gain+1, so that a settled label has the key of its sum.
func (l gateLabel) quad() quad {
	q := l.exitSum.quad()
	return quad{q.lo, q.hi | uint64(l.gain+1)<<32}
}

// gateResult is a grouping with a gateLabel for each exit. Where the gate has no
// variable it is a weighted pair product, and one gain holds for all its exits.
type gateResult struct {
	weightedPairs
	gain      weight
	gainsVary bool
}

func (e *engine) gateLabel(r gateResult, exit uint32) gateLabel {
	if !r.gainsVary {
		return gateLabel{e.exitSum(r.weightedPairs, exit), r.gain}
	}
	words := e.memo.words[r.labels+4*exit:][:4]
	return gateLabel{exitSum{words[0], words[1], weight(words[2])}, weight(words[3] - 1)}
}

// applyOnGrouping applies the part of a gate that where places on the variables of c.
//
// It keeps what weightedPairProduct keeps, for both outcomes of the remaining
// controls at once: a path's weight times its exit's label is what c has left to
// compute after that path. Both outcomes are linear in own and other, so a factor
// may move from the label onto the path. The gate's last variable settles every label.
//
// If where holds the target, both exits of each label are exits of c.own.
func (e *engine) applyOnGrouping(where placement, c cofactors) gateResult {
	// Terminal case: away from the gate's variables, the cofactors only run side by side.
	if where == nowhere || c.gain == settled {
		return gateResult{weightedPairs: e.weightedPairProduct(c.own, c.other, c.ratio), gain: c.gain}
	}

	// Cache.
	key := [6]uint32{opApply, uint32(where), uint32(c.own), uint32(c.other), uint32(c.ratio), uint32(c.gain)}
	at, hash := e.memo.find(key[:])
	if at != 0 {
		return gateResult{weightedPairs: weightedPairs{labelled: e.recall(at)}, gainsVary: true}
	}

	// Recurse and reduce.
	level := max(e.level(c.own), e.level(c.other))
	f := e.begin(level)
	var result proto
	if level == 0 {
		left := e.applyOnEdge(f, where, c, 0)
		result = e.decision(left, e.applyOnEdge(f, where, c, 1))
	} else {
		a := e.applyOnConnections(f, where, c)
		result = e.compose(f, level, a, len(f.exits.keys))
	}
	return gateResult{weightedPairs: weightedPairs{labelled: e.keep(key[:], hash, result, f.exits.keys, 4)}, gainsVary: true}
}

// applyOnConnections returns the new A-connection, and adds a middle vertex to f for each of its exits.
func (e *engine) applyOnConnections(f *frame, where placement, c cofactors) proto {
	inA, inB := e.halves(where)
	a := e.applyOnGrouping(inA, cofactors{e.aConnection(c.own), e.aConnection(c.other), c.ratio, c.gain})
	splits := e.holdsTarget(where)
	if splits {
		c.other = c.own
	}
	f.plain = zeroed(f.plain, int(e.exits(c.own)))
	for exit := range e.exits(a.head) {
		middle := e.gateLabel(a, exit)
		b1, returns1 := e.bConnection(c.own, middle.exit1)
		if middle.untouched() {
			f.returns = f.returns[:0]
			for k := range e.exits(b1) {
				f.returns = append(f.returns, f.plainClass(e.returnTo(returns1, k)))
			}
			e.addMiddle(f, proto{b1, one})
			continue
		}
		b2, returns2 := e.bConnection(c.other, middle.exit2)
		if e.holdsTarget(inB) {
			returns2 = returns1
		}
		b := e.applyOnGrouping(inB, cofactors{b1, b2, middle.ratio, middle.gain})
		f.edges = f.edges[:0]
		for k := range e.exits(b.head) {
			l, w := e.gateLabel(b, k), one
			l.exitSum = e.returnSum(returns1, returns2, l.exitSum)
			if splits && l.exit2 != none {
				w, l = e.mergeCofactors(l)
			}
			f.edges = append(f.edges, f.edgeTo(w, l))
		}
		e.addMiddle(f, e.reduce(f, b.proto, f.edges))
	}
	return a.proto
}

// untouched reports whether the paths to l go on as they would without the gate.
func (l gateLabel) untouched() bool { return l.gain == settled && l.exit2 == none }

func (f *frame) edgeTo(w weight, l gateLabel) edge {
	if w != zero && l.untouched() {
		return edge{w, f.plainClass(l.exit1)}
	}
	return f.exits.edgeTo(w, l.quad())
}

// mergeCofactors simplifies a label whose two exits belong to one grouping.
// This is where amplitudes interfere.
func (e *engine) mergeCofactors(l gateLabel) (weight, gateLabel) {
	switch {
	case l.gain == settled && l.exit1 == none:
		return one, gateLabel{onlyFirst(l.exit2), settled}
	case l.exit1 != l.exit2:
		return one, l
	case l.gain == settled:
		return e.add(one, l.ratio), gateLabel{onlyFirst(l.exit1), settled}
	}
	gain := e.add(l.gain, l.ratio)
	if gain == one {
		gain = settled
	}
	return one, gateLabel{onlyFirst(l.exit1), gain}
}

// applyOnEdge returns one edge of the level-0 grouping for a variable of the gate.
func (e *engine) applyOnEdge(f *frame, where placement, c cofactors, bit uint32) edge {
	role, gain := e.role(where), c.gain
	x, y := e.decide(c.own, bit), e.decide(c.other, bit)
	y.weight = e.mul(y.weight, c.ratio)
	switch {
	case role&roleTarget != 0:
		y = e.decide(c.own, 1-bit)
		gain, y.weight = e.entry(where, bit, bit), e.mul(y.weight, e.entry(where, bit, 1-bit))
		if x.class == y.class {
			gain, y = e.add(gain, e.div(y.weight, x.weight)), deadEdge()
		}
		if gain == one && y.weight == zero {
			gain = settled // the gate changes nothing here, whatever the controls say
		}
	case (role&roleNegative != 0) == (bit == 1):
		gain, y = settled, deadEdge() // the control fails
	}
	if role&roleLast != 0 && gain != settled {
		x.weight, gain = e.mul(x.weight, gain), settled
	}
	// A settled sum of two exits of one grouping is put in order, so that it has one label.
	if role&roleTarget != 0 && gain == settled && y.weight != zero && (x.weight == zero || y.class < x.class) {
		x, y = y, x
	}
	w, s := e.sumOfEdges(x, y)
	return f.exits.edgeTo(w, gateLabel{s, gain}.quad())
}
