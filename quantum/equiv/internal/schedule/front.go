package schedule

import "slices"

// front tracks which steps of a side may be taken: those that are first on all their wires.
type front struct {
	steps  []Step
	queues [][]int32 // by wire: the steps on it that are not yet taken
	ready  []int32   // ascending
}

func newFront(steps []Step) *front {
	f := &front{steps: steps}
	for i, s := range steps {
		for _, wire := range s.Wires {
			for int(wire) >= len(f.queues) {
				f.queues = append(f.queues, nil)
			}
			f.queues[wire] = append(f.queues[wire], int32(i))
		}
		if f.isReady(int32(i)) {
			f.ready = append(f.ready, int32(i))
		}
	}
	return f
}

// next returns the first step on a wire that is not yet taken, or -1.
func (f *front) next(wire int32) int32 {
	if int(wire) >= len(f.queues) || len(f.queues[wire]) == 0 {
		return -1
	}
	return f.queues[wire][0]
}

func (f *front) isReady(step int32) bool {
	return !slices.ContainsFunc(f.steps[step].Wires, func(wire int32) bool { return f.next(wire) != step })
}

func (f *front) taken(step int32) {
	at, _ := slices.BinarySearch(f.ready, step)
	f.ready = slices.Delete(f.ready, at, at+1)
	for _, wire := range f.steps[step].Wires {
		f.queues[wire] = f.queues[wire][1:]
		if next := f.next(wire); next >= 0 && f.isReady(next) {
			at, _ := slices.BinarySearch(f.ready, next)
			f.ready = slices.Insert(f.ready, at, next)
		}
	}
}
