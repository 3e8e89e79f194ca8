package qasm

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Write writes a circuit as OpenQASM 2 if that can express it, and as version 3
// if it has parameters, a global phase, a negative control, or a condition other
// than one register's value. Where qelib1.inc has no name for a controlled gate,
// version 2 gets mcx, or a c for each control as MQT writes it: ccz, ccu1.
//
// Reading the result gives the same circuit, with these exceptions. The qubits
// form one register, and classical registers whose names OpenQASM cannot use are
// renamed. Garbage becomes a `// o` comment, and so a layout too. Lines, warnings
// and whether angles count as rounded are decided afresh from the text.
func Write(w io.Writer, c *circuit.Circuit) error {
	if err := c.Validate(); err != nil {
		return err
	}
	p := &writer{out: bufio.NewWriterSize(w, 1<<16), c: c, angles: map[circuit.Angle]string{}}
	inputs, err := p.nameEverything()
	if err != nil {
		return err
	}
	if len(c.Conditions) > 0 {
		p.measured = make([]int, c.Bits())
	}
	p.version3 = len(inputs) > 0 || !p.fitsVersion2()
	p.writeHeader(inputs)
	for i := range c.Gates {
		if err := p.enterCondition(i); err != nil {
			return err
		}
		if _, err := p.out.Write(p.appendGate(p.out.AvailableBuffer(), &c.Gates[i])); err != nil {
			return err
		}
		p.noteMeasurement(i)
	}
	p.closeBlocks(0)
	return p.out.Flush()
}

// writer leaves errors to its bufio.Writer, which keeps the first.
type writer struct {
	out      *bufio.Writer
	c        *circuit.Circuit
	version3 bool
	angles   map[circuit.Angle]string

	qubits    string
	registers []string
	starts    []int32 // the first bit of each register
	// open lists the conditions whose blocks are open, outermost first.
	open   []int32
	inElse []bool
	// measured holds, for each bit, one more than the index of the last gate that wrote it.
	measured []int
	// prefixes holds what version 2 writes before a gate, for each condition.
	prefixes []string
}

func (p *writer) fitsVersion2() bool {
	for i := range p.c.Gates {
		g := &p.c.Gates[i]
		if g.Kind == circuit.GlobalPhase || hasNegative(g.Controls) {
			return false
		}
	}
	return p.conditionsFitVersion2()
}

func (p *writer) writeHeader(inputs []string) {
	c := p.c
	layoutOut := c.LayoutOut
	if layoutOut == nil && len(c.Garbage) > 0 {
		for wire := range c.Qubits {
			if _, garbage := slices.BinarySearch(c.Garbage, wire); !garbage {
				layoutOut = append(layoutOut, wire)
			}
		}
	}
	p.writeLayout("// i", c.LayoutIn)
	p.writeLayout("// o", layoutOut)
	header, qubits, bits := "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n", "qreg %s[%d];\n", "creg %s[%d];\n"
	if p.version3 {
		header, qubits, bits = "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n", "qubit[%[2]d] %[1]s;\n", "bit[%[2]d] %[1]s;\n"
	}
	p.put(header, strings.Join(inputs, ""))
	if c.Qubits > 0 {
		p.put(fmt.Sprintf(qubits, p.qubits, c.Qubits))
	}
	for i, r := range c.Registers {
		p.put(fmt.Sprintf(bits, p.registers[i], r.Bits))
	}
	for _, wire := range c.Ancillas {
		p.put("reset ", p.qubits, "[", strconv.Itoa(wire), "];\n")
	}
}

func (p *writer) put(pieces ...string) {
	for _, piece := range pieces {
		_, _ = p.out.WriteString(piece)
	}
}

func (p *writer) writeLayout(start string, wires []int) {
	if len(wires) == 0 {
		return
	}
	p.put(start)
	for _, wire := range wires {
		p.put(" ", strconv.Itoa(wire))
	}
	p.put("\n")
}

func hasNegative(controls []circuit.Control) bool {
	return slices.ContainsFunc(controls, func(c circuit.Control) bool { return c.Negative })
}

