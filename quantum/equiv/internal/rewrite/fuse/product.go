package fuse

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

// factors returns the parts of the finished product that can each be compared
// with the identity on their own. The product is their tensor product.
func (r *replayer) factors() (all []factor) {
	if r.Err() != nil {
		return nil // the replay stopped halfway, with groups of any width
	}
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
	for _, group := range r.groups(free) {
		b := group[0]
		if len(group) > 1 {
			b = tensor(group)
		}
		if r.Spend(256+4*len(b.data)) != nil {
			return nil
		}
		r.round(b, len(group))
		all = append(all, r.factorOf(b, free))
	}
	return all
}

// factorOf keeps the columns of a block in which the ancillas are 0. A middle that
// began as a projector keeps the others too, after them, and those should vanish.
func (r *replayer) factorOf(b *block, free []bool) (f factor) {
	rows, columns := append(r.offsets[0][:0], 0), append(r.offsets[1][:0], 0)
	double := func(offsets []int, at leg) []int {
		for _, offset := range offsets {
			offsets = append(offsets, offset|b.bit(at))
		}
		return offsets
	}
	for _, at := range b.legs {
		if at&1 == sideA && free[at/2] {
			f.wires, rows, columns = append(f.wires, r.wires[at/2]), double(rows, at), double(columns, at+1)
		}
	}
	for _, at := range b.legs {
		if at&1 == sideA && !free[at/2] {
			f.ancillas, rows = append(f.ancillas, r.wires[at/2]), double(rows, at)
		} else if !free[at/2] && r.projected != nil {
			columns = double(columns, at)
		}
	}
	f.height, f.entries = len(rows), make([]complex128, 0, len(rows)*len(columns))
	for _, column := range columns {
		for _, row := range rows {
			f.entries = append(f.entries, b.data[row|column])
		}
	}
	r.offsets = [2][]int{rows, columns}
	return f
}
