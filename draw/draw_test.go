package draw_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"image/png"
	"io"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/draw"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

func fold(t *testing.T, numbers ...uint64) core.Structure[nonneg.Value] {
	t.Helper()
	var values []nonneg.Value
	for _, n := range numbers {
		values = append(values, nonneg.Fraction(n, 1))
	}
	s, err := canon.Fold(nonneg.New(), values)
	require.NoError(t, err)
	return s
}

func paperVector() []uint64 { return []uint64{1, 1, 1, 1, 2, 2, 2, 4, 2, 2, 2, 2, 4, 4, 4, 8} }

// reader evaluates a picture as a person would, by following its arrows.
type reader struct {
	t       *testing.T
	weights map[string][]nonneg.Value
	edges   []edge
}

type edge struct{ from, fromPort, to, toPort, colour string }

func read(t *testing.T, text string) reader {
	r := reader{t: t, weights: map[string][]nonneg.Value{}}
	weight := regexp.MustCompile(`<b>([0-9/]+)</b>`)
	for _, node := range regexp.MustCompile(`(?m)^\s*(n\d+)\[.*`).FindAllStringSubmatch(text, -1) {
		for _, w := range weight.FindAllStringSubmatch(node[0], -1) {
			value, err := nonneg.New().Parse(w[1])
			require.NoError(t, err)
			r.weights[node[1]] = append(r.weights[node[1]], value)
		}
	}
	for _, e := range regexp.MustCompile(`(n\d+):(?:(\w+):)?e->(n\d+):(\w+):w(?:.*color="(#\w+)")?`).FindAllStringSubmatch(text, -1) {
		r.edges = append(r.edges, edge{e[1], e[2], e[3], e[4], e[5]})
	}
	return r
}

// find returns the one edge that fits a pattern, whose empty fields fit anything.
func (r reader) find(pattern edge) edge {
	fits := func(want, got string) bool { return want == "" || want == got }
	var found []edge
	for _, e := range r.edges {
		if fits(pattern.from, e.from) && fits(pattern.fromPort, e.fromPort) && fits(pattern.to, e.to) && fits(pattern.toPort, e.toPort) && fits(pattern.colour, e.colour) {
			found = append(found, e)
		}
	}
	require.Len(r.t, found, 1, "%+v", pattern)
	return found[0]
}

// walk returns the weight of a path through a box, and the port by which it leaves.
func (r reader) walk(box string, bits []int, forks map[string]bool) (nonneg.Value, string) {
	if len(bits) == 1 {
		if forks[box] {
			return r.weights[box][bits[0]], "out" + strconv.Itoa(bits[0])
		}
		return r.weights[box][bits[0]], "out0"
	}
	follow := func(port string, bits []int) (nonneg.Value, string) {
		call := r.find(edge{from: box, fromPort: port})
		weight, out := r.walk(call.to, bits, forks)
		return weight, r.find(edge{from: box, to: call.to, toPort: out, colour: call.colour}).fromPort
	}
	first, middle := follow("entry", bits[:len(bits)/2])
	second, exit := follow(strings.Replace(middle, "middle", "call", 1), bits[len(bits)/2:])
	return nonneg.New().Mul(first, second), strings.Replace(exit, "exit", "out", 1)
}

func TestFollowingTheArrowsGivesTheVector(t *testing.T) {
	f, random := nonneg.New(), rand.New(rand.NewPCG(1, 1))
	vectors := [][]uint64{paperVector(), make([]uint64, 16)}
	for range 20 {
		vector := make([]uint64, 16)
		for i := range vector {
			vector[i] = random.Uint64N(4)
		}
		vectors = append(vectors, vector)
	}
	for _, vector := range vectors {
		text, err := draw.DOT(f, fold(t, vector...), "")
		require.NoError(t, err)
		r, forks := read(t, text), map[string]bool{}
		for _, e := range r.edges {
			forks[e.to] = forks[e.to] || e.toPort == "out1"
		}
		const head = "n1"
		factor := r.weights[r.find(edge{to: head, toPort: "in"}).from][0]
		for i, want := range vector {
			weight, out := r.walk(head, []int{i >> 3, i >> 2 & 1, i >> 1 & 1, i & 1}, forks)
			value := r.weights[r.find(edge{to: head, toPort: out}).from][0]
			require.Equal(t, strconv.FormatUint(want, 10), f.Format(f.Mul(f.Mul(factor, weight), value)), "%v at %d", vector, i)
		}
	}
}

