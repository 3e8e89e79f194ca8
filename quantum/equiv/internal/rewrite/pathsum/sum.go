// Package pathsum writes amplitudes as sums over paths, and shrinks those by the
// rules of Amy, "Towards large-scale functional verification of universal
// quantum circuits" (2018).
//
// A [Sum] is a function of its free variables x:
//
//	√2^k · Σ_y e^(i·P(x, y))
//
// where P is a polynomial in bits whose coefficients are exact angles. Nothing
// else is needed. That a wire holds Q is Σ_y e^(iπ·y·(wire ⊕ Q))/2, an ancilla
// is the constant 0, a projection fixes a variable, and a discarded wire is one
// variable that an amplitude shares with its conjugate.
//
// Every rule keeps that function exactly, whatever the order in which they are
// applied. Where they stop, a [Solver] finishes the sum with diagrams.
package pathsum

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Var is a Boolean variable of a sum.
type Var int32

// Zero stands for the constant 0 at the end of a wire.
const Zero Var = -1

type role uint8

const (
	free role = iota
	summed
	gone
)

type variable struct {
	// terms lists those that hold the variable, and some dead ones.
	terms []int32
	// count is the number of live ones, and uneven of those whose coefficient is not π.
	count, uneven int32
	// stamp tells a queued move from later ones.
	stamp uint32
	role  role
	dirty bool
}

// Sum is a path sum. Once its meter has an error, it means nothing.
type Sum struct {
	phase     polynomial // without its constant
	constant  series
	rootTwos  int
	isZero    bool
	variables []variable
	// size counts the variables in all live terms, and live those terms.
	size, live int
	paths      int // summed variables

	// settled says that the rules have had their turn, and diagrams can finish.
	settled bool

	meter     *work.Meter
	maxMemory int64
	noRules   bool
	agenda    agenda
	// pending is a change of the phase that is being weighed, or is about to be made.
	pending polynomial
	stack   monomial
}

// termCost is the work of looking a term up.
const termCost = 32

// New returns the sum 1.
func (v *Solver) New() *Sum {
	v.meter.Poll = v.Poll
	return &Sum{meter: &v.meter, maxMemory: v.MaxMemory, noRules: v.NoRules}
}

// Nought returns the sum 0.
func (v *Solver) Nought() *Sum {
	s := v.New()
	s.isZero = true
	return s
}

// Free returns new free variables.
func (s *Sum) Free(count int) []Var {
	vars := make([]Var, count)
	for i := range vars {
		vars[i] = s.newVariable(free)
	}
	return vars
}

func (s *Sum) newVariable(r role) Var {
	s.variables = append(s.variables, variable{})
	v := Var(len(s.variables) - 1)
	if r == summed {
		s.SumOver(v)
	}
	return v
}

// SumOver sums over those of the variables that are still free.
func (s *Sum) SumOver(vars ...Var) {
	for _, v := range vars {
		if v != Zero && s.variables[v].role == free {
			s.variables[v].role = summed
			s.paths++
			s.touch(v)
			// It may be the pivot that a neighbour lacked.
			for _, i := range s.termsOf(v) {
				for _, w := range s.phase.monomial(&s.phase.terms[i]) {
					s.touch(w)
				}
			}
		}
	}
}

// Fix gives a free variable a value.
func (s *Sum) Fix(v Var, value bool) {
	var constant boolean
	if value {
		constant = boolean{nil}
	}
	s.substitute(v, constant, Zero)
	s.commit()
	s.variables[v].role = gone
}

// Scale multiplies the sum by √2^rootTwos·e^(iθ).
func (s *Sum) Scale(rootTwos int, theta circuit.Angle) {
	s.rootTwos += rootTwos
	s.constant.add(newAngle(theta))
}

// Scalar is 0, or √2^RootTwos·e^(i·Phase).
type Scalar struct {
	Zero     bool
	RootTwos int
	Phase    circuit.Angle
}

