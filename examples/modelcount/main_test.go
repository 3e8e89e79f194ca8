package main

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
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
	require.NoError(t, run(t.Context(), &out))
	require.Contains(t, strings.Split(out.String(), "\n"), new(big.Rat).SetFrac(total, power(100, side*side)).RatString())
}

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

func TestRandomFormulasAgreeWithEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		variables := 3 + random.IntN(6)
		var f formula
		for range variables {
			f.weights = append(f.weights, [2]nonneg.Value{nonneg.Fraction(1+random.Uint64N(5), 3), nonneg.Fraction(random.Uint64N(9), 7)})
		}
		for range variables {
			var clause []core.Control
			for _, variable := range random.Perm(variables)[:1+random.IntN(3)] {
				clause = append(clause, core.Control{Variable: variable, Negative: random.IntN(2) == 0})
			}
			f.clauses = append(f.clauses, clause)
		}
		got, err := count(t.Context(), f)
		require.NoError(t, err)
		require.Equal(t, enumerate(f).RatString(), got.Rat().RatString())
	}
}

func enumerate(f formula) *big.Rat {
	total := new(big.Rat)
	for assignment := range 1 << len(f.weights) {
		holds := func(l core.Control) bool { return (assignment>>l.Variable&1 == 0) == l.Negative }
		if slices.ContainsFunc(f.clauses, func(clause []core.Control) bool { return !slices.ContainsFunc(clause, holds) }) {
			continue
		}
		weight := big.NewRat(1, 1)
		for variable, weights := range f.weights {
			weight.Mul(weight, weights[assignment>>variable&1].Rat())
		}
		total.Add(total, weight)
	}
	return total
}
