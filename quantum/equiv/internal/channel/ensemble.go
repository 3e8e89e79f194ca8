package channel

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// ensemble is a mixed state in floating point: the sum of |v⟩⟨v| over its branches.
//
// A wire joins the vectors at its first gate. Once its value is settled, one that
// is not a kept qubit leaves them for the branches' labels, and after its last
// use a discarded one leaves those too. Branches with one label then differ only
// in what the environment saw, and are mixed so that few remain. So the cost
// follows what is alive at one time, and not the number of measurements.
type ensemble struct {
	*work.Meter
	branches []branch
	// live lists the wires of the vectors, the least significant first.
	live []int32
	// slots gives a labelled wire its place in the labels, and spare lists places that are free again.
	slots map[int32]int
	spare []int
	// rounding bounds how far all vectors together are from exact ones, in the 2-norm.
	rounding   float64
	maxEntries int64
}

type branch struct {
	label  []byte
	vector []complex128
}

const (
	// maxLive is the most wires in a vector.
	maxLive = 24
	// negligible is the norm below which a vector is dropped, and counted as rounding.
	negligible = 1e-14
	// branchEntries is what a branch costs beside its vector, in entries.
	branchEntries = 8
)

var errTooWide = fmt.Errorf("%w: the states are too wide to simulate", attempt.ErrInconclusive)

// lifetimes lists the wires to activate before each gate, and to measure and to forget after it. The last entry is for the end.
type lifetimes []struct{ join, measure, forget []int32 }

func (d *Dilation) lifetimes() (lifetimes, error) {
	times, settled := make(lifetimes, len(d.Gates)+1), d.settling()
	first, last := slices.Repeat([]int{len(d.Gates)}, len(d.wires)), slices.Repeat([]int{len(d.Gates)}, len(d.wires))
	var wires []int32
	for i := range d.Gates {
		wires = d.Gates[i].AppendQubits(wires[:0])
		for _, w := range wires {
			first[w], last[w] = min(first[w], i), i
		}
	}
	for i, w := range d.wires {
		if at := first[i]; at < len(d.Gates) || w.fate == keptQubit || w.fate == keptBit {
			times[at].join = append(times[at].join, int32(i))
			if at = max(at, settled[i]-1); w.fate != keptQubit {
				times[at].measure = append(times[at].measure, int32(i))
			}
			if w.fate == discarded || w.fate == projected {
				times[last[i]].forget = append(times[last[i]].forget, int32(i))
			}
		}
	}
	live := 0
	for _, t := range times {
		if live += len(t.join); live > maxLive {
			return nil, errTooWide
		}
		live -= len(t.measure)
	}
	return times, nil
}

// run returns the final state from |0…0⟩, by the values of the kept bits. Bit j of an index is the j-th kept qubit.
//
// pins holds the values to which some kept bits are held, by their place in kept. Past that many branches it adds to them, unless beam is 0.
func (d *Dilation) run(s *Simulator, pins map[int]byte, beam int) (state map[string][][]complex128, rounding float64, err error) {
	times, err := d.lifetimes()
	if err != nil {
		return nil, 0, err
	}
	e := &ensemble{Meter: &s.meter, branches: []branch{{vector: []complex128{1}}}, slots: map[int32]int{}, maxEntries: s.MaxMemory / 64}
	places := map[int32]int{}
	for place, w := range d.kept {
		places[w] = place
	}
	isPinned := func(place int) bool { _, ok := pins[place]; return ok }
	for i, t := range times {
		for _, w := range t.join {
			e.join(w)
		}
		if i < len(d.Gates) && e.Err() == nil {
			matrix, err := s.matrices.Matrix(d.Gates[i])
			e.Fail(err)
			e.apply(&d.Gates[i], &matrix)
		}
		for _, w := range t.measure {
			switch place, isKept := places[w]; {
			case d.wires[w].fate == projected:
				e.measure(w, 0, 0)
			case isKept && beam > 0 && len(e.branches) >= beam:
				pins[place] = e.likelier(w)
				fallthrough
			case isKept && isPinned(place):
				e.measure(w, pins[place], pins[place])
			default:
				e.measure(w, 0, 1)
			}
		}
		if len(t.forget) > 0 {
			e.forget(t.forget)
		}
		if e.Err() != nil {
			return nil, 0, e.Err()
		}
	}
	return e.result(d), e.rounding * (1 + e.rounding) * (1 + 1e-6), e.Err()
}

func (e *ensemble) reserve(branches, length int) bool {
	if int64(branches)*int64(length+branchEntries+len(e.slots)/16) > e.maxEntries {
		e.Fail(fmt.Errorf("%w in a simulation", core.ErrMemory))
	}
	return e.Err() == nil
}

func (e *ensemble) join(w int32) {
	if !e.reserve(len(e.branches), 2<<len(e.live)) {
		return
	}
	for i := range e.branches {
		b := &e.branches[i]
		b.vector = append(b.vector, make([]complex128, len(b.vector))...)
		e.Spend(len(b.vector)) //nolint:errcheck // the meter keeps it
	}
	e.live = append(e.live, w)
}

func (e *ensemble) apply(g *circuit.Gate, matrix *[2][2]complex128) {
	e.rounding += distance.GateRounding
	fixed, want := 0, 0
	var labelled []circuit.Control
	for _, c := range g.Controls {
		if at := slices.Index(e.live, c.Qubit); at < 0 {
			labelled = append(labelled, circuit.Control{Qubit: int32(e.slots[c.Qubit]), Negative: c.Negative})
		} else if fixed |= 1 << at; !c.Negative {
			want |= 1 << at
		}
	}
	target, slot := slices.Index(e.live, g.Target), e.slots[g.Target]
	for _, b := range e.branches {
		if e.Spend(16+4*len(b.vector)) != nil {
			return
		}
		switch {
		case slices.ContainsFunc(labelled, func(c circuit.Control) bool { return (b.label[c.Qubit] == 1) == c.Negative }):
		case target >= 0:
			linalg.Mix(b.vector, 1<<target, fixed, want, matrix)
		default: // the target is settled, so the gate is diagonal
			for i := range b.vector {
				if i&fixed == want {
					b.vector[i] *= matrix[b.label[slot]][b.label[slot]]
				}
			}
		}
	}
}

