package pathsum

import (
	"container/heap"
	"math/bits"
)

// agenda orders the moves. All orders are sound, but a poor one multiplies out
// what was about to cancel.
type agenda struct {
	// dirty holds the variables whose terms have changed, by the logarithm of how
	// many those are. One with many is looked at only once the others have settled.
	dirty [32][]Var
	// waiting holds the moves that make the sum grow.
	waiting waiting
	// twins holds variables by the hash of their Q, with or without a pivot.
	twins map[uint64]Var

	// These are buffers.
	cofactor, candidate      boolean
	cofactorVars, inProducts []Var
	places                   []int
}

type queued struct {
	rank
	y     Var
	stamp uint32
}

type waiting []queued

func (w waiting) Len() int           { return len(w) }
func (w waiting) Less(i, j int) bool { return w[i].compare(w[j].rank) < 0 }
func (w waiting) Swap(i, j int)      { w[i], w[j] = w[j], w[i] }
func (w *waiting) Push(x any)        { *w = append(*w, x.(queued)) }
func (w *waiting) Pop() any {
	last := (*w)[len(*w)-1]
	*w = (*w)[:len(*w)-1]
	return last
}

func (s *Sum) touch(v Var) {
	if x := &s.variables[v]; x.role == summed && !x.dirty {
		x.dirty = true
		level := crowding(x)
		s.agenda.dirty[level] = append(s.agenda.dirty[level], v)
	}
}

func crowding(v *variable) int { return bits.Len32(uint32(v.count) / 16) }

func (s *Sum) nextDirty() (Var, bool) {
	for level := 0; level < len(s.agenda.dirty); level++ {
		for list := &s.agenda.dirty[level]; len(*list) > 0; {
			v := (*list)[len(*list)-1]
			*list = (*list)[:len(*list)-1]
			x := &s.variables[v]
			if x.dirty = false; x.role == summed && crowding(x) <= level {
				return v, true
			}
			s.touch(v)
		}
	}
	return 0, false
}

// Shrink makes the moves that leave the sum no larger.
func (s *Sum) Shrink() {
	for !s.isZero && !s.noRules && s.meter.Spend(1) == nil {
		y, ok := s.nextDirty()
		if !ok {
			break
		}
		s.compact()
		s.variables[y].stamp++
		if m, ok := s.choose(y); ok && m.class == shrinking {
			s.make(&m)
		} else if ok {
			heap.Push(&s.agenda.waiting, queued{m.rank, y, s.variables[y].stamp})
		}
	}
	s.pending.reset()
}

// reduce makes moves, the best first, while the size stays within room. It
// reports whether more room would allow another.
func (s *Sum) reduce(room int) (cramped bool) {
	var large []queued
	for s.Shrink(); len(s.agenda.waiting) > 0 && !s.isZero && s.meter.Err() == nil; s.Shrink() {
		next := heap.Pop(&s.agenda.waiting).(queued)
		if v := &s.variables[next.y]; v.role != summed || v.stamp != next.stamp {
			continue
		}
		// Its pivot's terms may have changed since it was ranked.
		m, ok := s.choose(next.y)
		switch {
		case !ok:
		case m.compare(next.rank) > 0:
			next.rank = m.rank
			heap.Push(&s.agenda.waiting, next)
		case m.class != shrinking && float64(s.size)+m.growth > float64(room):
			large = append(large, next)
		default:
			s.stage(&m)
			s.make(&m)
		}
	}
	for _, next := range large {
		if v := &s.variables[next.y]; v.role == summed && v.stamp == next.stamp {
			heap.Push(&s.agenda.waiting, next)
			cramped = true
		}
	}
	return cramped && !s.isZero && s.meter.Err() == nil
}

// Reduce also makes moves that let the sum grow for a while, within twice its size.
func (s *Sum) Reduce() {
	s.Shrink()
	s.reduce(2*s.size + trialSize)
}
