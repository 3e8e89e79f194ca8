package qasm

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// layout is a comment `// i 0 2 1` or `// o 0 2`.
type layout struct {
	at      source.Pos
	numbers string
}

// noteLayout keeps the comment at that offset if it is a layout: a line of its own, of i or o and numbers.
func (r *reader) noteLayout(offset int, comment string) {
	comment = strings.TrimFunc(comment, source.IsSpace)
	if len(comment) < 3 || comment[0] != 'i' && comment[0] != 'o' || r.file != r.main {
		return
	}
	numbers := strings.TrimLeftFunc(comment[1:], source.IsSpace)
	before := strings.TrimRightFunc(r.text[:offset], func(c rune) bool { return c != '\n' && source.IsSpace(c) })
	if len(numbers) == len(comment)-1 || before != "" && before[len(before)-1] != '\n' ||
		strings.ContainsFunc(numbers, func(c rune) bool { return (c < '0' || c > '9') && !source.IsSpace(c) }) {
		return
	}
	known, at := &r.layouts[strings.IndexByte("io", comment[0])], r.file.Pos(offset)
	if known.at == 0 {
		*known = layout{at, numbers}
	} else if known.numbers != numbers {
		r.job.FailAt(at, "this layout comment contradicts an earlier one")
	}
}

func (r *reader) applyLayout() {
	c := &r.out.Circuit
	c.LayoutIn, c.LayoutOut = r.layoutWires(r.layouts[0]), r.layoutWires(r.layouts[1])
	if c.LayoutOut != nil {
		c.Garbage = r.out.Others(c.LayoutOut)
	}
}

func (r *reader) layoutWires(l layout) []int {
	if l.at == 0 {
		return nil
	}
	r.job.At = l.at
	var wires []int
	seen := make([]bool, r.out.Circuit.Qubits)
	for field := range strings.FieldsFuncSeq(l.numbers, source.IsSpace) {
		wire, err := strconv.Atoi(field)
		if err != nil || wire >= len(seen) {
			r.job.Fail(fmt.Sprintf("the layout comment names wire %s, but the circuit has %s",
				source.Quote(field), source.Count(len(seen), "qubit")))
		}
		if seen[wire] {
			r.job.Fail(fmt.Sprintf("the layout comment names wire %d twice", wire))
		}
		r.job.Charge(8)
		seen[wire], wires = true, append(wires, wire)
	}
	return wires
}
