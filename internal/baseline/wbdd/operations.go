package wbdd

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/baseline"
)

// The operations in the cache. A gate's are above these, and differ for each gate.
const (
	opAdd = iota + 1
	opMultiply
	opMatMul
	opGates
)

// Constant returns the function that has one value.
func Constant(value baseline.Number) baseline.Diagram { return Edge{Label: value} }

func unit(e Edge) Edge { return Edge{Root: e.Root, Label: one} }

// Power implements [baseline.Package].
func (p *Package) Power(block ...baseline.Number) Edge {
	e := Constant(one)
	for v := p.variables; v > 0; v -= uint32(len(block) / 2) {
		below := e
		if e = p.Branch(v-1, p.Scale(below, block[0]), p.Scale(below, block[1])); len(block) == 4 {
			e = p.Branch(v-2, e, p.Branch(v-1, p.Scale(below, block[2]), p.Scale(below, block[3])))
		}
	}
	return e
}

// Scale implements [baseline.Package].
func (p *Package) Scale(e Edge, factor baseline.Number) Edge {
	if factor == zero {
		return Edge{}
	}
	return Edge{Root: e.Root, Label: p.numbers.Mul(e.Label, factor)}
}

// Add implements [baseline.Package]. It divides a's weight out, so that sums in
// the same proportion meet in the cache.
func (p *Package) Add(a, b Edge) Edge {
	switch {
	case a.Label == zero:
		return b
	case b.Label == zero:
		return a
	case a.Root == b.Root:
		return p.Scale(unit(a), p.numbers.Add(a.Label, b.Label))
	case a.Root > b.Root:
		a, b = b, a
	}
	b.Label = p.numbers.Div(b.Label, a.Label)
	key := baseline.Key{Op: opAdd, A: a.Root, B: b.Root, C: b.Label}
	sum, known := p.cache.Get(key)
	if !known {
		v := min(p.top(a), p.top(b))
		a0, a1 := p.cofactors(unit(a), v)
		b0, b1 := p.cofactors(b, v)
		sum = p.cache.Put(key, p.Branch(v, p.Add(a0, b0), p.Add(a1, b1)))
	}
	return p.Scale(sum, a.Label)
}

// Multiply returns the pointwise product.
func (p *Package) Multiply(a, b Edge) Edge {
	if a.Root > b.Root {
		a, b = b, a
	}
	if a.Root == 0 {
		return p.Scale(b, a.Label)
	}
	key := baseline.Key{Op: opMultiply, A: a.Root, B: b.Root}
	product, known := p.cache.Get(key)
	if !known {
		v := min(p.top(a), p.top(b))
		a0, a1 := p.cofactors(unit(a), v)
		b0, b1 := p.cofactors(unit(b), v)
		product = p.cache.Put(key, p.Branch(v, p.Multiply(a0, b0), p.Multiply(a1, b1)))
	}
	return p.Scale(product, p.numbers.Mul(a.Label, b.Label))
}

// MatMul implements [baseline.Package].
func (p *Package) MatMul(a, b Edge) Edge { return p.matMul(a, b, 0) }

// matMul multiplies blocks whose first row variable is v. It visits every index bit,
// since one that both operands skip still doubles the sum.
func (p *Package) matMul(a, b Edge, v uint32) Edge {
	factor := p.numbers.Mul(a.Label, b.Label)
	if factor == zero || v == p.variables {
		return Constant(factor)
	}
	key := baseline.Key{Op: opMatMul, A: a.Root, B: b.Root, C: v}
	product, known := p.cache.Get(key)
	if !known {
		x, y := p.quadrants(unit(a), v), p.quadrants(unit(b), v)
		var z [4]Edge
		for i := range z {
			row, column := i&2, i&1
			z[i] = p.Add(p.matMul(x[row], y[column], v+2), p.matMul(x[row+1], y[2+column], v+2))
		}
		product = p.cache.Put(key, p.Branch(v, p.Branch(v+1, z[0], z[1]), p.Branch(v+1, z[2], z[3])))
	}
	return p.Scale(product, factor)
}

