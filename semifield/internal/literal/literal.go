// Package literal reads and writes the numbers that people type, for the number
// systems that round and for those over the rationals.
//
//	number = sum | "(" sum ")" , then optionally "*2^" integer
//	sum    = at most one real and one imaginary term, joined by + or -
//	term   = 3 | 0.25 | 1e-400 | 3/4 | i | 2.5i | 3i/4 | 3/4*i
package literal

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

const (
	// MaxLength is the most bytes in a number's text.
	MaxLength = 3 << 20
	// MaxExponent is the greatest decimal exponent that may be written.
	MaxExponent = 600_000_000
)

// Complex is (Re + Im·i)·2^Exp2.
type Complex struct {
	Re, Im Real
	Exp2   int64
}

// ParseComplex reads a complex number.
func ParseComplex(text string) (Complex, error) {
	if len(text) > MaxLength {
		return Complex{}, fmt.Errorf("a number has at most %d characters", MaxLength)
	}
	s := scanner{text: text}
	z := s.number()
	return z, s.err
}

// ParseReal reads a real number, which has no binary exponent.
func ParseReal(text string) (Real, error) {
	z, err := ParseComplex(text)
	if err == nil && (z.Im.Num.Sign() != 0 || z.Exp2 != 0) {
		err = fmt.Errorf("number %.40q: expected a real decimal or fraction", text)
	}
	return z.Re, err
}

// ParseRat reads a real number exactly.
func ParseRat(text string) (*big.Rat, error) {
	x, err := ParseReal(text)
	if err != nil {
		return nil, err
	}
	if max(x.Exp10, -x.Exp10) > maxExactExponent {
		return nil, fmt.Errorf("number %.40q: an exact number's exponent is within ±%d", text, maxExactExponent)
	}
	return new(big.Rat).SetFrac(x.fraction()), nil
}

// IsMinusInfinity reports whether text is a way to write −∞.
func IsMinusInfinity(text string) bool {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "-inf", "-infinity", "-∞", "−∞":
		return true
	}
	return false
}

// Join writes a complex number from the text of its parts, in which zero is "0".
func Join(re, im string) string {
	switch im {
	case "0":
		return re
	case "1", "-1":
		im = strings.TrimSuffix(im, "1")
	}
	switch {
	case re == "0":
		return im + "i"
	case strings.HasPrefix(im, "-"):
		return re + im + "i"
	default:
		return re + "+" + im + "i"
	}
}

// Scaled writes sum·2^exponent, where sum comes from [Join].
func Scaled(sum string, exponent int64) string {
	if strings.HasSuffix(sum, "i") {
		sum = "(" + sum + ")"
	}
	return sum + "*2^" + strconv.FormatInt(exponent, 10)
}
