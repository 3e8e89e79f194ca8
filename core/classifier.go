package core

// quad is a key of up to four words.
type quad struct{ lo, hi uint64 }

func pair(a, b uint32) quad { return quad{lo: uint64(a) | uint64(b)<<32} }

func (q quad) hash() uint32 { return uint32(mix(mix(q.lo) ^ q.hi)) }

// classifier numbers keys in the order of their first occurrence: the paper's
// CollapseClassesLeftmost, which keeps invariants 1 and 2b.
type classifier struct {
	keys    []quad
	slots   []uint32 // class+1, in use once the keys are too many to scan
	indexed int
}

const scanLimit = 8

func (c *classifier) reset() { c.keys, c.slots, c.indexed = c.keys[:0], c.slots[:0], 0 }

func (c *classifier) bytes() int64 { return 16*int64(cap(c.keys)) + 4*int64(cap(c.slots)) }

// add gives a class to a key that is known to be new.
func (c *classifier) add(key quad) uint32 {
	c.keys = append(c.keys, key)
	return uint32(len(c.keys) - 1)
}

func (c *classifier) class(key quad) uint32 {
	if len(c.keys) <= scanLimit {
		for class, k := range c.keys {
			if k == key {
				return uint32(class)
			}
		}
		return c.add(key)
	}
	c.index()
	mask := uint32(len(c.slots) - 1)
	i := key.hash() & mask
	for ; c.slots[i] != 0; i = (i + 1) & mask {
		if class := c.slots[i] - 1; c.keys[class] == key {
			return class
		}
	}
	c.indexed++
	c.slots[i] = uint32(c.indexed)
	return c.add(key)
}

// index enters the keys that were added without a look-up.
func (c *classifier) index() {
	if 2*len(c.keys) >= len(c.slots) {
		size := firstSlots
		for size < 4*len(c.keys) {
			size *= 2
		}
		c.slots, c.indexed = zeroed(c.slots, size), 0
	}
	mask := uint32(len(c.slots) - 1)
	for ; c.indexed < len(c.keys); c.indexed++ {
		i := c.keys[c.indexed].hash() & mask
		for c.slots[i] != 0 {
			i = (i + 1) & mask
		}
		c.slots[i] = uint32(c.indexed + 1)
	}
}

func zeroed(buffer []uint32, size int) []uint32 {
	if cap(buffer) < size {
		return make([]uint32, size, max(size, 2*cap(buffer)))
	}
	buffer = buffer[:size]
	clear(buffer)
	return buffer
}
