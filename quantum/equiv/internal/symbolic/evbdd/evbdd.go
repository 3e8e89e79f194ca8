// Package evbdd holds functions from bits to angles as edge-valued binary
// decision diagrams (Lai and Sastry, 1992), which it reorders by sifting
// (Rudell, 1993).
//
// A weighted sum of bits has linear size in any order, and so have the carries of
// an addition once its operands are interleaved. A Boolean function is held as
// one with the values 0 and π, so that adding two is their exclusive or.
//
// The diagrams of package core can hold e^(iθ) for such a θ, but their order is
// fixed, and the order that suits a circuit is not known before it runs.
package evbdd

import (
	"errors"

	"github.com/wcflobdd/wcfl/internal/work"
)

// ErrTooLarge stops a table that has reached its limit on nodes.
var ErrTooLarge = errors.New("the diagrams of angles grew too large")

// NodeBytes bounds the memory for one node, with its share of the hash tables.
const NodeBytes = 320

// stepCost is the work of one step of a recursion.
const stepCost = 48

// Func is a function. Equal functions of one table are equal values, and the zero value is 0.
type Func struct {
	// Offset is its value where all variables are 0.
	Offset Angle
	node   int32
}

// Constant returns a constant function.
func Constant(a Angle) Func { return Func{Offset: a} }

// IsConstant reports whether f depends on no variable.
func (f Func) IsConstant() bool { return f.node == 0 }

// IsZero reports whether f is 0 everywhere.
func (f Func) IsZero() bool { return f == Func{} }

// branches are the function low where a variable is 0, and weight + high where it
// is 1. So every node is 0 where all variables are, which makes it canonical.
type branches struct {
	low, high int32
	weight    Angle
}

type node struct {
	branches
	variable int32
	// references is valid from a collection up to the next operation.
	references int32
	boolean    bool
}

type operation uint8

const (
	adding operation = iota + 1
	negating
	masking
	maskingByComplement
)

type call struct {
	operation operation
	first     int32
	second    Func
}

type cached struct {
	call
	result Func
}

// Table holds the nodes. Once its meter has an error, its results mean nothing.
type Table struct {
	*work.Meter
	// nodes[0] is the function 0. Its variable is one past the last, at the last level.
	nodes  []node
	free   []int32
	unique []map[branches]int32 // by variable
	// order lists the variables from the root down, and level is its inverse.
	order, level []int32
	cache        []cached
	mostNodes    int
}

// New returns a table whose variables, 0 up to their number, start in that order from the root down.
func New(order []int32, mostNodes int, meter *work.Meter) *Table {
	n := int32(len(order))
	t := &Table{
		Meter: meter, nodes: []node{{variable: n, boolean: true}}, unique: make([]map[branches]int32, n),
		order: order, level: make([]int32, n+1), cache: make([]cached, 256), mostNodes: mostNodes,
	}
	for level, variable := range order {
		t.level[variable], t.unique[variable] = int32(level), map[branches]int32{}
	}
	t.level[n] = n
	return t
}

// Size counts the nodes, with those that died since the last collection.
func (t *Table) Size() int { return len(t.nodes) - len(t.free) }

// Variable returns the function that is π where a variable is 1, and else 0.
func (t *Table) Variable(variable int) Func {
	return t.join(int32(variable), Func{}, Constant(Pi(0)))
}

// IsBoolean reports whether f takes no value but 0 and π.
func (t *Table) IsBoolean(f Func) bool { return f.Offset.isBit() && t.nodes[f.node].boolean }

// join returns the function with those cofactors, which lie below the variable.
func (t *Table) join(variable int32, low, high Func) Func {
	if low == high {
		return low
	}
	b := branches{low.node, high.node, high.Offset.minus(low.Offset)}
	id, found := t.unique[variable][b]
	if !found {
		n := node{branches: b, variable: variable, boolean: b.weight.isBit() && t.nodes[b.low].boolean && t.nodes[b.high].boolean}
		if last := len(t.free) - 1; last >= 0 {
			id, t.free = t.free[last], t.free[:last]
			t.nodes[id] = n
		} else if id, t.nodes = int32(len(t.nodes)), append(t.nodes, n); len(t.nodes) > t.mostNodes {
			t.Fail(ErrTooLarge)
		}
		t.unique[variable][b] = id
	}
	return Func{low.Offset, id}
}

