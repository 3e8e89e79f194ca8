// Package chart draws line charts with a logarithmic y axis, as SVG or PNG.
//
// It draws on gonum/plot's canvases and lays the axes out itself: importing that
// module's root package would parse twelve fonts and link in its PDF writer at
// every start of the program, whether or not a chart is drawn.
package chart

import (
	"fmt"
	"image/color"
	"io"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Chart is panels one above the other, which share the x axis and the legend.
type Chart struct {
	Title, XLabel string
	// Lines names the lines, for the legend.
	Lines  []string
	Panels []Panel
}

// Panel is one set of axes.
type Panel struct {
	Title string
	// Values has each line's y at x = 0, 1, 2 and so on, or nil for a line that
	// the panel lacks. Values that are not positive leave a gap.
	Values [][]float64
}

// The layout, in points.
const (
	width, panelHeight    vg.Length = 640, 200
	leftMargin, legendGap vg.Length = 52, 14
	legendWidth           vg.Length = 170
	header, footer, gap   vg.Length = 58, 44, 48
)

// Write draws the chart in the format "svg" or "png".
func (c Chart) Write(w io.Writer, format string) error {
	height := header + footer + vg.Length(len(c.Panels))*(panelHeight+gap) - gap
	var canvas vg.CanvasWriterTo
	switch format {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(120))}
	default:
		return fmt.Errorf("a plot is svg or png, not %q", format)
	}
	face, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		return err
	}
	p := pen{canvas, font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans"}, Face: face}}
	p.SetColor(color.White)
	p.Fill(vg.Rectangle{Max: vg.Point{X: width, Y: height}}.Path())
	p.text(vg.Point{X: leftMargin, Y: height - 22}, 13, alignLeft, c.Title)
	right, top := width-legendWidth, height-header
	for i, name := range c.Lines {
		at := vg.Point{X: right + legendGap, Y: top - 8 - 18*vg.Length(i)}
		p.line(lineStyle(i), at, at.Add(vg.Point{X: 26}))
		p.text(at.Add(vg.Point{X: 32, Y: -3.5}), 10, alignLeft, name)
	}
	for _, panel := range c.Panels {
		panel.draw(p, vg.Rectangle{Min: vg.Point{X: leftMargin, Y: top - panelHeight}, Max: vg.Point{X: right, Y: top}})
		top -= panelHeight + gap
	}
	p.text(vg.Point{X: (leftMargin + right) / 2, Y: 10}, 11, alignCentre, c.XLabel)
	_, err = canvas.WriteTo(w)
	return err
}
