package draw

import (
	"fmt"
	"html"
	"slices"
	"strings"
	"unicode"

	"github.com/emicklei/dot"

	"github.com/wcflobdd/wcfl/core"
)

// A box is a table of two columns. Its cells are the ports where edges end:
//
//	west side, towards callers:  in, out0, out1, …
//	east side, towards callees:  entry, middle0, call0, middle1, call1, …, exit0, exit1, …
func box(heading, fill, rows string) dot.HTML {
	return dot.HTML(fmt.Sprintf(`<table style="rounded" bgcolor="%s" cellborder="0" cellspacing="0" cellpadding="3">`+
		`<tr><td colspan="2">%s</td></tr><hr/>%s</table>`, fill, heading, rows))
}

func cell(port, align, content string) string {
	if port != "" {
		port = fmt.Sprintf(` port="%s"`, port)
	}
	return fmt.Sprintf(`<td%s align="%s" balign="%[2]s">%s</td>`, port, align, content)
}

func row(westPort, west, eastPort, east string) string {
	return "<tr>" + cell(westPort, "left", west) + cell(eastPort, "right", east) + "</tr>"
}

// connectionBox is a grouping above level 0. calls describes its A-connection, then its B-connections.
func connectionBox(name, level, exits int, calls []string) dot.HTML {
	var rows strings.Builder
	rows.WriteString(row("in", "● entry", "entry", calls[0]) + "<hr/>")
	for middle, call := range calls[1:] {
		fmt.Fprintf(&rows, `<tr><td port="middle%d" colspan="2" align="right">middle %d ●</td></tr>`, middle, middle+1)
		fmt.Fprintf(&rows, `<tr><td port="call%d" colspan="2" align="right">%s</td></tr><hr/>`, middle, call)
	}
	for exit := range exits {
		rows.WriteString(row(fmt.Sprintf("out%d", exit), fmt.Sprintf("● exit %d", exit+1), fmt.Sprintf("exit%d", exit), "●"))
	}
	return box(fmt.Sprintf("<b>g%d</b>  level %d", name, level), "#f4f6fa", rows.String())
}

// decisionBox is a grouping at level 0.
func (p *picture[W]) decisionBox(name int, g core.Grouping[W]) dot.HTML {
	left, right := "0-edge × "+p.weight(g.Left), "1-edge × "+p.weight(g.Right)
	kind, exits := "don't care", row("out0", "● exit 1", "", left+"<br/>"+right)
	if g.Exits == 2 {
		kind, exits = "fork", row("out0", "● exit 1", "", left)+row("out1", "● exit 2", "", right)
	}
	return box(fmt.Sprintf("<b>g%d</b>  %s", name, kind), "#fdf8ec", row("in", "● entry", "", " ")+"<hr/>"+exits)
}

// The characters on a line of a weight and of a title.
const weightWidth, titleWidth = 40, 100

func (p *picture[W]) weight(w W) string {
	return `<font color="#7020a0"><b>` + p.text(p.field.Format(w), weightWidth) + "</b></font>"
}

// text makes any string the content of a label, in lines of at most width characters.
func (p *picture[W]) text(s string, width int) string {
	runes := []rune(s)
	if len(runes) > MaxText {
		p.err = fmt.Errorf("%w: a label has %d characters, over the limit of %d", ErrTooLarge, len(runes), MaxText)
		return ""
	}
	if len(runes) == 0 {
		return " " // Graphviz refuses an empty element
	}
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = unicode.ReplacementChar
		}
	}
	// Even in an HTML label Graphviz expands \N and its like, and it copies what looks
	// like an entity into SVG as it stands. A space of no width breaks that up.
	defuse := strings.NewReplacer(`\`, `\\`, "&", "&\u200b")
	var lines []string
	for line := range slices.Chunk(runes, width) {
		lines = append(lines, html.EscapeString(defuse.Replace(string(line))))
	}
	return strings.Join(lines, "<br/>")
}
