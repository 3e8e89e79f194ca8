package chart

import (
	"fmt"
	"io"
	"strings"
)

type svgCanvas struct{ strings.Builder }

func newSVG(width, height float64) *svgCanvas {
	c := new(svgCanvas)
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]gpt" height="%[2]gpt" viewBox="0 0 %[1]g %[2]g"`+
		` font-family="Liberation Sans, Arial, sans-serif" stroke-linejoin="bevel">`+"\n"+
		`<rect width="100%%" height="100%%" fill="white"/>`+"\n", width, height)
	return c
}

func (c *svgCanvas) stroke(s style, points []point) {
	fmt.Fprintf(c, `<polyline fill="none" stroke="#%02x%02x%02x" stroke-width="%g"`, s.colour.R, s.colour.G, s.colour.B, s.width)
	if s.dash > 0 {
		fmt.Fprintf(c, ` stroke-dasharray="%g %g"`, s.dash, s.gap)
	}
	c.WriteString(` points="`)
	for _, p := range points {
		fmt.Fprintf(c, "%.2f,%.2f ", p.x, p.y)
	}
	c.WriteString("\"/>\n")
}

func (c *svgCanvas) label(at point, size, alignment float64, text string) {
	anchor := [...]string{"start", "middle", "end"}[int(2*alignment)]
	text = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(text)
	fmt.Fprintf(c, `<text x="%.2f" y="%.2f" font-size="%g" text-anchor="%s">%s</text>`+"\n", at.x, at.y, size, anchor, text)
}

func (c *svgCanvas) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, c.String()+"</svg>\n")
	return err
}
