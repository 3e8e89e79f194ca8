package number

import (
	"math"
	"math/big"
)

// Float32 returns the single-precision float nearest to a constant. Where that changes it, it counts as rounded.
func (t *Table) Float32(v Value) Value {
	terms, _ := t.constant(v)
	var nearest float32
	if r, rational := multipleOf(unit{}, terms); rational {
		var same bool
		if nearest, same = r.Float32(); same {
			return v.Real()
		}
	} else {
		x := estimateOf(terms)
		if nearest = float32(x.value - x.slack); nearest != float32(x.value+x.slack) {
			t.job.Fail("this number is too close to a tie to be rounded to a `float[32]`")
		}
	}
	r := new(big.Rat).SetFloat64(float64(nearest))
	switch {
	case r == nil:
		t.job.Fail("the value does not fit a `float[32]`")
	case t.mode == Exact, r.Sign() == 0:
		return single(unit{}, exact, r)
	}
	lost := math.Abs(float64(nearest)) * 0x1p-24
	spread := v.spread().Plus(Spread{long: lost, double: lost}, 1)
	return Value{sum: &sum{terms: []term{newTerm(unit{}, rounded, r)}, spread: spread}}
}
