package revcirc

import (
	"strings"
	"unicode/utf8"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// word is a piece of a line and its offset in the file.
type word struct {
	text  string
	start int
}

// lines splits a file into lines of words. Blanks and commas separate words, and # starts a comment.
type lines struct {
	job    *source.Job
	file   *source.File
	offset int
	// line is the text of the line in hand, from its first word to its last.
	line  word
	words []word
	// number is that of the line in hand, and headerLines those of the header's keywords.
	number      int32
	headerLines map[string]int32
}

// next moves to the next line that has a word, and reports whether there is one.
func (l *lines) next() bool {
	text := l.file.Text
	for l.offset < len(text) {
		l.job.Poll()
		l.number++
		line, _, _ := strings.Cut(text[l.offset:], "\n")
		code, _, _ := strings.Cut(line, "#")
		l.job.At = l.file.Pos(l.offset)
		l.words = l.split(l.words[:0], word{code, l.offset})
		if l.offset += len(line) + 1; len(l.words) > 0 {
			start, last := l.words[0].start, l.words[len(l.words)-1]
			l.line, l.job.At = word{text[start : last.start+len(last.text)], start}, l.file.Pos(start)
			return true
		}
	}
	l.job.At = l.file.Pos(len(strings.TrimRightFunc(text, source.IsSpace)))
	return false
}

// split appends the words of a piece of a line.
func (l *lines) split(words []word, piece word) []word {
	text, start := piece.text, 0
	for i := 0; i <= len(text); {
		size := 1
		if i < len(text) {
			c := rune(text[i])
			if c >= utf8.RuneSelf {
				c, size = utf8.DecodeRuneInString(text[i:])
			}
			if c > ',' && c < utf8.RuneSelf || c != ' ' && c != ',' && !source.IsSpace(c) {
				i += size
				continue
			}
		}
		if start < i {
			if len(words) == cap(words) {
				l.makeRoom(len(words))
			}
			words = append(words, word{text[start:i], piece.start + start})
		}
		i += size
		start = i
	}
	return words
}

func (l *lines) makeRoom(words int) {
	const bytesPerWord = 8 // a slice grows by about a quarter
	if words > circuit.MaxQubits+1 {
		l.job.Exceed("the number of wires on a line", circuit.MaxQubits)
	}
	l.job.Poll()
	l.job.Charge(bytesPerWord * int64(words))
}

func (l *lines) fail(at word, message string) { l.job.FailAt(l.file.Pos(at.start), message) }

// starts reports whether the line begins with a keyword, in either case.
func (l *lines) starts(keyword string) bool {
	return len(l.words[0].text) == len(keyword) && strings.EqualFold(l.words[0].text, keyword)
}

// header keeps the lines before the gates by their lower-case keywords, so that their order does not matter.
type header map[string][]word

func (l *lines) addTo(h header, keyword string) {
	if h[keyword] != nil {
		l.job.Fail(source.Quote(keyword) + " is given twice")
	}
	if l.headerLines == nil {
		l.headerLines = map[string]int32{}
	}
	h[keyword], l.words, l.headerLines[keyword] = l.words, nil, l.number
}
