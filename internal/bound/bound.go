// Package bound writes bounds for a person, rounded outward so that they still hold.
package bound

import (
	"math"
	"strconv"
)

// Above writes an upper bound to three digits, rounded up.
func Above(x float64) string { return outward(x, 1) }

// Below writes a lower bound to three digits, rounded down.
func Below(x float64) string { return outward(x, -1) }

func outward(x, direction float64) string {
	text := strconv.FormatFloat(x, 'g', 3, 64)
	if read, _ := strconv.ParseFloat(text, 64); (read-x)*direction < 0 {
		unit := math.Pow10(int(math.Floor(math.Log10(x))) - 2)
		text = strconv.FormatFloat(read+direction*unit, 'g', 3, 64)
	}
	return text
}
