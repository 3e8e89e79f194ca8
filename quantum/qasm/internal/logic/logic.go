// Package logic computes with Boolean functions of measured bits, held as
// reduced ordered binary decision diagrams, and with integers made of them.
package logic

import "github.com/wcflobdd/wcfl/quantum/internal/source"

// The limits of a table.
const (
	maxWork  = 1 << 17 // operations between calls of Begin
	maxNodes = 1 << 22
)

// Node is a function. Equal functions of one table are equal nodes.
type Node int32

// The constant functions.
const (
	False Node = iota
	True
)

// Constant returns True or False.
func Constant(b bool) Node {
	if b {
		return True
	}
	return False
}

// node tests a variable. Later variables are nearer the root, and the constants have -1.
type node struct {
	variable  int32
	low, high Node
}

// Table holds the nodes of one job, which it fails at a limit.
type Table struct {
	job    *source.Job
	nodes  []node
	unique map[node]Node
	memo   map[[3]Node]Node
	work   int
}

// NewTable returns an empty table.
func NewTable(job *source.Job) *Table {
	return &Table{job, []node{{variable: -1}, {variable: -1}}, map[node]Node{}, map[[3]Node]Node{}, 0}
}

// Begin starts the work of a new statement.
func (t *Table) Begin() {
	if t.work > 0 {
		t.memo, t.work = map[[3]Node]Node{}, 0
	}
}

// step counts an operation as it starts, which bounds the depth of recursion too.
func (t *Table) step() {
	t.job.Poll()
	if t.work++; t.work > maxWork {
		t.job.Exceed("the size of an expression in measured bits", maxWork)
	}
}

// Variable returns the function that is the kth variable.
func (t *Table) Variable(k int32) Node { return t.make(node{k, False, True}) }

func (t *Table) make(n node) Node {
	if n.low == n.high {
		return n.low
	}
	f, ok := t.unique[n]
	if !ok {
		if len(t.nodes) == maxNodes {
			t.job.Exceed("the size of all the conditions on measured bits", maxNodes)
		}
		t.job.Charge(64)
		f = Node(len(t.nodes))
		t.nodes, t.unique[n] = append(t.nodes, n), f
	}
	return f
}

// cofactors returns f with a variable, which is at its root or above, set to 0 and to 1.
func (t *Table) cofactors(f Node, variable int32) (low, high Node) {
	if n := t.nodes[f]; n.variable == variable {
		return n.low, n.high
	}
	return f, f
}

// If returns g where f holds, and h elsewhere.
func (t *Table) If(f, g, h Node) Node {
	switch {
	case f == True, g == h:
		return g
	case f == False:
		return h
	case g == True && h == False:
		return f
	}
	key := [3]Node{f, g, h}
	if known, ok := t.memo[key]; ok {
		return known
	}
	t.step()
	top := max(t.nodes[f].variable, t.nodes[g].variable, t.nodes[h].variable)
	f0, f1 := t.cofactors(f, top)
	g0, g1 := t.cofactors(g, top)
	h0, h1 := t.cofactors(h, top)
	result := t.make(node{top, t.If(f0, g0, h0), t.If(f1, g1, h1)})
	t.memo[key] = result
	return result
}

// Not returns the negation of f.
func (t *Table) Not(f Node) Node { return t.If(f, False, True) }

// And returns the conjunction of f and g.
func (t *Table) And(f, g Node) Node { return t.If(f, g, False) }

// Or returns the disjunction of f and g.
func (t *Table) Or(f, g Node) Node { return t.If(f, True, g) }

// Xor returns the function that holds where f and g differ.
func (t *Table) Xor(f, g Node) Node { return t.If(f, t.Not(g), g) }

// Literal says that a variable has a value.
type Literal struct {
	Variable int32
	Value    bool
}

// Cover returns conjunctions whose disjunction is f, or false if that takes more than the given number.
func (t *Table) Cover(f Node, most int) ([][]Literal, bool) {
	c := coverer{Table: t, most: most}
	c.between(f, f)
	return c.cubes, len(c.cubes) <= most
}

type coverer struct {
	*Table
	most  int
	path  []Literal
	cubes [][]Literal
}

// between is the irredundant sum of products of Minato and Morreale. Given
// lower ⊆ upper, it adds cubes that cover lower and stay within upper, and returns
// their union. First come the cubes that need the top variable to be 0, then those
// that need it to be 1, and last, for what is left, those that do not mention it.
func (c *coverer) between(lower, upper Node) Node {
	switch {
	case lower == False, len(c.cubes) > c.most:
		return False
	case upper == True:
		c.cubes = append(c.cubes, append([]Literal(nil), c.path...))
		return True
	}
	c.step()
	top := max(c.nodes[lower].variable, c.nodes[upper].variable)
	lower0, lower1 := c.cofactors(lower, top)
	upper0, upper1 := c.cofactors(upper, top)
	depth := len(c.path)
	c.path = append(c.path, Literal{top, false})
	union0 := c.between(c.If(upper1, False, lower0), upper0)
	c.path[depth].Value = true
	union1 := c.between(c.If(upper0, False, lower1), upper1)
	c.path = c.path[:depth]
	rest := c.between(c.Or(c.If(union0, False, lower0), c.If(union1, False, lower1)), c.And(upper0, upper1))
	return c.make(node{top, c.Or(union0, rest), c.Or(union1, rest)})
}
