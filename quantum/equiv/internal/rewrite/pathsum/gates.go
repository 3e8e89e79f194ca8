package pathsum

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// parity is what a wire holds: an exclusive or of variables, ascending, negated if flipped.
type parity struct {
	vars    []Var
	flipped bool
}

const (
	// longParity is the most variables on a wire. It keeps the cost of a gate bounded.
	longParity = 48
	// termsPerGate is the most terms that one gate may unfold into.
	termsPerGate = 64
)

// sweep takes a circuit into a sum. Only parities go on the wires. Any product
// gets a variable of its own, so the sum grows by a few terms for each gate,
// and the rules later choose which products to multiply out.
type sweep struct {
	*Sum
	wires     []parity
	conjugate bool
	// names holds the variables that stand for parities, by their hashes.
	names   map[uint64]namedParity
	halves  map[circuit.Angle]angle
	factors []parity
	buffer  []Var
	terms   boolean
}

type namedParity struct {
	parity
	name Var
}

// Amplitude multiplies the sum by ⟨out|U|in⟩, or by its conjugate. U is the
// product of the gates, which all have matrices. in and out give each wire a variable, or [Zero].
func (s *Sum) Amplitude(gates []circuit.Gate, in, out []Var, conjugate bool) {
	w := sweep{Sum: s, wires: make([]parity, len(in)), conjugate: conjugate, names: map[uint64]namedParity{}, halves: map[circuit.Angle]angle{}}
	s.phase.reserve(min(2*len(gates), int(cmp.Or(s.maxMemory, 1<<30)/256)))
	for wire, v := range in {
		if v != Zero {
			w.wires[wire].vars = []Var{v}
		}
	}
	for i := range gates {
		if s.meter.Spend(termCost) != nil {
			return
		}
		w.apply(&gates[i])
	}
	for wire, v := range out {
		w.equate(w.wires[wire], v)
	}
}

func (w *sweep) apply(g *circuit.Gate) {
	target, quarter := g.Target, angle{ticks: quarterTurn}
	w.factors = w.factors[:0]
	for _, c := range g.Controls {
		p := w.wires[c.Qubit]
		if p.flipped = p.flipped != c.Negative; len(p.vars) > 0 {
			w.factors = append(w.factors, p)
		} else if !p.flipped {
			return
		}
	}
	// Each gate is a diagonal one in some basis, and only that needs the controls.
	switch plain := len(w.factors) == 0; g.Kind {
	case circuit.X:
		w.not(target)
	case circuit.Y:
		w.turn(quarter.neg(), target)
		w.not(target)
		w.turn(quarter, target)
	case circuit.Z:
		w.controlled(pi, target)
	case circuit.Phase:
		w.controlled(newAngle(g.Angle), target)
	case circuit.RZ:
		w.rotate(g.Angle, target)
	case circuit.RX:
		w.hadamard(target)
		w.rotate(g.Angle, target)
		w.hadamard(target)
	case circuit.RY:
		w.aroundY(target, func() { w.rotate(g.Angle, target) })
	case circuit.H:
		if plain {
			w.hadamard(target)
			break
		}
		// H is Z, turned about the Y axis by π/4. The phases of the two turns cancel.
		w.aroundY(target, func() { w.turn(angle{ticks: eighthTurn}.neg(), target) })
		w.controlled(pi, target)
		w.aroundY(target, func() { w.turn(angle{ticks: eighthTurn}, target) })
	case circuit.SX, circuit.SXdg:
		eighth := angle{ticks: eighthTurn}
		if g.Kind == circuit.SXdg {
			quarter, eighth = quarter.neg(), eighth.neg()
		}
		if plain {
			w.turn(quarter.neg(), target)
			w.hadamard(target)
			w.turn(quarter.neg(), target)
			w.product(eighth, nil)
			break
		}
		w.hadamard(target)
		w.controlled(quarter, target)
		w.hadamard(target)
	default:
		w.meter.Fail(errNoMatrix)
	}
}

// aroundY has the diagonal gates of inside act in the eigenbasis of Y.
func (w *sweep) aroundY(target int32, inside func()) {
	w.turn(angle{ticks: quarterTurn}.neg(), target)
	w.hadamard(target)
	inside()
	w.hadamard(target)
	w.turn(angle{ticks: quarterTurn}, target)
}

