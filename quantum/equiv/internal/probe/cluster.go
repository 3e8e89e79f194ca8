package probe

import "slices"

// cluster is the joint state of some wires. Bit k of a key is the value of wires[k].
type cluster[W any] struct {
	wires []int32
	// A dense cluster's amps are indexed by key. Otherwise amps holds no zero,
	// and keys holds words machine words for each.
	dense bool
	amps  []W
	keys  []uint64
	words int
}

// denseFrom is the fewest amplitudes worth holding as an array.
const denseFrom = 32

func (c *cluster[W]) key(i int) []uint64 { return c.keys[i*c.words : (i+1)*c.words] }

func (c *cluster[W]) bit(i int, slot int32) int {
	return int(c.keys[i*c.words+int(slot>>6)] >> (slot & 63) & 1)
}

// test asks that some bits of one word of a key have given values.
type test struct {
	word       int32
	mask, want uint64
}

// require adds a condition on a slot to the last test, or in a new last test.
func require(tests []test, slot int32, value bool) []test {
	if len(tests) == 0 || tests[len(tests)-1].word != slot>>6 {
		tests = append(tests, test{word: slot >> 6})
	}
	last := &tests[len(tests)-1]
	last.mask |= 1 << (slot & 63)
	last.want |= uint64(bit(value)) << (slot & 63)
	return tests
}

func (c *cluster[W]) passes(i int, tests []test) bool {
	for _, t := range tests {
		if c.keys[i*c.words+int(t.word)]&t.mask != t.want {
			return false
		}
	}
	return true
}

// subcube is the indices i of a dense cluster with i&fixed == want.
type subcube struct{ fixed, want int }

// subcubeOf reads the tests of a dense cluster, whose keys have one word.
func subcubeOf(tests []test) subcube {
	if len(tests) == 0 {
		return subcube{}
	}
	return subcube{int(tests[0].mask), int(tests[0].want)}
}

// without keeps the indices in which a bit is clear.
func (s subcube) without(bit int) subcube { return subcube{s.fixed | bit, s.want} }

// next returns the least index above i. The first is s.want.
func (s subcube) next(i int) int { return ((i|s.fixed)+1)&^s.fixed | s.want }

// flip negates a slot wherever the tests pass.
func (c *cluster[W]) flip(tests []test, slot int32) {
	if c.dense {
		amps, step := c.amps, 1<<slot
		where := subcubeOf(tests).without(step)
		for i := where.want; i < len(amps); i = where.next(i) {
			amps[i], amps[i+step] = amps[i+step], amps[i]
		}
		return
	}
	for i := range c.amps {
		if c.passes(i, tests) {
			c.keys[i*c.words+int(slot>>6)] ^= 1 << (slot & 63)
		}
	}
}

// scale multiplies the amplitudes that pass the tests.
func (r *runner[W]) scale(c *cluster[W], tests []test, factor W) {
	if c.dense {
		r.numbers.scale(c.amps, subcubeOf(tests), factor)
		return
	}
	for i, a := range c.amps {
		if c.passes(i, tests) {
			c.amps[i] = r.field.Mul(a, factor)
		}
	}
}

// mix applies a matrix without zeros to a slot wherever r.tests pass.
func (r *runner[W]) mix(c *cluster[W], slot int32, m *matrix[W]) error {
	if c.dense {
		r.numbers.mix(c.amps, subcubeOf(r.tests).without(1<<slot), 1<<slot, m)
		r.charge(4 * len(c.amps))
		return nil
	}
	f, partner := r.field, r.pair(c, slot)
	for i, j := range partner {
		if !c.passes(i, r.tests) {
			continue
		}
		a, value := c.amps[i], c.bit(i, slot)
		switch {
		case j < 0:
			c.amps[i] = f.Mul(m[value][value], a)
			c.amps = append(c.amps, f.Mul(m[1-value][value], a))
			c.keys = append(c.keys, c.key(i)...)
			c.key(len(c.amps) - 1)[slot>>6] ^= 1 << (slot & 63)
		case value == 0:
			b := c.amps[j]
			c.amps[i] = f.Add(f.Mul(m[0][0], a), f.Mul(m[0][1], b))
			c.amps[j] = f.Add(f.Mul(m[1][0], a), f.Mul(m[1][1], b))
		}
	}
	r.prune(c)
	if len(c.amps) > r.limit {
		return ErrLimit
	}
	return nil
}

