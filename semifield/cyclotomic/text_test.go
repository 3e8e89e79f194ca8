package cyclotomic_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFormat(t *testing.T) {
	f := newField(t, 240)
	for _, text := range []string{
		"0", "1", "-1", "1/2", "-22/7", "i", "-i", "3i/4", "1+i", "2-4i", "(3+4i)/5", "√2", "-2√2", "1/√2", "i/√2",
		"1/(2√2)", "√2/3", "i√2", "(1+i)/√2", "(-1+i)/√2", "(1-i)/(2√2)", "1+√2", "(2-√2)/4", "1+i√2", "√2·(2-i)/3",
		"ζ16^3/2", "-ζ16", "√2·ζ16^3", "ζ16/√2", "1+ζ16", "ζ3", "ζ3^2", "ζ6", "ζ5^4", "-3ζ5", "(ζ16-ζ16^7)/2",
		"65536", "2^17", "1/2^524288", "1/(2^524288·√2)", "3·2^100", "2^100·ζ16", "-1/(3·2^100)", "2^100·(1+2i)",
		"1+2^100·ζ16", "100000000000000000000", "1/100000000000000000000",
	} {
		assert.Equal(t, text, f.Format(f.parse(text)))
	}
}

func TestParse(t *testing.T) {
	f := newField(t, 240)
	for text, want := range map[string]string{
		"0.5": "1/2", ".25": "1/4", "010": "10", "1.5e3": "1500", "25E-2": "1/4", " 1 + -2 ": "-1", "1 - -2": "3", "−i": "-i",
		"sqrt2": "√2", "1/sqrt(2)": "1/√2", "zeta16^3": "ζ16^3", "zeta240^45": "ζ16^3", "ζ16^-1": "-ζ16^7", "ζ32^2": "ζ16",
		"ζ8": "(1+i)/√2", "ζ4": "i", "ζ2": "-1", "1+ζ3": "ζ6", "-1-ζ5-ζ5^2-ζ5^3": "ζ5^4", "ζ8+ζ8^7": "√2",
		"-2^2": "-4", "2^(-3)": "1/8", "0^0": "1", "1/2*i": "i/2", "2(1+i)(1-i)": "4", "1/2/2": "1/4", "1/(1+√2)": "-1+√2",
		"(1/√2)^2097152": "1/2^1048576", "i^99999999999999999999999": "-i",
	} {
		assert.Equal(t, want, f.Format(f.parse(text)), text)
	}
	f.requireSame(f.parse("(10^5001-1)/9*7"), f.parse(strings.Repeat("7", 5001)))
}

func TestParseErrors(t *testing.T) {
	f := newField(t, 12)
	for text, want := range map[string]string{
		"":                           "column 1: expected a number, found the end",
		"1+":                         "column 3: expected a number, found the end",
		"ζ3+x":                       `column 4: expected a number, found "x"`,
		"1 2":                        `column 3: expected an operator, found "2"`,
		"2^3^2":                      `column 4: expected an operator, found "^"`,
		"(1":                         `column 3: expected ")", found the end`,
		"1e":                         "column 3: expected a whole exponent, found the end",
		"1/(1+ζ3+ζ3^2)":              "column 2: division by zero",
		"0^-1":                       "column 1: division by zero",
		"1/2i":                       "column 4: a product after a divisor needs parentheses or *",
		"√2":                         "column 1: the field does not hold √2",
		"√3":                         "column 1: the only square root is √2",
		"1+ζ5":                       "column 3: the field does not hold this root of unity",
		"ζ0":                         "column 1: the field does not hold this root of unity",
		"zeta":                       "column 5: expected the order of the root, found the end",
		strings.Repeat("(", 101):     "column 101: parentheses are more than 100 deep",
		strings.Repeat("1", 1<<24+1): "longer than 16777216 bytes",
		strings.Repeat("1", 2000000): "number size limit",
		"2^99999999999999999999":     "number size limit",
		"1e999999999":                "number size limit",
		"1+2^-9999999":               "number size limit",
	} {
		_, err := f.Parse(text)
		require.ErrorContains(t, err, want, "%.30s", text)
	}
}
