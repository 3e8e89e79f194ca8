package probe

// release takes a wire out of its cluster if it is not entangled.
func (r *runner[W]) release(wire int32) {
	at := r.wires[wire]
	c := r.clusters[at.cluster]
	if len(c.wires) == 1 {
		r.toList(c)
	}
	if c.dense {
		r.releaseFromArray(c, wire)
	} else if ones := r.releaseClassical(c, wire); 2*ones == len(c.amps) && ones > 0 && len(c.wires) > 1 {
		r.releaseFromList(c, wire)
	}
}

// releaseClassical takes a wire out of a list if it has one value throughout, and
// then returns -1. Otherwise it counts the entries in which the wire is 1.
func (r *runner[W]) releaseClassical(c *cluster[W], wire int32) int {
	ones, slot := 0, r.wires[wire].slot
	for i := range c.amps {
		ones += c.bit(i, slot)
	}
	if ones != 0 && ones != len(c.amps) {
		return ones
	}
	r.remove(c, wire)
	r.wires[wire] = place{classical, int32(min(ones, 1))}
	return -1
}

func (r *runner[W]) releaseFromList(c *cluster[W], wire int32) {
	slot := r.wires[wire].slot
	// Most entangled wires fail on the first entry, before any table is built.
	alone := true
	for j := 1; j < len(c.amps) && alone; j++ {
		alone = !c.partners(0, j, slot)
	}
	if alone {
		return
	}
	r.lo, r.hi, r.keys = r.lo[:0], r.hi[:0], r.keys[:0]
	for i, j := range r.pair(c, slot) {
		if j < 0 {
			return
		}
		if c.bit(i, slot) == 0 {
			r.lo, r.hi = append(r.lo, c.amps[i]), append(r.hi, c.amps[j])
			r.keys = append(r.keys, c.key(i)...)
		}
	}
	if f, ok := r.numbers.factor(r.lo, r.hi); ok {
		c.amps, c.keys = append(c.amps[:0], r.lo...), append(c.keys[:0], r.keys...)
		r.remove(c, wire)
		r.isolate(wire, f)
	}
}

func (r *runner[W]) releaseFromArray(c *cluster[W], wire int32) {
	step, half := 1<<r.wires[wire].slot, len(c.amps)/2
	// index says where entry k of the rest is while the wire is 0, given that the
	// last wire will move into its slot.
	index := func(k int) int {
		if k&step != 0 {
			return k ^ step | half
		}
		return k
	}
	// Scattered samples show most entanglement at once.
	var lo, hi W
	seen := false
	for n := range min(half, 64) {
		i := index(n * 0x3779b1 & (half - 1))
		a, b := c.amps[i], c.amps[i+step]
		if !seen {
			lo, hi, seen = a, b, !r.field.Equal(a, r.zero) || !r.field.Equal(b, r.zero)
		} else if !r.numbers.parallel(lo, hi, a, b) {
			return
		}
	}
	r.lo, r.hi = resize(r.lo, half), resize(r.hi, half)
	for k := range half {
		r.lo[k], r.hi[k] = c.amps[index(k)], c.amps[index(k)+step]
	}
	r.charge(4 * len(c.amps))
	if f, ok := r.numbers.factor(r.lo, r.hi); ok {
		c.amps = append(c.amps[:0], r.lo...)
		r.remove(c, wire)
		r.isolate(wire, f)
	}
}

// remove takes a wire out of a cluster whose entries no longer depend on it. The
// last wire moves into its slot; an array must already be laid out that way.
func (r *runner[W]) remove(c *cluster[W], wire int32) {
	at, last := r.wires[wire], int32(len(c.wires)-1)
	if last == 0 {
		r.scalar = r.field.Mul(r.scalar, c.amps[0])
		r.retire(at.cluster)
		return
	}
	if !c.dense {
		for i := range c.amps {
			key, moved := c.key(i), uint64(c.bit(i, last))
			key[at.slot>>6] = key[at.slot>>6]&^(1<<(at.slot&63)) | moved<<(at.slot&63)
			key[last>>6] &^= 1 << (last & 63)
		}
	}
	c.wires[at.slot] = c.wires[last]
	r.wires[c.wires[last]].slot = at.slot
	c.wires = c.wires[:last]
}

// isolate gives a removed wire a state of its own.
func (r *runner[W]) isolate(wire int32, f factor[W]) {
	if f.divided {
		r.divisor = r.field.Mul(r.divisor, f.divisor)
	}
	at := r.newCluster()
	c := r.clusters[at]
	c.wires, c.amps, c.keys = append(c.wires, wire), append(c.amps, f.zero, f.one), append(c.keys, 0, 1)
	r.wires[wire] = place{at, 0}
	r.prune(c)
	r.releaseClassical(c, wire)
}
