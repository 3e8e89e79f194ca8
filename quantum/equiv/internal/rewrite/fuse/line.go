package fuse

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/mps"
)

// arrange returns, by wire, a place on a line along which gates are short, or nil. Each
// pair of wires counts once, since a synthesis may favour distant ones within its block.
func (g *graph) arrange() []int {
	neighbours := make([][]int32, len(g.wires))
	for n := range int32(len(g.nodes)) {
		pins := g.pinsOf(n)
		for _, p := range pins {
			list := &neighbours[p.leg/2]
			for _, q := range pins {
				if p != q && !slices.Contains(*list, q.leg/2) {
					*list = append(*list, q.leg/2)
				}
				if len(*list) > 2*longestSpan {
					return nil
				}
			}
		}
		if g.Spend(128*len(pins)) != nil {
			return nil
		}
	}
	_, searched := mps.Arrange(g.miter)
	numbered := g.miter.Active()
	var places [2][]int
	for _, qubit := range g.wires {
		rank, _ := slices.BinarySearch(numbered, int(qubit))
		places[0], places[1] = append(places[0], rank), append(places[1], int(searched[qubit]))
	}
	// The shortest order need not be the one that the blocks were cut in, so the numbering has the benefit of the doubt.
	if total := g.shorten(places[0], neighbours, 0); 5*g.shorten(places[1], neighbours, 6) < 4*total {
		return places[1]
	}
	return places[0]
}

// shorten exchanges the places of neighbours for some rounds, and returns the total length of the pairs.
func (g *graph) shorten(place []int, neighbours [][]int32, rounds int) (total int) {
	length := func(wire int32) (sum int) {
		for _, other := range neighbours[wire] {
			sum += max(place[wire]-place[other], place[other]-place[wire])
		}
		return sum
	}
	for range rounds {
		for wire := range int32(len(place)) {
			for _, other := range neighbours[wire] {
				before := length(wire) + length(other)
				if place[wire], place[other] = place[other], place[wire]; length(wire)+length(other) >= before {
					place[wire], place[other] = place[other], place[wire]
				}
			}
			_ = g.Spend(512)
		}
	}
	for wire := range int32(len(place)) {
		total += length(wire)
	}
	return total
}
