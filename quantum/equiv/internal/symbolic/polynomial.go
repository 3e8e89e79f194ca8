package symbolic

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/symbolic/evbdd"
)

// monomial is a set of path variables, or their product.
type monomial [mostPaths / 64]uint64

func single(v int) (m monomial) {
	m[v/64] = 1 << (v % 64)
	return m
}

func (m monomial) has(v int) bool { return m[v/64]>>(v%64)&1 == 1 }

func (m monomial) with(n monomial) monomial {
	for i := range m {
		m[i] |= n[i]
	}
	return m
}

func (m monomial) without(n monomial) monomial {
	for i := range m {
		m[i] &^= n[i]
	}
	return m
}

func (m monomial) degree() (count int) {
	for _, word := range m {
		count += bits.OnesCount64(word)
	}
	return count
}

func (m monomial) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range m {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// term is a product of path variables, times a function of the inputs that is not 0.
type term struct {
	monomial
	coefficient evbdd.Func
}

// polynomial is a sum of terms, ascending by monomial. It is Boolean if all its
// coefficients are. Its values are then 0 for false and π for true.
type polynomial []term

func constant(a evbdd.Angle) polynomial { return polynomial{{coefficient: evbdd.Constant(a)}} }

// path returns a path variable as a Boolean polynomial.
func path(v int) polynomial { return polynomial{{single(v), evbdd.Constant(evbdd.Pi(0))}} }

func (p polynomial) variables() (m monomial) {
	for i := range p {
		m = m.with(p[i].monomial)
	}
	return m
}

// linear returns the variables v for which a Boolean p is v ⊕ q, with no v in q.
func (p polynomial) linear() monomial {
	var alone, other monomial
	for _, t := range p {
		if t.degree() == 1 && t.coefficient.IsConstant() {
			alone = alone.with(t.monomial)
		} else {
			other = other.with(t.monomial)
		}
	}
	return alone.without(other)
}

// split returns q and r without v, for which p is v·q + r.
func (p polynomial) split(v int) (q, r polynomial) {
	r = make(polynomial, 0, len(p))
	for _, t := range p {
		if t.has(v) {
			q = append(q, term{t.without(single(v)), t.coefficient})
		} else {
			r = append(r, t)
		}
	}
	return q, r
}

// algebra computes with polynomials. Once its meter has an error, its results mean nothing.
type algebra struct {
	*evbdd.Table
	// longest is the most terms that a polynomial may have.
	longest int
}

// termCost is the work of making one term.
const termCost = 64

// add returns p + q, in the memory of p.
func (a algebra) add(p polynomial, q ...term) polynomial {
	for _, t := range q {
		if a.Spend(termCost+len(p)/2) != nil {
			break
		}
		if t.coefficient.IsZero() {
			continue
		}
		i, found := slices.BinarySearchFunc(p, t, func(s, t term) int { return slices.Compare(s.monomial[:], t.monomial[:]) })
		if !found {
			p = slices.Insert(p, i, t)
		} else if p[i].coefficient = a.Add(p[i].coefficient, t.coefficient); p[i].coefficient.IsZero() {
			p = slices.Delete(p, i, i+1)
		}
		if len(p) > a.longest {
			a.Fail(ErrStuck)
		}
	}
	return p
}

// where returns the polynomial that is p where the Boolean b holds, and 0 elsewhere.
// It takes the terms t of b one by one: as numbers, r ⊕ t is r + t·(1 − 2r).
func (a algebra) where(b, p polynomial) (result polynomial) {
	for _, t := range b {
		if a.Err() != nil {
			break
		}
		factor := slices.Clone(p)
		for _, r := range result {
			factor = a.add(factor, term{r.monomial, a.Neg(a.Add(r.coefficient, r.coefficient))})
		}
		for _, f := range factor {
			result = a.add(result, term{f.with(t.monomial), a.Mask(t.coefficient, f.coefficient)})
		}
	}
	return result
}

// substitute returns p with the Boolean b in the place of v.
func (a algebra) substitute(p polynomial, v int, b polynomial) polynomial {
	if a.Meter.Add(4 * len(p)); !p.variables().has(v) {
		return p
	}
	q, r := p.split(v)
	return a.add(r, a.where(b, q)...)
}

func (a algebra) isBoolean(p polynomial) bool {
	return !slices.ContainsFunc(p, func(t term) bool { return !a.IsBoolean(t.coefficient) })
}
