package fuse

import "cmp"

// candidate is a node with what makes it a good one to force.
type candidate struct {
	node int32
	// unpartnered is 1 if the other circuit has no gate ready for the merged
	// block, and follower is 1 if the node is not the guide's.
	unpartnered, follower int32
	// depth grows with the distance from the seam, in the order of the file.
	depth int32
}

func (p *planner) rate(n int32) candidate {
	c := candidate{node: n, follower: p.sideOf(n) ^ p.guide, depth: -n}
	if p.partnerOf(n) == none {
		c.unpartnered = 1
	}
	return c
}

func compareCandidates(a, b candidate) int {
	return cmp.Or(cmp.Compare(a.unpartnered, b.unpartnered), cmp.Compare(a.follower, b.follower), cmp.Compare(a.depth, b.depth))
}

// candidates is a [heap.Interface].
type candidates []candidate

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(i, j int) bool { return compareCandidates(c[i], c[j]) < 0 }
func (c candidates) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)        { *c = append(*c, x.(candidate)) }

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
