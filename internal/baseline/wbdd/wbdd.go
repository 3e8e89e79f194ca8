// Package wbdd implements reduced, ordered, weighted BDDs over any semi-field.
//
// A function is an edge: a weight and a node. The first edge of a node that is not
// zero has weight one, an edge of weight zero goes to the terminal, and no node has
// two equal edges. That makes the form canonical.
package wbdd

import (
	"fmt"
	"unsafe"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/baseline"
)

// MaxVariables bounds the depth of the recursions.
const MaxVariables = 1 << 20

// stackPerVariable is the bytes of stack that the deepest recursion may take.
const stackPerVariable = 512

// Edge has a node as its Root, and a weight as its Label. Node 0 is the terminal.
type Edge = baseline.Diagram

const zero, one = baseline.Zero, baseline.One

type node struct {
	variable uint32
	// next chains the nodes of a bucket.
	next  uint32
	edges [2]Edge
}

// Package is a [baseline.Package].
type Package struct {
	numbers   *baseline.Numbers
	limits    baseline.Limits
	variables uint32
	// nodes has children before their parents.
	nodes     []node
	buckets   []uint32
	cache     baseline.Cache
	gate      gate
	steps     uint32
	collectAt int64
}

// New returns a package for functions of that many variables.
func New(variables int, numbers *baseline.Numbers, limits baseline.Limits) *Package {
	if variables > MaxVariables {
		baseline.Stop(fmt.Errorf("%w: a weighted BDD has at most %d variables", core.ErrArgument, MaxVariables))
	}
	p := &Package{numbers: numbers, limits: limits, variables: uint32(variables), collectAt: limits.NextCollection(0)}
	p.nodes = []node{{variable: p.variables}}
	p.rehash(256)
	return p
}

func (p *Package) bucket(n *node) *uint32 {
	key := baseline.Key{Op: n.variable ^ n.edges[0].Label<<31, A: n.edges[0].Root, B: n.edges[1].Root, C: n.edges[1].Label}
	return &p.buckets[int(key.Hash())&(len(p.buckets)-1)]
}

func (p *Package) rehash(buckets int) {
	if buckets != len(p.buckets) {
		p.buckets = make([]uint32, buckets)
		p.cache.Reserve(buckets)
	}
	clear(p.buckets)
	for i := 1; i < len(p.nodes); i++ {
		first := p.bucket(&p.nodes[i])
		p.nodes[i].next, *first = *first, uint32(i)
	}
}

// Branch returns the function that is low where a variable is 0, and high where it
// is 1. They must depend only on later variables.
func (p *Package) Branch(variable uint32, low, high Edge) Edge {
	if p.steps++; p.steps%4096 == 0 {
		p.limits.Check(p.bytes(cap(p.nodes)) + p.cache.Bytes() + 4*int64(len(p.buckets)) + stackPerVariable*int64(p.variables))
	}
	if low == high {
		return low
	}
	factor := low.Label
	if factor == zero {
		factor, high.Label = high.Label, one
	} else {
		low.Label, high.Label = one, p.numbers.Div(high.Label, factor)
	}
	if low == high { // the weights differed only by rounding
		return Edge{Root: low.Root, Label: factor}
	}
	n := node{variable: variable, edges: [2]Edge{low, high}}
	first := p.bucket(&n)
	for i := *first; i != 0; i = p.nodes[i].next {
		if known := &p.nodes[i]; known.edges[0] == low && known.edges[1] == high && known.variable == variable {
			return Edge{Root: i, Label: factor}
		}
	}
	n.next, *first = *first, uint32(len(p.nodes))
	if p.nodes = append(p.nodes, n); len(p.nodes) > len(p.buckets) {
		p.rehash(2 * len(p.buckets))
	}
	return Edge{Root: uint32(len(p.nodes) - 1), Label: factor}
}

func (p *Package) bytes(nodes int) int64 {
	return int64(nodes)*int64(unsafe.Sizeof(node{})) + p.numbers.Bytes()
}

func (p *Package) top(e Edge) uint32 { return p.nodes[e.Root].variable }

// cofactors returns e with a variable set to 0 and to 1. e must depend on no earlier one.
func (p *Package) cofactors(e Edge, variable uint32) (low, high Edge) {
	n := &p.nodes[e.Root]
	if n.variable != variable {
		return e, e
	}
	return p.Scale(n.edges[0], e.Label), p.Scale(n.edges[1], e.Label)
}

// reached marks the nodes that e reaches, in one pass from parents to children.
func (p *Package) reached(e Edge) []bool {
	marks := make([]bool, e.Root+1)
	marks[e.Root] = true
	for i := e.Root; i > 0; i-- {
		if edges := &p.nodes[i].edges; marks[i] {
			marks[edges[0].Root], marks[edges[1].Root] = true, true
		}
	}
	return marks
}

// Collect implements [baseline.Package], by sliding the live nodes down.
func (p *Package) Collect(e Edge) Edge {
	if p.bytes(len(p.nodes)) < p.collectAt {
		return e
	}
	marks, kept := p.reached(e), uint32(1)
	// Each live node's new index is noted apart, since its old place may be reused.
	moved := make([]uint32, len(marks))
	for i := 1; i < len(marks); i++ {
		if n := p.nodes[i]; marks[i] {
			n.edges[0].Root, n.edges[1].Root = moved[n.edges[0].Root], moved[n.edges[1].Root]
			p.nodes[kept], moved[i] = n, kept
			kept++
		}
	}
	p.nodes = p.nodes[:kept]
	p.numbers.Keep(func(keep func(baseline.Number)) {
		keep(e.Label)
		for i := range p.nodes {
			keep(p.nodes[i].edges[1].Label)
		}
	})
	p.rehash(len(p.buckets))
	p.cache.Clear()
	p.collectAt = p.limits.NextCollection(p.bytes(len(p.nodes)))
	return Edge{Root: moved[e.Root], Label: e.Label}
}
