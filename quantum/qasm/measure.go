package qasm

import (
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// measurement is the qubits and then the bits.
type measurement [2]operand

// parseMeasure parses a measurement into bits that came before it, or else into those after its arrow.
func (r *reader) parseMeasure(bits *operand) statement {
	r.requireOutsideGate()
	at := r.here()
	r.next()
	m := &measurement{r.parseOperand(qubitSymbol)}
	switch {
	case bits != nil:
		m[1] = *bits
	case r.token.text == ";":
		r.job.FailAt(at, "a measurement into no classical bit is not supported")
	default:
		r.expect("->")
		m[1] = r.parseOperand(bitSymbol)
	}
	r.expect(";")
	return m
}

func (r *reader) requireOutsideGate() {
	if r.defining != nil {
		r.failHere(r.found() + " cannot be in a gate's definition")
	}
}

func (m *measurement) resolve(r *reader) (qubits, bits view) {
	at := r.job.At
	qubits, bits = r.resolve(&m[0]), r.resolve(&m[1])
	if r.job.At = at; qubits.length != bits.length {
		r.job.Fail(source.Count(int(qubits.length), "qubit") + " cannot be measured into " + source.Count(int(bits.length), "bit"))
	}
	return qubits, bits
}

func (m *measurement) cost(r *reader) expand.Cost {
	qubits, _ := m.resolve(r)
	return listCost(m[:]).Plus(expand.Cost{Gates: 1}, float64(qubits.length))
}

func (m *measurement) run(r *reader) {
	qubits, bits := m.resolve(r)
	for i := range qubits.length {
		r.measureInto(qubits.at(i), bits.at(i))
	}
}

type reset [1]operand

func (r *reader) parseReset() statement {
	r.requireOutsideGate()
	r.next()
	s := &reset{r.parseOperand(qubitSymbol)}
	r.expect(";")
	return s
}

func (s *reset) cost(r *reader) expand.Cost {
	return listCost(s[:]).Plus(expand.Cost{Gates: 1}, float64(r.resolve(&s[0]).length))
}

func (s *reset) run(r *reader) {
	at := r.job.At
	qubits := r.resolve(&s[0])
	r.job.At = at
	for i := range qubits.length {
		r.out.Reset(qubits.at(i))
	}
}
