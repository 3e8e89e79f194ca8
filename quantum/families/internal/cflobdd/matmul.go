package cflobdd

import (
	"slices"
	"sort"

	"github.com/wcflobdd/wcfl/internal/baseline"
)

// A grouping does not know the values of its exits, so the entries of a product of two
// are bilinear polynomials in them. A polynomial is a tuple with three words for each
// term, in order: an exit of each operand, and a coefficient.

// plus returns the polynomial sum + coefficient·x·y, in place.
func (p *Package) plus(sum []uint32, x, y uint32, coefficient baseline.Number) []uint32 {
	at := 3 * sort.Search(len(sum)/3, func(i int) bool { return sum[3*i] > x || sum[3*i] == x && sum[3*i+1] >= y })
	if at == len(sum) || sum[at] != x || sum[at+1] != y {
		return slices.Insert(sum, at, x, y, coefficient)
	}
	sum[at+2] = p.numbers.Add(sum[at+2], coefficient)
	return sum
}

// MatMul implements [baseline.Package].
func (p *Package) MatMul(a, b Labelled) Labelled {
	x, y, n := p.at(a.Label), p.at(b.Label), p.numbers
	return p.relabel(p.matMul(a.Root, b.Root), func(entry tuple) (sum baseline.Number) {
		for term := range slices.Chunk(p.at(entry), 3) {
			sum = n.Add(sum, n.Mul(n.Mul(x[term[0]], y[term[1]]), term[2]))
		}
		return sum
	})
}

// matMul is the paper's MatrixMultOnGrouping. Its labels are polynomials.
func (p *Package) matMul(x, y grouping) Labelled {
	k := baseline.Key{Op: opMatMul, A: x, B: y}
	if result, known := p.cache.Get(k); known {
		return result
	}
	if p.levelOf(x) == 1 {
		var entries []tuple
		for _, at := range [4][2]bool{{false, false}, {false, true}, {true, false}, {true, true}} {
			var terms []uint32
			for _, inner := range [2]bool{false, true} {
				terms = p.plus(terms, p.exit(x, []bool{at[0], inner}), p.exit(y, []bool{inner, at[1]}), baseline.One)
			}
			entries = append(entries, p.name(terms))
		}
		return p.cache.Put(k, p.table(entries))
	}
	// The A-connections multiply as matrices of blocks, whose entries are the B-connections.
	a := p.matMul(p.a(x), p.a(y))
	var terms []uint32
	return p.cache.Put(k, p.join(a.Root, func(middle int) Labelled {
		sum := p.constant(p.levelOf(a.Root), p.name(nil))
		for blocks := range slices.Chunk(p.at(p.at(a.Label)[middle]), 3) {
			bx, by := p.b(x, blocks[0]), p.b(y, blocks[1])
			sum = p.combine(sum, p.matMul(bx.Root, by.Root), func(before, entry tuple) tuple {
				terms = append(terms[:0], p.at(before)...)
				for term := range slices.Chunk(p.at(entry), 3) {
					terms = p.plus(terms, p.at(bx.Label)[term[0]], p.at(by.Label)[term[1]], p.numbers.Mul(term[2], blocks[2]))
				}
				return p.name(terms)
			})
		}
		return sum
	}))
}
