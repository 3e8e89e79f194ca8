package props

import (
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
)

// dense is the oracle's view of a function: all its values. Each operation on it
// is the textbook formula for one entry.
type dense[W any] []number[W]

func (d dense[W]) variables() int { return bits.TrailingZeros(uint(len(d))) }

func (d dense[W]) tree() canon.Tree[W] { return mapped(d, func(n number[W]) W { return n.value }) }

// mask returns the bit of an index that holds a variable.
func mask(variables, variable int) int { return 1 << (variables - 1 - variable) }

func holds(variables, index int, literals []core.Control) bool {
	return !slices.ContainsFunc(literals, func(l core.Control) bool { return (index&mask(variables, l.Variable) != 0) == l.Negative })
}

func assignmentOf(variables, index int) []bool {
	assignment := make([]bool, variables)
	for variable := range assignment {
		assignment[variable] = index&mask(variables, variable) != 0
	}
	return assignment
}

func indexOf(assignment []bool) (index int) {
	for _, set := range assignment {
		if index *= 2; set {
			index++
		}
	}
	return index
}

// cell returns the index of a matrix entry, whose row and column bits alternate.
func cell(row, column int) (index int) {
	for bit := 0; (row|column)>>bit != 0; bit++ {
		index |= (row>>bit&1)<<(2*bit+1) | (column>>bit&1)<<(2*bit)
	}
	return index
}

func tabulate[W any](variables int, entry func(index int) number[W]) dense[W] {
	d := make(dense[W], 1<<variables)
	for index := range d {
		d[index] = entry(index)
	}
	return d
}

func tabulateMatrix[W any](bits int, entry func(row, column int) number[W]) dense[W] {
	d := make(dense[W], 1<<(2*bits))
	for row := range 1 << bits {
		for column := range 1 << bits {
			d[cell(row, column)] = entry(row, column)
		}
	}
	return d
}

func (a arithmetic[W]) dense(t canon.Tree[W]) dense[W] { return mapped(t, a.lift) }

func (a arithmetic[W]) sum(terms int, term func(int) number[W]) number[W] {
	if terms == 1 {
		return term(0)
	}
	// Adding in pairs keeps the oracle's own rounding error logarithmic.
	half := terms / 2
	return a.add(a.sum(half, term), a.sum(terms-half, func(i int) number[W] { return term(half + i) }))
}

func (d dense[W]) pointwise(e dense[W], combine func(x, y number[W]) number[W]) dense[W] {
	return tabulate(d.variables(), func(i int) number[W] { return combine(d[i], e[i]) })
}

// padded has one more variable, which is pinned to 0. Unless that takes another
// level, its diagram has the very groupings of d's.
func (a arithmetic[W]) padded(d dense[W]) dense[W] {
	return a.kronecker(d, dense[W]{a.one(), a.zero()})
}

func (a arithmetic[W]) kronecker(d, e dense[W]) dense[W] {
	return tabulate(d.variables()+e.variables(), func(i int) number[W] { return a.mul(d[i/len(e)], e[i%len(e)]) })
}

func (a arithmetic[W]) matMul(d, e dense[W]) dense[W] {
	bits := d.variables() / 2
	return tabulateMatrix(bits, func(row, column int) number[W] {
		return a.sum(1<<bits, func(k int) number[W] { return a.mul(d[cell(row, k)], e[cell(k, column)]) })
	})
}

func (a arithmetic[W]) matVec(d, v dense[W]) dense[W] {
	return tabulate(v.variables(), func(row int) number[W] {
		return a.sum(len(v), func(k int) number[W] { return a.mul(d[cell(row, k)], v[k]) })
	})
}

// resized cuts off or repeats d's values.
func (d dense[W]) resized(variables int) dense[W] {
	return tabulate(variables, func(i int) number[W] { return d[i%len(d)] })
}

func (a arithmetic[W]) scale(d dense[W], factor W) dense[W] {
	return mapped(d, func(x number[W]) number[W] { return a.mul(a.lift(factor), x) })
}

func (a arithmetic[W]) apply(d dense[W], gate core.Gate[W]) dense[W] {
	n := d.variables()
	target := mask(n, gate.Target)
	return tabulate(n, func(i int) number[W] {
		if !holds(n, i, gate.Controls) {
			return d[i]
		}
		row := gate.Matrix[i&target/target]
		return a.add(a.mul(a.lift(row[0]), d[i&^target]), a.mul(a.lift(row[1]), d[i|target]))
	})
}

func (d dense[W]) restrict(variable int, value bool) dense[W] {
	bit := mask(d.variables(), variable)
	return tabulate(d.variables(), func(i int) number[W] {
		if value {
			return d[i|bit]
		}
		return d[i&^bit]
	})
}

func (a arithmetic[W]) sumOver(d dense[W], variables []int) dense[W] {
	for _, variable := range variables {
		d = d.restrict(variable, false).pointwise(d.restrict(variable, true), a.add)
	}
	return d
}

// product is the Kronecker product of one 2×2 matrix for each index bit.
func (a arithmetic[W]) product(factors [][2][2]W) dense[W] {
	return tabulateMatrix(len(factors), func(row, column int) number[W] {
		entry := a.one()
		for bit, factor := range factors {
			shift := len(factors) - 1 - bit
			entry = a.mul(entry, a.lift(factor[row>>shift&1][column>>shift&1]))
		}
		return entry
	})
}

func (d dense[W]) transpose() dense[W] {
	return tabulateMatrix(d.variables()/2, func(row, column int) number[W] { return d[cell(column, row)] })
}

// proportional reports whether y is a non-zero multiple of x, in an exact system.
func (a arithmetic[W]) proportional(x, y dense[W]) bool {
	first := slices.IndexFunc(x, func(n number[W]) bool { return !a.isZero(n.value) })
	for i := range x {
		if a.isZero(x[i].value) != a.isZero(y[i].value) ||
			first >= 0 && !a.field.Equal(a.mul(x[i], y[first]).value, a.mul(y[i], x[first]).value) {
			return false
		}
	}
	return true
}

func (a arithmetic[W]) identical(x, y dense[W]) bool {
	return slices.EqualFunc(x, y, func(p, q number[W]) bool { return a.field.Equal(p.value, q.value) })
}
