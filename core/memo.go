package core

// The first word of a cache key names the operation.
const (
	opReduce uint32 = iota + 1
	opApply
	opPairProduct
	opWeightedPairProduct
	opMatMul
	opMatVec
	opContract
	opExists
	opSupport
	opValues
	opUnroll
	opRoll
	opCountNodes
)

// memo is the operation cache. A new entry may push an old one out of its slot,
// but the words of every result stay readable until the next collection.
type memo struct {
	words        []uint32
	slots        []uint64 // hash<<32 | offset of the key, which its result follows
	stored       int
	hits, misses uint64
}

func (c *memo) bytes() int64 { return 4*int64(cap(c.words)) + 8*int64(cap(c.slots)) }

func (c *memo) reset(limit int) {
	if c.slots == nil || cap(c.words) > 8*len(c.words)+1024 {
		c.words, c.slots = make([]uint32, 1, 256), make([]uint64, min(firstSlots, limit))
	}
	c.words, c.stored = c.words[:1], 0
	clear(c.slots)
}

// find returns the offset of key's result, or 0. An operation and its first
// operand fix the length of a key, so matching a prefix is enough.
func (c *memo) find(key []uint32) (at, hash uint32) {
	hash = hashWords(key)
	slot := c.slots[hash&uint32(len(c.slots)-1)]
	if uint32(slot>>32) == hash && hasPrefix(c.words[uint32(slot):], key) {
		c.hits++
		return uint32(slot) + uint32(len(key)), hash
	}
	c.misses++
	return 0, hash
}

// remember starts an entry. The caller appends size words of result at the returned offset.
func (e *engine) remember(key []uint32, hash uint32, size int) uint32 {
	c := &e.memo
	if 2*c.stored > len(c.slots) && len(c.slots) < e.cacheLimit {
		e.claim(16 * int64(len(c.slots)))
		slots := make([]uint64, 2*len(c.slots))
		for _, slot := range c.slots {
			if slot != 0 {
				slots[uint32(slot>>32)&uint32(len(slots)-1)] = slot
			}
		}
		c.slots = slots
	}
	c.words = e.room(c.words, len(key)+size)
	c.slots[hash&uint32(len(c.slots)-1)] = uint64(hash)<<32 | uint64(len(c.words))
	c.words = append(c.words, key...)
	c.stored++
	return uint32(len(c.words))
}

// labelled is a weighted proto-WCFLOBDD whose exits carry labels, which lie in
// the cache from that offset on. What a label means is up to the operation.
type labelled struct {
	proto
	labels uint32
}

func (e *engine) recall(at uint32) labelled {
	return labelled{proto{grouping(e.memo.words[at]), weight(e.memo.words[at+1])}, at + 2}
}

// keep caches p with the first width words of each of its exits' labels.
func (e *engine) keep(key []uint32, hash uint32, p proto, labels []quad, width int) labelled {
	at := e.remember(key, hash, 2+width*len(labels))
	words := append(e.memo.words, uint32(p.head), uint32(p.scale))
	for _, l := range labels {
		words = append(words, uint32(l.lo))
		if width >= 2 {
			words = append(words, uint32(l.lo>>32))
		}
		if width >= 3 {
			words = append(words, uint32(l.hi))
		}
		if width == 4 {
			words = append(words, uint32(l.hi>>32))
		}
	}
	e.memo.words = words
	return labelled{p, at + 2}
}