// named formats every weight as one text.
type named struct {
	*nonneg.Field
	text string
}

func (n named) Format(nonneg.Value) string { return n.text }

const markup = "</b>\"\\N&x;<img src='a'/>\x00\xff"

func TestTextIsEscaped(t *testing.T) {
	text, err := draw.DOT(named{nonneg.New(), markup}, fold(t, 1, 2), markup)
	require.NoError(t, err)
	assert.NotContains(t, text, "<img")
	assert.Equal(t, 5, strings.Count(text, "&lt;/b&gt;&#34;\\\\N&amp;\u200bx;&lt;img src=&#39;a&#39;/&gt;\uFFFD\uFFFD"))
}

func TestRefusals(t *testing.T) {
	f, wide := nonneg.New(), make([]uint64, 1024)
	for i := range wide {
		wide[i] = uint64(i + 1)
	}
	_, err := draw.DOT(f, fold(t, wide...), "")
	assert.ErrorIs(t, err, draw.ErrTooLarge)
	_, err = draw.DOT(named{f, strings.Repeat("9", draw.MaxText+1)}, fold(t, 1, 2), "")
	assert.ErrorIs(t, err, draw.ErrTooLarge)

	type grouping = core.Grouping[nonneg.Value]
	for _, spoil := range []func(head *grouping){
		func(head *grouping) { head.Exits++ },
		func(head *grouping) { head.A.Grouping = 99 },
		func(head *grouping) { head.A.Returns = nil },
		func(head *grouping) { head.B = head.B[:1] },
		func(head *grouping) { head.B[0].Returns = []int{-1} },
	} {
		s := fold(t, paperVector()...)
		spoil(&s.Groupings[len(s.Groupings)-1])
		_, err = draw.DOT(f, s, "")
		assert.ErrorIs(t, err, core.ErrArgument)
	}
	_, err = draw.DOT(f, core.Structure[nonneg.Value]{}, "")
	assert.ErrorIs(t, err, core.ErrArgument)
}

func TestRenderWithoutGraphviz(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := draw.Render(t.Context(), "digraph {}", draw.SVG)
	assert.ErrorIs(t, err, draw.ErrNoGraphviz)
	_, err = draw.Render(t.Context(), "digraph {}", "pdf")
	assert.ErrorContains(t, err, "svg or png")
}

func TestRenderWithGraphviz(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	text, err := draw.DOT(named{nonneg.New(), ""}, fold(t, paperVector()...), markup)
	require.NoError(t, err)
	image, err := draw.Render(t.Context(), text, draw.PNG)
	require.NoError(t, err)
	_, err = png.Decode(bytes.NewReader(image))
	require.NoError(t, err)

	image, err = draw.Render(t.Context(), text, draw.SVG)
	require.NoError(t, err)
	var shown strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(image)); ; {
		token, err := decoder.Token()
		if err != nil {
			require.ErrorIs(t, err, io.EOF)
			break
		}
		if data, ok := token.(xml.CharData); ok {
			shown.Write(data)
		}
	}
	assert.Contains(t, shown.String(), "</b>\"\\N&\u200bx;<img src='a'/>")

	_, err = draw.Render(t.Context(), "digraph {", draw.SVG)
	assert.ErrorContains(t, err, "syntax error")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = draw.Render(ctx, text, draw.SVG)
	assert.ErrorIs(t, err, context.Canceled)
}
