package pauli

import (
	"math/bits"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
)

// polynomial is a sum G of multiples of commuting Pauli operators. Each of its
// terms is a product of independent generators.
type polynomial struct {
	*sweep
	units      []int // of each term
	common     int   // the bitwise or of the units
	generators []generator
}

type generator struct {
	clifford.Pauli
	probe []clifford.Chunk // anticommutes with this generator and no later one
	terms []uint64         // the set of terms of which it is a factor
}

// add adds units·p to a polynomial that will have so many terms.
func (g *polynomial) add(p *clifford.Pauli, units, terms int) {
	var rest clifford.Pauli
	g.frame.Multiply(&rest, p)
	word, bit := len(g.units)/64, uint64(1)<<(len(g.units)%64)
	g.Add(4 * len(g.generators))
	for i := range g.generators {
		if b := &g.generators[i]; !clifford.Commute(rest.Chunks, b.probe) {
			g.frame.Multiply(&rest, &b.Pauli)
			b.terms[word] |= bit
		}
	}
	if len(rest.Chunks) > 0 {
		b := generator{rest, clifford.Probe(rest.Chunks), make([]uint64, (terms+63)/64)}
		b.terms[word] = bit
		g.generators = append(g.generators, b)
	} else if rest.Negative() {
		units = -units
	}
	g.units, g.common = append(g.units, units), g.common|units
}

// exponential reports whether e^(iG) is i^quarters times a Pauli operator p.
//
// With each generator as (-1)^x, G is a polynomial in the bits x. Its coefficient
// for a set of d bits is (-2)^d times the sum of the terms that have all of them.
// The constant must be a multiple of π/2, the linear ones of π, the others of 2π.
func (g *polynomial) exponential() (quarters int, p clifford.Pauli, ok bool) {
	total := 0
	for _, n := range g.units {
		total += n
	}
	if total%unitsPerQuarter != 0 {
		return 0, p, false
	}
	for i := range g.generators {
		b := &g.generators[i]
		sum := g.sum(b.terms)
		if sum%unitsPerQuarter != 0 || !g.vanishes(b.terms, g.generators[:i], unitsPerQuarter) {
			return 0, p, false
		}
		if sum/unitsPerQuarter%2 != 0 {
			g.frame.Multiply(&p, &b.Pauli)
		}
	}
	return total / unitsPerQuarter, p, true
}

// vanishes reports whether, among some terms, those with any one more generator
// sum to a multiple of modulus, those with any two to a multiple of half that, and so on.
func (g *polynomial) vanishes(terms []uint64, more []generator, modulus int) bool {
	if g.common%modulus == 0 {
		return true
	}
	fewer := make([]uint64, len(terms))
	for i := range more {
		var union uint64
		for w := range terms {
			fewer[w] = terms[w] & more[i].terms[w]
			union |= fewer[w]
		}
		if g.Spend(4*len(terms)) != nil {
			return false
		}
		if union != 0 && (g.sum(fewer)%modulus != 0 || !g.vanishes(fewer, more[:i], modulus/2)) {
			return false
		}
	}
	return true
}

func (g *polynomial) sum(terms []uint64) (units int) {
	for w, rest := range terms {
		g.Add(bits.OnesCount64(rest))
		for ; rest != 0; rest &= rest - 1 {
			units += g.units[64*w+bits.TrailingZeros64(rest)]
		}
	}
	return units
}
