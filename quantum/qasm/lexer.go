package qasm

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	nameToken
	numberToken
	stringToken   // its text keeps the quotes
	physicalToken // $0
	symbolToken
)

type token struct {
	kind  tokenKind
	text  string
	start int
}

// lexer is a place in a file, with one token of look-ahead.
type lexer struct {
	file  *source.File
	text  string
	token token
	// previousEnd is where the token before this one ended.
	previousEnd int
	tokens      int64
	// syntaxBytes is the memory charged for what has been parsed and is still held.
	syntaxBytes int64
}

func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' }
func isSpace(c byte) bool  { return c == ' ' || c-'\t' < 5 }

func (r *reader) next() {
	r.previousEnd = r.token.start + len(r.token.text)
	r.scanFrom(r.previousEnd)
}

func (r *reader) scanFrom(offset int) {
	const batch, tokenBytes = 256, 64
	if r.tokens++; r.tokens%batch == 0 {
		r.job.Poll()
		r.job.Charge(batch * tokenBytes)
		r.syntaxBytes += batch * tokenBytes
	}
	start := r.skipBlank(offset)
	kind, length := r.scan(start)
	r.token = token{kind, r.text[start : start+length], start}
}

// skipBlank returns the offset of the next token.
func (r *reader) skipBlank(i int) int {
	for i < len(r.text) {
		switch rest := r.text[i:]; {
		case isSpace(rest[0]):
			i++
		case strings.HasPrefix(rest, "//"):
			r.job.Poll()
			comment, _, _ := strings.Cut(rest[2:], "\n")
			r.noteLayout(i, comment)
			i += 2 + len(comment)
		case strings.HasPrefix(rest, "/*"):
			r.job.Poll()
			length := strings.Index(rest[2:], "*/")
			if length < 0 {
				r.job.FailAt(r.file.Pos(i), "this comment is never closed")
			}
			i += length + 4
		case rest[0] < utf8.RuneSelf:
			return i
		default:
			c, size := utf8.DecodeRuneInString(rest)
			if !source.IsSpace(c) {
				return i
			}
			i += size
		}
	}
	return i
}

func (r *reader) scan(start int) (tokenKind, int) {
	rest := r.text[start:]
	if rest == "" {
		return endToken, 0
	}
	switch c := rest[0]; {
	case isDigit(c), c == '.' && len(rest) > 1 && isDigit(rest[1]):
		return numberToken, numberLength(rest)
	case c == '$':
		return physicalToken, 1 + nameLength(rest[1:])
	case c == '"' || c == '\'':
		length := strings.IndexAny(rest[1:], rest[:1]+"\n") + 1
		if length == 0 || rest[length] == '\n' {
			r.job.FailAt(r.file.Pos(start), "this string is never closed")
		}
		return stringToken, length + 1
	}
	if length := nameLength(rest); length > 0 {
		return nameToken, length
	}
	switch rest[:min(2, len(rest))] {
	case "->", "==", "!=", "<=", ">=", "**", "++", "&&", "||", "<<", ">>":
		return symbolToken, 2
	}
	_, size := utf8.DecodeRuneInString(rest)
	return symbolToken, size
}

func nameLength(text string) int {
	for i, c := range text {
		if c < utf8.RuneSelf && !isLetter(byte(c)) && !isDigit(byte(c)) ||
			c >= utf8.RuneSelf && !unicode.In(c, unicode.L, unicode.Nl) {
			return i
		}
	}
	return len(text)
}

// numberLength takes in any letters that follow, so that 2pi is one malformed number.
func numberLength(text string) int {
	hexadecimal := len(text) > 1 && text[1]|0x20 == 'x'
	for i := 1; i < len(text); i++ {
		c := text[i]
		exponentSign := (c == '+' || c == '-') && text[i-1]|0x20 == 'e' && !hexadecimal
		if !isDigit(c) && !isLetter(c) && c != '.' && !exponentSign {
			return i
		}
	}
	return len(text)
}

func (r *reader) here() source.Pos { return r.file.Pos(r.token.start) }

func (r *reader) failHere(message string) { r.job.FailAt(r.here(), message) }

func (r *reader) found() string {
	if r.token.kind == endToken {
		return "the end of the file"
	}
	return source.Quote(r.token.text)
}

func (r *reader) unexpected(wanted string) {
	message := "expected " + wanted + ", found " + r.found()
	if r.token.kind == endToken {
		r.job.FailAt(r.file.Pos(r.previousEnd), message)
	}
	r.failHere(message)
}

func (r *reader) accept(text string) bool {
	if r.token.text != text {
		return false
	}
	r.next()
	return true
}

func (r *reader) expect(text string) {
	switch {
	case r.accept(text):
	case text == ";":
		r.job.FailAt(r.file.Pos(r.previousEnd), "expected `;`, found "+r.found())
	default:
		r.unexpected("`" + text + "`")
	}
}

func (r *reader) expectName(what string) (string, source.Pos) {
	name, at := r.token.text, r.here()
	if r.token.kind != nameToken {
		r.unexpected(what)
	}
	r.next()
	return name, at
}

// parseList calls item for each element of a list that ends before the given token.
func (r *reader) parseList(end string, item func()) {
	for r.token.text != end {
		if item(); !r.accept(",") {
			return
		}
	}
}
