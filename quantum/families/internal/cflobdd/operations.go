package cflobdd

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/baseline"
)

// The operations in the cache.
const (
	opReduce = iota + 1
	opProduct
	opMatMul
	opSelector
)

// product is the paper's PairProduct, for three groupings: a gate needs a function,
// the same with its target negated, and where the gate acts. The Label of the result
// has three words for each exit, which are the exits of x, y and z that it stands for.
// Since distinct middle vertices of each operand go on differently, so do the result's.
func (p *Package) product(x, y, z grouping) Labelled {
	k := baseline.Key{Op: opProduct, A: x, B: y, C: z}
	if result, known := p.cache.Get(k); known {
		return result
	}
	s, level := p.borrow(), p.levelOf(x)
	last := key{p.exits(x) - 1, p.exits(y) - 1, p.exits(z) - 1}
	var g grouping
	switch {
	case z == p.crossedFork:
		g, s.keys = p.fork, append(s.keys, key{0, last[1], 0}, key{last[0], 0, 1})
	case last[2] == 0 && (x == y || last[0] == 0 || last[1] == 0), level == 0:
		// At most one grouping makes distinctions.
		if g = x; last[0] == 0 {
			if g = y; last[1] == 0 {
				g = z
			}
		}
		for exit := range p.exits(g) {
			s.keys = append(s.keys, key{min(exit, last[0]), min(exit, last[1]), min(exit, last[2])})
		}
	default:
		a := p.product(p.a(x), p.a(y), p.a(z))
		s.words = append(s.words, level, 0, a.Root)
		for m := p.at(a.Label); len(m) > 0; m = m[3:] {
			bx, by, bz := p.b(x, m[0]), p.b(y, m[1]), p.b(z, m[2])
			b := p.product(bx.Root, by.Root, bz.Root)
			s.list = s.list[:0]
			for e := p.at(b.Label); len(e) > 0; e = e[3:] {
				s.list = append(s.list, s.of(key{p.words[bx.Label+e[0]], p.words[by.Label+e[1]], p.words[bz.Label+e[2]]}))
			}
			s.words = append(s.words, b.Root, p.name(s.list))
			p.spend(len(s.list))
		}
		s.words[exitsWord] = uint32(len(s.keys))
		g = p.name(s.words)
	}
	s.list = s.list[:0]
	for _, exits := range s.keys {
		s.list = append(s.list, exits[:]...)
	}
	result := Labelled{Root: g, Label: p.name(s.list)}
	p.giveBack(s)
	return p.cache.Put(k, result)
}

// combine is the paper's BinaryApplyAndReduce.
func (p *Package) combine(a, b Labelled, op func(x, y uint32) uint32) Labelled {
	both := p.product(a.Root, b.Root, p.noDistinction[p.levelOf(a.Root)])
	exits, x, y := p.at(both.Label), p.at(a.Label), p.at(b.Label)
	return p.collapse(both.Root, func(e int) uint32 { return op(x[exits[3*e]], y[exits[3*e+1]]) })
}

// Add implements [baseline.Package].
func (p *Package) Add(a, b Labelled) Labelled { return p.combine(a, b, p.numbers.Add) }

// Scale implements [baseline.Package].
func (p *Package) Scale(d Labelled, factor baseline.Number) Labelled {
	return p.relabel(d, func(value uint32) uint32 { return p.numbers.Mul(value, factor) })
}

// table is the function of one or two variables with these labels.
func (p *Package) table(labels []uint32) Labelled {
	if len(labels) == 2 {
		return p.collapse(p.fork, func(exit int) uint32 { return labels[exit] })
	}
	return p.join(p.fork, func(middle int) Labelled { return p.table(labels[2*middle:][:2]) })
}

// Power implements [baseline.Package].
func (p *Package) Power(block ...baseline.Number) Labelled { return p.power(p.table(block), p.level) }

func (p *Package) power(d Labelled, level uint32) Labelled {
	for p.levelOf(d.Root) < level {
		half, values := d, p.at(d.Label)
		d = p.join(half.Root, func(middle int) Labelled { return p.Scale(half, values[middle]) })
	}
	return d
}

// The labels of a gate's selector. A path's label is the greatest of its parts'.
const (
	targetIsZero = iota // or is not among the variables
	targetIsOne
	controlFails
)

// selector returns the function that says which row of a gate applies. The literals
// are the gate's controls and target among the variables from first on, in order.
func (p *Package) selector(level uint32, first int, literals []core.Control, target int, crossed bool) Labelled {
	switch {
	case len(literals) == 0:
		return p.constant(level, targetIsZero)
	case level > 0:
	case first == target && crossed:
		return Labelled{Root: p.crossedFork, Label: p.name([]uint32{targetIsZero, targetIsOne})}
	case first == target:
		return Labelled{Root: p.fork, Label: p.name([]uint32{targetIsZero, targetIsOne})}
	case literals[0].Negative:
		return Labelled{Root: p.fork, Label: p.name([]uint32{targetIsZero, controlFails})}
	default:
		return Labelled{Root: p.fork, Label: p.name([]uint32{controlFails, targetIsZero})}
	}
	// Most parts hold one literal, and other gates have had it in the same place.
	k := baseline.Key{Op: opSelector, A: level, B: uint32(literals[0].Variable - first)}
	if len(literals) == 1 {
		k.C = p.selector(0, literals[0].Variable, literals, target, crossed).Label
		if literals[0].Variable == target && crossed {
			k.C = 0
		}
		if result, known := p.cache.Get(k); known {
			return result
		}
	}
	second, split := first+1<<(level-1), 0
	for split < len(literals) && literals[split].Variable < second {
		split++
	}
	a := p.selector(level-1, first, literals[:split], target, crossed)
	b := p.selector(level-1, second, literals[split:], target, crossed)
	result := p.join(a.Root, func(middle int) Labelled {
		before := p.at(a.Label)[middle]
		if before == targetIsZero {
			return b
		}
		return p.relabel(b, func(after uint32) uint32 { return max(before, after) })
	})
	if len(literals) == 1 {
		p.cache.Put(k, result)
	}
	return result
}

// Apply implements [baseline.Package], by one product and one reduction. It builds no matrix.
func (p *Package) Apply(d Labelled, gate baseline.Gate) Labelled {
	literals := append(slices.Clip(gate.Controls), core.Control{Variable: gate.Target})
	slices.SortFunc(literals, func(a, b core.Control) int { return cmp.Compare(a.Variable, b.Variable) })
	m, n := &gate.Matrix, p.numbers
	selector := p.selector(p.level, 0, literals, gate.Target, m[0][1] != baseline.Zero || m[1][0] != baseline.Zero)
	all := p.product(d.Root, d.Root, selector.Root)
	exits, values, rows := p.at(all.Label), p.at(d.Label), p.at(selector.Label)
	return p.collapse(all.Root, func(e int) uint32 {
		own, other, row := values[exits[3*e]], values[exits[3*e+1]], rows[exits[3*e+2]]
		if row == controlFails {
			return own
		}
		return n.Add(n.Mul(m[row][row], own), n.Mul(m[row][1-row], other))
	})
}
