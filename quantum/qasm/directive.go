package qasm

import (
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// Pragmas, annotations, boxes and durations tell a compiler how or when to run
// the gates. They are passed over, except where they may change the state.

// restOfLine returns the text after the token, and moves to the next line.
func (r *reader) restOfLine() string {
	start := r.token.start + len(r.token.text)
	line, _, _ := strings.Cut(r.text[start:], "\n")
	if r.job.Poll(); strings.Contains(line, ";") {
		r.out.Warn(r.here(), "a pragma or an annotation takes the rest of its line, so any statement there is not read")
	}
	r.previousEnd = start + len(line)
	r.scanFrom(r.previousEnd)
	return line
}

// firstWords returns the first three words of a line, with empty ones for those that it lacks.
func firstWords(line string) (words [3]string) {
	i := 0
	for word := range strings.FieldsFuncSeq(line, func(c rune) bool { return c == '(' || source.IsSpace(c) }) {
		if words[i], i = word, i+1; i == len(words) {
			break
		}
	}
	return words
}

func mayChangeState(words [3]string) bool {
	text := strings.ToLower(strings.Join(words[:], " "))
	return strings.Contains(text, "noise") || strings.Contains(text, "unitary") || strings.Contains(text, "kraus")
}

func (r *reader) skipPragma() {
	at := r.here()
	if r.token.text == "#" {
		if !strings.HasPrefix(r.text[r.token.start:], "#pragma") {
			r.failHere("`#` does not start a comment in OpenQASM; `//` does")
		}
		r.next()
	}
	words := firstWords(r.restOfLine())
	name := source.Quote(strings.TrimSpace("#pragma " + words[0] + " " + words[1]))
	switch {
	case words[0] == "braket" && (words[1] == "verbatim" || words[1] == "result"):
		r.dialects |= braket
	case words[0] == "braket", mayChangeState(words):
		r.job.FailAt(at, name+" is not supported: it changes the state, so it cannot be skipped")
	default:
		r.out.Warn(at, name+" is not known, and is taken to have no effect")
	}
}

// skipDirectives passes over the pragmas and annotations before a statement, which may be the whole body of an `if`.
func (r *reader) skipDirectives() {
	for {
		switch text := r.token.text; {
		case text == "#", text == "pragma" && r.gates[text] == nil && r.symbols[text] == nil:
			r.skipPragma()
		case text == "@" && nameLength(r.text[r.token.start+1:]) > 0:
			at := r.here()
			if name := firstWords(r.restOfLine())[0]; mayChangeState([3]string{name}) {
				r.job.FailAt(at, source.Quote("@"+name)+" is not supported: it may change the state, so it cannot be skipped")
			}
		default:
			return
		}
	}
}

func (r *reader) parseBox() statement {
	r.sawVersion3()
	if r.next(); r.token.text == "[" {
		r.skipDuration()
	}
	if r.token.text != "{" {
		r.unexpected("`{`")
	}
	return r.parseBareBlock()
}

// parseDuration declares a duration or a stretch, whose value nothing needs.
func (r *reader) parseDuration() statement {
	r.next()
	name, at := r.expectName("a name")
	if r.accept("=") {
		r.skipTo(";")
	}
	r.expect(";")
	r.declare(name, at, &symbol{kind: durationSymbol})
	return nil
}

// skipDuration passes over one in square brackets.
func (r *reader) skipDuration() {
	r.expect("[")
	r.skipTo("]")
	r.expect("]")
}

// skipTo passes over the expression of a duration, up to one of the given characters outside all brackets.
// Two operands in a row show a missing semicolon, which must not swallow the next gate.
func (r *reader) skipTo(ends string) {
	afterOperand := false
	for depth := 0; depth > 0 || len(r.token.text) != 1 || !strings.Contains(ends, r.token.text); r.next() {
		text := r.token.text
		isUnit := afterOperand && among(text, "dt ns us µs μs ms s")
		operand := r.token.kind != symbolToken && !isUnit
		if routine := r.subroutines[text]; routine != nil && routine.acts {
			r.failHere("a subroutine that uses qubits cannot be called in a duration")
		}
		if r.token.kind == endToken || depth == 0 && (operand && afterOperand || among(text, "; ) ] }")) {
			r.unexpected("`" + ends[:1] + "`")
		}
		switch text {
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			depth--
		}
		afterOperand = r.token.kind != symbolToken || text == ")"
	}
}
