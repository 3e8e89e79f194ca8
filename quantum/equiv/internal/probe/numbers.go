package probe

import (
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

// numbers is the arithmetic of one run: the loops over arrays, and the
// decisions in which rounding matters.
type numbers[W any] interface {
	// mix applies m to the amplitudes at i and i+step, for each i in where.
	mix(amps []W, where subcube, step int, m *matrix[W])
	scale(amps []W, where subcube, factor W)
	// drop reports whether a may be forgotten, which the caller then does.
	drop(a W) bool
	// dropped ends a series of drops from one vector.
	dropped()
	// parallel reports whether (a, b) and (c, d) may be multiples of one vector.
	parallel(a, b, c, d W) bool
	// factor tries to write (lo, hi) as a wire's state times a rest, which replaces lo.
	factor(lo, hi []W) (factor[W], bool)
	// errorBound bounds the norm of the error after that many gates.
	errorBound(gates int) float64
}

// factor is the state (zero·|0⟩ + one·|1⟩) of a wire, over divisor if divided.
type factor[W any] struct {
	zero, one, divisor W
	divided            bool
}

func numbersOf[W any](field semifield.Field[W]) numbers[W] {
	switch f := any(field).(type) {
	case Complex:
		return any(newRounded(f)).(numbers[W])
	case *modular.Field:
		return any(&word{exact[modular.Value]{Field: f, zero: f.Zero()}, f}).(numbers[W])
	}
	_, sized := field.(semifield.Approximator[W])
	return &exact[W]{Field: field, zero: field.Zero(), divide: sized}
}

// exact is arithmetic that trusts a field's Equal.
type exact[W any] struct {
	semifield.Field[W]
	zero W
	// divide is for values that have a size, which would double its digits at every
	// split if the division were put off, as it is in a finite field.
	divide bool
}

func (e *exact[W]) mix(amps []W, where subcube, step int, m *matrix[W]) {
	f := e.Field
	for i := where.want; i < len(amps); i = where.next(i) {
		a, b := amps[i], amps[i+step]
		amps[i] = f.Add(f.Mul(m[0][0], a), f.Mul(m[0][1], b))
		amps[i+step] = f.Add(f.Mul(m[1][0], a), f.Mul(m[1][1], b))
	}
}

func (e *exact[W]) scale(amps []W, where subcube, factor W) {
	for i := where.want; i < len(amps); i = where.next(i) {
		amps[i] = e.Mul(amps[i], factor)
	}
}

func (e *exact[W]) drop(a W) bool { return e.Equal(a, e.zero) }

func (e *exact[W]) dropped() {}

func (e *exact[W]) parallel(a, b, c, d W) bool { return e.Equal(e.Mul(a, d), e.Mul(b, c)) }

func (e *exact[W]) factor(lo, hi []W) (factor[W], bool) {
	pivot := 0
	for pivot < len(lo)-1 && e.drop(lo[pivot]) && e.drop(hi[pivot]) {
		pivot++
	}
	a, b := lo[pivot], hi[pivot]
	for k := pivot + 1; k < len(lo); k++ {
		if !e.parallel(a, b, lo[k], hi[k]) {
			return factor[W]{}, false
		}
	}
	switch {
	case e.drop(a):
		copy(lo, hi)
		return factor[W]{zero: e.zero, one: e.One()}, true
	case e.drop(b):
		return factor[W]{zero: e.One(), one: e.zero}, true
	case !e.divide:
		return factor[W]{zero: a, one: b, divisor: a, divided: true}, true
	}
	// A quotient that is too large to hold only costs the split.
	var ratio W
	err := semifield.Guard(func() { ratio = e.Mul(b, e.Inv(a)) })
	return factor[W]{zero: e.One(), one: ratio}, err == nil
}

func (e *exact[W]) errorBound(int) float64 { return 0 }
