package fuse

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
)

// replayer follows a plan and keeps the account of its errors.
type replayer struct {
	middle
	keep int
	// deviation bounds the operator norm of the difference between the middle and
	// the exact product of the gates taken.
	deviation float64
	// label names, by leg, its block in the plan. A block here may hold several of those.
	label  []int32
	labels int32
	// when gives the index of each node's event, or never.
	when   []int32
	blocks []*block
	spare  []sparePart
}

const never = math.MaxInt32

// sparePart is some legs of a block that the plan says can leave it.
type sparePart struct {
	from *block
	mask int
	// needed is when the plan next uses them.
	needed int32
}

func (g *graph) replay(events []event, keep int) *replayer {
	r := &replayer{
		middle: g.start(), keep: keep, deviation: g.rounding * (1 + g.rounding),
		label: make([]int32, len(g.seam)), labels: int32(len(g.wires)),
		when: slices.Repeat([]int32{never}, len(g.nodes)),
	}
	for at := range r.label {
		r.label[at] = int32(at / 2)
	}
	for i, e := range events {
		if e.kind != split {
			r.when[e.node] = int32(i)
		}
		if e.kind == pass {
			r.when[e.partner] = int32(i)
		}
	}
	for _, e := range events {
		if g.Err() != nil {
			break
		}
		switch e.kind {
		case absorb:
			r.absorb(e.node)
		case split:
			for _, at := range e.legs {
				r.label[at] = r.labels
			}
			r.labels++
		case pass:
			r.flush()
			r.passExactly(e.node, e.partner)
		}
	}
	r.flush()
	r.chargeRelative(float64(r.batches) * 32 * distance.Ulp)
	return r
}

// charge accounts for a change of the given norm to one block. The other blocks
// magnify it by their norms, whose product is the middle's over this block's.
func (r *replayer) charge(b *block, change float64) {
	r.chargeRelative(change / b.stretch() * (1 + 1e-9))
}

func (r *replayer) chargeRelative(change float64) { r.deviation += change * (1 + r.deviation) }

// round accounts for passes over a block that each round every entry a few times.
// The Frobenius norm of a block is at most √side times its operator norm.
func (r *replayer) round(b *block, passes int) {
	r.chargeRelative(float64(passes) * 16 * distance.Ulp * math.Sqrt(float64(int(1)<<b.width())))
}

func (r *replayer) absorb(n int32) {
	pins := r.pinsOf(n)
	r.blocks = r.touched(r.blocks[:0], n)
	// The plan's blocks at the node become one.
	for _, pin := range pins {
		if old := r.label[pin.leg]; old != r.labels {
			for _, at := range r.owner[pin.leg].legs {
				if r.label[at] == old {
					r.label[at] = r.labels
				}
			}
		}
	}
	r.labels++
	if len(r.blocks) > 1 {
		r.flush()
		r.makeRoom(r.label[pins[0].leg])
		r.blocks = r.touched(r.blocks[:0], n)
		r.own(tensor(r.blocks))
	}
	b := r.owner[pins[0].leg]
	r.hold(b, n)
	r.step(n)
	r.round(b, 2*len(pins)+1)
}

// makeRoom separates from r.blocks the parts that are needed last, until what is
// left fits in the width to keep or is all in use.
func (r *replayer) makeRoom(inUse int32) {
	over := totalWidth(r.blocks) - r.keep
	if over <= 0 {
		return
	}
	r.spare = r.spare[:0]
	for _, b := range r.blocks {
		for left := (len(b.data) - 1) &^ r.labelled(b, inUse); left != 0; {
			part := sparePart{b, r.labelled(b, r.label[b.legs[bits.TrailingZeros(uint(left))]]), never}
			for i, at := range b.legs {
				if part.mask>>i&1 == 1 && r.head[at] != none {
					part.needed = min(part.needed, r.when[r.head[at]])
				}
			}
			r.spare, left = append(r.spare, part), left&^part.mask
		}
	}
	slices.SortStableFunc(r.spare, func(a, b sparePart) int { return cmp.Compare(b.needed, a.needed) })
	leaving := 0
	for ; leaving < len(r.spare) && over > 0; leaving++ {
		over -= bits.OnesCount(uint(r.spare[leaving].mask)) / 2
	}
	for _, b := range r.blocks {
		mask := 0
		for _, part := range r.spare[:leaving] {
			if part.from == b {
				mask |= part.mask
			}
		}
		r.cut(b, mask)
	}
}

// labelled returns the mask of a block's legs that have a label.
func (r *replayer) labelled(b *block, label int32) int {
	mask := 0
	for i, at := range b.legs {
		if r.label[at] == label {
			mask |= 1 << i
		}
	}
	return mask
}

// isolate makes the block of a leg the one that it has in the plan.
func (r *replayer) isolate(at leg) { r.cut(r.owner[at], r.labelled(r.owner[at], r.label[at])) }

// cut replaces a block by a tensor product, and charges the difference.
func (r *replayer) cut(b *block, mask int) {
	if mask == 0 || mask == len(b.data)-1 {
		return
	}
	part, rest := r.factor(b, mask)
	change, phase := r.apart(b, r.keep > 2, func(from []complex128, phase complex128) {
		for i, base := range r.offsets[0] {
			x := part.data[i] * phase
			for j, offset := range r.offsets[1] {
				from[base|offset] -= x * rest.data[j]
			}
		}
	})
	part.scale(phase)
	r.charge(b, change)
	r.round(b, 2)
	r.own(part)
	r.own(rest)
	_ = r.Spend(128 + 8*len(b.data))
}

func (r *replayer) passExactly(n, partner int32) {
	pins := r.pinsOf(n)
	for i, pin := range pins {
		r.isolate(pin.leg)
		b := r.owner[pin.leg]
		if r.round(b, 4); i < len(pins)-1 {
			r.charge(b, offDiagonal(b))
		} else {
			r.charge(b, r.mismatch(n, partner))
		}
	}
	r.pass(n, partner)
}
