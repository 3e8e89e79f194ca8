package probe

import "github.com/wcflobdd/wcfl/semifield/modular"

// word is exact arithmetic in a one-word prime field, with its loops over arrays
// compiled for that type so that the arithmetic is inlined.
type word struct {
	exact[modular.Value]
	field *modular.Field
}

func (w *word) mix(amps []modular.Value, where subcube, step int, m *matrix[modular.Value]) {
	field, m00, m01, m10, m11 := w.field, m[0][0], m[0][1], m[1][0], m[1][1]
	for i := where.want; i < len(amps); i = where.next(i) {
		a, b := amps[i], amps[i+step]
		amps[i] = field.Add(field.Mul(m00, a), field.Mul(m01, b))
		amps[i+step] = field.Add(field.Mul(m10, a), field.Mul(m11, b))
	}
}

func (w *word) scale(amps []modular.Value, where subcube, factor modular.Value) {
	for i := where.want; i < len(amps); i = where.next(i) {
		amps[i] = w.field.Mul(amps[i], factor)
	}
}
