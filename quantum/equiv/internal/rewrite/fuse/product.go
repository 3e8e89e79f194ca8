package fuse

import (
	"math"
	"math/cmplx"
	"slices"
)

// free marks the wires on which the middle should be the identity. On the
// others it should take |0⟩ to |0⟩, whichever of them it joins.
func (g *graph) free() []bool {
	free := make([]bool, len(g.wires))
	for wire, qubit := range g.wires {
		if g.projected != nil {
			free[wire] = !g.projected[wire]
		} else {
			free[wire] = !g.miter.Ancilla[qubit]
		}
	}
	return free
}

// groups gathers the blocks so that both legs of a free wire are in one group.
func (m *middle) groups(free []bool) [][]*block {
	var groups [][]*block
	seen := make([]bool, len(m.owner)) // by a block's first leg
	for _, first := range m.owner {
		if seen[first.legs[0]] {
			continue
		}
		seen[first.legs[0]] = true
		group := []*block{first}
		for i := 0; i < len(group); i++ {
			for _, at := range group[i].legs {
				if b := m.owner[at^1]; free[at/2] && !seen[b.legs[0]] {
					seen[b.legs[0]] = true
					group = append(group, b)
				}
			}
		}
		groups = append(groups, group)
	}
	return groups
}

// factors calls visit with each factor of the finished product that can be
// compared with the identity on its own, and the indices of its diagonal.
func (r *replayer) factors(visit func(b *block, diagonal []int)) {
	free := r.free()
	for _, group := range r.groups(free) {
		if totalWidth(group) > max(r.keep, group[0].width()) {
			for _, b := range group {
				for _, at := range b.legs {
					r.isolate(at)
				}
			}
		}
	}
	var diagonal []int
	for _, group := range r.groups(free) {
		if r.Err() != nil {
			return
		}
		b := group[0]
		if len(group) > 1 {
			b = tensor(group)
		}
		r.round(b, len(group))
		diagonal = append(diagonal[:0], 0)
		for _, at := range b.legs {
			if at&1 == sideA && free[at/2] {
				for _, i := range diagonal {
					diagonal = append(diagonal, i|b.bit(at)|b.bit(at+1))
				}
			}
		}
		visit(b, diagonal)
		_ = r.Spend(256 + 4*len(b.data))
	}
}

// entry is an entry of a factor.
type entry struct {
	index int
	value complex128
}

func (e entry) size() float64 { return cmplx.Abs(e.value) }

// summary holds the extreme entries of a factor in the columns whose ancillas are 0.
type summary struct {
	legs []leg
	// greatest is among all entries, off among those off the diagonal, and the rest on it.
	greatest, off, first, smallest, largest entry
	// low and high have the least and the greatest angle from first.
	low, high           entry
	lowAngle, highAngle float64
}

func (r *replayer) summarise(b *block, diagonal []int) summary {
	first := entry{0, b.data[0]}
	s := summary{legs: b.legs, first: first, smallest: first, largest: first, low: first, high: first}
	back := cmplx.Rect(1, -cmplx.Phase(first.value))
	for _, i := range diagonal[1:] {
		e := entry{i, b.data[i]}
		if angle := cmplx.Phase(e.value * back); angle < s.lowAngle {
			s.low, s.lowAngle = e, angle
		} else if angle > s.highAngle {
			s.high, s.highAngle = e, angle
		}
		if e.size() < s.smallest.size() {
			s.smallest = e
		} else if e.size() > s.largest.size() {
			s.largest = e
		}
	}
	r.difference = append(r.difference[:0], b.data...)
	for _, i := range diagonal {
		r.difference[i] = 0
	}
	ancillas := (len(b.data) - 1) & columnBits &^ diagonal[len(diagonal)-1]
	for i, z := range r.difference {
		if i&ancillas == 0 && absSquared(z) > absSquared(s.off.value) {
			s.off = entry{i, z}
		}
	}
	if s.greatest = s.largest; s.off.size() > s.largest.size() {
		s.greatest = s.off
	}
	return s
}

// bounds measures the finished product, an entry of which is a product of one
// entry from each factor.
func (r *replayer) bounds() Bounds {
	var all []summary
	r.factors(func(b *block, diagonal []int) { all = append(all, r.summarise(b, diagonal)) })
	r.chargeRelative(float64(len(all)+1) * gateRounding)
	// Off the diagonal, the greatest entry has one factor at off and the others at greatest.
	greatest, smallest, largest, share, leaky := 1.0, 1.0, 1.0, 0.0, 0
	centre, spread := r.phase, 0.0
	for i, s := range all {
		greatest, smallest, largest = greatest*s.greatest.size(), smallest*s.smallest.size(), largest*s.largest.size()
		if ratio := s.off.size() / s.greatest.size(); ratio > share {
			share, leaky = ratio, i
		}
		centre = math.Remainder(centre+cmplx.Phase(s.first.value)+(s.lowAngle+s.highAngle)/2, 2*math.Pi)
		spread += (s.highAngle - s.lowAngle) / 2
	}
	spread = min(spread, math.Pi)
	b := Bounds{Phase: centre}
	b.Upper = r.deviation + max(share*greatest, cmplx.Abs(cmplx.Rect(smallest, spread)-1), cmplx.Abs(cmplx.Rect(largest, spread)-1))

	b.see(r.observe(all, func(i int) entry {
		if i == leaky && share > 0 {
			return all[i].off
		}
		return all[i].greatest
	}))
	b.see(r.observe(all, func(i int) entry { return all[i].smallest }))
	// Angles that add up to more than half a turn would come close again.
	within := func(angle func(summary) float64) int {
		var sum float64
		if i := slices.IndexFunc(all, func(s summary) bool { sum += angle(s); return sum > math.Pi/2 }); i >= 0 {
			return i
		}
		return len(all)
	}
	lows := within(func(s summary) float64 { return -s.lowAngle })
	highs := within(func(s summary) float64 { return s.highAngle })
	first := r.observe(all, func(i int) entry { return all[i].first })
	low := r.observe(all, func(i int) entry { return choose(i <= lows, all[i].low, all[i].first) })
	high := r.observe(all, func(i int) entry { return choose(i <= highs, all[i].high, all[i].first) })
	b.compare(low, high)
	b.compare(first, high)
	b.compare(first, low)
	return b
}

func choose(condition bool, yes, no entry) entry {
	if condition {
		return yes
	}
	return no
}

// observe returns the entry of the product that is made of one entry of each factor.
func (r *replayer) observe(all []summary, pick func(int) entry) observation {
	o := observation{
		input: make([]bool, r.miter.Qubits), output: make([]bool, r.miter.Qubits),
		value: cmplx.Rect(1, r.phase), error: r.deviation,
	}
	for i, s := range all {
		e := pick(i)
		o.value *= e.value
		for k, at := range s.legs {
			[2][]bool{o.output, o.input}[at&1][r.wires[at/2]] = e.index>>k&1 == 1
		}
	}
	return o
}
