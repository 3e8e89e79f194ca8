package semifield_test

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/semifield/internal/wire"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

func encoded(integers string) []byte {
	var list []*big.Int
	for word := range strings.FieldsSeq(integers) {
		n, _ := new(big.Int).SetString(word, 0)
		list = append(list, n)
	}
	return wire.Encode(list...)
}

// These are the encodings that docs/diagrams.md gives. No text means no value.
func TestEncodings(t *testing.T) {
	assert.Equal(t, []byte{0, 3, 1, 4, 1, 2}, encoded("0 -1 258"))
	for system, cases := range map[string]map[string]string{
		"boolean":             {"0": "0", "1": "1", "2": "", "": "", "1 1": ""},
		"nonneg":              {"": "0", "2 3": "2/3", "2 4": "", "-2 3": "", "0 1": "", "1 0": "", "1": ""},
		"maxplus":             {"": "-inf", "0 1": "0", "-2 3": "-2/3", "2 -3": "", "1 2 3": ""},
		"logprob precision=4": {"": "0", "0": "1", "-24": "e^-1.5", "0x10000000000000000": "", "1 1": ""},
		"complexrat":          {"": "0", "3 -4 5": "(3-4i)/5", "2 2 4": "", "0 0 1": "", "1 0 0": "", "1 0 -1": "", "1 1": ""},
		"cyclotomic order=24": {
			"": "0", "-3 5 -1 1 1": "-3/5/sqrt2*zeta24", "6 4 3 0 6 6 12": "18*sqrt2*(1+2i)", "1 1 0 0 1 4 -1 8 1": "0", "0 1 0 0 1": "0",
			"1 0 0 0 1": "", "1 1 0 12 1": "", "1 1 0 -1 1": "", "1 1 0 1 1 1 1": "", "1 1 0 0 0": "", "1 1 0": "", "1 1 0 0 1 1": "",
			"1 1 0x1000000000000002 0 1": "", "1 1 0x10000000000000000 0 1": "",
		},
		"cyclotomic order=3": {"1 1 2 1 1": "2*zeta6", "1 1 1 0 1": ""},
		"float tolerance=0": {
			"0 0 0 0": "0", "3 -4001 0 0": "1.5*2^-4000", "1 -1073 -1 0": "1e-323-i", "1 -1074 1 0": "", "2 0 0 0": "", "0 1 0 0": "",
			"0x20000000000001 0 0 0": "", "1 0x1000000000000000 0 0": "", "1 0x10000000000000000 0 0": "", "1 0": "",
		},
		"bigfloat precision=4": {"0 0 0 0": "0", "15 -2 -1 3": "3.75-8i", "17 0 0 0": "", "2 0 0 0": "", "1 0x20000000 0 0": ""},
		"decimal precision=2":  {"0 0 0 0": "0", "99 -3 -1 2": "0.099-100i", "101 0 0 0": "", "10 0 0 0": "", "1 100000001 0 0": ""},
	} {
		_, f, err := fields.FromName(t.Context(), system)
		require.NoError(t, err)
		for integers, text := range cases {
			got, err := f.Decode(encoded(integers))
			if text == "" {
				assert.Error(t, err, "%s: %s", system, integers)
				continue
			}
			require.NoError(t, err, "%s: %s", system, integers)
			want, err := f.Parse(text)
			require.NoError(t, err)
			assert.True(t, f.Equal(want, got), "%s: %s is %s", system, integers, f.Format(got))
		}
		for _, data := range [][]byte{{4, 1}, {0x80}} {
			_, err = f.Decode(data)
			assert.Error(t, err, system)
		}
	}
}

func TestAModularFieldComesBackFromItsName(t *testing.T) {
	drawn, err := modular.New(big.NewInt(15), 1)
	require.NoError(t, err)
	narrow, err := modular.FromName(drawn.Name())
	require.NoError(t, err)
	assert.Equal(t, drawn, narrow)
	wide, err := modular.WideFromName(t.Context(), drawn.Name())
	require.NoError(t, err)
	root, _ := narrow.RootOfUnity(big.NewRat(2, 5))
	wideRoot, _ := wide.RootOfUnity(big.NewRat(2, 5))
	assert.Equal(t, narrow.Encode(root), wide.Encode(wideRoot))
	for _, integers := range []string{"", "-1", "1 1", narrow.Prime().String()} {
		_, err = narrow.Decode(encoded(integers))
		assert.Error(t, err, integers)
		_, err = wide.Decode(encoded(integers))
		assert.Error(t, err, integers)
	}

	for name, want := range map[string]string{
		"modular prime=17 order=4":                                             "no name",
		"modular prime=17 order=4 root=4 ":                                     "no name",
		"modular prime=17 order=1 root=1":                                      "out of range",
		"modular prime=17 order=4 root=21":                                     "out of range",
		"modular prime=17 order=0 root=4":                                      "must be positive",
		"modular prime=65 order=4 root=8":                                      "not prime",
		"modular prime=17 order=4 root=16":                                     "another order",
		"modular prime=17 order=4 root=2":                                      "another order",
		"modular prime=170141183460469231731687303715884105727 order=2 root=1": "2 to 64 bits",
	} {
		_, err := modular.FromName(name)
		assert.ErrorContains(t, err, want, name)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = modular.WideFromName(cancelled, drawn.Name())
	assert.ErrorIs(t, err, context.Canceled)
}
