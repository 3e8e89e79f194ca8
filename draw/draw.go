// Package draw turns a diagram into a picture: DOT text, and from that SVG or PNG
// where Graphviz is installed.
//
// Each grouping is a box, drawn once however often it is called, with the levels
// in columns from the head-grouping on the left to level 0 on the right. A box
// lists its entry, middle and exit vertices from the top down, numbered from 1 as
// in the paper. A solid arrow is a connection, and the dashed arrows of the same
// colour are its return edges. A level-0 box shows the weights of its two edges
// beside the exits that they reach. The free-edge with its factor weight and the
// terminal values are on the far left.
package draw

import (
	"errors"
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// The limits on a picture. Nobody can read one near them, and Graphviz slows down.
const (
	// MaxEdges bounds the connections and return edges together.
	MaxEdges = 2000
	// MaxText bounds the characters of a weight or a title.
	MaxText = 2000
)

// ErrTooLarge says that a picture would pass [MaxEdges] or [MaxText].
var ErrTooLarge = errors.New("too large to draw")

// DOT returns the picture of a diagram, as [core.Manager.Structure] spells it out
// or of any other mock-WCFLOBDD. Weights appear as the field formats them, and the
// title, which may be empty, as it is given: neither is read as markup.
func DOT[W any](field semifield.Field[W], s core.Structure[W], title string) (string, error) {
	if err := check(s); err != nil {
		return "", err
	}
	p := picture[W]{field: field, groupings: s.Groupings, graph: dot.NewGraph(dot.Directed), boxes: make([]dot.Node, len(s.Groupings))}
	p.names, p.colours = map[int]int{}, map[int]int{}
	p.graph.Attrs("rankdir", "LR", "splines", "line", "ranksep", "1.9", "nodesep", "0.35", "pad", "0.2", "fontname", fontName)
	p.graph.NodeInitializer(func(n dot.Node) { n.Attrs("shape", "plain", "fontname", fontName, "fontsize", "12") })
	p.graph.EdgeInitializer(func(e dot.Edge) { e.Attr("arrowsize", "0.7") })
	if title != "" {
		p.graph.Attrs("label", dot.HTML(p.text(title, titleWidth)), "labelloc", "t")
	}
	head := len(s.Groupings) - 1
	if tooLarge := semifield.Guard(func() {
		p.visit(head)
		p.outside(s, p.boxes[head])
	}); tooLarge != nil {
		return "", tooLarge
	}
	if p.err != nil {
		return "", p.err
	}
	return p.graph.String(), nil
}

const fontName = "Helvetica"

type picture[W any] struct {
	field     semifield.Field[W]
	groupings []core.Grouping[W]
	graph     *dot.Graph
	// names numbers the groupings from 1 in the order of their first calls, and is 0 before that.
	names   map[int]int
	boxes   []dot.Node
	colours map[int]int // the calls so far from each level
	err     error
}

// outside draws the free-edge and the value edges.
func (p *picture[W]) outside(s core.Structure[W], head dot.Node) {
	free := p.graph.Node("free").Attr("label", dot.HTML("factor "+p.weight(s.Factor)+" "))
	p.graph.EdgeWithPorts(free, head, "e", "in:w")
	for exit, value := range s.Values {
		terminal := p.graph.Node(fmt.Sprintf("value%d", exit)).Attr("label", dot.HTML("value "+p.weight(value)+" "))
		p.graph.EdgeWithPorts(terminal, head, "e", fmt.Sprintf("out%d:w", exit)).Attr("dir", "back")
	}
}

// visit draws a grouping and all that it calls, unless it is drawn already.
func (p *picture[W]) visit(index int) {
	if p.names[index] != 0 {
		return
	}
	p.names[index] = len(p.names) + 1
	g := p.groupings[index]
	node := p.graph.Node(fmt.Sprintf("g%04d", p.names[index]))
	p.boxes[index] = node
	if g.Level == 0 {
		node.Attr("label", p.decisionBox(p.names[index], g))
		return
	}
	calls := make([]string, 0, 1+len(g.B))
	calls = append(calls, p.call(index, g.A, "A", "entry", "middle"))
	for middle, b := range g.B {
		calls = append(calls, p.call(index, b, "B", fmt.Sprintf("call%d", middle), "exit"))
	}
	node.Attr("label", connectionBox(p.names[index], g.Level, g.Exits, calls))
}

// call draws a connection and its return edges, and returns their description.
// Every edge runs from caller to callee, so that the levels stay in columns.
func (p *picture[W]) call(caller int, c core.Connection, kind, from, returnTo string) string {
	palette := [...]string{"#0072b2", "#d55e00", "#009e73", "#b0508c", "#806000", "#5a3fc0", "#c01030", "#404040"}
	level := p.groupings[caller].Level
	colour := palette[p.colours[level]%len(palette)]
	p.colours[level]++
	p.visit(c.Grouping)
	box, callee := p.boxes[caller], p.boxes[c.Grouping]
	p.graph.EdgeWithPorts(box, callee, from+":e", "in:w").Attrs("color", colour, "penwidth", "1.5")
	tuple := make([]string, len(c.Returns))
	for exit, vertex := range c.Returns {
		p.graph.EdgeWithPorts(box, callee, fmt.Sprintf("%s%d:e", returnTo, vertex), fmt.Sprintf("out%d:w", exit)).
			Attrs("color", colour, "style", "dashed", "dir", "back", "arrowtail", "empty")
		tuple[exit] = fmt.Sprint(vertex + 1)
	}
	return fmt.Sprintf(`<font color="%s">%s: g%d [%s]</font>`, colour, kind, p.names[c.Grouping], strings.Join(tuple, ", "))
}
