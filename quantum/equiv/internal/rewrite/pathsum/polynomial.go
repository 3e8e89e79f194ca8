package pathsum

import (
	"math"
	"math/bits"
	"slices"
)

// monomial is a product of distinct variables, ascending. The empty one is 1.
type monomial []Var

// boolean is an exclusive or of distinct monomials.
type boolean []monomial

func (v Var) hash() uint64 {
	h := uint64(v+1) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>32
}

func (m monomial) hash() (h uint64) {
	for _, v := range m {
		h += v.hash()
	}
	return h
}

// appendProduct appends a·b to buffer.
func appendProduct(buffer, a, b monomial) monomial {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			buffer, a = append(buffer, a[0]), a[1:]
		case a[0] > b[0]:
			buffer, b = append(buffer, b[0]), b[1:]
		default:
			a = a[1:]
		}
	}
	return append(append(buffer, a...), b...)
}

// appendWithout appends m/v to buffer.
func appendWithout(buffer, m monomial, v Var) monomial {
	for _, w := range m {
		if w != v {
			buffer = append(buffer, w)
		}
	}
	return buffer
}

// term is a monomial with its coefficient. Once that is 0 the term is dead for good.
type term struct {
	coefficient   angle
	hash          uint64
	start, degree int32
}

// polynomial maps monomials to angles. As a function from bits to angles it has
// just this one form, so it is constant only if it has no other term.
type polynomial struct {
	terms     []term
	variables []Var // of all terms, one after the other
	// slots is an open hash table of 1 + the index of a term, dead ones included.
	slots []int32
}

func (p *polynomial) monomial(t *term) monomial {
	return p.variables[t.start : t.start+t.degree : t.start+t.degree]
}

// find returns the index of the live term of m, or -1.
func (p *polynomial) find(m monomial, hash uint64) int32 {
	mask := uint64(len(p.slots) - 1)
	for at := hash & mask; len(p.slots) > 0 && p.slots[at] != 0; at = (at + 1) & mask {
		if t := &p.terms[p.slots[at]-1]; t.hash == hash && !t.coefficient.isZero() && slices.Equal(p.monomial(t), m) {
			return p.slots[at] - 1
		}
	}
	return -1
}

// insert adds a term for a monomial that has no live one.
func (p *polynomial) insert(m monomial, hash uint64, c angle) int32 {
	if 2*(len(p.terms)+1) > len(p.slots) {
		p.reserve(max(len(p.terms), 16))
	}
	p.terms = append(p.terms, term{c, hash, int32(len(p.variables)), int32(len(m))})
	p.variables = append(p.variables, m...)
	p.place(len(p.terms) - 1)
	return int32(len(p.terms) - 1)
}

// reserve makes room for so many more terms.
func (p *polynomial) reserve(more int) {
	p.terms, p.variables = slices.Grow(p.terms, more), slices.Grow(p.variables, 2*more)
	if size := 1 << bits.Len(uint(2*(len(p.terms)+more))); size > len(p.slots) {
		p.slots = make([]int32, size)
		for i := range p.terms {
			if !p.terms[i].coefficient.isZero() {
				p.place(i)
			}
		}
	}
}

// place takes the first slot that is empty or holds a dead term.
func (p *polynomial) place(index int) {
	mask := uint64(len(p.slots) - 1)
	at := p.terms[index].hash & mask
	for p.slots[at] != 0 && !p.terms[p.slots[at]-1].coefficient.isZero() {
		at = (at + 1) & mask
	}
	p.slots[at] = int32(index + 1)
}

func (p *polynomial) add(m monomial, c angle) {
	hash := m.hash()
	if i := p.find(m, hash); i >= 0 {
		p.terms[i].coefficient = p.terms[i].coefficient.add(c)
	} else {
		p.insert(m, hash, c)
	}
}

func (p *polynomial) reset() {
	p.terms, p.variables, p.slots = p.terms[:0], p.variables[:0], p.slots[:min(len(p.slots), 64)]
	clear(p.slots)
}

func (p *polynomial) bytes() int64 {
	return 32*int64(cap(p.terms)) + 4*int64(cap(p.variables)+cap(p.slots))
}

// lift adds c·factor·q to the pending change, with q as the number 0 or 1. It
// unfolds a ⊕ b = a + b − 2ab, which ends early where doubling c soon gives 0.
func (s *Sum) lift(c angle, factor monomial, q boolean) {
	if c.isZero() {
		return
	}
	var next angle
	if len(q) > 1 {
		next = c.add(c).neg()
	}
	for i, m := range q {
		if s.meter.Spend(termCost+len(m)+len(factor)+restCost*len(c.rest.Terms())) != nil {
			return
		}
		start := len(s.stack)
		s.stack = appendProduct(s.stack, factor, m)
		product := s.stack[start:]
		s.pending.add(product, c)
		s.lift(next, product, q[i+1:])
		s.stack = s.stack[:start]
	}
}

// liftedTerms bounds the terms that lifting makes of n monomials, at an angle of that order.
func liftedTerms(n, order int) float64 {
	sum, choose := 0.0, 1.0
	for k := 1; k <= min(n, order) && sum < math.MaxInt32; k++ {
		choose *= float64(n-k+1) / float64(k)
		sum += choose
	}
	return sum
}
