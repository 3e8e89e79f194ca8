package sim

import (
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// local is an immutable 2×2 matrix. The identity is nil. One whose second column
// is zero is a ket: the whole state of a qubit whose variable is still 0.
type local[W any] struct {
	entries [2][2]W
	// nonzero and ones have a bit for each entry that is not zero, or is one.
	nonzero, ones uint8
	serial        uint32
}

func entryBit(row, column int) uint8 { return 1 << (2*row + column) }

const (
	topLeft uint8 = 1 << iota
	topRight
	bottomLeft
	bottomRight
	diagonal     = topLeft | bottomRight
	antidiagonal = topRight | bottomLeft
)

func (l *local[W]) isDiagonal() bool { return l == nil || l.nonzero == diagonal }

func (l *local[W]) isAntidiagonal() bool { return l != nil && l.nonzero == antidiagonal }

func (l *local[W]) isNot() bool { return l.isAntidiagonal() && l.ones == antidiagonal }

// isPhase reports whether l is diag(1, λ) or diag(λ, 1), which treat their target as a control.
func (l *local[W]) isPhase() bool { return l != nil && l.nonzero == diagonal && l.ones != 0 }

func (l *local[W]) isKet() bool { return l != nil && l.nonzero&(topRight|bottomRight) == 0 }

// isIdle reports whether multiplying l in would change nothing.
func (l *local[W]) isIdle() bool { return l == nil || l.nonzero == topLeft && l.ones == topLeft }

// classical returns the value of a ket that is a basis state.
func (l *local[W]) classical() (value, ok bool) {
	if l == nil {
		return false, false
	}
	return l.nonzero == bottomLeft, l.nonzero == topLeft || l.nonzero == bottomLeft
}

// locals makes and multiplies 2×2 matrices. Wide circuits do the same to many
// qubits, so it remembers recent results by the identity of the operands.
type locals[W any] struct {
	field     semifield.Field[W]
	zero, one W
	matrices  *unitary.Gates[W]
	fixed     [1 << 8]*local[W] // by kind
	rotations map[rotation]*local[W]
	products  [recent]outcomeOf[W]
	kicks     [recent]outcomeOf[W]
	serial    uint32
	// not is X, ket0 is |0⟩⟨0|, and bra[b] is |0⟩⟨b|.
	not, ket0 *local[W]
	bra       [2]*local[W]
}

const (
	recent       = 1 << 9
	maxRotations = 1 << 16
)

type rotation struct {
	kind  circuit.Kind
	angle circuit.Angle
}

type outcomeOf[W any] struct {
	a, b, result *local[W]
	ok           bool
}

func slot[W any](table *[recent]outcomeOf[W], a, b *local[W]) *outcomeOf[W] {
	return &table[(a.serial*0x9e3779b1+b.serial)%recent]
}

func (t *locals[W]) prepareLocals(field semifield.Field[W]) {
	o, l := field.Zero(), field.One()
	t.field, t.zero, t.one = field, o, l
	t.matrices, t.rotations = unitary.New(field, unitary.PhaseIn(field)), map[rotation]*local[W]{}
	t.not, t.ket0 = t.make([2][2]W{{o, l}, {l, o}}), t.make([2][2]W{{l, o}, {o, o}})
	t.bra = [2]*local[W]{t.ket0, t.make([2][2]W{{o, l}, {o, o}})}
}

func (t *locals[W]) make(entries [2][2]W) *local[W] {
	l := &local[W]{entries: entries}
	for row := range 2 {
		for column := range 2 {
			t.classify(l, row, column)
		}
	}
	return t.finish(l)
}

func (t *locals[W]) classify(l *local[W], row, column int) {
	if w := l.entries[row][column]; !t.field.Equal(w, t.zero) {
		l.nonzero |= entryBit(row, column)
		if t.field.Equal(w, t.one) {
			l.ones |= entryBit(row, column)
		}
	}
}

func (t *locals[W]) finish(l *local[W]) *local[W] {
	if l.nonzero == diagonal && l.ones == diagonal {
		return nil
	}
	t.serial++
	l.serial = t.serial
	return l
}

func (t *locals[W]) entries(l *local[W]) [2][2]W {
	if l == nil {
		return [2][2]W{{t.one, t.zero}, {t.zero, t.one}}
	}
	return l.entries
}

// of returns the matrix of a gate on one target.
func (t *locals[W]) of(g *circuit.Gate) *local[W] {
	if !g.Kind.HasAngle() {
		if t.fixed[g.Kind] == nil {
			t.fixed[g.Kind] = t.make(must(t.matrices.Matrix(*g)))
		}
		return t.fixed[g.Kind]
	}
	key := rotation{g.Kind, g.Angle}
	l, ok := t.rotations[key]
	if !ok {
		if len(t.rotations) == maxRotations {
			clear(t.rotations)
		}
		l = t.make(must(t.matrices.Matrix(*g)))
		t.rotations[key] = l
	}
	return l
}

// times returns a·b.
func (t *locals[W]) times(a, b *local[W]) *local[W] {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	known := slot(&t.products, a, b)
	if known.a != a || known.b != b {
		product := &local[W]{}
		for row := range 2 {
			for column := range 2 {
				t.multiplyEntry(product, a, b, row, column)
			}
		}
		*known = outcomeOf[W]{a: a, b: b, result: t.finish(product)}
	}
	return known.result
}

func (t *locals[W]) multiplyEntry(product, a, b *local[W], row, column int) {
	sum, terms := t.zero, 0
	for k := range 2 {
		left, right := entryBit(row, k), entryBit(k, column)
		if a.nonzero&left == 0 || b.nonzero&right == 0 {
			continue
		}
		term := b.entries[k][column]
		if b.ones&right != 0 {
			term = a.entries[row][k]
		} else if a.ones&left == 0 {
			term = t.field.Mul(a.entries[row][k], term)
		}
		if terms++; terms > 1 {
			term = t.field.Add(sum, term)
		}
		sum = term
	}
	if product.entries[row][column] = sum; terms > 0 {
		t.classify(product, row, column)
	}
}

// flipped returns X·l·X.
func (t *locals[W]) flipped(l *local[W]) *local[W] { return t.times(t.not, t.times(l, t.not)) }

// kickback returns diag(1, λ) if u·ket = λ·ket. That is all that a controlled u
// does, and it does it to the control.
func (t *locals[W]) kickback(u, ket *local[W]) (phase *local[W], ok bool) {
	known := slot(&t.kicks, u, ket)
	if known.a != u || known.b != ket {
		if lambda, isEigen := t.eigenvalue(u, ket); isEigen {
			phase, ok = t.make([2][2]W{{t.one, t.zero}, {t.zero, lambda}}), true
		}
		*known = outcomeOf[W]{u, ket, phase, ok}
	}
	return known.result, known.ok
}

func (t *locals[W]) eigenvalue(u, ket *local[W]) (lambda W, ok bool) {
	if value, isBasis := ket.classical(); isBasis {
		b := index(value)
		return u.entries[b][b], u.nonzero&entryBit(1-b, b) == 0
	}
	if u.isDiagonal() || ket.nonzero == 0 {
		return lambda, false
	}
	f, before, after := t.field, &ket.entries, &t.times(u, ket).entries
	if !f.Equal(f.Mul(after[0][0], before[1][0]), f.Mul(after[1][0], before[0][0])) {
		return lambda, false
	}
	return f.Mul(after[0][0], f.Inv(before[0][0])), true
}

func index(b bool) int {
	if b {
		return 1
	}
	return 0
}
