package chart

import (
	"image/color"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

type pen struct {
	vg.Canvas
	face font.Face
}

type style struct {
	colour color.Color
	width  vg.Length
	dashes []vg.Length
}

// lineStyle keeps lines apart for colour-blind readers, and where they coincide.
func lineStyle(line int) style {
	styles := []style{
		{color.Gray{Y: 175}, 4, nil},
		{color.RGBA{213, 94, 0, 255}, 1.3, nil},
		{color.RGBA{0, 114, 178, 255}, 1.3, nil},
		{color.RGBA{0, 158, 115, 255}, 1.3, []vg.Length{5, 2}},
		{color.RGBA{204, 121, 167, 255}, 1.5, []vg.Length{1.5, 1.5}},
		{color.Black, 1, []vg.Length{3, 1.5}},
	}
	return styles[line%len(styles)]
}

func (p pen) line(s style, points ...vg.Point) {
	if len(points) == 0 {
		return
	}
	var path vg.Path
	p.SetColor(s.colour)
	if len(points) == 1 {
		reach := vg.Point{X: s.width, Y: s.width}
		p.Fill(vg.Rectangle{Min: points[0].Sub(reach), Max: points[0].Add(reach)}.Path())
		return
	}
	path.Move(points[0])
	for _, point := range points[1:] {
		path.Line(point)
	}
	p.SetLineWidth(s.width)
	p.SetLineDash(s.dashes, 0)
	p.Stroke(path)
}

// An alignment is the share of a text that lies left of its anchor.
const alignLeft, alignCentre, alignRight vg.Length = 0, 0.5, 1

func (p pen) text(at vg.Point, size, alignment vg.Length, text string) {
	text = strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar // XML cannot hold control characters
	}, text)
	p.face.Font.Size = size
	at.X -= alignment * p.face.Width(text)
	p.SetColor(color.Black)
	p.FillString(p.face, at, text)
}
