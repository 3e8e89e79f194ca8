package core

// reduce is the paper's Reduce. Exit i of p gets the weight and the class of
// edges[i]; exits of one class become one exit, and weights move up into the
// level-0 groupings. It leaves the class of each remaining exit in f.returns,
// where f is the caller's frame.
//
// Each assignment keeps its class, and its weight is multiplied by its exit's. The
// result is canonical because p is: only weights and the equality of classes decide
// what merges, and each grouping is rebuilt by compose from canonical parts.
func (e *engine) reduce(f *frame, p proto, edges []edge) proto {
	f.returns = f.returns[:0]
	// Terminal case: one exit has nothing to merge with.
	if len(edges) == 1 {
		f.returns = append(f.returns, edges[0].class)
		return e.scaled(p, edges[0].weight)
	}
	// The key divides by the first weight and renumbers the classes from 0, so
	// that the same request from different callers meets in the cache.
	key := append(f.key[:0], opReduce, uint32(p.head))
	first, unchanged := zero, true
	for _, to := range edges {
		if to.weight == zero {
			key, unchanged = append(key, uint32(zero), none), false
			continue
		}
		if first == zero {
			first = to.weight
		}
		for int(to.class) >= len(f.local) {
			f.local = append(f.local, 0)
		}
		// Stale entries of local fail this test, so it never needs clearing.
		place := f.local[to.class]
		if place == 0 || int(place) > len(f.returns) || f.returns[place-1] != to.class {
			f.returns = append(f.returns, to.class)
			place = uint32(len(f.returns))
			f.local[to.class] = place
		}
		unchanged = unchanged && to.weight == first
		key = append(key, uint32(e.div(to.weight, first)), place-1)
	}
	f.key = key
	// Terminal cases: all is zero, or all exits stay apart and get one weight.
	if first == zero || unchanged && len(f.returns) == len(edges) {
		return e.scaled(p, first)
	}
	return e.scaled(e.reduceGrouping(key, len(f.returns)), e.mul(p.scale, first))
}

// reduceGrouping does the work of a key: [opReduce, grouping, (weight, class) for each exit].
func (e *engine) reduceGrouping(key []uint32, classes int) proto {
	g := grouping(key[1])
	after := func(exit uint32) edge { return edge{weight(key[2+2*exit]), key[3+2*exit]} }
	level := e.level(g)
	if level == 0 {
		// Level 0. Only a fork with two non-zero edges has more than one exit.
		right := after(1)
		right.weight = e.mul(right.weight, e.decide(g, 1).weight)
		return e.decision(after(0), right)
	}

	// Cache.
	at, hash := e.memo.find(key)
	if at != 0 {
		return e.recall(at).proto
	}

	// Recurse: the B-connections first, since what they merge decides which middle vertices do.
	f := e.begin(level)
	a := e.aConnection(g)
	for middle := range e.exits(a) {
		b, returns := e.bConnection(g, middle)
		f.edges = f.edges[:0]
		for exit := range e.exits(b) {
			f.edges = append(f.edges, after(e.returnTo(returns, exit)))
		}
		e.addMiddle(f, e.reduce(f, proto{b, one}, f.edges))
	}

	// Reduce the A-connection.
	return e.keep(key, hash, e.compose(f, level, proto{a, one}, classes), nil, 0).proto
}

// collapse gives each exit of a head-grouping a value, and returns the canonical
// diagram: one exit for all the non-zero paths (invariants 7, 8 and 10).
func (e *engine) collapse(p proto, value func(exit uint32) weight) proto {
	f := &e.frames[e.level(p.head)+1]
	f.edges = f.edges[:0]
	for exit := range e.exits(p.head) {
		f.edges = append(f.edges, edge{value(exit), 0})
	}
	return e.reduce(f, p, f.edges)
}
