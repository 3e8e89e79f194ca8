package clifford

// state is a stabiliser state with its phase, as a quadratic form expansion
// (de Beaudrap and Herbert). Up to a positive factor it is
//
//	e^(iπ·eighths/4) · Σ_v i^(Σ turns·v + 2·Σ_edges u·v) |b(v)⟩
//
// over binary variables v, where each wire's bit of b is a parity of variables,
// perhaps flipped. Each variable has a pivot, a wire that depends on it alone,
// so no two terms meet. A classical state has no variables.
type state struct {
	bits      []bit
	variables []variable
	unused    []int32 // variables
	eighths   uint8
	// Scratch copies of sets that change while they are read.
	shift, edges set
	sets
}

type bit struct {
	parity  set
	pivotOf int32 // a variable, or none
	flipped bool
}

type variable struct {
	wires set // those whose parity holds the variable
	edges set
	turns uint8
}

const none = -1

func newState(wires int, u *usage) state {
	s := state{
		bits:      make([]bit, wires),
		variables: make([]variable, wires),
		unused:    make([]int32, wires),
		sets:      sets{usage: u},
	}
	room := min(2, (wires+63)/64)
	slab := make(set, 3*wires*room)
	empty := func() set {
		t := slab[:0:room]
		slab = slab[room:]
		return t
	}
	for q := range wires {
		s.bits[q] = bit{parity: empty(), pivotOf: none}
		s.variables[q] = variable{wires: empty(), edges: empty()}
		s.unused[q] = int32(wires - 1 - q)
	}
	return s
}

func (s *state) x(q int32) { s.bits[q].flipped = !s.bits[q].flipped }

func (s *state) s(q int32, turns uint8) {
	b := &s.bits[q]
	if b.flipped {
		s.eighths += 2 * turns
		turns = -turns
	}
	s.turn(b.parity, turns)
}

func (s *state) cz(p, q int32) {
	a, b := &s.bits[p], &s.bits[q]
	if a.flipped {
		s.s(q, 2)
	}
	if b.flipped {
		s.turn(a.parity, 2)
	}
	s.join(a.parity, b.parity)
}

func (s *state) cx(control, target int32) {
	c, t := &s.bits[control], &s.bits[target]
	t.flipped = t.flipped != c.flipped
	if len(c.parity) == 0 {
		return
	}
	s.addParity(target, c.parity)
	if v := t.pivotOf; v != none {
		t.pivotOf = none
		s.pivot(v, s.lightest(v, none))
	}
}

func (s *state) h(q int32) {
	b := &s.bits[q]
	flipped := b.flipped
	b.flipped = false
	if v := b.pivotOf; v == none {
		s.branch(q)
	} else if other := s.lightest(v, q); other != none {
		s.pivot(v, other)
		s.branch(q)
	} else {
		s.interfere(q, v)
	}
	if flipped {
		s.s(q, 2) // H·X = Z·H
	}
}

// branch applies H to a wire that is no pivot, and so gives it a new variable.
func (s *state) branch(q int32) {
	last := len(s.unused) - 1
	v, b := s.unused[last], &s.bits[q]
	s.unused = s.unused[:last]
	s.toggleAll(&s.variables[v].edges, b.parity)
	for u := range b.parity.all() {
		s.toggle(&s.variables[u].edges, v)
		s.toggle(&s.variables[u].wires, q)
	}
	b.parity, b.pivotOf = b.parity[:0], v
	s.toggle(&b.parity, v)
	s.toggle(&s.variables[v].wires, q)
}

// interfere applies H to the only wire that depends on v, by summing over v.
func (s *state) interfere(q, v int32) {
	b, old := &s.bits[q], &s.variables[v]
	turns := old.turns & 3
	s.edges = append(s.edges[:0], old.edges...)
	for u := range s.edges.all() {
		s.toggle(&s.variables[u].edges, v)
	}
	old.edges, old.turns = old.edges[:0], 0
	if turns&1 != 0 {
		// 1 ± i·(-1)^p = √2·e^(±iπ/4)·i^(∓p), where v now names the wire's new bit.
		s.eighths += 2 - turns
		s.toggle(&s.edges, v)
		s.turn(s.edges, -turns)
		return
	}
	// The sum vanishes unless the new bit is the parity of v's neighbours.
	old.wires, s.unused = old.wires[:0], append(s.unused, v)
	*b = bit{parity: b.parity[:0], pivotOf: none, flipped: turns == 2}
	s.addParity(q, s.edges)
}

func (s *state) addParity(q int32, parity set) {
	s.toggleAll(&s.bits[q].parity, parity)
	for v := range parity.all() {
		s.toggle(&s.variables[v].wires, q)
	}
}

// lightest returns the wire with the fewest variables among those that have v.
func (s *state) lightest(v, except int32) int32 {
	best, least := int32(none), len(s.variables)+1
	for q := range s.variables[v].wires.all() {
		s.meter.Add(len(s.bits[q].parity))
		if size := s.bits[q].parity.size(); q != except && size < least {
			if best, least = q, size; size == 1 {
				break
			}
		}
	}
	return best
}

// pivot makes q the pivot of v, by substituting for v the parity of q.
func (s *state) pivot(v, q int32) {
	b, old := &s.bits[q], &s.variables[v]
	b.pivotOf = v
	if b.parity.size() == 1 {
		return
	}
	s.shift = append(s.shift[:0], b.parity...)
	s.edges = append(s.edges[:0], old.edges...)
	turns := old.turns
	old.turns = 0
	s.turn(s.shift, turns)
	s.toggle(&s.shift, v)
	s.join(s.shift, s.edges)
	for p := range old.wires.all() {
		s.toggleAll(&s.bits[p].parity, s.shift)
	}
	for u := range s.shift.all() {
		s.toggleAll(&s.variables[u].wires, old.wires)
	}
}

// turn multiplies by i^turns the terms in which a parity is odd.
func (s *state) turn(parity set, turns uint8) {
	pairs := turns&1 != 0 && parity.size() > 1
	for v := range parity.all() {
		s.meter.Add(1)
		u := &s.variables[v]
		u.turns += turns
		if pairs {
			s.toggleAll(&u.edges, parity)
			s.toggle(&u.edges, v)
		}
	}
}

// join negates the terms in which two parities are both odd.
func (s *state) join(a, b set) {
	if len(a) == 0 || len(b) == 0 {
		return
	}
	// A variable in both gets its own edge twice, which cancels, and v·v = v.
	for v := range a.all() {
		u := &s.variables[v]
		s.toggleAll(&u.edges, b)
		if i := b.find(v >> 6); i < len(b) && b[i].word == v>>6 && b[i].bits>>(v&63)&1 != 0 {
			u.turns += 2
		}
	}
	for v := range b.all() {
		s.toggleAll(&s.variables[v].edges, a)
	}
}
