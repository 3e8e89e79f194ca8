package literal

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxBinaryExponent leaves room to add exponents in an int64.
const maxBinaryExponent = 1 << 61

// scanner keeps its first error, so that the grammar reads straight through.
type scanner struct {
	text string
	at   int
	err  error
}

func (s *scanner) number() Complex {
	zero := Real{Num: new(big.Int), Den: big.NewInt(1)}
	z := Complex{Re: zero, Im: zero}
	bracketed := s.token("(")
	negative, _ := s.sign()
	firstImaginary := s.term(&z, negative)
	negative, twoTerms := s.sign()
	if twoTerms && s.term(&z, negative) == firstImaginary {
		s.fail("one real and one imaginary term")
	}
	if bracketed && !s.token(")") {
		s.fail(`")"`)
	}
	if (bracketed || !twoTerms) && s.token("*") {
		if !s.token("2^") {
			s.fail(`"2^"`)
		}
		z.Exp2 = s.exponent(maxBinaryExponent)
	}
	if s.skipSpace(); s.at < len(s.text) {
		s.fail("the end of the number")
	}
	return z
}

// term reads one part of z and reports whether it is the imaginary one.
func (s *scanner) term(z *Complex, negative bool) (imaginary bool) {
	x := Real{Num: big.NewInt(1), Den: big.NewInt(1)}
	if imaginary = s.token("i"); !imaginary {
		x.Num, x.Exp10 = s.decimal()
		imaginary = s.token("i") || s.timesI()
	}
	if s.token("/") {
		var exponent int64
		if x.Den, exponent = s.decimal(); x.Den.Sign() == 0 {
			s.fail("a denominator that is not zero")
		}
		if x.Exp10 -= exponent; max(x.Exp10, -x.Exp10) > MaxExponent+MaxLength {
			s.fail(fmt.Sprintf("an exponent within ±%d", MaxExponent))
		}
		imaginary = imaginary || s.timesI()
	}
	if negative {
		x.Num.Neg(x.Num)
	}
	if imaginary {
		z.Im = x
	} else {
		z.Re = x
	}
	return imaginary
}

func (s *scanner) timesI() bool {
	start := s.at
	if s.token("*") && s.token("i") {
		return true
	}
	s.at = start
	return false
}

func (s *scanner) decimal() (coefficient *big.Int, exponent int64) {
	s.skipSpace()
	whole, fraction := s.digits(), ""
	if s.accept(".") {
		fraction = s.digits()
	}
	coefficient, ok := new(big.Int).SetString(whole+fraction, 10)
	if !ok {
		s.fail("a digit")
		return new(big.Int), 0
	}
	if s.accept("e") || s.accept("E") {
		exponent = s.exponent(MaxExponent)
	}
	return coefficient, exponent - int64(len(fraction))
}

func (s *scanner) exponent(limit int64) int64 {
	start := s.at
	_ = s.accept("-") || s.accept("+")
	s.digits()
	n, err := strconv.ParseInt(s.text[start:s.at], 10, 64)
	if err != nil || n > limit || n < -limit {
		s.at = start
		s.fail(fmt.Sprintf("an exponent within ±%d", limit))
		return 0
	}
	return n
}

func (s *scanner) sign() (negative, found bool) {
	negative = s.token("-") || s.token("−")
	return negative, negative || s.token("+")
}

func (s *scanner) digits() string {
	start := s.at
	for s.at < len(s.text) && '0' <= s.text[s.at] && s.text[s.at] <= '9' {
		s.at++
	}
	return s.text[start:s.at]
}

func (s *scanner) skipSpace() {
	s.at = len(s.text) - len(strings.TrimLeft(s.text[s.at:], " \t\r\n"))
}

func (s *scanner) token(want string) bool {
	s.skipSpace()
	return s.accept(want)
}

func (s *scanner) accept(want string) bool {
	found := strings.HasPrefix(s.text[s.at:], want)
	if found {
		s.at += len(want)
	}
	return found
}

func (s *scanner) fail(expected string) {
	if s.err == nil {
		s.err = fmt.Errorf("number %.40q, column %d: expected %s", s.text, utf8.RuneCountInString(s.text[:s.at])+1, expected)
	}
}
