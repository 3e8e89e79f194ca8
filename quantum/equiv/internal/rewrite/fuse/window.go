package fuse

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// A window is a few neighbouring wires of a line, and bond k is the gap between
// its wires k and k+1. Whether the middle is a tensor product across a bond
// depends only on how many gates across that bond it has taken from each side.
//
// Trying all pairs of counts on dense matrices would be far too slow. But let a
// state β face the middle D from B, and α = D·β̄ from A, and let each side's gates
// act on its own state. Then α = D·β̄ stays true. Wherever D is a tensor product
// across a bond, the two states are equally entangled across it. So each side is
// run once, on a state, and the counts at which that agrees are looked up.
type window struct {
	// first is the place in the line of its first wire.
	first, bonds int
	sides        [2]trace
	// matches lists, by bond and ascending, the counts at which the middle seems to separate.
	matches [mostBonds][][2]int32
}

const mostBonds = MaxWidth - 1

// clock counts the gates across each bond. It names a set of gates that the middle can take.
type clock [mostBonds]int32

func (c clock) join(d clock) clock {
	for bond := range c {
		c[bond] = max(c[bond], d[bond])
	}
	return c
}

// trace is all that one side can do within a window.
type trace struct {
	nodes []int32
	// cones gives the light cone of each node: itself, and all that must be taken before it.
	cones []clock
	// across has, by bond, an entry for each count of gates from 0.
	across [mostBonds][]crossing
}

type crossing struct {
	cone clock
	fingerprint
}

// fingerprint holds invariants of two states under unitaries on either side of a
// bond: the squared norm of X, and the trace of X², where X is |ψ⟩⟨φ| traced over one side.
type fingerprint struct {
	norm  float64
	trace complex128
}

// look finds the matches among some wires of the line, which are whole blocks.
func (s *sweeper) look(first, end int) *window {
	w := &window{first: first, bonds: end - first - 1}
	var states [2]*block
	for side := range states {
		states[side] = &block{data: make([]complex128, 2<<(end-first))}
		for _, wire := range s.line[first:end] {
			states[side].legs = append(states[side].legs, 2*wire+leg(side))
		}
	}
	for i := range states[sideB].data {
		z := complex(s.random.Float64()-0.5, s.random.Float64()-0.5)
		states[sideA].data[i], states[sideB].data[i] = cmplx.Conj(z), z
	}
	for _, b := range s.blocksIn(first, end) {
		rows, columns := b.byColumns()
		s.transform(states[sideA], rows, columns)
	}
	for side, state := range states {
		w.sides[side] = s.trace(w, state)
	}
	for bond := range w.bonds {
		w.matches[bond] = s.match(w.sides[sideA].across[bond], w.sides[sideB].across[bond])
	}
	return w
}

// byColumns returns the row legs and the columns of a block in which each row leg is followed by its wire's column leg.
func (b *block) byColumns() (rows []leg, columns []complex128) {
	for i := 0; i < len(b.legs); i += 2 {
		rows = append(rows, b.legs[i])
	}
	offsets := b.offsetsOf(rows)
	for _, column := range offsets {
		for _, row := range offsets {
			columns = append(columns, b.data[row|column<<1])
		}
	}
	return rows, columns
}

// mostTraced bounds the nodes of a trace, and so its memory.
const mostTraced = 1 << 13

// trace runs a pair of states through the gates within a window, in the order of the file.
func (s *sweeper) trace(w *window, state *block) (t trace) {
	var heads [MaxWidth]int32
	var reached [MaxWidth]clock
	for i, at := range state.legs {
		heads[i] = s.head[at]
	}
	for bond := range w.bonds {
		t.across[bond] = []crossing{{fingerprint: s.fingerprint(state.data, bond)}}
	}
	for len(t.nodes) < mostTraced && s.Spend(256) == nil {
		next := int32(none)
		for _, at := range state.legs {
			if n := s.head[at]; n > next && s.ready(n) && s.spans[n][0] >= w.first && s.spans[n][1] <= w.first+w.bonds {
				next = n
			}
		}
		if next == none {
			break
		}
		s.apply(state, next)
		s.step(next)
		var cone clock
		from, to := s.spans[next][0]-w.first, s.spans[next][1]-w.first
		for _, p := range s.pinsOf(next) {
			cone = cone.join(reached[s.place[p.leg/2]-w.first])
		}
		for bond := from; bond < to; bond++ {
			cone = cone.join(t.across[bond][len(t.across[bond])-1].cone)
		}
		for bond := from; bond < to; bond++ {
			cone[bond]++
		}
		for bond := from; bond < to; bond++ {
			t.across[bond] = append(t.across[bond], crossing{cone, s.fingerprint(state.data, bond)})
		}
		for _, p := range s.pinsOf(next) {
			reached[s.place[p.leg/2]-w.first] = cone
		}
		t.nodes, t.cones = append(t.nodes, next), append(t.cones, cone)
	}
	for i, at := range state.legs {
		s.head[at] = heads[i]
	}
	return t
}

// fingerprint takes two states, one after the other, and traces out the larger side of a bond.
func (s *sweeper) fingerprint(states []complex128, bond int) (f fingerprint) {
	size, low := len(states)/2, 2<<bond
	psi, phi, side := states[:size], states[size:], min(low, size/low)
	s.square = linalg.Resize(s.square, side*side)
	x := s.square
	if side == low {
		clear(x)
		for start := 0; start < size; start += low {
			for j, z := range phi[start:][:low] {
				linalg.AddScaled(x[j*side:], cmplx.Conj(z), psi[start:][:low])
			}
		}
	} else {
		for i := range x {
			x[i] = linalg.Inner(phi[i/side*low:][:low], psi[i%side*low:][:low])
		}
	}
	for i := range side {
		for j := range side {
			f.trace += x[i*side+j] * x[j*side+i]
		}
	}
	f.norm = linalg.NormSquared(x)
	s.Add(2 * size * side)
	return f
}

// match pairs the counts whose fingerprints agree. Gates that change nothing
// across the bond make runs of equal ones, of which it keeps a few.
func (s *sweeper) match(a, b []crossing) (matches [][2]int32) {
	const mostEach = 4
	sorted := make([]int32, len(b))
	for j := range sorted {
		sorted[j] = int32(j)
	}
	slices.SortStableFunc(sorted, func(i, j int32) int { return cmp.Compare(b[i].norm, b[j].norm) })
	for i, here := range a {
		slack, from := 4*s.threshold*here.norm, len(matches)
		k, _ := slices.BinarySearchFunc(sorted, here.norm-slack, func(j int32, least float64) int { return cmp.Compare(b[j].norm, least) })
		for ; k < len(sorted) && b[sorted[k]].norm <= here.norm+slack && s.Spend(32) == nil; k++ {
			if math.Sqrt(linalg.AbsSquared(here.trace-cmplx.Conj(b[sorted[k]].trace))) <= slack {
				matches = append(matches, [2]int32{int32(i), sorted[k]})
			}
		}
		slices.SortFunc(matches[from:], func(m, n [2]int32) int { return cmp.Compare(m[1], n[1]) })
		if len(matches) > from+mostEach {
			matches = append(matches[:from+mostEach-1], matches[len(matches)-1])
		}
	}
	return matches
}
