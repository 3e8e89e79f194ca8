package numtext

import (
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// syntaxError unwinds the parser.
type syntaxError struct {
	offset int
	reason string
}

// scanner reads tokens and whole numbers.
type scanner struct {
	text   string
	offset int
	meter  *integer.Meter
}

// rest skips spaces and returns the unread text.
func (s *scanner) rest() string {
	rest := strings.TrimLeft(s.text[s.offset:], " \t\r\n")
	s.offset = len(s.text) - len(rest)
	return rest
}

func (s *scanner) sees(tokens ...string) (length int) {
	rest := s.rest()
	for _, token := range tokens {
		if strings.HasPrefix(rest, token) {
			return len(token)
		}
	}
	return 0
}

func (s *scanner) accept(tokens ...string) bool {
	length := s.sees(tokens...)
	s.offset += length
	return length > 0
}

func (s *scanner) require(token string) {
	if !s.accept(token) {
		s.expected(fmt.Sprintf("%q", token))
	}
}

func (s *scanner) expected(what string) {
	found := "the end"
	if r, size := utf8.DecodeRuneInString(s.text[s.offset:]); size > 0 {
		found = fmt.Sprintf("%q", string(r))
	}
	panic(syntaxError{s.offset, "expected " + what + ", found " + found})
}

// negative reads an optional sign.
func (s *scanner) negative() bool { return !s.accept("+") && s.accept("-", "−") }

// exponent reads an optional ^3, ^-3 or ^(-3).
func (s *scanner) exponent() integer.Int {
	if !s.accept("^") {
		return integer.Of(1)
	}
	enclosed := s.accept("(")
	exponent := s.signedWhole()
	if enclosed {
		s.require(")")
	}
	return exponent
}

func (s *scanner) signedWhole() integer.Int {
	negative := s.negative()
	s.rest()
	n := s.whole(s.digits("a whole exponent"))
	if negative {
		return n.Neg()
	}
	return n
}

// span reads any digits that come next.
func (s *scanner) span() string {
	start := s.offset
	for s.offset < len(s.text) && isDigit(s.text[s.offset]) {
		s.offset++
	}
	return s.text[start:s.offset]
}

func (s *scanner) digits(what string) string {
	digits := s.span()
	if digits == "" {
		s.expected(what)
	}
	return digits
}

// whole converts digits by halves, because big.Int's own reading is quadratic.
func (s *scanner) whole(digits string) integer.Int {
	const short = 1000
	if len(digits) <= short {
		s.meter.Spend(int64(20 * len(digits)))
		n, _ := new(big.Int).SetString(digits, 10)
		return integer.Own(n)
	}
	integer.CheckBits(3 * int64(len(digits)))
	low := len(digits) / 2
	s.meter.Spend(integer.MulWork(2*low, 2*low))
	tens := integer.Own(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(low)), nil))
	return s.meter.Add(s.meter.Mul(s.whole(digits[:len(digits)-low]), tens), s.whole(digits[len(digits)-low:]))
}
