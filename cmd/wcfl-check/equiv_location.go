package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// A location is cut to a screen: so many lines from each end of each list, and so many characters of each.
const shownAtEachEnd, shownColumns = 5, 100

// writeLocation shows the lines of both files that found no partner, as a diff would.
func writeLocation(w io.Writer, l *equiv.Location, files circuitFiles) {
	if l == nil {
		fmt.Fprintln(w, "location: nothing narrows it down")
		return
	}
	qubits := make([]string, 0, 2*shownAtEachEnd+1)
	for _, q := range ends(l.Qubits) {
		qubits = append(qubits, orEllipsis(q))
	}
	fmt.Fprintf(w, "location: %s %s\n", map[bool]string{true: "qubit", false: "qubits"}[len(qubits) == 1], strings.Join(qubits, ", "))
	for side, all := range [2][]int{l.First, l.Second} {
		sign, lines := "-+"[side:side+1], ends(all)
		fmt.Fprintf(w, "  %s %s\n", strings.Repeat(sign, 3), files.paths[side])
		texts := files.lineTexts(side, lines)
		for _, line := range lines {
			fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf("  %s %6s  %s", sign, orEllipsis(line), texts[line]), " "))
		}
	}
}

// ends returns the first and the last few of some numbers, with -1 for those between.
func ends(numbers []int) []int {
	if len(numbers) <= 2*shownAtEachEnd+1 {
		return numbers
	}
	return slices.Concat(numbers[:shownAtEachEnd], []int{-1}, numbers[len(numbers)-shownAtEachEnd:])
}

func orEllipsis(number int) string {
	if number < 0 {
		return "…"
	}
	return strconv.Itoa(number)
}

// lineTexts returns some lines of a file. Where that cannot be read again, as with
// a pipe, or a line is long, it spells the line's first gate instead.
func (f circuitFiles) lineTexts(side int, lines []int) map[int]string {
	path, c, texts := f.paths[side], f.circuits[side], map[int]string{}
	if len(lines) == 0 {
		return texts
	}
	if text, ok := f.request.text(path); ok {
		readLines(text, lines, texts)
	} else if info, err := os.Stat(path); path != "-" && err == nil && info.Mode().IsRegular() {
		if file, err := os.Open(path); err == nil {
			defer file.Close()
			readLines(transform.NewReader(file, unicode.BOMOverride(transform.Nop)), lines, texts)
		}
	}
	for i, line := range c.Lines {
		if text, read := texts[int(line)]; (!read || strings.ContainsRune(text, 0)) && slices.Contains(lines, int(line)) {
			texts[int(line)] = c.Gates[i].String()
		}
	}
	for line, text := range texts {
		if runes := []rune(text); len(runes) > shownColumns {
			texts[line] = string(runes[:shownColumns]) + "…"
		}
	}
	return texts
}

// readLines keeps the start of each wanted line, whichever way the lines end.
func readLines(r io.Reader, wanted []int, texts map[int]string) {
	in, previous := bufio.NewReader(r), byte(0)
	var text []byte
	for line := 1; line <= wanted[len(wanted)-1]; {
		b, err := in.ReadByte()
		switch {
		case err == nil && b == '\n' && previous == '\r':
		case err != nil || b == '\n' || b == '\r':
			if len(text) > 0 && slices.Contains(wanted, line) {
				texts[line] = strings.TrimSpace(string(text))
			}
			if line, text = line+1, text[:0]; err != nil {
				return
			}
		case len(text) < 8*shownColumns:
			text = append(text, b)
		}
		previous = b
	}
}