// appendName writes a gate's name with its controls: by modifiers in version 3
// unless stdgates.inc has a name, and by a c for each in version 2.
func (p *writer) appendName(line []byte, g *circuit.Gate) []byte {
	controls := len(g.Controls)
	standard := controls == 1 && g.Kind != circuit.SX && g.Kind != circuit.SXdg || controls == 2 && g.Kind == circuit.X
	switch {
	case p.version3 && (!standard || hasNegative(g.Controls)):
		line = appendModifiers(line, g.Controls)
	case g.Kind == circuit.X && controls > 2:
		return append(line, [...]string{"c3x", "c4x", "mcx"}[min(controls, 5)-3]...)
	case g.Kind == circuit.SX && controls == 3:
		return append(line, "c3sqrtx"...)
	default:
		for range controls {
			line = append(line, 'c')
		}
	}
	return append(line, p.baseName(g)...)
}

func (p *writer) baseName(g *circuit.Gate) string {
	switch {
	case g.Kind == circuit.SXdg && p.version3:
		return "inv @ sx"
	case g.Kind == circuit.Phase && !p.version3:
		return "u1"
	default:
		return g.Kind.String()
	}
}

func (p *writer) appendGate(line []byte, g *circuit.Gate) []byte {
	if g.Kind == circuit.Measure {
		if p.version3 {
			line = appendElement(append(p.appendBit(line, g.Other), " = measure "...), p.qubits, g.Target)
		} else {
			line = p.appendBit(append(appendElement(append(line, "measure "...), p.qubits, g.Target), " -> "...), g.Other)
		}
		return append(line, ";\n"...)
	}
	line = p.appendHead(line, g)
	var room [4]int32
	for i, qubit := range g.AppendQubits(room[:0]) {
		line = appendElement(append(line, " ,"[min(i, 1)]), p.qubits, qubit)
	}
	return append(line, ";\n"...)
}

func (p *writer) appendHead(line []byte, g *circuit.Gate) []byte {
	if !g.Kind.HasAngle() {
		return p.appendName(line, g)
	}
	angle := p.angle(g.Angle)
	if g.Kind == circuit.Phase && len(g.Controls) == 0 {
		switch angle {
		case "pi/2":
			return append(line, "s"...)
		case "-pi/2":
			return append(line, "sdg"...)
		case "pi/4":
			return append(line, "t"...)
		case "-pi/4":
			return append(line, "tdg"...)
		}
	}
	return append(append(append(p.appendName(line, g), '('), angle...), ')')
}

// appendModifiers writes a modifier for each run of controls of one sign.
func appendModifiers(line []byte, controls []circuit.Control) []byte {
	for len(controls) > 0 {
		run := 1
		for run < len(controls) && controls[run].Negative == controls[0].Negative {
			run++
		}
		if controls[0].Negative {
			line = append(line, "neg"...)
		}
		if line = append(line, "ctrl"...); run > 1 {
			line = append(strconv.AppendInt(append(line, '('), int64(run), 10), ')')
		}
		line, controls = append(line, " @ "...), controls[run:]
	}
	return line
}

func (p *writer) angle(a circuit.Angle) string {
	text, ok := p.angles[a]
	if !ok {
		if text = a.String(); p.version3 {
			text = strings.ReplaceAll(strings.ReplaceAll(text, "^", "**"), "ln(", "log(")
		}
		const mostAngles = 1 << 16
		if len(p.angles) == mostAngles {
			clear(p.angles)
		}
		p.angles[a] = text
	}
	return text
}

func appendElement(line []byte, register string, index int32) []byte {
	return append(strconv.AppendInt(append(append(line, register...), '['), int64(index), 10), ']')
}

func (p *writer) appendBit(line []byte, bit int32) []byte {
	register := p.registerOf(bit)
	return appendElement(line, p.registers[register], bit-p.starts[register])
}

func (p *writer) registerOf(bit int32) int {
	after, _ := slices.BinarySearch(p.starts, bit+1)
	return after - 1
}
