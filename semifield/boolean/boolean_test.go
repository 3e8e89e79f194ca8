package boolean_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/semifield/boolean"
)

func Example() {
	f := boolean.New()
	yes, _ := f.Parse("true")
	fmt.Println(f.Add(yes, yes), f.Add(yes, false), f.Mul(yes, false))
	// Output: true true false
}

func TestHoldsOnlyZeroAndOne(t *testing.T) {
	for halves := int64(-2); halves <= 4; halves++ {
		a, ok := boolean.New().FromRat(big.NewRat(halves, 2))
		assert.Equal(t, halves == 0 || halves == 2, ok)
		assert.Equal(t, halves == 2, bool(a))
	}
}
