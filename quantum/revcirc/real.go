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

func readReal(r *reader) {
	r.applyRealHeader(r.readRealHeader())
	for {
		if !r.next() {
			r.job.Fail("the file ends without `.end`")
		}
		if r.starts(".end") {
			break
		}
		name := r.words[0].text
		r.readOperands(r.words[1:], r.findWire)
		r.place(r.block(name, func() *expand.Block { return r.realGate(name) }), r.qubits)
	}
	if len(r.words) > 1 || r.next() {
		r.job.Fail("there is more after `.end`")
	}
}

func (r *reader) readRealHeader() header {
	h := header{}
	for r.next() {
		switch keyword := strings.ToLower(r.words[0].text); keyword {
		case ".begin":
			if len(r.words) > 1 {
				r.fail(r.words[1], "the first gate needs a line of its own")
			}
			return h
		case ".numvars", ".variables", ".constants", ".garbage":
			r.addTo(h, keyword)
		case ".inputs", ".outputs":
			h[keyword], r.words = r.words, nil
		case ".version", ".inputbus", ".outputbus", ".state": // only labels
		case ".define": // how a gate is built, which does not change what it does
			for !r.starts(".enddefine") {
				if !r.next() {
					r.job.Fail("the file ends without `.enddefine`")
				}
			}
		default:
			if keyword[0] == '.' {
				r.job.Fail(source.Quote(keyword) + " is not supported")
			}
			r.job.Fail("expected `.begin`, found " + source.Quote(r.words[0].text))
		}
	}
	r.job.Fail("the file ends without `.begin`")
	return nil
}

func (r *reader) applyRealHeader(h header) {
	names, line := h[".variables"], h[".numvars"]
	count := len(names) - 1
	if line != nil {
		r.job.At = r.file.Pos(line[0].start)
		stated, err := strconv.ParseUint(line[len(line)-1].text, 10, 31)
		if len(line) != 2 || err != nil && stated == 0 {
			r.job.Fail("`.numvars` needs one whole number")
		}
		r.out.Grow(int64(stated))
		count = int(stated)
	}
	if names == nil {
		r.job.Fail("`.variables` is missing")
	}
	if r.job.At = r.file.Pos(names[0].start); count != len(names)-1 {
		r.job.Fail(fmt.Sprintf("`.variables` names %s, but `.numvars` says %d", source.Count(len(names)-1, "wire"), count))
	}
	r.declareWires(names[1:])
	for wire, mark := range r.marks(h[".constants"], "01-") {
		if mark != '-' {
			r.startAs(int32(wire), mark == '1', ".constants")
		}
	}
	for wire, mark := range r.marks(h[".garbage"], "1-") {
		if mark == '1' {
			r.out.Circuit.Garbage = append(r.out.Circuit.Garbage, wire)
		}
	}
	r.warnOfMovedOutputs(h)
}

// warnOfMovedOutputs looks for an output that has the label of an input on another wire.
func (r *reader) warnOfMovedOutputs(h header) {
	inputs, outputs := h[".inputs"], h[".outputs"]
	if inputs == nil {
		inputs = h[".variables"]
	}
	if len(outputs) != len(inputs) {
		return
	}
	const repeated = -1 // as the labels 0 and 1 of constants are
	place := make(map[string]int, len(inputs))
	for i, input := range inputs {
		r.job.Poll()
		label := strings.Trim(input.text, `"`)
		if _, twice := place[label]; twice || label == "0" || label == "1" {
			i = repeated
		}
		place[label] = i
	}
	garbage := r.marks(h[".garbage"], "1-")
	for i, output := range outputs[1:] {
		if from := place[strings.Trim(output.text, `"`)]; from > 0 && from != i+1 && (garbage == nil || garbage[i] != '1') {
			r.out.Warn(r.file.Pos(output.start), "`.outputs` names the input "+source.Quote(output.text)+
				" in another order: it is only a label here, but MQT reads it as a permutation of the wires")
			return
		}
	}
}

// marks returns the character that a header line has for each wire.
func (r *reader) marks(line []word, allowed string) (marks []byte) {
	if line == nil {
		return nil
	}
	for _, w := range line[1:] {
		marks = append(marks, w.text...)
	}
	if len(marks) != len(r.wires) || strings.Trim(string(marks), allowed) != "" {
		r.fail(line[0], fmt.Sprintf("%s needs one of the characters `%s` for each of %s",
			source.Quote(line[0].text), allowed, source.Count(len(r.wires), "wire")))
	}
	return marks
}

// realGate returns the base of a gate such as t3, v+ or rz1:4, whose number counts all its wires.
func (r *reader) realGate(text string) *expand.Block {
	sized, divisor, hasDivisor := strings.Cut(strings.ToLower(text), ":")
	name := strings.TrimRight(sized, "0123456789")
	var block *expand.Block
	if hasDivisor {
		block = r.realRotation(name, divisor)
	} else {
		block = r.realFixed(name)
	}
	if block == nil {
		r.job.Fail("unknown gate " + source.Quote(text))
	}
	if count := sized[len(name):]; count != "" && count != strconv.Itoa(len(r.qubits)) {
		r.job.Fail(source.Quote(text) + " is given " + source.Count(len(r.qubits), "wire"))
	}
	return block
}

func (r *reader) realFixed(name string) *expand.Block {
	switch name {
	case "t", "x":
		return single(circuit.X)
	case "f":
		return single(circuit.Swap)
	case "h":
		return single(circuit.H)
	case "y":
		return single(circuit.Y)
	case "z":
		return single(circuit.Z)
	case "v":
		return single(circuit.SX)
	case "v+":
		return single(circuit.SXdg)
	case "s":
		return r.phase(2)
	case "s+":
		return r.out.Inverse(r.phase(2))
	case "p":
		return r.peres()
	case "pi", "p+":
		return r.out.Inverse(r.peres())
	default:
		return nil
	}
}

// peres is what a Peres gate does to b and c where its control a is 1: it maps a, b, c to a, a⊕b, ab⊕c.
func (r *reader) peres() *expand.Block {
	if len(r.qubits) != 3 {
		r.job.Fail("a Peres gate needs 3 wires")
	}
	return expand.Flat(2,
		circuit.Gate{Kind: circuit.X, Target: 1, Controls: []circuit.Control{{Qubit: 0}}}, circuit.Gate{Kind: circuit.X})
}

// realRotation turns by π/divisor.
func (r *reader) realRotation(name, divisor string) *expand.Block {
	kind, ok := map[string]circuit.Kind{"q": circuit.Phase, "rx": circuit.RX, "ry": circuit.RY, "rz": circuit.RZ}[name]
	if !ok {
		return nil
	}
	return r.turn(kind, r.numbers.Apply(number.Divide, r.numbers.Pi(), r.signed(divisor)))
}