func (p *Package) quadrants(e Edge, v uint32) (q [4]Edge) {
	upper, lower := p.cofactors(e, v)
	q[0], q[1] = p.cofactors(upper, v+1)
	q[2], q[3] = p.cofactors(lower, v+1)
	return q
}

// gate is the one being applied.
type gate struct {
	matrix [2][2]baseline.Number
	// literals are the controls and the target, in the order of the variables.
	literals []core.Control
	target   int
	// op plus twice the index of a literal, plus a row, is an operation in the cache.
	op uint32
}

// Apply implements [baseline.Package]. It builds no matrix, and leaves alone what
// is below the gate's variables or where a control fails.
func (p *Package) Apply(e Edge, applied baseline.Gate) Edge {
	g := &p.gate
	if g.op = max(opGates, g.op+2*uint32(len(g.literals))+2); g.op > 1<<31 {
		g.op = opGates
		p.cache.Clear()
	}
	g.matrix = applied.Matrix
	g.literals = append(append(g.literals[:0], applied.Controls...), core.Control{Variable: applied.Target})
	slices.SortFunc(g.literals, func(a, b core.Control) int { return cmp.Compare(a.Variable, b.Variable) })
	g.target = slices.Index(g.literals, core.Control{Variable: applied.Target})
	return p.above(e, 0)
}

// above applies the gate to e, where the literals before the kth hold and the target is still to come.
func (p *Package) above(e Edge, k int) Edge {
	if e.Label == zero {
		return e
	}
	g := &p.gate
	key := baseline.Key{Op: g.op + 2*uint32(k), A: e.Root}
	result, known := p.cache.Get(key)
	if !known {
		literal := g.literals[k]
		v := min(p.top(e), uint32(literal.Variable))
		low, high := p.cofactors(unit(e), v)
		switch {
		case int(v) < literal.Variable:
			low, high = p.above(low, k), p.above(high, k)
		case k == g.target:
			low, high = p.below(low, high, 0, k+1), p.below(high, low, 1, k+1)
		case literal.Negative:
			low = p.above(low, k+1)
		default:
			high = p.above(high, k+1)
		}
		result = p.cache.Put(key, p.Branch(v, low, high))
	}
	return p.Scale(result, e.Label)
}

// below returns the cofactor of the result in which the target is row, given that
// cofactor of the operand and the other. The literals before the kth hold.
func (p *Package) below(own, other Edge, row uint32, k int) Edge {
	g := &p.gate
	stay, cross := g.matrix[row][row], g.matrix[row][1-row]
	if cross == zero {
		other = Edge{}
	}
	factor := cmp.Or(own.Label, other.Label)
	switch {
	case factor == zero || stay == one && other.Label == zero:
		return own
	case k == len(g.literals):
		return p.Add(p.Scale(own, stay), p.Scale(other, cross))
	}
	own.Label, other.Label = p.numbers.Div(own.Label, factor), p.numbers.Div(other.Label, factor)
	key := baseline.Key{Op: g.op + 2*uint32(k) + row, A: own.Root, B: other.Root, C: other.Label}
	if own.Label == zero {
		key.A = ^uint32(0) // node 0 is the constant one
	}
	result, known := p.cache.Get(key)
	if !known {
		literal := g.literals[k]
		v := min(p.top(own), p.top(other), uint32(literal.Variable))
		low, high := p.cofactors(own, v)
		otherLow, otherHigh := p.cofactors(other, v)
		switch {
		case int(v) < literal.Variable:
			low, high = p.below(low, otherLow, row, k), p.below(high, otherHigh, row, k)
		case literal.Negative:
			low = p.below(low, otherLow, row, k+1)
		default:
			high = p.below(high, otherHigh, row, k+1)
		}
		result = p.cache.Put(key, p.Branch(v, low, high))
	}
	return p.Scale(result, factor)
}
