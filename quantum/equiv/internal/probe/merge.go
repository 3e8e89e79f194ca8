package probe

// gather puts some wires into one cluster, and returns it.
func (r *runner[W]) gather(wires []int32) (*cluster[W], error) {
	// The widest takes in the others, so its keys stay as they are.
	home := int32(classical)
	for _, wire := range wires {
		at := r.wires[wire].cluster
		if at != classical && (home == classical || len(r.clusters[at].wires) > len(r.clusters[home].wires)) {
			home = at
		}
	}
	if len(wires) > 2 && r.tooMany(wires) {
		return nil, ErrLimit
	}
	if home == classical {
		home = r.newCluster()
		c := r.clusters[home]
		c.amps, c.keys = append(c.amps, r.one), append(c.keys, 0)
	}
	for _, wire := range wires {
		switch at := r.wires[wire].cluster; at {
		case home:
		case classical:
			r.admit(home, wire)
		default:
			if err := r.merge(home, at); err != nil {
				return nil, err
			}
		}
	}
	return r.clusters[home], nil
}

// tooMany reports whether the clusters of some wires would surely pass the limit
// together. An array may be mostly zeros, so it counts as two amplitudes.
func (r *runner[W]) tooMany(wires []int32) bool {
	size := 1
	for _, wire := range wires {
		if at := r.wires[wire]; at.cluster != classical && at.slot == 0 {
			if c := r.clusters[at.cluster]; c.dense {
				size *= 2
			} else {
				size *= len(c.amps)
			}
			if size > r.limit {
				return true
			}
		}
	}
	return false
}

// newCluster returns the index of a cluster with no wires and no amplitudes.
func (r *runner[W]) newCluster() int32 {
	if n := len(r.idle); n > 0 {
		at := r.idle[n-1]
		r.idle = r.idle[:n-1]
		return at
	}
	r.clusters = append(r.clusters, &cluster[W]{words: 1})
	return int32(len(r.clusters) - 1)
}

// retire keeps an emptied cluster for reuse, with its memory unless that is large.
func (r *runner[W]) retire(at int32) {
	const keep = 1 << 10
	c := r.clusters[at]
	if cap(c.amps) > keep {
		c.amps, c.keys = nil, nil
	}
	c.wires, c.amps, c.keys, c.words, c.dense = c.wires[:0], c.amps[:0], c.keys[:0], 1, false
	r.idle = append(r.idle, at)
}

// admit adds a classical wire to a cluster.
func (r *runner[W]) admit(home, wire int32) {
	c := r.clusters[home]
	r.toList(c)
	slot := int32(len(c.wires))
	r.widen(c, len(c.wires)+1)
	if r.wires[wire].slot == 1 {
		c.flip(nil, slot)
	}
	c.wires = append(c.wires, wire)
	r.wires[wire] = place{home, slot}
}

// widen makes the keys of a list long enough for that many wires.
func (r *runner[W]) widen(c *cluster[W], wires int) {
	if wires <= 64*c.words {
		return
	}
	words := (wires + 63) / 64
	r.keys = append(r.keys[:0], c.keys...)
	c.keys = resize(c.keys, words*len(c.amps))
	clear(c.keys)
	for i := range c.amps {
		copy(c.keys[i*words:], r.keys[i*c.words:(i+1)*c.words])
	}
	c.words = words
}

// merge makes one cluster its tensor product with another.
func (r *runner[W]) merge(home, other int32) error {
	c, d := r.clusters[home], r.clusters[other]
	r.toList(c)
	r.toList(d)
	n, base := len(c.amps), len(c.wires)
	if n > r.limit/len(d.amps) {
		return ErrLimit
	}
	r.widen(c, base+len(d.wires))
	for range len(d.amps) - 1 {
		c.amps = append(c.amps, c.amps[:n]...)
		c.keys = append(c.keys, c.keys[:n*c.words]...)
	}
	r.shifted = resize(r.shifted, c.words)
	for j, factor := range d.amps {
		clear(r.shifted)
		for k := range d.wires {
			r.shifted[(base+k)>>6] |= uint64(d.bit(j, int32(k))) << ((base + k) & 63)
		}
		for i := j * n; i < (j+1)*n; i++ {
			c.amps[i] = r.field.Mul(c.amps[i], factor)
			for w := base >> 6; w < c.words; w++ {
				c.keys[i*c.words+w] |= r.shifted[w]
			}
		}
	}
	for _, wire := range d.wires {
		r.wires[wire] = place{home, int32(len(c.wires))}
		c.wires = append(c.wires, wire)
	}
	r.charge(4 * len(c.keys))
	r.retire(other)
	return nil
}
