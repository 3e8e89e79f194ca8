// Package chart draws line charts with a logarithmic y axis, as SVG or PNG.
//
// It does not use gonum/plot, because even that module's canvases bring in a TeX
// engine and four fonts, which every build would compile and every start initialise.
package chart

import (
	"fmt"
	"io"
)

// Chart is panels in a grid, filled row by row, which share the label of x and the legend.
type Chart struct {
	Title, XLabel string
	// Lines names the lines, for the legend.
	Lines  []string
	Panels []Panel
	// Columns is how many panels stand side by side, or 0 for one.
	Columns int
}

// Panel is one set of axes.
type Panel struct {
	Title string
	// Values has each line's y at x = 0, 1, 2 and so on, or nil for a line that
	// the panel lacks. Values that are not positive leave a gap.
	Values [][]float64
	// Labels, if any, name each x. Every value then has a dot.
	Labels []string
}

// The layout, in points.
const (
	wideWidth, tallHeight = 418, 200
	// A panel is smaller where there are several columns.
	narrowWidth, shortHeight = 190, 110
	leftMargin, legendGap    = 52, 14
	legendWidth              = 170
	header, footer, gap      = 58, 44, 48
)

// Write draws the chart in the format "svg" or "png".
func (c Chart) Write(w io.Writer, format string) (err error) {
	columns, panelWidth, panelHeight := max(1, c.Columns), float64(wideWidth), float64(tallHeight)
	if columns > 1 {
		panelWidth, panelHeight = narrowWidth, shortHeight
	}
	right := float64(columns) * (leftMargin + panelWidth)
	width, height := right+legendWidth, header+footer+float64((len(c.Panels)+columns-1)/columns)*(panelHeight+gap)-gap
	var p pen
	switch format {
	case "svg":
		p.canvas = newSVG(width, height)
	case "png":
		if p.canvas, err = newPNG(width, height); err != nil {
			return err
		}
	default:
		return fmt.Errorf("a plot is svg or png, not %q", format)
	}
	p.text(point{leftMargin, 22}, 13, alignLeft, c.Title)
	for i, name := range c.Lines {
		at := point{right + legendGap, header + 8 + 18*float64(i)}
		p.line(lineStyle(i), at, at.moved(26, 0))
		p.text(at.moved(32, 3.5), 10, alignLeft, name)
	}
	for i, panel := range c.Panels {
		corner := point{leftMargin + float64(i%columns)*(leftMargin+panelWidth), header + float64(i/columns)*(panelHeight+gap)}
		panel.draw(p, corner, corner.moved(panelWidth, panelHeight))
	}
	p.text(point{(leftMargin + right) / 2, height - 10}, 11, alignCentre, c.XLabel)
	return p.writeTo(w)
}
