package core

import (
	"fmt"
	"sync/atomic"
)

// Budget is a memory limit that several managers, on any goroutines, can share.
type Budget struct {
	limit int64
	used  atomic.Int64
}

// NewBudget returns a budget of that many bytes.
func NewBudget(bytes int64) *Budget { return &Budget{limit: bytes} }

// maxWords keeps ids clear of the flag bit of a return tuple.
const maxWords = 1<<31 - 1

// bytes is the memory that the tables occupy.
func (e *engine) bytes() int64 {
	total := e.groupings.bytes() + e.tuples.bytes() + e.scratch.bytes() + e.memo.bytes() +
		e.spareGroupings.bytes() + e.spareTuples.bytes() + e.numbers.bytes() + 16*int64(len(e.results)) + e.borrowed
	for i := range e.frames {
		total += e.frames[i].bytes()
	}
	return total
}

// used is the part of that memory which holds entries, live or not.
func (e *engine) used() int64 {
	words := len(e.groupings.words) + len(e.tuples.words) + len(e.scratch.words) + len(e.memo.words)
	return 4*int64(words) + e.numbers.bytes()
}

// hold tells the budget what this manager occupies, and reports whether all fits.
func (e *engine) hold(bytes int64) bool {
	change := bytes - e.held
	e.held = bytes
	if e.budget != nil && e.budget.used.Add(change) > e.budget.limit {
		return false
	}
	e.peak = max(e.peak, bytes)
	return true
}

// claim stops the operation unless the tables and that many more bytes fit.
// A collection is exempt, since it cannot stop halfway and only frees memory.
func (e *engine) claim(extra int64) {
	if !e.collecting && !e.hold(e.bytes()+extra) {
		e.hold(e.bytes())
		panic(bailOut{fmt.Errorf("%w of %d bytes", ErrMemory, e.budget.limit)})
	}
}

// borrow counts memory of the running operation's own, until that ends. The next
// poll sees a little, and much is claimed at once.
func (e *engine) borrow(bytes int64) {
	if bytes > 1<<16 {
		e.claim(bytes)
	}
	e.borrowed += bytes
}

// room returns words with capacity for that many more.
func (e *engine) room(words []uint32, extra int) []uint32 {
	if len(words)+extra <= cap(words) {
		return words
	}
	return e.grow(words, len(words)+extra)
}

func (e *engine) grow(words []uint32, needed int) []uint32 {
	if needed > maxWords {
		panic(bailOut{fmt.Errorf("%w of 8 GiB in one table", ErrMemory)})
	}
	size := min(int64(needed)+int64(min(needed, max(needed/2, 1<<22))), maxWords)
	e.claim(4 * size)
	return append(make([]uint32, 0, size), words...)
}
