package numtext

import (
	"fmt"
	"math/big"
	"strings"
	"unicode/utf8"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// syntaxError unwinds a grammar.
type syntaxError struct {
	offset int
	reason string
}

// scanner reads tokens and numerals.
type scanner struct {
	text   string
	offset int
}

// scan runs a grammar, which must read all the text, and gives its error a column.
func (s *scanner) scan(grammar func(), whatMayFollow string) (err error) {
	column := func(offset int) int { return utf8.RuneCountInString(s.text[:offset]) + 1 }
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case syntaxError:
			err = fmt.Errorf("column %d: %s", column(cause.offset), cause.reason)
		case *semifield.LimitError:
			err = fmt.Errorf("column %d: %w", column(s.offset), cause)
		default:
			panic(cause)
		}
	}()
	if grammar(); s.rest() != "" {
		s.expected(whatMayFollow)
	}
	return nil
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

// numeral is a whole number as it was written. Each grammar has its own limit on the value.
type numeral struct {
	negative bool
	digits   string
}

func (s *scanner) signedWhole() numeral {
	negative := s.negative()
	s.rest()
	return numeral{negative, s.digits("a whole exponent")}
}

// decimal reads 12, 1.5, .5 or 2e-3, which is digits·10^(exponent − places).
func (s *scanner) decimal() (digits string, places int64, exponent numeral) {
	s.rest()
	start := s.offset
	whole, fraction := s.span(), ""
	if strings.HasPrefix(s.text[s.offset:], ".") {
		s.offset++
		fraction = s.span()
	}
	if whole == "" && fraction == "" {
		s.offset = start
		s.expected("a number")
	}
	exponent.digits = "0"
	if rest := s.text[s.offset:]; strings.HasPrefix(rest, "e") || strings.HasPrefix(rest, "E") {
		s.offset++
		exponent = s.signedWhole()
	}
	return whole + fraction, int64(len(fraction)), exponent
}

// fromDigits converts by halves, because big.Int's own reading is quadratic. It tells spend of each step first.
func fromDigits(digits string, spend func(work int64)) *big.Int {
	const short = 1000
	if len(digits) <= short {
		spend(int64(20 * len(digits)))
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	low := len(digits) / 2
	spend(2 * integer.MulWork(2*low, 2*low))
	n := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(low)), nil)
	n.Mul(n, fromDigits(digits[:len(digits)-low], spend))
	return n.Add(n, fromDigits(digits[len(digits)-low:], spend))
}
