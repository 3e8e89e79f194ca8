package qasm

import (
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/number"
)

// readPlainAngles reads a head such as rz(-0.31) straight from the bytes: a built-in gate that has
// come before, with a signed literal for each parameter. In an exporter's file most such heads
// are new, so a syntax tree and a binding for each would never be used again.
// It returns nil for any other head.
func (r *reader) readPlainAngles(start, end int) *head {
	text := r.text[:end]
	i := skipName(text, start)
	if i == end || text[i] != '(' {
		return nil
	}
	g := r.builtins[text[start:i]]
	if g == nil || g.empty || g.anyControls || g.halfTurns || r.gates[g.name] != nil {
		return nil
	}
	var literals [4]struct {
		start, end int
		negative   bool
	}
	for k := range g.parameters {
		l := &literals[k]
		if i = skipSpaces(text, i+1); i < end && text[i] == '-' {
			l.negative = true
			i++
		}
		if i == end || !isDigit(text[i]) {
			return nil
		}
		l.start, l.end = i, i+numberLength(text[i:])
		if i = skipSpaces(text, l.end); k+1 < g.parameters && !strings.HasPrefix(text[i:], ",") {
			return nil
		}
	}
	if text[i:] != ")" {
		return nil
	}

	var readings [4]number.Reading
	for k, l := range literals[:g.parameters] {
		r.job.At = r.file.Pos(l.start)
		value := r.numbers.Literal(text[l.start:l.end])
		if l.negative {
			value = r.numbers.Call(number.Negate, value)
		}
		readings[k] = r.numbers.Angle(value.Real())
	}
	r.job.At = r.file.Pos(start)
	block := r.lower(g, readings[:g.parameters])
	block = r.out.Controlled(block, make([]bool, g.controls))
	r.trimCaches()
	r.hold(block.Bytes())
	return r.addHead(text[start:], &head{block: block})
}
