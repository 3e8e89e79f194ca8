package baseline

import "unsafe"

// Key is an operation and its operands. The operation is never 0.
type Key struct{ Op, A, B, C uint32 }

// Hash mixes the four words.
func (k Key) Hash() uint32 {
	h := (uint64(k.Op)<<32|uint64(k.A))*0x9e3779b97f4a7c15 + (uint64(k.B)<<32|uint64(k.C))*0xc2b2ae3d27d4eb4f
	return uint32((h ^ h>>32) * 0xd6e8feb86659fd93 >> 32)
}

// Cache is the computed table of a BDD package: a new result replaces the one in its slot.
type Cache struct{ slots []cached }

type cached struct {
	key    Key
	result Diagram
}

// Get returns the result for a key, if it is still there.
func (c *Cache) Get(key Key) (Diagram, bool) {
	slot := &c.slots[int(key.Hash())&(len(c.slots)-1)]
	// Word by word is quicker than the call that == makes.
	return slot.result, (slot.key.Op^key.Op)|(slot.key.A^key.A)|(slot.key.B^key.B)|(slot.key.C^key.C) == 0
}

// Put notes a result, and returns it.
func (c *Cache) Put(key Key, result Diagram) Diagram {
	c.slots[int(key.Hash())&(len(c.slots)-1)] = cached{key, result}
	return result
}

// Reserve makes room for that many results.
func (c *Cache) Reserve(results int) {
	old, size := c.slots, max(len(c.slots), 256)
	for size < results {
		size *= 2
	}
	if size == len(old) {
		return
	}
	c.slots = make([]cached, size)
	for _, slot := range old {
		if slot.key.Op != 0 {
			c.Put(slot.key, slot.result)
		}
	}
}

// Clear forgets every result.
func (c *Cache) Clear() { clear(c.slots) }

// Bytes returns the memory of the table.
func (c *Cache) Bytes() int64 { return int64(len(c.slots)) * int64(unsafe.Sizeof(cached{})) }
