package revcirc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

type qcReader struct {
	*reader
	subcircuits map[string]*subcircuit
}

// subcircuit is a named BEGIN … END. Its wires are its formal ones, then those of the file that it names.
type subcircuit struct {
	name     string
	formals  int
	captured []int32
	depth    int
	block    *expand.Block

	// While it is being read: its wires by their names and by the file's numbers, and its gates.
	byName map[string]int32
	byWire map[int32]int32
	calls  []expand.Call
}

func readQC(base *reader) {
	r := qcReader{base, map[string]*subcircuit{}}
	h, more := r.readQCHeader()
	r.applyQCHeader(h)
	sawMain := false
	for ; more; more = r.next() {
		switch {
		case !r.starts("BEGIN"):
			r.job.Fail("expected `BEGIN`, found " + source.Quote(r.words[0].text))
		case len(r.words) > 1:
			r.readSubcircuit()
		case sawMain:
			r.job.Fail("the file has a second main circuit")
		default:
			sawMain = true
			r.readBody(nil)
		}
	}
	if !sawMain {
		r.job.Fail("the file has no main circuit: a `BEGIN` with no name")
	}
}

func (r qcReader) readQCHeader() (h header, more bool) {
	h = header{}
	if more = r.next(); more && strings.HasPrefix(r.line.text, "num bits:") { // T-par prints it
		more = r.next()
	}
	for ; more && r.line.text[0] == '.'; more = r.next() {
		switch keyword := strings.ToLower(r.words[0].text); keyword {
		case ".v", ".i", ".o", ".c":
			r.addTo(h, keyword)
		case ".ol", ".ov": // only labels
		default:
			r.job.Fail(source.Quote(keyword) + " is not supported")
		}
	}
	if h[".v"] == nil {
		r.job.Fail("`.v` is missing")
	}
	return h, more
}

func (r qcReader) applyQCHeader(h header) {
	at := r.job.At
	r.job.At = r.file.Pos(h[".v"][0].start)
	r.declareWires(h[".v"][1:])
	if len(h[".o"]) > 1 {
		r.out.Circuit.Garbage = r.unlisted(h[".o"])
	}
	ancillas, constants := r.unlisted(h[".i"]), h[".c"]
	if len(constants) > 1 && len(constants)-1 != len(ancillas) {
		r.fail(constants[0], fmt.Sprintf("`.c` has %s, for %s that `.i` leaves out",
			source.Count(len(constants)-1, "value"), source.Count(len(ancillas), "wire")))
	}
	for i, wire := range ancillas {
		value := word{text: "0"}
		if len(constants) > 1 {
			value = constants[i+1]
		}
		if value.text != "0" && value.text != "1" {
			r.fail(value, "a constant must be 0 or 1")
		}
		r.startAs(int32(wire), value.text == "1", ".c")
	}
	r.job.At = at
}

// unlisted returns the wires that a header line leaves out, or none if there is no such line.
func (r qcReader) unlisted(line []word) []int {
	if line == nil {
		return nil
	}
	wires := make([]int, 0, len(line))
	for _, name := range line[1:] {
		r.job.Poll()
		wires = append(wires, int(r.wire(name)))
	}
	return r.out.Others(wires)
}

// readSubcircuit reads from BEGIN name(a b), where the parentheses are optional.
func (r qcReader) readSubcircuit() {
	heading, at := r.restFrom(r.words[1].start), r.job.At
	name, formals := heading, word{}
	if end := strings.IndexFunc(heading.text, func(c rune) bool { return c == '(' || source.IsSpace(c) }); end >= 0 {
		name.text, formals = heading.text[:end], r.unwrapped(r.restFrom(heading.start+end))
	}
	if name.text == "" || strings.ContainsAny(name.text, "^*") || r.subcircuits[name.text] != nil {
		r.fail(name, "a subcircuit needs a new name, without `^` or `*`")
	}
	s := &subcircuit{name: name.text, byName: map[string]int32{}, byWire: map[int32]int32{}}
	for _, formal := range r.split(nil, formals) {
		if _, twice := s.byName[formal.text]; twice {
			r.fail(formal, "the wire "+source.Quote(formal.text)+" is declared twice")
		}
		r.job.Poll()
		s.byName[formal.text] = int32(s.formals)
		s.formals++
	}
	r.readBody(s)
	if r.job.At = at; s.depth > expand.MaxDepth {
		r.job.Exceed("the depth of subcircuits", expand.MaxDepth)
	}
	s.block = r.out.Sequence(s.formals+len(s.captured), s.calls)
	r.job.Charge(s.block.Bytes())
	s.byName, s.byWire, s.calls = nil, nil, nil
	r.subcircuits[s.name] = s
}

// restFrom returns the line in hand from an offset of the file.
func (r qcReader) restFrom(start int) word { return word{r.line.text[start-r.line.start:], start} }

// unwrapped drops the parentheses around a list of wires.
func (r qcReader) unwrapped(list word) word {
	inside, wrapped := strings.CutPrefix(strings.TrimLeftFunc(list.text, source.IsSpace), "(")
	if !wrapped {
		return list
	}
	if !strings.HasSuffix(inside, ")") {
		r.fail(list, "expected `)` at the end of the line")
	}
	return word{inside[:len(inside)-1], list.start + len(list.text) - len(inside)}
}

// readBody reads up to END, into a subcircuit or, if that is nil, into the circuit.
func (r qcReader) readBody(into *subcircuit) {
	find := r.findWire
	if into != nil {
		find = func(name string) (int32, bool) {
			if formal, ok := into.byName[name]; ok {
				return formal, true
			}
			wire, ok := r.wires[name]
			if ok {
				wire = into.capture(wire)
			}
			return wire, ok
		}
	}
	for r.next() {
		if r.starts("END") {
			if len(r.words) > 2 || len(r.words) == 2 && (into == nil || r.words[1].text != into.name) {
				r.fail(r.words[1], "this `END` does not match its `BEGIN`")
			}
			return
		}
		block := r.readGate(into, find)
		if into == nil {
			r.place(block, r.qubits)
			continue
		}
		r.job.Charge(64 + 4*int64(len(r.qubits)))
		into.calls = append(into.calls, expand.Call{Block: block, Wires: slices.Clone(r.qubits)})
	}
	r.job.Fail("the file ends without `END`")
}

// capture returns the subcircuit's own number for a wire of the file.
func (s *subcircuit) capture(wire int32) int32 {
	own, ok := s.byWire[wire]
	if !ok {
		own = int32(s.formals + len(s.captured))
		s.byWire[wire], s.captured = own, append(s.captured, wire)
	}
	return own
}
