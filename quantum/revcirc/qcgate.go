package revcirc

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// readGate returns the block of the line in hand, and leaves its wires in r.qubits.
// A gate is a name, with an angle for a rotation, then perhaps * for its inverse and ^n to repeat it.
func (r qcReader) readGate(within *subcircuit, find func(string) (int32, bool)) *expand.Block {
	head, operands := r.words[0].text, r.words[1:]
	if strings.IndexByte(r.line.text, '(') >= 0 {
		head, operands = r.splitAtParentheses()
	}
	r.readOperands(operands, find)
	if len(r.subcircuits) > 0 {
		name, suffix := cutSuffixes(head)
		if s := r.subcircuits[name]; s != nil {
			return r.suffixed(r.call(s, within), suffix)
		}
	}
	return r.block(head, func() *expand.Block {
		name, suffix := cutSuffixes(head)
		if within != nil && within.name == name {
			r.job.Fail("the subcircuit " + source.Quote(name) + " is defined in terms of itself")
		}
		return r.suffixed(r.qcGate(name), suffix)
	})
}

// splitAtParentheses reads Rz(pi / 4) a, whose angle may have blanks, and name(a b).
func (r qcReader) splitAtParentheses() (head string, operands []word) {
	text := r.line.text
	name, _, _ := strings.Cut(r.words[0].text, "(")
	end := len(name)
	if isRotation(strings.ToLower(name)) && r.subcircuits[name] == nil {
		if end = strings.LastIndexByte(text, ')') + 1; end == 0 {
			r.job.Fail("expected `)` after the angle")
		}
		if more := strings.IndexFunc(text[end:], source.IsSpace); more > 0 && strings.IndexByte("*^", text[end]) >= 0 {
			end += more
		}
	}
	r.words = r.split(r.words[:0], r.unwrapped(r.restFrom(r.line.start+end)))
	return text[:end], r.words
}

func cutSuffixes(head string) (name, suffix string) {
	start := strings.LastIndexByte(head, ')') + 1
	if i := strings.IndexAny(head[start:], "*^"); i >= 0 {
		return head[:start+i], head[start+i:]
	}
	return head, ""
}

func (r qcReader) suffixed(block *expand.Block, suffix string) *expand.Block {
	suffix, inverse := strings.CutPrefix(suffix, "*")
	if inverse {
		block = r.out.Inverse(block)
	}
	if suffix == "" {
		return block
	}
	count, ok := strings.CutPrefix(suffix, "^")
	if !ok || count == "" || strings.Trim(count, "0123456789") != "" {
		r.job.Fail("expected `^` and a whole number, found " + source.Quote(suffix))
	}
	return r.out.Power(block, r.numbers.Literal(count))
}

// call adds the wires that a subcircuit names itself to those that it is given.
func (r qcReader) call(s, within *subcircuit) *expand.Block {
	if len(r.qubits) != s.formals {
		r.job.Fail(fmt.Sprintf("%s takes %s, not %d", source.Quote(s.name), source.Count(s.formals, "wire"), len(r.qubits)))
	}
	if len(r.signs) > 0 {
		r.job.Fail("only a control can be negative")
	}
	r.out.Expect(expand.Cost{Steps: 64 * float64(len(s.captured))})
	for _, wire := range s.captured {
		if within != nil {
			wire = within.capture(wire)
		}
		r.qubits = append(r.qubits, wire)
	}
	if r.out.Repeats(r.qubits) >= 0 {
		r.job.Fail(source.Quote(s.name) + " is given a wire that it also names itself")
	}
	if within != nil {
		within.depth = max(within.depth, s.depth+1)
	}
	return s.block
}

func (r qcReader) qcGate(name string) *expand.Block {
	lower := strings.ToLower(name)
	switch lower {
	case "x", "tof", "not", "cnot", "t" + strconv.Itoa(len(r.qubits)):
		return single(circuit.X)
	case "y":
		return single(circuit.Y)
	case "z", "zd", "cz":
		return single(circuit.Z)
	case "h":
		return single(circuit.H)
	case "swap":
		return single(circuit.Swap)
	case "s", "p":
		return r.phase(2)
	case "t":
		return r.phase(4)
	}
	axis, text, _ := strings.Cut(strings.Join(strings.Fields(lower), ""), "(")
	if text, closed := strings.CutSuffix(text, ")"); closed && isRotation(axis) {
		return r.qcRotation(axis, r.qcAngle(text))
	}
	r.job.Fail("unknown gate " + source.Quote(name))
	return nil
}

func isRotation(name string) bool { return name == "rx" || name == "ry" || name == "rz" }

// qcRotation gives a phase to the state with the eigenvalue -1 of X, Y or Z.
func (r qcReader) qcRotation(axis string, angle number.Value) *expand.Block {
	if axis == "rz" {
		return r.turn(circuit.Phase, angle)
	}
	if len(r.qubits) > 1 {
		r.job.Fail("`Rx` and `Ry` take no controls, since tools differ on their phases")
	}
	kind := circuit.RX
	if axis == "ry" {
		kind = circuit.RY
	}
	half := r.numbers.Apply(number.Divide, angle, number.Int(2))
	wire := []int32{0}
	return r.out.Sequence(1, []expand.Call{{Block: r.turn(kind, angle), Wires: wire}, {Block: r.turn(circuit.GlobalPhase, half), Wires: wire}})
}

// qcAngle evaluates the forms 3pi/2^4, -pi/8, 0.25*pi and 0.3.
func (r qcReader) qcAngle(text string) number.Value {
	n := r.numbers
	top, bottom, divided := strings.Cut(text, "/")
	factor, hasPi := strings.CutSuffix(strings.ReplaceAll(top, "π", "pi"), "pi")
	if hasPi && (factor == "" || factor == "-") {
		factor += "1"
	} else if hasPi {
		factor = strings.TrimSuffix(factor, "*")
	}
	angle := r.signed(factor)
	if hasPi {
		angle = n.Apply(number.Multiply, angle, n.Pi())
	}
	if !divided {
		return angle
	}
	base, exponent, raised := strings.Cut(bottom, "^")
	divisor := n.Literal(base)
	if raised {
		divisor = n.Apply(number.Power, divisor, r.signed(exponent))
	}
	return n.Apply(number.Divide, angle, divisor)
}
