package wbdd

import (
	"math"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/internal/baseline"
)

// Evaluate implements [baseline.Package].
func (p *Package) Evaluate(e Edge, assignment []bool) baseline.Number {
	for e.Root != 0 {
		n := &p.nodes[e.Root]
		next := n.edges[0]
		if assignment[n.variable] {
			next = n.edges[1]
		}
		e = p.Scale(next, e.Label)
	}
	return e.Label
}

// Size counts the decision nodes.
func (p *Package) Size(e Edge) (nodes int) {
	for _, reached := range p.reached(e)[1:] {
		if reached {
			nodes++
		}
	}
	return nodes
}

// StateSize is Size: the paper's weighted BDDs hold a state as a vector.
func (p *Package) StateSize(e Edge) int { return p.Size(e) }

// Sampler implements [baseline.Package]. It is valid until the next collection.
func (p *Package) Sampler(root Edge) (draw func(*rand.Rand, []bool), log2Total float64) {
	// means has log2 of each node's mean square, which skipped variables do not change.
	means, chances := make([]float64, root.Root+1), make([]float64, root.Root+1)
	mean := func(e Edge) float64 { return 2*p.numbers.Log2Abs(e.Label) + means[e.Root] }
	for i, reached := range p.reached(root) {
		if edges := p.nodes[i].edges; reached && i > 0 {
			high := mean(edges[1])
			sum := baseline.Log2Sum(mean(edges[0]), high)
			means[i], chances[i] = sum-1, math.Exp2(high-sum)
		}
	}
	return func(random *rand.Rand, assignment []bool) {
		at := root.Root
		for v := range assignment {
			n := &p.nodes[at]
			if int(n.variable) != v {
				assignment[v] = random.Uint64()&1 == 1
			} else if assignment[v] = chances[at] >= 1 || chances[at] > 0 && random.Float64() < chances[at]; assignment[v] {
				at = n.edges[1].Root
			} else {
				at = n.edges[0].Root
			}
		}
	}, mean(root) + float64(p.variables)
}
