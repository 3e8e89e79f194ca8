package core

// frame is the scratch space for building one grouping. An operation at one
// level calls only operations at the level below, so one frame a level is enough
// and the recursion allocates nothing.
type frame struct {
	exits   classifier // the labels of the new grouping's exits
	middles classifier // its distinct B-connections with their return tuples
	entries []edge     // for each exit of the A-connection, a weight and a middle vertex
	edges   []edge     // for each exit of the B-connection at hand, a weight and an exit
	returns []uint32
	key     []uint32
	local   []uint32 // by class: 1 + its place in returns, while reduce is at work
	plain   []uint32 // by exit of the operand: 1 + its class where it is a label by itself
	sum     polynomialSum
}

func (f *frame) bytes() int64 {
	words := 2*cap(f.entries) + 2*cap(f.edges) + cap(f.returns) + cap(f.key) + cap(f.local) + cap(f.plain)
	return f.exits.bytes() + f.middles.bytes() + f.sum.bytes() + 4*int64(words)
}

func (e *engine) begin(level uint32) *frame {
	f := &e.frames[level]
	f.exits.reset()
	f.middles.reset()
	f.entries = f.entries[:0]
	return f
}

// addMiddle continues the next exit of the A-connection with b, whose exits
// return to f.returns. Equal continuations share a middle vertex (invariant 4).
func (e *engine) addMiddle(f *frame, b proto) {
	if b.scale == zero {
		f.entries = append(f.entries, deadEdge())
		return
	}
	e.tick(1 + len(f.returns)/2)
	middle := f.middles.class(pair(uint32(b.head), uint32(e.returnTuple(f.returns))))
	f.entries = append(f.entries, edge{b.scale, middle})
}

// compose finishes the grouping whose middle vertices were added to f. It pushes
// their weights up into the A-connection a and merges the exits that now agree.
//
// The result is canonical if the B-connections are. Exits and middle vertices were
// numbered at their first occurrence, as invariants 1 and 2 ask; reduce numbers the
// exits of a in the same order, and leaves its first non-zero path the weight one.
func (e *engine) compose(f *frame, level uint32, a proto, exits int) proto {
	a = e.reduce(f, a, f.entries)
	if a.scale == zero {
		return proto{}
	}
	key := append(f.key[:0], level, uint32(exits), uint32(a.head))
	for _, middle := range f.middles.keys {
		key = append(key, uint32(middle.lo), uint32(middle.lo>>32))
	}
	f.key = key
	return proto{grouping(e.intern(&e.groupings, key)), a.scale}
}

// stack calls a and then b, which have one exit each: the Kronecker product.
func (e *engine) stack(a, b proto) proto {
	if a.scale == zero || b.scale == zero {
		return proto{}
	}
	key := [5]uint32{e.level(a.head) + 1, 1, uint32(a.head), uint32(b.head), uint32(run)}
	return proto{grouping(e.intern(&e.groupings, key[:])), e.mul(a.scale, b.scale)}
}

// square builds the level-1 grouping with these four paths. Their classes must
// be numbered in order of first occurrence, and f must be fresh from begin.
func (e *engine) square(f *frame, paths [2][2]edge, classes int) proto {
	for _, row := range paths {
		f.returns = f.returns[:0]
		for _, path := range row {
			if path.weight != zero && (len(f.returns) == 0 || f.returns[0] != path.class) {
				f.returns = append(f.returns, path.class)
			}
		}
		e.addMiddle(f, e.decision(row[0], row[1]))
	}
	return e.compose(f, 1, e.decision(edge{one, 0}, edge{one, 1}), classes)
}

// edgeTo classifies a label, unless its weight is zero.
func (c *classifier) edgeTo(w weight, label quad) edge {
	if w == zero {
		return deadEdge()
	}
	return edge{w, c.class(label)}
}

func (e *engine) scaled(p proto, w weight) proto {
	if w == zero {
		return proto{}
	}
	return proto{p.head, e.mul(p.scale, w)}
}
