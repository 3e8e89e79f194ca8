package core

import "math/bits"

// store hash-conses sequences of words. A record is [mark, length, words...] and
// its id is the offset of its words, so ids are never 0 and Go's collector has
// no pointers to scan.
type store struct {
	words []uint32
	slots []uint64 // open addressing: hash<<32 | id
	count int
}

const (
	// reservedWords stay zero, so that id 0 reads as a record with no exits.
	reservedWords = 4
	firstSlots    = 64
)

func hashWords(key []uint32) uint32 {
	h := uint64(len(key))
	for ; len(key) >= 2; key = key[2:] {
		h = mix(h ^ (uint64(key[0]) | uint64(key[1])<<32))
	}
	if len(key) == 1 {
		h = mix(h ^ uint64(key[0]))
	}
	return uint32(h)
}

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

func hasPrefix(words, key []uint32) bool {
	if len(words) < len(key) {
		return false
	}
	for i, w := range key {
		if words[i] != w {
			return false
		}
	}
	return true
}

func (s *store) record(id uint32) []uint32 { return s.words[id : id+s.words[id-1]] }

func (s *store) mark(id uint32) *uint32 { return &s.words[id-2] }

func (s *store) bytes() int64 { return 4*int64(cap(s.words)) + 8*int64(cap(s.slots)) }

// reset empties the store. It keeps the arrays unless they were mostly unused.
func (s *store) reset() {
	if s.slots == nil || cap(s.words) > 8*len(s.words)+1024 {
		*s = store{words: make([]uint32, reservedWords, 256), slots: make([]uint64, firstSlots)}
		return
	}
	s.words, s.count = s.words[:reservedWords], 0
	clear(s.slots)
}

// intern returns the id of key, adding it if it is new.
func (e *engine) intern(s *store, key []uint32) uint32 {
	if 2*s.count >= len(s.slots) {
		s.slots = e.rehash(s.slots)
	}
	h := hashWords(key)
	mask := uint32(len(s.slots) - 1)
	i := h & mask
	for ; s.slots[i] != 0; i = (i + 1) & mask {
		slot := s.slots[i]
		if id := uint32(slot); uint32(slot>>32) == h && int(s.words[id-1]) == len(key) && hasPrefix(s.words[id:], key) {
			return id
		}
	}
	words := append(e.room(s.words, len(key)+2), 0, uint32(len(key)))
	id := uint32(len(words))
	s.words = append(words, key...)
	s.slots[i] = uint64(h)<<32 | uint64(id)
	s.count++
	return id
}

// rehash returns a table of twice the size with the same slots.
func (e *engine) rehash(old []uint64) []uint64 {
	e.claim(16 * int64(len(old)))
	slots := make([]uint64, 2*len(old))
	for _, slot := range old {
		if slot != 0 {
			place(slots, slot)
		}
	}
	return slots
}

func place(slots []uint64, slot uint64) {
	mask := uint32(len(slots) - 1)
	i := uint32(slot>>32) & mask
	for slots[i] != 0 {
		i = (i + 1) & mask
	}
	slots[i] = slot
}
