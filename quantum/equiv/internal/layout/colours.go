package layout

import (
	"math"
	"slices"
)

// The two ends of a circuit.
const inputs, outputs = 0, 1

// radii is how many rounds of colour refinement an event remembers.
const radii = 4

// event is a block as one of its tracks sees it. Its colours are hashes of what
// neither a layout nor a change of gate set alters.
type event struct {
	partner int32
	// cone hashes all the blocks between the event and each end that can influence it.
	cone [2]uint64
	// near hashes the blocks within each radius, so that it survives a difference further off.
	near [radii]uint64
}

// coloured is a network with the colours of its events. Block i has the events 2i and 2i+1.
type coloured struct {
	*network
	events []event
	// along lists the events of each track in time order.
	along [][]int32
	// signature hashes all that is known of a track.
	signature []uint64
}

func mix(values ...uint64) (h uint64) {
	for _, v := range values {
		h = (h ^ v + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>29) * 0x94d049bb133111eb
		h ^= h >> 32
	}
	return h
}

// rounded is coarse enough to hide the rounding of angles. Its steps avoid the simple fractions.
func rounded(x float64) uint64 { return uint64(int64(math.Floor(x*317.3 + 0.377))) }

func (r bloch) colour() uint64 { return mix(rounded(r[0]), rounded(r[1]), rounded(r[2])) }

func newColoured(n *network) *coloured {
	c := &coloured{network: n, events: make([]event, 2*len(n.blocks)), along: make([][]int32, len(n.track)), signature: make([]uint64, len(n.track))}
	kept := make([]transfer, len(c.events))
	for i := 0; i < len(n.blocks) && n.meter.Spend(6*marginalsWork) == nil; i++ {
		b := &n.blocks[i]
		for leg, track := range b.tracks {
			e, to := 2*i+leg, b.u.transfers(leg)
			kept[e], c.events[e].partner = to[leg], b.tracks[1-leg]
			// These two numbers are functions of the block's coordinates in the Weyl chamber.
			c.events[e].near[0] = mix(rounded(math.Sqrt(max(0, 3-to[leg].weight()))), rounded(to[1-leg].weight()))
			c.along[track] = append(c.along[track], int32(e))
		}
	}
	if n.meter.Err() != nil {
		return c
	}
	links := c.links(kept)
	c.sweep(inputs, links[inputs])
	c.sweep(outputs, links[outputs])
	c.refine(links)
	for track, m := range n.tail {
		if m != nil {
			u := identity2
			u.then(m, 0)
			c.signature[track] = u.marginals([2]bloch{generic})[0].colour()
		}
	}
	return c
}

// links colours how each event lies to its neighbour towards each end: for two
// controlled gates, the angle between their axes. At the very end the axis itself counts.
func (c *coloured) links(kept []transfer) (links [2][]uint64) {
	links = [2][]uint64{make([]uint64, len(kept)), make([]uint64, len(kept))}
	for _, events := range c.along {
		if len(events) == 0 {
			continue
		}
		for i, e := range events[1:] {
			before, t := &kept[events[i]], &kept[e]
			both := transfer{t.of(before[0]), t.of(before[1]), t.of(before[2])}
			links[inputs][e] = rounded(both.weight())
			links[outputs][events[i]] = links[inputs][e]
		}
		first, last := events[0], events[len(events)-1]
		back := kept[last].transposed()
		in, out := kept[first].of(generic), back.of(generic)
		links[inputs][first], links[outputs][last] = ^rounded(in.dot(in)), ^rounded(out.dot(out))
	}
	return links
}

// sweep colours the cones from one end. It also runs a product state through the
// blocks, dropping all correlations, since its purity sees signs that the links do not.
func (c *coloured) sweep(end int, links []uint64) {
	state, cone := slices.Repeat([]bloch{generic}, len(c.track)), make([]uint64, len(c.track))
	for step := 0; step < len(c.blocks) && c.meter.Spend(2*marginalsWork) == nil; step++ {
		i, u := step, c.blocks[step].u
		if end == outputs {
			i = len(c.blocks) - 1 - step
			u = c.blocks[i].u.inverse()
		}
		s, t := c.blocks[i].tracks[0], c.blocks[i].tracks[1]
		after := u.marginals([2]bloch{state[s], state[t]})
		before := [2]uint64{mix(cone[s], links[2*i]), mix(cone[t], links[2*i+1])}
		for leg, track := range c.blocks[i].tracks {
			e := &c.events[2*i+leg]
			e.cone[end] = mix(e.near[0], before[leg], before[1-leg], rounded(after[leg].dot(after[leg])))
			state[track], cone[track] = after[leg], e.cone[end]
		}
	}
	for track, events := range c.along {
		if len(events) > 0 {
			c.signature[track] = mix(c.signature[track], cone[track], state[track].colour())
		}
	}
}

func (c *coloured) refine(links [2][]uint64) {
	for e := range c.events {
		c.events[e].near[1] = mix(c.events[e].near[0], links[inputs][e], links[outputs][e])
	}
	for r := 2; r < radii; r++ {
		for _, events := range c.along {
			for i, e := range events {
				var before, after uint64
				if i > 0 {
					before = c.events[events[i-1]].near[r-1]
				}
				if i+1 < len(events) {
					after = c.events[events[i+1]].near[r-1]
				}
				c.events[e].near[r] = mix(c.events[e].near[r-1], c.events[e^1].near[r-1], before, after)
			}
		}
	}
}

// at returns the event of a track that is so many from one end.
func (c *coloured) at(track, end, depth int) int32 {
	if end == outputs {
		depth = len(c.along[track]) - 1 - depth
	}
	return c.along[track][depth]
}

// likeness returns the share of events that have an equal, with equal neighbours, in another network.
func (c *coloured) likeness(other *coloured) float64 {
	c.meter.Add(markWork * (len(c.events) + len(other.events)))
	counts, shared := map[uint64]int{}, 0
	for e := range c.events {
		counts[c.events[e].near[2]]++
	}
	for e := range other.events {
		if colour := other.events[e].near[2]; counts[colour] > 0 {
			counts[colour]--
			shared++
		}
	}
	return float64(shared+1) / float64(max(len(c.events), len(other.events))+1)
}