func (e *ensemble) likelier(w int32) (value byte) {
	at, mass := slices.Index(e.live, w), [2]float64{}
	for _, b := range e.branches {
		for i, z := range b.vector {
			mass[i>>max(at, 0)&1] += linalg.AbsSquared(z)
		}
	}
	if mass[1] > mass[0] {
		return 1
	}
	return 0
}

// measure moves a wire from the vectors to the labels, and keeps a range of its outcomes.
func (e *ensemble) measure(w int32, least, greatest byte) {
	at := slices.Index(e.live, w)
	if !e.reserve(2*len(e.branches), 1<<len(e.live)/2) {
		return
	}
	slot := len(e.slots)
	if n := len(e.spare); n > 0 {
		slot, e.spare = e.spare[n-1], e.spare[:n-1]
	}
	e.slots[w], e.live = slot, slices.Delete(e.live, at, at+1)
	var split []branch
	dropped := 0.0
	for _, b := range e.branches {
		if e.Spend(64+4*len(b.vector)) != nil {
			return
		}
		if slot == len(b.label) {
			b.label = append(b.label, 0)
		}
		for value, shared := int(least), false; value <= int(greatest); value++ {
			half := make([]complex128, len(b.vector)/2)
			for i := range half {
				low := i & (1<<at - 1)
				half[i] = b.vector[(i-low)<<1|value<<at|low]
			}
			if mass := linalg.NormSquared(half); mass <= negligible*negligible {
				dropped += mass
				continue
			}
			if shared {
				b.label = slices.Clone(b.label)
			}
			b.label[slot], shared = byte(value), true
			split = append(split, branch{b.label, half})
		}
	}
	e.branches, e.rounding = split, e.rounding+math.Sqrt(dropped)
}

// forget takes wires out of the labels, and merges the branches that then have the same.
func (e *ensemble) forget(wires []int32) {
	for _, w := range wires {
		for _, b := range e.branches {
			if e.Err() == nil {
				b.label[e.slots[w]] = 0
			}
		}
		e.spare = append(e.spare, e.slots[w])
		delete(e.slots, w)
	}
	places := map[string]int{}
	var groups [][]branch
	for _, b := range e.branches {
		if _, ok := places[string(b.label)]; !ok {
			places[string(b.label)], groups = len(groups), append(groups, nil)
		}
		groups[places[string(b.label)]] = append(groups[places[string(b.label)]], b)
		e.Add(64 + len(b.label)/8)
	}
	e.branches = e.branches[:0]
	turns, dropped := 0, 0.0
	for _, group := range groups {
		// Many branches of long vectors are seldom dependent, and cost much to try.
		if len(group) > 1 && (len(group) <= 64 || len(group) > len(group[0].vector)) {
			rank, rotations := e.triangulate(group)
			for _, b := range group[rank:] {
				dropped += linalg.NormSquared(b.vector)
			}
			group, turns = group[:rank], max(turns, rotations)
		}
		e.branches = append(e.branches, group...)
	}
	e.rounding += float64(turns)*distance.GateRounding + math.Sqrt(dropped)
}

// triangulate mixes vectors by Givens rotations until all but the first rank are
// negligible. That is a unitary on the environment, and leaves the state as it was.
func (e *ensemble) triangulate(group []branch) (rank, rotations int) {
	for ; rank < len(group); rank++ {
		best, row, peak := rank, 0, 0.0
		for j := rank; j < len(group); j++ {
			at := linalg.Peak(group[j].vector)
			if size := cmplx.Abs(group[j].vector[at]); size > peak {
				best, row, peak = j, at, size
			}
		}
		if peak <= negligible || e.Err() != nil {
			break
		}
		group[rank], group[best] = group[best], group[rank]
		u := group[rank].vector
		for _, b := range group[rank+1:] {
			if e.Spend(16+8*len(u)) != nil || b.vector[row] == 0 {
				continue
			}
			length := complex(math.Hypot(cmplx.Abs(u[row]), cmplx.Abs(b.vector[row])), 0)
			c, s := u[row]/length, b.vector[row]/length
			for i, y := range b.vector {
				u[i], b.vector[i] = cmplx.Conj(c)*u[i]+cmplx.Conj(s)*y, c*y-s*u[i]
			}
			b.vector[row], rotations = 0, rotations+1
		}
	}
	return rank, rotations
}

func (e *ensemble) result(d *Dilation) map[string][][]complex128 {
	var slots []int
	// from gives the index in a vector of each index in the order of the kept qubits.
	from := []int{0}
	for _, w := range d.kept {
		if slot, labelled := e.slots[w]; labelled {
			slots = append(slots, slot)
			continue
		}
		bit := 1 << slices.Index(e.live, w)
		for _, i := range from {
			from = append(from, i|bit)
		}
	}
	state, key := map[string][][]complex128{}, make([]byte, len(slots))
	for i, b := range e.branches {
		if e.Spend(64+len(key)+4*len(from)) != nil {
			break
		}
		for j, slot := range slots {
			key[j] = '0' + b.label[slot]
		}
		ordered := make([]complex128, len(from))
		for j, at := range from {
			ordered[j] = b.vector[at]
		}
		state[string(key)], e.branches[i].vector = append(state[string(key)], ordered), nil
	}
	return state
}