// Equal reports whether two scalars are the same for all values of the units of their angles.
func (a Scalar) Equal(b Scalar) bool {
	if a.Zero || b.Zero {
		return a.Zero == b.Zero
	}
	return a.RootTwos == b.RootTwos && wholeTurns(a.Phase.Add(b.Phase.Neg()))
}

// Times returns a·b.
func (a Scalar) Times(b Scalar) Scalar {
	return Scalar{a.Zero || b.Zero, a.RootTwos + b.RootTwos, a.Phase.Add(b.Phase)}
}

func wholeTurns(a circuit.Angle) bool { return newAngle(a).isZero() }

// Scalar returns the factor in front of the sum, and whether that is all there is to it.
func (s *Sum) Scalar() (factor Scalar, all bool) {
	return Scalar{s.isZero, s.rootTwos, s.constant.total().exact()}, s.meter.Err() == nil && (s.isZero || s.live == 0 && s.paths == 0)
}

// terms returns the phase without its constant, as gates whose wires are the variables.
func (s *Sum) terms() []circuit.Gate {
	gates, angles := make([]circuit.Gate, 0, s.live), map[angle]circuit.Angle{}
	for i := range s.phase.terms {
		t := &s.phase.terms[i]
		if t.coefficient.isZero() {
			continue
		}
		if _, ok := angles[t.coefficient]; !ok {
			angles[t.coefficient] = t.coefficient.exact()
		}
		m := s.phase.monomial(t)
		g := circuit.Gate{Kind: circuit.Phase, Target: int32(m[0]), Angle: angles[t.coefficient]}
		for _, v := range m[1:] {
			g.Controls = append(g.Controls, circuit.Control{Qubit: int32(v)})
		}
		gates = append(gates, g)
	}
	return gates
}

// DropPhases removes those terms of a variable that hold only free variables, and
// none of an ascending list. That multiplies the sum by a phase which depends on nothing else.
func (s *Sum) DropPhases(of Var, except []Var) {
	keeps := func(v Var) bool {
		_, listed := slices.BinarySearch(except, v)
		return listed || s.variables[v].role != free
	}
	for _, i := range s.termsOf(of) {
		if !slices.ContainsFunc(s.phase.monomial(&s.phase.terms[i]), keeps) {
			s.set(i, angle{})
		}
	}
}

// Tied marks the variables that terms link to some free ones, directly or through
// summed ones. It returns nil if the work has been stopped.
func (s *Sum) Tied(to []Var) []bool {
	tied, next := make([]bool, len(s.variables)), slices.Clone(to)
	for len(next) > 0 {
		v := next[len(next)-1]
		next = next[:len(next)-1]
		for _, i := range s.termsOf(v) {
			for _, w := range s.phase.monomial(&s.phase.terms[i]) {
				if !tied[w] && s.variables[w].role == summed {
					next = append(next, w)
				}
				tied[w] = true
			}
		}
	}
	if s.meter.Err() != nil {
		return nil
	}
	return tied
}

// Clone returns a copy of s with the same variables.
func (v *Solver) Clone(s *Sum) *Sum {
	c := v.New()
	same := c.Free(len(s.variables))
	for i, x := range s.variables {
		if x.role == summed {
			c.SumOver(Var(i))
		}
		c.variables[i].role = x.role
	}
	c.multiply(s, same, false)
	return c
}

// Norm returns the sum of |s|² over all free variables.
func (s *Sum) Norm() *Sum {
	n := &Sum{meter: s.meter, maxMemory: s.maxMemory, noRules: s.noRules}
	var names [2][]Var
	for _, v := range s.variables {
		ket, bra := Zero, Zero
		if v.role != gone {
			ket = n.newVariable(summed)
			bra = ket
		}
		if v.role == summed {
			bra = n.newVariable(summed)
		}
		names[0], names[1] = append(names[0], ket), append(names[1], bra)
	}
	n.multiply(s, names[0], false)
	n.multiply(s, names[1], true)
	return n
}