func (w *sweep) not(target int32) {
	p := &w.wires[target]
	switch len(w.factors) {
	case 0:
		p.flipped = !p.flipped
	case 1:
		w.meter.Add(len(p.vars) + len(w.factors[0].vars))
		w.buffer = appendExclusive(w.buffer[:0], p.vars, w.factors[0].vars)
		p.vars, p.flipped = append(p.vars[:0], w.buffer...), p.flipped != w.factors[0].flipped
		if len(p.vars) > longParity {
			*p = w.name(*p)
		}
	default:
		w.hadamard(target)
		w.controlled(pi, target)
		w.hadamard(target)
	}
}

// appendExclusive appends the variables that are in just one of two lists.
func appendExclusive(buffer, a, b []Var) []Var {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			buffer, a = append(buffer, a[0]), a[1:]
		case a[0] > b[0]:
			buffer, b = append(buffer, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(buffer, a...), b...)
}

func (w *sweep) hadamard(target int32) {
	p, y := &w.wires[target], w.newVariable(summed)
	w.lift(pi, monomial{y}, w.boolean(*p))
	w.commit()
	w.rootTwos--
	p.vars, p.flipped = append(p.vars[:0], y), false
}

// equate multiplies by 1 where a parity equals v, and by 0 elsewhere.
func (w *sweep) equate(p parity, v Var) {
	y := w.newVariable(summed)
	if w.lift(pi, monomial{y}, w.boolean(p)); v != Zero {
		w.lift(pi, monomial{y}, boolean{{v}})
	}
	w.commit()
	w.rootTwos -= 2
}

// name returns one variable that equals a parity.
func (w *sweep) name(p parity) parity {
	key := monomial(p.vars).hash()
	if p.flipped {
		key++
	}
	known, ok := w.names[key]
	if !ok || known.flipped != p.flipped || !slices.Equal(known.vars, p.vars) {
		known = namedParity{parity{slices.Clone(p.vars), p.flipped}, w.newVariable(summed)}
		w.names[key] = known
		w.equate(p, known.name)
	}
	return parity{vars: []Var{known.name}}
}

// boolean returns p as a polynomial, which holds until the next call.
func (w *sweep) boolean(p parity) boolean {
	w.terms = w.terms[:0]
	for i := range p.vars {
		w.terms = append(w.terms, p.vars[i:i+1])
	}
	if p.flipped {
		w.terms = append(w.terms, nil)
	}
	return w.terms
}

// turn is a phase gate that ignores the controls.
func (w *sweep) turn(c angle, target int32) { w.product(c, []parity{w.wires[target]}) }

func (w *sweep) controlled(c angle, target int32) { w.product(c, append(w.factors, w.wires[target])) }

func (w *sweep) rotate(theta circuit.Angle, target int32) {
	half, ok := w.halves[theta]
	if !ok {
		w.meter.Add(restCost)
		half = newAngle(theta.Scale(big.NewRat(-1, 2)))
		w.halves[theta] = half
	}
	w.product(half, w.factors)
	w.controlled(newAngle(theta), target)
}

// product adds c times a product of parities to the phase.
func (w *sweep) product(c angle, factors []parity) {
	if c.isZero() {
		return
	}
	if w.conjugate {
		c = c.neg()
	}
	terms := 1.0
	for i, p := range factors {
		more := liftedTerms(len(p.vars), c.order())
		if p.flipped {
			more++
		}
		// An angle with a rest never runs out, so each further variable doubles its terms.
		if limit := termsPerGate >> (c.order() / 20); terms*more > float64(limit) {
			factors[i], more = w.name(p), 1
		}
		terms *= more
	}
	w.pending.add(nil, c)
	for _, p := range factors {
		w.multiplyPending(p)
	}
	w.commit()
}

// multiplyPending multiplies the pending change by a parity. The products that it has taken in are dead afterwards.
func (w *sweep) multiplyPending(p parity) {
	type product struct {
		monomial
		angle
	}
	var few [8]product
	products := few[:0]
	for i := range w.pending.terms {
		if t := &w.pending.terms[i]; !t.coefficient.isZero() {
			products, t.coefficient = append(products, product{w.pending.monomial(t), t.coefficient}), angle{}
		}
	}
	q := w.boolean(parity{vars: p.vars})
	for _, t := range products {
		if p.flipped {
			w.pending.add(t.monomial, t.angle)
			t.angle = t.neg()
		}
		w.lift(t.angle, t.monomial, q)
	}
}
