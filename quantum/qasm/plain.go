package qasm

import (
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
)

// Nearly every line of a large file is a gate that has come before, on single
// qubits. This file reads such lines straight from the bytes. It only ever
// declines a line: the parser then reads it, or says what is wrong.

// head is what the text before a gate's operands came to, for each number of operands.
type head struct {
	block *expand.Block
	other *head
}

func (h *head) find(width int) *expand.Block {
	for ; h != nil; h = h.other {
		if h.block.Width == width {
			return h.block
		}
	}
	return nil
}

func (r *reader) rememberHead(s step) {
	c, ok := s.statement.(*call)
	if !ok || c.uses != 0 || c.block == nil {
		return
	}
	if r.heads[c.head].find(c.block.Width) == nil {
		r.addHead(c.head, &head{c.block, r.heads[c.head]})
	}
}

func (r *reader) addHead(text string, h *head) *head {
	if r.heads == nil {
		r.heads = map[string]*head{}
	}
	r.heads[text] = h
	r.hold(64)
	return h
}

// readPlainGates reads as many plain gates as come next.
func (r *reader) readPlainGates() {
	text, start := r.text, r.token.start
	var register *symbol
	var measured [2]*symbol
	for start < len(text) && r.jump == noJump {
		i := headEnd(text, start)
		known := r.heads[text[start:i]]
		if known == nil {
			known = r.readPlainAngles(start, i)
		}
		if known == nil {
			if end := r.readPlainMeasurement(start, i, &measured); end > 0 {
				start = skipSpaces(text, end)
				continue
			}
			break
		}
		qubits := r.qubits[:0]
		for more := true; more; {
			var qubit int32
			if qubit, i, register = r.plainOperand(skipSpaces(text, i), qubitSymbol, register); qubit < 0 {
				break
			}
			qubits, i = append(qubits, qubit), skipSpaces(text, i)
			if more = i < len(text) && text[i] == ','; more {
				i++
			}
		}
		r.qubits = qubits
		if i >= len(text) || text[i] != ';' {
			break
		}
		block := known.find(len(qubits))
		if block == nil || r.out.Repeats(qubits) >= 0 {
			break
		}
		r.job.At = r.file.Pos(start)
		if r.out.Expect(block.Cost); r.surveying {
			r.job.Poll()
		} else {
			r.out.Line = r.lineAt(start)
			r.out.Place(block, qubits)
		}
		start = skipSpaces(text, i+1)
	}
	if start != r.token.start {
		r.scanFrom(start)
	}
}

// readPlainMeasurement reads measure q[0] -> c[0]; given its first word, and returns its end, or else 0.
// It keeps the registers that it last met in last.
func (r *reader) readPlainMeasurement(start, i int, last *[2]*symbol) int {
	text := r.text
	if text[start:i] != "measure" {
		return 0
	}
	var qubit, bit int32
	qubit, i, last[0] = r.plainOperand(skipSpaces(text, i), qubitSymbol, last[0])
	if i = skipSpaces(text, i); !strings.HasPrefix(text[i:], "->") {
		return 0
	}
	bit, i, last[1] = r.plainOperand(skipSpaces(text, i+2), bitSymbol, last[1])
	if !strings.HasPrefix(text[i:], ";") {
		return 0
	}
	r.job.At = r.file.Pos(start)
	if r.out.Expect(expand.Cost{Gates: 1}); r.surveying {
		r.job.Poll()
	} else {
		r.out.Line = r.lineAt(start)
		r.measureInto(qubit, bit)
	}
	return i + 1
}

func skipSpaces(text string, i int) int {
	for i < len(text) && isSpace(text[i]) {
		i++
	}
	return i
}

func skipName(text string, i int) int {
	for i < len(text) && (isLetter(text[i]) || isDigit(text[i])) {
		i++
	}
	return i
}

// headEnd skips names with their parentheses, joined by @.
func headEnd(text string, i int) int {
	for {
		i = skipName(text, i)
		next := skipSpaces(text, i)
		if next < len(text) && text[next] == '(' {
			for i = next + 1; i < len(text) && text[i] != ';' && text[i] != '{'; i++ {
				if text[i] == ')' {
					next = skipSpaces(text, i+1)
					if next < len(text) && (isLetter(text[next]) || text[next] == '$' || text[next] == '@') {
						i++
						break
					}
				}
			}
		}
		if next >= len(text) || text[next] != '@' {
			return i
		}
		i = skipSpaces(text, next+1)
	}
}

// plainOperand reads q[3], q or $3, and returns the wire, its end and its register, which is likely to be the last.
// If it is anything else, the wire is negative and the end is that of the text.
func (r *reader) plainOperand(i int, kind symbolKind, last *symbol) (int32, int, *symbol) {
	text := r.text
	if i < len(text) && text[i] == '$' && kind == qubitSymbol {
		if wire, end := plainNumber(text, i+1); r.out.Circuit.Physical && wire < int64(r.out.Circuit.Qubits) {
			return int32(wire), end, last
		}
	}
	end := skipName(text, i)
	s := last
	if s == nil || s.name != text[i:end] {
		if s = r.symbols[text[i:end]]; s == nil || s.kind != kind {
			return -1, len(text), nil
		}
	}
	if s.view.scalar {
		return s.view.at(0), end, s
	}
	if end < len(text) && text[end] == '[' {
		if index, end := plainNumber(text, end+1); index < s.view.length && end < len(text) && text[end] == ']' {
			return s.view.at(index), end + 1, s
		}
	}
	return -1, len(text), nil
}

// plainNumber reads digits. If there are none, or many, the number is past every register.
func plainNumber(text string, start int) (n int64, end int) {
	for end = start; end < len(text) && isDigit(text[end]); end++ {
		n = 10*n + int64(text[end]-'0')
	}
	if end == start || end-start > 9 {
		return 1 << 62, end
	}
	return n, end
}
