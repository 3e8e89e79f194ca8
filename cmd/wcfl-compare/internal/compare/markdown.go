package compare

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Markdown returns the table of all rows, the geometric means, and the rows
// that the first command loses.
func (r *Results) Markdown() string {
	var m markdown
	first := escape(r.Commands[0].Name)
	fmt.Fprintf(&m, "Whole processes on %s: median time and peak memory, with a timeout of %s.\n", escape(r.System), duration(r.Timeout))
	fmt.Fprintf(&m, "A ratio is a peer's time over that of %s. Memory marked ≤ is too small to measure more closely.\n", first)
	r.writeRows(&m)
	fmt.Fprintf(&m, "\nGeometric means over the rows that each command decides rightly. Where %s does not, it counts at the timeout.\n", first)
	r.writeMeans(&m, first)
	r.writeLosses(&m, first)
	return m.String()
}

func (r *Results) writeRows(m *markdown) {
	head := []string{"pair"}
	for i, c := range r.Commands {
		head = append(head, escape(c.Name), "MiB")
		if i > 0 {
			head = append(head, "ratio")
		}
	}
	m.head(head...)
	for _, row := range r.Rows {
		line := []string{escape(row.Name)}
		for i, c := range row.Cells {
			line = append(line, r.Describe(c), memory(c))
			if i > 0 {
				line = append(line, r.ratio(c, row.Cells[0]))
			}
		}
		m.row(line...)
	}
}

func (r *Results) writeMeans(m *markdown, first string) {
	m.head("command", "right", "wrong", "fails", "timeouts", "mean", first+" on those rows", "ratio")
	for i, c := range r.Commands {
		s := r.standing(i)
		line := []string{escape(c.Name)}
		for _, outcome := range []Outcome{Right, Wrong, Failed, TimedOut} {
			line = append(line, strconv.Itoa(s.count[outcome]))
		}
		means := make([]string, 3)
		if s.count[Right] > 0 {
			means[0] = duration(s.mean)
			if i > 0 {
				means[1], means[2] = duration(s.firstMean), figure(s.mean/s.firstMean)
			}
		}
		m.row(append(line, means...)...)
	}
}

func (r *Results) writeLosses(m *markdown, first string) {
	lost := false
	for _, row := range r.Rows {
		w := row.winner()
		if w <= 0 {
			continue
		}
		if !lost {
			fmt.Fprintf(m, "\nRows where a peer is right sooner than %s:\n", first)
			m.head("pair", first, "fastest peer", "its time", "ratio")
			lost = true
		}
		ours, best := row.Cells[0], row.Cells[w]
		m.row(escape(row.Name), r.Describe(ours), escape(r.Commands[w].Name), r.Describe(best), r.ratio(best, ours))
	}
	if !lost && len(r.Commands) > 1 {
		fmt.Fprintf(m, "\nOn no row is a peer right sooner than %s.\n", first)
	}
}

// Describe gives a cell's time, or says why it has none that counts.
func (r *Results) Describe(c Cell) string {
	switch c.Outcome {
	case Wrong:
		return "**wrong**"
	case Failed:
		return "fails"
	case TimedOut:
		return "> " + duration(r.Timeout)
	}
	return duration(c.Median())
}

// ratio is the peer's time over ours, or a bound on it where one timed out.
func (r *Results) ratio(peer, ours Cell) string {
	ratio := figure(r.cost(peer) / r.cost(ours))
	switch [2]Outcome{peer.Outcome, ours.Outcome} {
	case [2]Outcome{Right, Right}:
		return ratio
	case [2]Outcome{TimedOut, Right}:
		return "> " + ratio
	case [2]Outcome{Right, TimedOut}:
		return "< " + ratio
	}
	return ""
}

func memory(c Cell) string {
	if c.PeakBytes <= 0 {
		return ""
	}
	mib := float64(c.PeakBytes) / (1 << 20)
	if c.PeakIsBound {
		return "≤ " + figure(math.Ceil(mib))
	}
	return figure(mib)
}

func duration(seconds float64) string {
	if seconds < 1 {
		return figure(seconds*1000) + " ms"
	}
	return figure(seconds) + " s"
}

// figure rounds to three significant digits and writes no exponent.
func figure(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

type markdown struct{ strings.Builder }

func (m *markdown) row(cells ...string) { m.WriteString("| " + strings.Join(cells, " | ") + " |\n") }

func (m *markdown) head(cells ...string) {
	m.WriteString("\n")
	m.row(cells...)
	m.WriteString("| --- |" + strings.Repeat(" ---: |", len(cells)-1) + "\n")
}

// escape keeps a name from being read as markup. An underscore within a word,
// as in adder_8, is none.
func escape(text string) string {
	runes := []rune(text)
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var b strings.Builder
	for i, r := range runes {
		switch {
		case unicode.IsControl(r):
			r = ' '
		case strings.ContainsRune("\\`*[]<>|&~$", r), r == '_' && (!inWord(i-1) || !inWord(i+1)):
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}
