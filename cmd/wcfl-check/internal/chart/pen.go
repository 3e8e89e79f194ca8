package chart

import (
	"image/color"
	"io"
	"strings"
	"unicode"
)

// point is measured from the top left corner.
type point struct{ x, y float64 }

func (p point) moved(dx, dy float64) point { return point{p.x + dx, p.y + dy} }

// towards returns the point that lies that share of the way to q.
func (p point) towards(q point, share float64) point {
	return p.moved(share*(q.x-p.x), share*(q.y-p.y))
}

type style struct {
	colour color.RGBA
	width  float64
	// dash and gap are the lengths of a broken line's parts, and 0 for a solid line.
	dash, gap float64
}

func grey(level uint8) color.RGBA { return color.RGBA{level, level, level, 255} }

// lineStyle keeps lines apart for colour-blind readers, and where they coincide.
func lineStyle(line int) style {
	styles := []style{
		{grey(175), 4, 0, 0},
		{color.RGBA{213, 94, 0, 255}, 1.3, 0, 0},
		{color.RGBA{0, 114, 178, 255}, 1.3, 0, 0},
		{color.RGBA{0, 158, 115, 255}, 1.3, 5, 2},
		{color.RGBA{204, 121, 167, 255}, 1.5, 1.5, 1.5},
		{grey(0), 1, 3, 1.5},
	}
	return styles[line%len(styles)]
}

// An alignment is the share of a text that lies left of its anchor.
const alignLeft, alignCentre, alignRight = 0, 0.5, 1

// canvas is a picture in one format.
type canvas interface {
	// stroke joins two or more points.
	stroke(s style, points []point)
	// label writes printable text on a baseline through at.
	label(at point, size, alignment float64, text string)
	writeTo(w io.Writer) error
}

// pen draws what not every canvas could.
type pen struct{ canvas }

func (p pen) line(s style, points ...point) {
	switch len(points) {
	case 0:
	case 1:
		p.stroke(style{colour: s.colour, width: 2 * s.width}, []point{points[0].moved(-s.width, 0), points[0].moved(s.width, 0)})
	default:
		p.stroke(s, points)
	}
}

func (p pen) text(at point, size, alignment float64, text string) {
	p.label(at, size, alignment, strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar // XML cannot hold control characters
	}, text))
}