// prune takes the zeros out of a list.
func (r *runner[W]) prune(c *cluster[W]) {
	kept := 0
	for i, a := range c.amps {
		if r.numbers.drop(a) {
			continue
		}
		if kept != i {
			c.amps[kept] = a
			copy(c.key(kept), c.key(i))
		}
		kept++
	}
	if kept < len(c.amps) {
		r.numbers.dropped()
	}
	c.amps, c.keys = c.amps[:kept], c.keys[:kept*c.words]
}

// pair returns, for each entry of a list, the entry whose key differs in just
// that slot, or -1. The result lasts until the next call.
func (r *runner[W]) pair(c *cluster[W], slot int32) []int32 {
	n := len(c.amps)
	r.partner = resize(r.partner, n)
	partner := r.partner
	for i := range partner {
		partner[i] = -1
	}
	if n <= 4 {
		for i := range n {
			for j := range i {
				if c.partners(i, j, slot) {
					partner[i], partner[j] = int32(j), int32(i)
				}
			}
		}
		return partner
	}
	size := 16
	for size < 2*n {
		size *= 2
	}
	r.table = resize(r.table, size)
	clear(r.table)
	for i := range n {
		at := c.hash(i, slot) & (size - 1)
		for r.table[at] != 0 && !c.partners(i, int(r.table[at]-1), slot) {
			at = (at + 1) & (size - 1)
		}
		if j := r.table[at] - 1; j >= 0 {
			partner[i], partner[j] = j, int32(i)
		} else {
			r.table[at] = int32(i + 1)
		}
	}
	r.charge(8 * n)
	return partner
}

// partners reports whether two keys differ in a slot and nowhere else.
func (c *cluster[W]) partners(i, j int, slot int32) bool {
	for w := range c.words {
		difference := c.keys[i*c.words+w] ^ c.keys[j*c.words+w]
		if w == int(slot>>6) {
			difference ^= 1 << (slot & 63)
		}
		if difference != 0 {
			return false
		}
	}
	return true
}

// hash mixes the bits of a key other than a slot.
func (c *cluster[W]) hash(i int, slot int32) int {
	const golden = 0x9e3779b97f4a7c15
	var h uint64
	for w, word := range c.key(i) {
		if w == int(slot>>6) {
			word &^= 1 << (slot & 63)
		}
		h = (h ^ word) * golden
		h ^= h >> 32
	}
	return int(h * golden >> 33)
}

// reshape holds a cluster as an array if that is a quarter full, and not tiny.
func (r *runner[W]) reshape(c *cluster[W]) {
	n, width := len(c.amps), len(c.wires)
	switch {
	case n < denseFrom:
		r.toList(c)
	case !c.dense && width < 31 && 1<<width <= min(4*n, r.limit):
		r.amps = append(r.amps[:0], c.amps...)
		c.amps, c.dense = resize(c.amps, 1<<width), true
		for i := range c.amps {
			c.amps[i] = r.zero
		}
		for i, a := range r.amps {
			c.amps[c.keys[i*c.words]] = a
		}
		c.keys = c.keys[:0]
	}
}

func (r *runner[W]) toList(c *cluster[W]) {
	if !c.dense {
		return
	}
	c.dense, c.words, c.keys = false, 1, resize(c.keys, len(c.amps))
	for i := range c.keys {
		c.keys[i] = uint64(i)
	}
	r.prune(c)
}

// resize returns a slice of length n and any contents, in the same memory if it fits.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
