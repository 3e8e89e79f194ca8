package main

import (
	"fmt"
	"io"
	"sync"
	"unicode"
	"unicode/utf8"
)

// printableWriter stands before both output streams, so that no file's name or
// text can command the terminal. It spells out each control character but tab and
// newline as \u001b, which inside a JSON string means the character itself, and
// each byte that is not UTF-8 as \x9b.
type printableWriter struct {
	out io.Writer

	lock sync.Mutex
	// partial is the start of a character that the last write cut in two.
	partial []byte
}

func (w *printableWriter) Write(p []byte) (int, error) {
	w.lock.Lock()
	defer w.lock.Unlock()
	text := p
	if len(w.partial) > 0 {
		text, w.partial = append(w.partial, p...), nil
	}
	// All before text[start] is in escaped, which most writes leave empty.
	var escaped []byte
	start := 0
	for i := 0; i < len(text); {
		if c := text[i]; c-' ' < 0x7f-' ' || c == '\n' || c == '\t' {
			i++
			continue
		}
		if !utf8.FullRune(text[i:]) {
			text, w.partial = text[:i], append([]byte(nil), text[i:]...)
			break
		}
		r, size := utf8.DecodeRune(text[i:])
		if r == utf8.RuneError && size == 1 {
			escaped, start = fmt.Appendf(append(escaped, text[start:i]...), `\x%02x`, text[i]), i+size
		} else if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			escaped, start = fmt.Appendf(append(escaped, text[start:i]...), `\u%04x`, r), i+size
		}
		i += size
	}
	if start > 0 {
		text = append(escaped, text[start:]...)
	}
	if _, err := w.out.Write(text); err != nil {
		return 0, err
	}
	return len(p), nil
}
