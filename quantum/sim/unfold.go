package sim

import (
	"math"

	"github.com/wcflobdd/wcfl/core"
)

// wide is mantissa·2^exponent. A path's weights may be far out of a float's range, though their product is not.
type wide struct {
	mantissa complex128
	exponent int64
}

func (w wide) times(other wide) wide {
	return wide{w.mantissa * other.mantissa, w.exponent + other.exponent}
}

// shifted returns w·2^by.
func (w wide) shifted(by int64) complex128 {
	return complex(scaled(real(w.mantissa), w.exponent+by), scaled(imag(w.mantissa), w.exponent+by))
}

// unfolding is a diagram's groupings with wide weights. It lists entries many times
// quicker than a manager, which would enter each value in its tables.
type unfolding []core.Grouping[wide]

// path is an assignment to the first variables of a grouping, as an index.
type path struct {
	index, exit int
	weight      wide
}

// paths visits the paths through g that are not zero, and set only its first so many variables.
func (u unfolding) paths(g, variables int, visit func(path)) {
	grouping := &u[g]
	if grouping.Level == 0 {
		for bit, weight := range []wide{grouping.Left, grouping.Right}[:1+variables] {
			if weight.mantissa != 0 {
				visit(path{bit, bit * (grouping.Exits - 1), weight})
			}
		}
		return
	}
	second := max(0, variables-1<<(grouping.Level-1))
	u.paths(grouping.A.Grouping, variables-second, func(a path) {
		connection := &grouping.B[grouping.A.Returns[a.exit]]
		u.paths(connection.Grouping, second, func(b path) {
			visit(path{a.index<<second | b.index, connection.Returns[b.exit], a.weight.times(b.weight)})
		})
	})
}

// fill writes factor times the weight of each path through the head-grouping. Each
// B-connection is unfolded once, and copied for every path that calls it.
func (u unfolding) fill(a *array, factor wide) {
	head := &u[len(u)-1]
	if head.Level == 0 {
		a.values[0], a.values[1] = factor.times(head.Left).shifted(0), factor.times(head.Right).shifted(0)
		return
	}
	second := a.variables - 1<<(head.Level-1)
	callers := make([][]path, len(head.B))
	u.paths(head.A.Grouping, a.variables-second, func(p path) {
		middle := head.A.Returns[p.exit]
		callers[middle] = append(callers[middle], p)
	})
	var block []path
	for middle, b := range head.B {
		block = block[:0]
		top := int64(math.MinInt64)
		u.paths(b.Grouping, second, func(p path) { block, top = append(block, p), max(top, p.weight.exponent) })
		for i, p := range block {
			block[i].weight = wide{mantissa: p.weight.shifted(-top)}
		}
		for _, caller := range callers[middle] {
			a.poll()
			values, weight := a.values[caller.index<<second:], factor.times(caller.weight).shifted(top)
			for i := range block {
				values[block[i].index] = weight * block[i].weight.mantissa
			}
		}
	}
}
