package numtext

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseComplex(t *testing.T) {
	for text, want := range map[string]string{
		"3": "3 0 0", "010": "10 0 0", "-.5": "-0.5 0 0", "+2.": "2 0 0", "1E3": "1000 0 0", "3/4": "0.75 0 0",
		"i": "0 1 0", "−i/2": "0 -0.5 0", " 2 - 3i/4 ": "2 -0.75 0", "3/4*i+1": "1 0.75 0", "1e-1i": "0 0.1 0",
		"(1+2i)": "1 2 0", "(1-i)*2^-70": "1 -1 -70", "3*2^5": "3 0 5", "1/2.5e-1": "4 0 0",
	} {
		z, err := ParseComplex(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, fmt.Sprint(z.Re.Float(53), z.Im.Float(53), z.Exp2), text)
	}
}

func TestLongNumeralsAreReadByHalves(t *testing.T) {
	digits := strings.Repeat("9081726354000", 500)
	z, err := ParseComplex(digits[:3001] + "." + digits[3001:])
	require.NoError(t, err)
	assert.Equal(t, digits, z.Re.Num.String())
	assert.EqualValues(t, 3001-len(digits), z.Re.Exp10)
}

func TestErrorsHaveAPlace(t *testing.T) {
	for text, want := range map[string]string{
		"":        "column 1: expected a number",
		"1+":      "column 3: expected a number",
		"1+2":     "column 4: expected one real and one imaginary term",
		"(1":      `column 3: expected ")"`,
		"1/0":     "column 4: expected a denominator",
		"1e":      "column 3: expected a whole exponent",
		"0x10":    "column 2: expected the end",
		"1/2i":    "column 4: expected the end", // i/2 or 1/(2i)?
		"1+i*2^3": "column 4: expected the end",
		"2*3":     `column 3: expected "2^"`,

		"1+1e600000001i":                  "column 5: expected an exponent within",
		"1e600000000/1e-600000000":        "expected an exponent",
		strings.Repeat("1", maxLiteral+1): "at most",
	} {
		_, err := ParseComplex(text)
		assert.ErrorContains(t, err, want)
	}
	for _, text := range []string{"i", "1*2^3", "1e100001"} {
		_, err := ParseRat(text)
		assert.Error(t, err, text)
	}
}

func TestPowersOfTwoReadBack(t *testing.T) {
	exponents := []int{-1 << 29, -1 << 20, -4097, 4097, 1 << 29}
	for exponent := -150; exponent < 150; exponent++ {
		exponents = append(exponents, exponent)
	}
	for _, bits := range []uint{2, 11, 53, 200} {
		for _, exponent := range exponents {
			x := new(big.Float).SetMantExp(big.NewFloat(-1).SetPrec(bits), exponent)
			back, err := ParseReal(FormatFloat(x, bits))
			require.NoError(t, err)
			require.Zero(t, back.Float(bits).Cmp(x), "2^%d at %d bits", exponent, bits)
		}
	}
}
