// Package chart draws line charts with a logarithmic y axis, as SVG or PNG.
//
// It does not use gonum/plot, because even that module's canvases bring in a TeX
// engine and four fonts, which every build would compile and every start initialise.
package chart

import (
	"fmt"
	"io"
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
	width, panelHeight    = 640, 200
	leftMargin, legendGap = 52, 14
	legendWidth           = 170
	header, footer, gap   = 58, 44, 48
)

// Write draws the chart in the format "svg" or "png".
func (c Chart) Write(w io.Writer, format string) (err error) {
	height := header + footer + float64(len(c.Panels))*(panelHeight+gap) - gap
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
	right, top := float64(width-legendWidth), float64(header)
	for i, name := range c.Lines {
		at := point{right + legendGap, top + 8 + 18*float64(i)}
		p.line(lineStyle(i), at, at.moved(26, 0))
		p.text(at.moved(32, 3.5), 10, alignLeft, name)
	}
	for _, panel := range c.Panels {
		panel.draw(p, point{leftMargin, top}, point{right, top + panelHeight})
		top += panelHeight + gap
	}
	p.text(point{(leftMargin + right) / 2, height - 10}, 11, alignCentre, c.XLabel)
	return p.writeTo(w)
}
