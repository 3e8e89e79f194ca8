package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// axes maps x and log10 y into a frame.
type axes struct {
	topLeft, bottomRight point
	last                 int
	low, high            float64
}

func (a axes) at(x int, logY float64) point {
	wide, tall := a.bottomRight.x-a.topLeft.x, a.bottomRight.y-a.topLeft.y
	return a.topLeft.moved(wide*float64(x)/float64(a.last), tall*(a.high-logY)/(a.high-a.low))
}

func plottable(y float64) bool { return y > 0 && !math.IsInf(y, 0) }

func (panel Panel) draw(p pen, topLeft, bottomRight point) {
	p.text(topLeft.moved(0, -7), 11, alignLeft, panel.Title)
	a := axes{topLeft, bottomRight, 1, math.Inf(1), math.Inf(-1)}
	for _, values := range panel.Values {
		a.last = max(a.last, len(values)-1)
		for _, y := range values {
			if plottable(y) {
				a.low, a.high = min(a.low, math.Log10(y)), max(a.high, math.Log10(y))
			}
		}
	}
	if a.low > a.high {
		a.low, a.high = 0, 1
		p.text(topLeft.towards(bottomRight, 0.5), 11, alignCentre, "zero throughout")
	} else {
		margin := max(0.04*(a.high-a.low), 0.5-(a.high-a.low)/2)
		a.low, a.high = a.low-margin, a.high+margin
		a.gridY(p)
	}
	a.gridX(p, panel.Labels)
	corners := []point{a.at(0, a.low), a.at(a.last, a.low), a.at(a.last, a.high), a.at(0, a.high)}
	p.line(style{colour: grey(90), width: 0.7}, append(corners, corners[0])...)
	for line, values := range panel.Values {
		a.trace(p, lineStyle(line), values)
		for x, y := range values {
			if panel.Labels != nil && plottable(y) {
				p.line(lineStyle(line), a.at(x, math.Log10(y)))
			}
		}
	}
}

// maxColumns is about as many as the eye can tell apart.
const maxColumns = 400

// trace draws a line. Of a long one it draws the least and the greatest value of each column.
func (a axes) trace(p pen, s style, values []float64) {
	var run []point
	for x, step := 0, a.last/maxColumns+1; x < len(values); x += step {
		column := slices.DeleteFunc(slices.Clone(values[x:min(x+step, len(values))]), func(y float64) bool { return !plottable(y) })
		if len(column) == 0 {
			p.line(s, run...)
			run = run[:0]
			continue
		}
		for _, y := range slices.Compact([]float64{slices.Min(column), slices.Max(column)}) {
			run = append(run, a.at(x, math.Log10(y)))
		}
	}
	p.line(s, run...)
}

func gridStyle() style { return style{colour: grey(225), width: 0.5} }

func (a axes) gridX(p pen, labels []string) {
	for x, step := 0, roundStep(float64(a.last)); x <= a.last; x += step {
		p.line(gridStyle(), a.at(x, a.low), a.at(x, a.high))
		if at := a.at(x, a.low).moved(0, 13); labels == nil {
			p.text(at, 10, alignCentre, strconv.Itoa(x))
		} else if x < len(labels) {
			p.text(at, 10, alignCentre, labels[x])
		}
	}
}

func (a axes) gridY(p pen) {
	multiples := []int{1}
	if a.high-a.low < 3 {
		multiples = []int{1, 2, 5}
	}
	step := roundStep(a.high - a.low)
	for exponent := step * int(math.Floor(a.low/float64(step))); float64(exponent) <= a.high; exponent += step {
		for _, multiple := range multiples {
			logY := float64(exponent) + math.Log10(float64(multiple))
			if logY < a.low || logY > a.high {
				continue
			}
			label := fmt.Sprintf("%de%d", multiple, exponent)
			if exponent >= 0 && exponent < 5 {
				label = strconv.Itoa(multiple * int(math.Pow10(exponent)))
			}
			p.line(gridStyle(), a.at(0, logY), a.at(a.last, logY))
			p.text(a.at(0, logY).moved(-5, 3.5), 10, alignRight, label)
		}
	}
}

// roundStep returns the least of 1, 2, 5, 10, 20, … that cuts a span into at most eight parts.
func roundStep(span float64) int {
	for power := 1; ; power *= 10 {
		for _, multiple := range [...]int{1, 2, 5} {
			if span <= float64(8*multiple*power) {
				return multiple * power
			}
		}
	}
}
