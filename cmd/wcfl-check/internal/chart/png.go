package chart

import (
	"cmp"
	"image"
	"image/draw"
	"image/png"
	"io"
	"math"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

const (
	dotsPerInch  = 120
	dotsPerPoint = dotsPerInch / 72.0
)

type pngCanvas struct {
	image *image.RGBA
	font  *opentype.Font
	// outline gathers the shape of one line.
	outline vector.Rasterizer
	err     error
}

func newPNG(width, height float64) (*pngCanvas, error) {
	picture := image.NewRGBA(image.Rect(0, 0, int(math.Round(width*dotsPerPoint)), int(math.Round(height*dotsPerPoint))))
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	sans, err := opentype.Parse(liberationsansregular.TTF)
	return &pngCanvas{image: picture, font: sans}, err
}

func (c *pngCanvas) stroke(s style, points []point) {
	c.outline.Reset(c.image.Rect.Dx(), c.image.Rect.Dy())
	// dashAt is where the current dash starts, measured along the current segment.
	dashAt := 0.0
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		length := math.Hypot(to.x-from.x, to.y-from.y)
		if s.dash == 0 {
			c.bar(from, to, s.width)
			continue
		}
		for ; dashAt < length; dashAt += s.dash + s.gap {
			if start, end := max(dashAt, 0), min(dashAt+s.dash, length); start < end {
				c.bar(from.towards(to, start/length), from.towards(to, end/length), s.width)
			}
			if dashAt+s.dash > length {
				break // the dash goes on round the corner
			}
		}
		dashAt -= length
	}
	c.outline.Draw(c.image, c.image.Rect, image.NewUniform(s.colour), image.Point{})
}

// bar adds a rectangle to the outline. All of them wind the same way, so overlaps do not cancel.
func (c *pngCanvas) bar(from, to point, width float64) {
	length := math.Hypot(to.x-from.x, to.y-from.y)
	if length == 0 {
		return
	}
	dx, dy := (from.y-to.y)/length*width/2, (to.x-from.x)/length*width/2
	dots := func(p point) (x, y float32) { return float32(p.x * dotsPerPoint), float32(p.y * dotsPerPoint) }
	c.outline.MoveTo(dots(from.moved(dx, dy)))
	c.outline.LineTo(dots(to.moved(dx, dy)))
	c.outline.LineTo(dots(to.moved(-dx, -dy)))
	c.outline.LineTo(dots(from.moved(-dx, -dy)))
	c.outline.ClosePath()
}

func (c *pngCanvas) label(at point, size, alignment float64, text string) {
	face, err := opentype.NewFace(c.font, &opentype.FaceOptions{Size: size, DPI: dotsPerInch})
	if err != nil {
		c.err = err
		return
	}
	x := at.x*dotsPerPoint*64 - alignment*float64(font.MeasureString(face, text))
	drawer := font.Drawer{Dst: c.image, Src: image.Black, Face: face, Dot: fixed.Point26_6{X: fixed.Int26_6(x), Y: fixed.Int26_6(at.y * dotsPerPoint * 64)}}
	drawer.DrawString(text)
}

func (c *pngCanvas) writeTo(w io.Writer) error { return cmp.Or(c.err, png.Encode(w, c.image)) }
