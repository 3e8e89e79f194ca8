package core

import (
	"context"
	"fmt"
	"slices"
)

// Permute renames d's variables: variable i becomes variable to[i].
//
// A grouping cannot read its variables in another order, so this goes through the
// weighted BDD of d. It exchanges neighbours there, once for each pair of variables
// that d depends on and whose order changes.
func (m *Manager[W]) Permute(ctx context.Context, d Diagram[W], to []int) (Diagram[W], error) {
	if err := m.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	if err := checkPermutation(to, d.variables); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, d.variables, func() proto { return m.permute(m.root(d), to) })
}

func checkPermutation(to []int, variables int) error {
	if len(to) != variables {
		return fmt.Errorf("%w: %d new names for %d variables", ErrShape, len(to), variables)
	}
	taken := make([]bool, variables)
	for _, variable := range to {
		if err := checkVariable(variable, variables); err != nil {
			return err
		}
		if taken[variable] {
			return fmt.Errorf("%w: %d is named twice", ErrArgument, variable)
		}
		taken[variable] = true
	}
	return nil
}

// row is the nodes of a weighted BDD for one variable. An edge's class is a place in the next row.
type row struct {
	variable int
	nodes    [][2]edge
}

// permute sorts the rows by insertion. The variables above any cut are then, but for
// one, those that are above both a cut of the old order and a cut of the new, so no
// row is wider than twice the product of an old width and a new one.
func (e *engine) permute(p proto, to []int) proto {
	if p.scale == zero || slices.IsSorted(to) {
		return p
	}
	rows := e.rowsOf(e.unroll(p.head, len(to), []uint32{terminal}), to)
	for i := range rows {
		for j := i; j > 0 && rows[j-1].variable > rows[j].variable; j-- {
			e.exchange(&rows[j-1], &rows[j])
		}
	}
	return e.scaled(e.fromNode(e.nodeOf(rows, len(to)), len(to)), p.scale)
}

// rowsOf lists the nodes below top, under their variables' new names. It leaves out
// the rows in which no node decides: they lead each node to the same place in the next.
func (e *engine) rowsOf(top uint32, names []int) (rows []row) {
	current, next := &e.frames[0].exits, &e.frames[0].middles
	current.reset()
	current.add(pair(top, 0))
	for _, name := range names {
		next.reset()
		nodes, decides := make([][2]edge, len(current.keys)), false
		for i, key := range current.keys {
			e.tick(2)
			left, right := e.wbddEdges(uint32(key.lo))
			nodes[i] = [2]edge{next.edgeTo(left.weight, pair(left.class, 0)), next.edgeTo(right.weight, pair(right.class, 0))}
			decides = decides || left != right
		}
		if decides {
			e.borrow(64 + 16*int64(len(nodes)))
			rows = append(rows, row{name, nodes})
		}
		current, next = next, current
	}
	return rows
}

// exchange swaps the variables of two neighbouring rows. Each upper node keeps its
// place and its function, so the rows above are not touched. It may no longer have
// a first weight of one, but no two nodes of a row are proportional, and that is
// enough for equal cofactors to be found in the row above.
func (e *engine) exchange(upper, lower *row) {
	cofactors := &e.frames[0].exits
	cofactors.reset()
	for i, node := range upper.nodes {
		e.tick(4)
		for y := range node {
			halves := [2]edge{deadEdge(), deadEdge()}
			for x, to := range node {
				if to.weight != zero {
					next := lower.nodes[to.class][y]
					halves[x] = edge{e.mul(to.weight, next.weight), next.class}
				}
			}
			scale, left, right := e.normalise(halves[0], halves[1])
			upper.nodes[i][y] = cofactors.edgeTo(scale, quad{left.word(), right.word()})
		}
	}
	before := cap(lower.nodes)
	lower.nodes = lower.nodes[:0]
	for _, key := range cofactors.keys {
		lower.nodes = append(lower.nodes, [2]edge{edgeOf(key.lo), edgeOf(key.hi)})
	}
	e.borrow(16 * int64(cap(lower.nodes)-before))
	upper.variable, lower.variable = lower.variable, upper.variable
}

func (x edge) word() uint64 { return uint64(x.weight) | uint64(x.class)<<32 }

func edgeOf(word uint64) edge { return edge{weight(word), uint32(word >> 32)} }

// nodeOf undoes rowsOf, for rows in the order of their variables.
func (e *engine) nodeOf(rows []row, variables int) edge {
	below, built := []edge{{one, terminal}}, []edge(nil)
	for variable := variables - 1; variable >= 0; variable-- {
		built = built[:0]
		e.tick(len(below))
		if last := len(rows) - 1; last >= 0 && rows[last].variable == variable {
			for _, node := range rows[last].nodes {
				for bit, to := range node {
					if to.weight != zero {
						node[bit] = edge{e.mul(to.weight, below[to.class].weight), below[to.class].class}
					}
				}
				built = append(built, e.wbddNode(node[0], node[1]))
			}
			rows = rows[:last]
		} else {
			for _, to := range below {
				built = append(built, e.wbddNode(to, to))
			}
		}
		below, built = built, below
	}
	return below[0]
}
