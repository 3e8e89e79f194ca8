package compare

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// CheckPlot says whether [Results.Plot] can draw to path, so that a long race
// does not end in a refusal.
func (r *Results) CheckPlot(path string) error {
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".svg" && ext != ".png" {
		return fmt.Errorf("%s: a plot's name must end in .svg or .png", path)
	}
	if len(r.Commands) < 2 {
		return errors.New("a plot needs at least two commands")
	}
	return nil
}

// Plot draws the first command's time against each peer's, on logarithmic
// axes. It wins the points below the diagonal.
func (r *Results) Plot(path string) error {
	if err := r.CheckPlot(path); err != nil {
		return err
	}
	first := printable(r.Commands[0].Name)
	p := plot.New()
	p.Title.Text = "Below the diagonal, " + first + " is faster"
	p.X.Label.Text, p.Y.Label.Text = "time of the peer", "time of "+first
	p.Legend.Top, p.Legend.Left = true, true
	p.Legend.XOffs, p.Legend.YOffs = vg.Points(8), -vg.Points(8)
	p.Legend.Padding = vg.Points(3)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 200}, color.Gray{Y: 200}
	p.Add(grid)

	low, high := r.span()
	diagonal, err := plotter.NewLine(plotter.XYs{{X: low, Y: low}, {X: high, Y: high}})
	if err != nil {
		return err
	}
	diagonal.Color = color.Gray{Y: 90}
	p.Add(diagonal)
	for peer := 1; peer < len(r.Commands); peer++ {
		if err := r.addPeer(p, peer); err != nil {
			return err
		}
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Min, axis.Max = low, high
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(timeTicks)
	}
	// Room for the legend, so that it hides no point.
	p.Y.Max *= math.Pow(high/low, min(1, 0.08*float64(len(r.Commands)-1)))
	return p.Save(16*vg.Centimeter, 18*vg.Centimeter, path)
}

// addPeer draws a peer's rows, hollow where either time stands for the timeout.
// A row that the peer fails or gets wrong has no time to compare.
func (r *Results) addPeer(p *plot.Plot, peer int) error {
	var points [2]plotter.XYs // solid, hollow
	for _, row := range r.Rows {
		ours, theirs := row.Cells[0], row.Cells[peer]
		point := plotter.XY{X: r.cost(theirs), Y: r.cost(ours)}
		switch {
		case theirs.Outcome == Right && ours.Outcome == Right:
			points[0] = append(points[0], point)
		case theirs.Outcome == Right || theirs.Outcome == TimedOut:
			points[1] = append(points[1], point)
		}
	}
	// Colours that colour-blind readers can tell apart.
	colours := []color.NRGBA{{0, 114, 178, 200}, {213, 94, 0, 200}, {0, 158, 115, 200}, {204, 121, 167, 200}}
	shapes := [][2]draw.GlyphDrawer{
		{draw.CircleGlyph{}, draw.RingGlyph{}},
		{draw.PyramidGlyph{}, draw.TriangleGlyph{}},
		{draw.BoxGlyph{}, draw.SquareGlyph{}},
	}
	for kind, suffix := range []string{"", ", one side at the timeout"} {
		if len(points[kind]) == 0 {
			continue
		}
		scatter, err := plotter.NewScatter(points[kind])
		if err != nil {
			return err
		}
		scatter.GlyphStyle = draw.GlyphStyle{
			Color:  colours[(peer-1)%len(colours)],
			Shape:  shapes[(peer-1)%len(shapes)][kind],
			Radius: vg.Points(3),
		}
		p.Add(scatter)
		p.Legend.Add(printable(r.Commands[peer].Name)+suffix, scatter)
	}
	return nil
}

// span is the range of both axes: every time that may be drawn, with a margin,
// and at least two powers of ten to label.
func (r *Results) span() (low, high float64) {
	low = r.Timeout
	for _, row := range r.Rows {
		for _, c := range row.Cells {
			low = min(low, r.cost(c))
			if c.Outcome == Right || c.Outcome == TimedOut {
				high = max(high, r.cost(c))
			}
		}
		high = max(high, r.cost(row.Cells[0]))
	}
	low = math.Pow10(int(math.Floor(math.Log10(low / 1.2))))
	return low, 1.5 * max(high, 10*low)
}

// timeTicks labels the powers of ten. plot.LogTicks can lose the lowest to rounding.
func timeTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for exponent := int(math.Round(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		power := math.Pow10(exponent)
		ticks = append(ticks, plot.Tick{Value: power, Label: duration(power)})
		for k := 2.0; k < 10 && k*power <= high; k++ {
			ticks = append(ticks, plot.Tick{Value: k * power})
		}
	}
	return ticks
}

// printable drops the characters that XML cannot hold.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return -1
		}
		return r
	}, text)
}
