package evbdd

import (
	"cmp"
	"iter"
	"maps"
	"slices"
)

// Collect frees the nodes that no root reaches. Only the roots stay valid.
func (t *Table) Collect(roots iter.Seq[Func]) {
	for id := range t.nodes {
		t.nodes[id].references = 0
	}
	for f := range roots {
		t.hold(f.node)
	}
	for _, unique := range t.unique {
		clear(unique)
	}
	t.free = t.free[:0]
	for id := int32(len(t.nodes) - 1); id > 0; id-- {
		if n := &t.nodes[id]; n.references > 0 {
			t.unique[n.variable][n.branches] = id
		} else {
			t.free = append(t.free, id)
		}
	}
	clear(t.cache)
	_ = t.Spend(stepCost * (len(t.nodes)/4 + t.Size()))
}

// hold counts a reference to a node. With its first, the node refers to its children.
func (t *Table) hold(id int32) {
	n := &t.nodes[id]
	if n.references++; n.references == 1 && id != 0 {
		t.hold(n.low)
		t.hold(n.high)
	}
}

// drop undoes hold, and frees the node with its last reference.
func (t *Table) drop(id int32) {
	n := &t.nodes[id]
	if n.references--; n.references == 0 && id != 0 {
		delete(t.unique[n.variable], n.branches)
		t.free = append(t.free, id)
		t.drop(n.low)
		t.drop(n.high)
	}
}

// Sift moves each variable to the level where the table is smallest. It must
// directly follow [Table.Collect] or itself. The roots keep their functions.
func (t *Table) Sift() {
	variables := slices.Clone(t.order)
	slices.SortStableFunc(variables, func(a, b int32) int { return cmp.Compare(len(t.unique[b]), len(t.unique[a])) })
	for _, v := range variables {
		if len(t.unique[v]) <= 1 {
			break
		}
		best, least := t.level[v], t.Size()
		for _, end := range [2]int32{0, int32(len(t.order) - 1)} {
			for t.level[v] != end && t.Size() <= least+least/4 && t.Err() == nil {
				if t.moveTowards(v, end); t.Size() < least {
					best, least = t.level[v], t.Size()
				}
			}
			for t.level[v] != best && t.Err() == nil {
				t.moveTowards(v, best)
			}
		}
	}
}

func (t *Table) moveTowards(variable, level int32) {
	if at := t.level[variable]; at < level {
		t.swap(at)
	} else {
		t.swap(at - 1)
	}
}

// swap exchanges a level with the next. Nodes are rewritten in place and keep
// their functions: that each is 0 where all variables are does not depend on the order.
func (t *Table) swap(level int32) {
	x, y := t.order[level], t.order[level+1]
	t.order[level], t.order[level+1], t.level[x], t.level[y] = y, x, level+1, level
	_ = t.Spend(4 * stepCost * (1 + len(t.unique[x])))
	for _, id := range slices.Sorted(maps.Values(t.unique[x])) {
		old := t.nodes[id].branches
		if t.nodes[old.low].variable != y && t.nodes[old.high].variable != y {
			continue
		}
		delete(t.unique[x], old)
		f00, f01 := t.cofactors(Func{node: old.low}, y)
		f10, f11 := t.cofactors(Func{old.weight, old.high}, y)
		low, high := t.join(x, f00, f10), t.join(x, f01, f11)
		t.hold(low.node)
		t.hold(high.node)
		t.drop(old.low)
		t.drop(old.high)
		n := &t.nodes[id]
		n.variable, n.branches = y, branches{low.node, high.node, high.Offset}
		t.unique[y][n.branches] = id
	}
}
