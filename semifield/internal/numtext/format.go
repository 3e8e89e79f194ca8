package numtext

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// Term is a whole multiple of a symbol such as "i" or "ζ16^3", or of "" for 1.
type Term struct {
	Coefficient *big.Int
	Symbol      string
}

// Number is Num/Den · √2^Halves · ΣTerms, with Den > 0 and some term non-zero.
type Number struct {
	Num, Den *big.Int
	Halves   int64
	Terms    []Term
}

// String writes the number. It cancels powers of two and nothing else.
func (n Number) String() string {
	numTwos, denTwos := n.Num.TrailingZeroBits(), n.Den.TrailingZeroBits()
	num, den := new(big.Int).Rsh(n.Num, numTwos), new(big.Int).Rsh(n.Den, denTwos)
	halves := n.Halves + 2*(int64(numTwos)-int64(denTwos))
	var terms []Term
	for _, t := range n.Terms {
		if t.Coefficient.Sign() != 0 {
			terms = append(terms, t)
		}
	}
	divisor := product(whole(den, max(-halves, 0)/2), rootTwo(halves < 0 && halves&1 != 0))
	text := numerator(num, max(halves, 0), terms, divisor != "1")
	switch {
	case divisor == "1":
		return text
	case strings.Contains(divisor, "·") || strings.Index(divisor, "√") > 0:
		return text + "/(" + divisor + ")"
	}
	return text + "/" + divisor
}

func numerator(num *big.Int, halves int64, terms []Term, divided bool) string {
	root := rootTwo(halves&1 != 0)
	if len(terms) == 1 {
		return signed(new(big.Int).Mul(num, terms[0].Coefficient), halves/2, root, terms[0].Symbol)
	}
	// A short factor is multiplied in: 2+4i, not 2(1+2i).
	inside := big.NewInt(int64(num.Sign()))
	outside := product(whole(new(big.Int).Abs(num), halves/2), root)
	if root == "" && int64(num.BitLen())+halves/2 <= shortPower {
		inside, outside = new(big.Int).Lsh(num, uint(halves/2)), "1"
	}
	var sum strings.Builder
	for i, t := range terms {
		text := signed(new(big.Int).Mul(inside, t.Coefficient), 0, "", t.Symbol)
		if i > 0 && text[0] != '-' {
			sum.WriteByte('+')
		}
		sum.WriteString(text)
	}
	if outside == "1" && !divided {
		return sum.String()
	}
	return product(outside, "("+sum.String()+")")
}

// signed writes n·2^twos·root·symbol.
func signed(n *big.Int, twos int64, root, symbol string) string {
	if symbol == "i" {
		root, symbol = symbol, root // i√2, since √2i reads as √(2i)
	}
	text := product(product(whole(new(big.Int).Abs(n), twos), root), symbol)
	if n.Sign() < 0 {
		return "-" + text
	}
	return text
}

// shortPower is the last power of two that is always written in digits.
const shortPower = 16

// whole writes n·2^twos, keeping the power where it is the shorter to read.
func whole(n *big.Int, twos int64) string {
	own := n.TrailingZeroBits()
	odd := new(big.Int).Rsh(n, own)
	twos += int64(own)
	if odd.BitLen() == 1 && twos > shortPower || twos > 64+int64(odd.BitLen()) ||
		twos+int64(odd.BitLen()) > integer.MaxBits {
		return product(odd.String(), "2^"+strconv.FormatInt(twos, 10))
	}
	return odd.Lsh(odd, uint(twos)).String()
}

func rootTwo(present bool) string {
	if present {
		return "√2"
	}
	return ""
}

// product joins two factors, with a dot where they would run together.
func product(left, right string) string {
	switch {
	case right == "":
		return left
	case left == "1":
		return right
	case isDigit(right[0]) || strings.ContainsAny(left, "^√"):
		return left + "·" + right
	}
	return left + right
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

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
