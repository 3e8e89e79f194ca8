package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func texts(t *testing.T, c Chart) []string {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, c.Write(&out, "svg"))
	require.NotContains(t, out.String(), "NaN")
	var svg struct {
		Texts []string `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal(out.Bytes(), &svg))
	return svg.Texts
}

func TestAxesCoverTheValues(t *testing.T) {
	c := Chart{Lines: []string{"a", "b"}, Panels: []Panel{{Values: [][]float64{{0, 1e-30, 1e-10}, nil}}, {Values: [][]float64{{20, 200}}}}}
	require.Subset(t, texts(t, c), []string{"a", "b", "1e-30", "1e-10", "2", "20", "50", "200"})
}

func TestPanelsWithNothingToDraw(t *testing.T) {
	c := Chart{Panels: []Panel{{Values: [][]float64{{0, math.Inf(1), math.NaN()}}}, {Values: [][]float64{{7}}}, {}}}
	require.Subset(t, texts(t, c), []string{"zero throughout", "5", "10"})
}

func TestTextStaysText(t *testing.T) {
	require.Contains(t, texts(t, Chart{Title: "</text><a>&x;\x01"}), "</text><a>&x;\uFFFD")
}

func TestFormats(t *testing.T) {
	var out bytes.Buffer
	c := Chart{Panels: []Panel{{Values: [][]float64{nil, {1, 1}}}}}
	require.NoError(t, c.Write(&out, "png"))
	image, err := png.Decode(&out)
	require.NoError(t, err)
	onLine := 0
	for y := range image.Bounds().Dy() {
		if image.At(400, y) == lineStyle(1).colour {
			onLine++
		}
	}
	require.Positive(t, onLine)
	require.ErrorContains(t, c.Write(&out, "pdf"), "svg or png")
}

func TestLongLinesAreThinned(t *testing.T) {
	values := make([]float64, 100_000)
	for x := range values {
		values[x] = float64(x % 3)
	}
	var out bytes.Buffer
	require.NoError(t, Chart{Panels: []Panel{{Values: [][]float64{values}}}}.Write(&out, "svg"))
	require.Less(t, out.Len(), 50_000)
}
