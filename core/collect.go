package core

import "math"

// collector copies what the roots reach into fresh tables, so the cost of a
// collection, and the memory after it, follow the live diagrams.
type collector struct {
	spareGroupings, spareTuples store
	collecting                  bool
	live, threshold             int64
	collections                 int
	newWeights                  []uint32 // by old weight: its new id + 1
	liveWeights                 []weight
}

const (
	// minThreshold lets the caches pay off before they are emptied.
	minThreshold = 4 << 20
	// moved replaces the length of a copied record, whose mark is then its new id.
	moved = none
)

// Collect frees what no diagram uses, and empties the caches. Operations call it as needed.
func (m *Manager[W]) Collect() {
	if !m.closed {
		m.shrink()
	}
}

// collect renumbers every grouping and weight, so all that holds an id and is no
// root must be emptied with it: the unique tables' slots and each of the caches.
// Copying keeps distinct records distinct, so the diagrams stay canonical.
func (e *engine) collect() {
	e.collecting = true
	e.groupings, e.spareGroupings = e.spareGroupings, e.groupings
	e.tuples, e.spareTuples = e.spareTuples, e.tuples
	e.groupings.reset()
	e.tuples.reset()
	e.newWeights = zeroed(e.newWeights, e.numbers.count())
	e.liveWeights = e.liveWeights[:0]
	e.moveWeight(uint32(zero))
	e.moveWeight(uint32(one))
	for i := range e.roots {
		r := &e.roots[i]
		r.proto = proto{grouping(e.moveGrouping(uint32(r.head))), weight(e.moveWeight(uint32(r.scale)))}
	}
	e.numbers.retain(e.liveWeights)
	e.emptyCaches()
	e.collecting = false
	e.collections++
	e.scheduleCollection()
}

func (e *engine) scheduleCollection() {
	e.live = e.used()
	e.threshold = max(minThreshold, 6*e.live)
	if e.garbageLimit >= 0 {
		e.threshold = e.live + min(e.garbageLimit, math.MaxInt64-e.live)
	}
	if e.budget != nil {
		e.threshold = min(e.threshold, max(e.budget.limit/8, 2*e.live))
	}
}

func (e *engine) emptyCaches() {
	e.scratch.reset()
	e.memo.reset(e.cacheLimit)
	if e.results == nil {
		e.results = make([]arithmeticEntry, min(firstSlots, e.cacheLimit))
	}
	clear(e.results)
	e.identities = e.identities[:0]
}

// shrink collects, and gives back the arrays that a collection keeps for reuse.
func (e *engine) shrink() {
	e.spareGroupings, e.spareTuples, e.scratch = store{}, store{}, store{}
	e.memo.words, e.memo.slots, e.results = nil, nil, nil
	clear(e.frames)
	e.collect()
	e.spareGroupings, e.spareTuples = store{}, store{}
	e.newWeights, e.liveWeights = nil, nil
	e.hold(e.bytes())
}

func (e *engine) moveWeight(old uint32) uint32 {
	if e.newWeights[old] == 0 {
		e.liveWeights = append(e.liveWeights, weight(old))
		e.newWeights[old] = uint32(len(e.liveWeights))
	}
	return e.newWeights[old] - 1
}

func (e *engine) moveGrouping(old uint32) uint32 {
	from := &e.spareGroupings
	if grouping(old) == constantZero {
		return old
	}
	if from.words[old-1] == moved {
		return *from.mark(old)
	}
	// The old record is dead after this, so it is rewritten in place.
	record := from.record(old)
	if record[0] == 0 {
		record[2], record[3] = e.moveWeight(record[2]), e.moveWeight(record[3])
	} else {
		record[2] = e.moveGrouping(record[2])
		for i := 3; i < len(record); i += 2 {
			record[i] = e.moveGrouping(record[i])
			if returnTuple(record[i+1])&run == 0 {
				record[i+1] = e.intern(&e.tuples, e.spareTuples.record(record[i+1]))
			}
		}
	}
	id := e.intern(&e.groupings, record)
	from.words[old-1], *from.mark(old) = moved, id
	return id
}