// cofactors takes a variable that is not below the root of f.
func (t *Table) cofactors(f Func, variable int32) (low, high Func) {
	n := &t.nodes[f.node]
	if n.variable != variable {
		return f, f
	}
	return Func{f.Offset, n.low}, Func{f.Offset.plus(n.weight), n.high}
}

func (t *Table) slot(c call) *cached {
	const odd = 0x9e3779b97f4a7c15
	h := uint64(c.first)<<34 ^ uint64(c.second.node)<<3 ^ uint64(c.operation)
	for _, word := range [3]uint64{c.second.Offset.high, c.second.Offset.low, 0} {
		h = (h^h>>32)*odd + word
	}
	return &t.cache[h>>32&uint64(len(t.cache)-1)]
}

// expand answers a call from the cache, or by applying it to the cofactors of f and g.
func (t *Table) expand(c call, f, g Func, apply func(t *Table, f, g Func) Func) Func {
	if t.Spend(stepCost) != nil {
		return Func{}
	}
	if known := t.slot(c); known.call == c {
		return known.result
	}
	top := t.order[min(t.level[t.nodes[f.node].variable], t.level[t.nodes[g.node].variable])]
	f0, f1 := t.cofactors(f, top)
	g0, g1 := t.cofactors(g, top)
	result := t.join(top, apply(t, f0, g0), apply(t, f1, g1))
	if len(t.nodes) > len(t.cache) {
		t.cache = make([]cached, 2*len(t.cache))
	}
	*t.slot(c) = cached{c, result}
	return result
}

// Add returns f + g.
func (t *Table) Add(f, g Func) Func {
	offset := f.Offset.plus(g.Offset)
	f, g = Func{node: min(f.node, g.node)}, Func{node: max(f.node, g.node)}
	switch {
	case f.node == 0:
		return Func{offset, g.node}
	case f == g && t.IsBoolean(f):
		return Constant(offset)
	}
	return Func{offset, t.expand(call{adding, f.node, g}, f, g, (*Table).Add).node}
}

// Neg returns -f.
func (t *Table) Neg(f Func) Func {
	if bare := (Func{node: f.node}); !t.IsBoolean(bare) {
		f.node = t.expand(call{operation: negating, first: f.node}, bare, Func{}, func(t *Table, f, _ Func) Func { return t.Neg(f) }).node
	}
	return Func{f.Offset.Neg(), f.node}
}

// Mask returns f where the Boolean function where is π, and 0 elsewhere.
func (t *Table) Mask(where, f Func) Func {
	switch truth := Constant(Pi(0)); {
	case where.IsZero() || f.IsZero():
		return Func{}
	case where == truth || where == f:
		return f
	case f == truth:
		return where
	case where.Offset == truth.Offset:
		return t.expand(call{maskingByComplement, where.node, f}, where, f, (*Table).Mask)
	}
	return t.expand(call{masking, where.node, f}, where, f, (*Table).Mask)
}

// Varies returns an assignment at which f, which is not constant, is not its offset.
func (t *Table) Varies(f Func) []bool {
	return t.search(f.node, func(a Angle) bool { return a != Angle{} }, func(id int32) bool { return id != 0 })
}

// VariesModuloPi returns an assignment at which f is neither its offset nor that plus π, if there is one.
func (t *Table) VariesModuloPi(f Func) (assignment []bool, ok bool) {
	varies := func(id int32) bool { return !t.nodes[id].boolean }
	return t.search(f.node, func(a Angle) bool { return !a.isBit() }, varies), varies(f.node)
}

// search follows the nodes that have a wanted weight below them, up to the first such weight.
func (t *Table) search(id int32, wanted func(Angle) bool, below func(id int32) bool) []bool {
	assignment := make([]bool, len(t.order))
	for below(id) {
		switch n := &t.nodes[id]; {
		case wanted(n.weight):
			assignment[n.variable], id = true, 0
		case below(n.low):
			id = n.low
		default:
			assignment[n.variable], id = true, n.high
		}
	}
	return assignment
}
