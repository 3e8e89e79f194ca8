package main

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPanelAgreesWithATransferMatrix(t *testing.T) {
	const side = 8
	// The weight, in hundredths for each lamp, of the rows so far by the failures in the last.
	weights := map[uint]*big.Int{0: big.NewInt(1)}
	for row := range int64(side) {
		next := map[uint]*big.Int{}
		for failed := range uint(1 << side) {
			if failed&(failed>>1) != 0 {
				continue
			}
			sum := new(big.Int)
			for above, weight := range weights {
				if above&failed == 0 {
					sum.Add(sum, weight)
				}
			}
			k := int64(bits.OnesCount(failed))
			next[failed] = sum.Mul(sum.Mul(sum, power(row+1, k)), power(99-row, side-k))
		}
		weights = next
	}
	total := new(big.Int)
	for _, weight := range weights {
		total.Add(total, weight)
	}
	var out strings.Builder
	file, err := open([]string{"panel.cnf"})
	require.NoError(t, err)
	defer file.Close()
	require.NoError(t, run(t.Context(), "panel.cnf", file, &out))
	require.Contains(t, strings.Split(out.String(), "\n"), new(big.Rat).SetFrac(total, power(100, side*side)).RatString())
}

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

func TestRandomFormulasAgreeWithEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		variables := 1 + random.IntN(8)
		clauses, weights, shown := make([][]int, variables), make([][2]*big.Rat, variables), 1<<variables-1
		text := fmt.Sprintf("p cnf %d %d\n", variables, len(clauses))
		if random.IntN(2) == 0 {
			shown, text = random.IntN(1<<variables), text+"c p show 0\n"
		}
		for i := range variables {
			weights[i] = [2]*big.Rat{big.NewRat(1+random.Int64N(5), 3), big.NewRat(random.Int64N(9), 7)}
			text += fmt.Sprintf("c p weight %d %v 0\nc p weight %d %v 0\n", -i-1, weights[i][0], i+1, weights[i][1])
			if shown>>i&1 == 1 && strings.Contains(text, "show") {
				text += fmt.Sprintf("c p show %d 0\n", i+1)
			}
			for range 1 + random.IntN(4) {
				clauses[i] = append(clauses[i], (1+random.IntN(variables))*(1-2*random.IntN(2)))
			}
			text += strings.Trim(fmt.Sprint(clauses[i]), "[]") + "\n0\n"
		}
		f, err := readDIMACS("", strings.NewReader(text))
		require.NoError(t, err)
		models, weighted, err := count(t.Context(), f)
		require.NoError(t, err)
		wantModels, wantWeighted := enumerate(clauses, weights, shown)
		require.Equal(t, int64(wantModels), models.Int64(), text)
		require.Equal(t, wantWeighted.RatString(), weighted.Rat().RatString(), text)
	}
}

// enumerate counts the models that differ in the variables whose bits are set in shown.
func enumerate(clauses [][]int, weights [][2]*big.Rat, shown int) (int, *big.Rat) {
	seen, total := map[int]bool{}, new(big.Rat)
	for assignment := range 1 << len(weights) {
		holds := func(l int) bool { return (assignment>>(max(l, -l)-1)&1 == 1) == (l > 0) }
		if seen[assignment&shown] || slices.ContainsFunc(clauses, func(c []int) bool { return !slices.ContainsFunc(c, holds) }) {
			continue
		}
		seen[assignment&shown] = true
		weight := big.NewRat(1, 1)
		for variable, w := range weights {
			if shown>>variable&1 == 1 {
				weight.Mul(weight, w[assignment>>variable&1])
			}
		}
		total.Add(total, weight)
	}
	return len(seen), total
}

func TestSmallAndBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		"p cnf 0 0":                       "models: 1\n",
		"p cnf 100 0":                     "models: 1267650600228229401496703205376\n",
		"p cnf 2 1\n0":                    "models: 0\n",
		"c hello\np cnf 2 1\n1 2 0\n%\n0": "models: 3\n",
		"":                                "f:1: there is no header",
		"1 0":                             "f:1: the header",
		"p cnf 2 1\np cnf 2 1":            "f:2: expected one header",
		"p cnf 99999999 1":                "f:1: the header needs two counts",
		"p cnf 2 1\n1 3 0":                `f:2: "3" is no literal`,
		"p cnf 2 1\n1 2":                  "f:2: the last clause",
		"p cnf 2 2\n1 0":                  "f:2: the file lacks 1",
		"p cnf 2 1\n1 0 2 0":              "f:2: there are more clauses",
		"p cnf 2 0\nc p weight 1 -1 0":    "must not be negative",
		"p cnf 2 0\nc p weight 1 2 0":     "-1 needs a weight too",
		"p cnf 2 0\nc p show 1":           `f:2: expected "c p show`,
	} {
		var out strings.Builder
		if err := run(t.Context(), "f", strings.NewReader(text), &out); err != nil {
			out.WriteString(err.Error())
		}
		assert.Contains(t, out.String(), want, text)
	}
}
