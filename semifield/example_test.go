package semifield_test

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/float"
	"github.com/wcflobdd/wcfl/semifield/maxplus"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

// twoRoutes weighs the routes a·b and c together.
func twoRoutes[W any](f semifield.Field[W], a, b, c W) string {
	return f.Format(f.Add(f.Mul(a, b), c))
}

// One formula gives a total probability or a best score, by its number system.
func Example() {
	fmt.Println(twoRoutes(nonneg.New(), nonneg.Fraction(1, 2), nonneg.Fraction(1, 3), nonneg.Fraction(1, 4)))

	score := func(n int64) maxplus.Value { return maxplus.Score(big.NewRat(n, 1)) }
	fmt.Println(twoRoutes(maxplus.New(), score(2), score(3), score(4)))
	// Output:
	// 5/12
	// 5
}

func ExampleGuard() {
	f, _ := float.New(0)
	fmt.Println(semifield.Guard(func() {
		x := float.FromComplex(2)
		for range 100 {
			x = f.Mul(x, x)
		}
	}))
	// Output: number size limit: a float's binary exponent is beyond ±2^60
}
