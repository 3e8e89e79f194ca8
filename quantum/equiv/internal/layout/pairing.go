package layout

import "slices"

const none = -1

// pairing matches the tracks of two networks.
type pairing struct {
	// partner gives, for a track of either side, that of the other, or none.
	partner [2][]int
}

func newPairing(width int) *pairing {
	return &pairing{[2][]int{slices.Repeat([]int{none}, width), slices.Repeat([]int{none}, width)}}
}

func (p *pairing) clone() *pairing {
	return &pairing{[2][]int{slices.Clone(p.partner[0]), slices.Clone(p.partner[1])}}
}

// join pairs two tracks, unless one of them has a partner.
func (p *pairing) join(a, b int) {
	if b != none && p.partner[0][a] == none && p.partner[1][b] == none {
		p.partner[0][a], p.partner[1][b] = b, a
	}
}

// adopt takes over the pairs that are still possible.
func (p *pairing) adopt(partners []int) *pairing {
	for a, b := range partners {
		p.join(a, b)
	}
	return p
}

// fill pairs, in ascending order, the tracks left over that a test admits.
func (p *pairing) fill(admits func(side, track int) bool) {
	b, width := 0, len(p.partner[0])
	for a := range width {
		if p.partner[0][a] != none || !admits(0, a) {
			continue
		}
		for b < width && (p.partner[1][b] != none || !admits(1, b)) {
			b++
		}
		if b < width {
			p.join(a, b)
		}
	}
}
