package sim

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// program is a checked circuit, with what every number system needs to know of it.
type program struct {
	Options
	// roundedPace and exactPace say how soon an array may take over. They are zero if a caller chose the numbers.
	roundedPace, exactPace pace
	circuit                *circuit.Circuit
	gates                  []circuit.Gate // with parameters bound
	needs                  unitary.Needs
	// conditions are indices into the circuit's, in the order in which they are read.
	conditions []int
	// final marks the measurements that can wait for the end, and readouts lists them.
	final    []bool
	readouts []readout
	// blank is the outcome of all zeros, and place is each classical bit's index in it.
	blank []byte
	place []int32
}

// readout copies a qubit to an index in the outcome.
type readout struct{ qubit, place int32 }

// UnboundError says that a circuit has parameters without a value.
type UnboundError struct {
	Names []string
}

func (e *UnboundError) Error() string {
	const shown = 8
	names := strings.Join(e.Names[:min(len(e.Names), shown)], ", ")
	if len(e.Names) > shown {
		names += fmt.Sprintf(" and %d more", len(e.Names)-shown)
	}
	return "a simulation needs a value for every parameter, and there is none for " + names
}

func newProgram(c *circuit.Circuit, options Options) (*program, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if err := options.validate(c.Qubits); err != nil {
		return nil, err
	}
	p := &program{Options: options, circuit: c, gates: c.Gates}
	if err := p.bind(); err != nil {
		return nil, err
	}
	p.needs = unitary.Survey(p.gates)
	var unbound []string
	for _, v := range p.needs.Variables {
		unbound = append(unbound, v.Unit.Parameters()...)
	}
	if slices.Sort(unbound); len(unbound) > 0 {
		return nil, &UnboundError{slices.Compact(unbound)}
	}
	for i := range c.Conditions {
		p.conditions = append(p.conditions, i)
	}
	slices.SortStableFunc(p.conditions, func(a, b int) int { return cmp.Compare(c.Conditions[a].At, c.Conditions[b].At) })
	if slices.ContainsFunc(p.gates, func(g circuit.Gate) bool { return g.Kind == circuit.Measure }) {
		p.layOutRegisters()
		p.findFinal()
	} else {
		p.readEveryQubit()
	}
	return p, nil
}

func isParameter(u circuit.Unit) bool {
	return u.Kind == circuit.ParameterUnit || u.Kind == circuit.PiParameterUnit
}

func (p *program) bind() error {
	if len(p.Parameters) == 0 {
		return nil
	}
	known := map[string]bool{}
	for _, name := range p.circuit.Parameters {
		known[name] = true
	}
	p.gates = slices.Clone(p.gates)
	bound := map[circuit.Angle]circuit.Angle{}
	for i := range p.gates {
		theta := p.gates[i].Angle
		sum, ok := bound[theta]
		if !ok {
			for _, t := range theta.Terms() {
				if isParameter(t.Unit) {
					known[t.Unit.Name] = true
				}
				value, err := p.valueOf(t.Unit)
				if err != nil {
					return err
				}
				sum = sum.Add(value.Scale(t.Coefficient))
			}
			bound[theta] = sum
		}
		p.gates[i].Angle = sum
	}
	for _, name := range slices.Sorted(maps.Keys(p.Parameters)) {
		if !known[name] {
			return fmt.Errorf("the circuit has no parameter %q", name)
		}
	}
	return nil
}

func (p *program) valueOf(u circuit.Unit) (circuit.Angle, error) {
	value, given := p.Parameters[u.Name]
	switch terms := value.Terms(); {
	case !given && isParameter(u):
		return p.valueOfProduct(u)
	case !given || !isParameter(u):
		return circuit.Multiple(ratio(1, 1), u), nil
	case u.Kind == circuit.ParameterUnit || value.IsZero():
		return value, nil
	case len(terms) == 1 && terms[0].Unit.Kind == circuit.RadianUnit:
		return circuit.Pi(1, 1).Scale(terms[0].Coefficient), nil
	default:
		return value, fmt.Errorf("the circuit multiplies %s by π, so its value must be a rational number", u.Name)
	}
}

// valueOfProduct binds those factors of a product of parameters that have values.
func (p *program) valueOfProduct(u circuit.Unit) (circuit.Angle, error) {
	values := map[string]*big.Rat{}
	for _, name := range u.Parameters() {
		value, given := p.Parameters[name]
		switch terms := value.Terms(); {
		case !given:
		case value.IsZero():
			values[name] = new(big.Rat)
		case len(terms) == 1 && terms[0].Unit.Kind == circuit.RadianUnit:
			values[name] = terms[0].Coefficient
		default:
			return value, fmt.Errorf("the circuit has %s in the product %s, so its value must be a rational number", name, u.Name)
		}
	}
	return circuit.Multiple(ratio(1, 1), u).Bind(values), nil
}

func (p *program) layOutRegisters() {
	p.place = make([]int32, p.circuit.Bits())
	bit := len(p.place)
	for _, r := range slices.Backward(p.circuit.Registers) {
		if len(p.blank) > 0 && r.Bits > 0 {
			p.blank = append(p.blank, ' ')
		}
		for range r.Bits {
			bit--
			p.place[bit] = int32(len(p.blank))
			p.blank = append(p.blank, '0')
		}
	}
}

func (p *program) readEveryQubit() {
	n := int32(p.circuit.Qubits)
	p.blank, p.readouts = slices.Repeat([]byte{'0'}, int(n)), make([]readout, n)
	for q := range n {
		p.readouts[q] = readout{q, n - 1 - q}
	}
}

// findFinal marks each measurement whose qubit and bit nothing later uses, other
// than final measurements.
func (p *program) findFinal() {
	// neededUntil is, by bit, the number of gates before its last use.
	neededUntil := make([]int, len(p.place))
	for _, c := range p.circuit.Conditions {
		for _, b := range c.Bits {
			neededUntil[b] = max(neededUntil[b], c.At)
		}
	}
	p.final = make([]bool, len(p.gates))
	touched := make([]bool, p.circuit.Qubits)
	var qubits []int32
	for i := len(p.gates) - 1; i >= 0; i-- {
		g := &p.gates[i]
		if g.Kind == circuit.Measure {
			if g.If == 0 && !touched[g.Target] && neededUntil[g.Other] <= i {
				p.final[i], p.readouts = true, append(p.readouts, readout{g.Target, p.place[g.Other]})
				continue
			}
			neededUntil[g.Other] = max(neededUntil[g.Other], i)
		}
		qubits = g.AppendQubits(qubits[:0])
		for _, q := range qubits {
			touched[q] = true
		}
	}
	slices.Reverse(p.readouts)
}