// multiply takes in the factor and the phase of another sum, under names that keep the order of its variables.
func (s *Sum) multiply(other *Sum, names []Var, conjugate bool) {
	signed := func(a angle) angle {
		if conjugate {
			return a.neg()
		}
		return a
	}
	s.meter.Fail(other.meter.Err())
	s.meter.Add(termCost * len(other.variables))
	s.rootTwos, s.isZero = s.rootTwos+other.rootTwos, s.isZero || other.isZero
	s.constant.add(signed(other.constant.total()))
	var m monomial
	for i := range other.phase.terms {
		if t := &other.phase.terms[i]; !t.coefficient.isZero() {
			m = m[:0]
			for _, v := range other.phase.monomial(t) {
				m = append(m, names[v])
			}
			s.add(m, m.hash(), signed(t.coefficient))
		}
	}
	s.checkMemory()
}

// commit makes the pending change.
func (s *Sum) commit() {
	for i := range s.pending.terms {
		if t := &s.pending.terms[i]; !t.coefficient.isZero() {
			s.add(s.pending.monomial(t), t.hash, t.coefficient)
		}
	}
	s.pending.reset()
	s.checkMemory()
}

func (s *Sum) add(m monomial, hash uint64, c angle) {
	s.meter.Add(termCost + 8*len(m))
	if len(m) == 0 {
		s.constant.add(c)
		return
	}
	if i := s.phase.find(m, hash); i >= 0 {
		s.set(i, s.phase.terms[i].coefficient.add(c))
		return
	}
	i := s.phase.insert(m, hash, c)
	for _, v := range m {
		s.variables[v].terms = append(s.variables[v].terms, i)
	}
	s.tally(m, c, 1)
}

// set changes the coefficient of a live term.
func (s *Sum) set(index int32, c angle) {
	t := &s.phase.terms[index]
	s.tally(s.phase.monomial(t), t.coefficient, -1)
	if t.coefficient = c; !c.isZero() {
		s.tally(s.phase.monomial(t), c, 1)
	}
}

func (s *Sum) tally(m monomial, c angle, sign int32) {
	s.size, s.live = s.size+int(sign)*len(m), s.live+int(sign)
	for _, v := range m {
		if s.variables[v].count += sign; c != pi {
			s.variables[v].uneven += sign
		}
		s.touch(v)
	}
}

// termsOf returns the live terms that hold v.
func (s *Sum) termsOf(v Var) []int32 {
	x := &s.variables[v]
	if s.meter.Add(2 * len(x.terms)); len(x.terms) > int(x.count) {
		x.terms = slices.DeleteFunc(x.terms, func(i int32) bool { return s.phase.terms[i].coefficient.isZero() })
	}
	return x.terms
}

// compact drops the dead terms, once they are most.
func (s *Sum) compact() {
	if len(s.phase.terms) < 4*s.live+len(s.variables)+1<<12 {
		return
	}
	old := s.phase
	s.phase = polynomial{}
	for v := range s.variables {
		s.variables[v].terms = s.variables[v].terms[:0]
	}
	for i := range old.terms {
		if t := &old.terms[i]; !t.coefficient.isZero() {
			index := s.phase.insert(old.monomial(t), t.hash, t.coefficient)
			for _, v := range old.monomial(t) {
				s.variables[v].terms = append(s.variables[v].terms, index)
			}
		}
	}
}

// maxEntries keeps indices within 32 bits.
const maxEntries = 1 << 29

func (s *Sum) checkMemory() {
	// Slices double, and the variables list their terms again.
	bytes := 2*s.phase.bytes() + s.pending.bytes() + 128*int64(len(s.variables))
	if s.maxMemory > 0 && bytes > s.maxMemory || len(s.phase.variables) > maxEntries {
		s.meter.Fail(fmt.Errorf("%w in a path sum", core.ErrMemory))
	}
}
