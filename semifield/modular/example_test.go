package modular_test

import (
	"fmt"
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/modular"
)

func Example() {
	f, _ := modular.New(big.NewInt(8), 1)
	zeta, _ := f.RootOfUnity(big.NewRat(1, 8))
	rootTwo := f.Add(zeta, f.Inv(zeta))
	fmt.Println(f.Format(f.Mul(rootTwo, rootTwo)))
	fmt.Println(f.Turns(f.Neg(zeta)))
	fmt.Printf("2^%.0f\n", f.Log2CollisionBound(1000, math.Inf(-1)))
	// Output:
	// 2
	// 5/8 true
	// 2^-46
}

func ExampleNewWide() {
	order := new(big.Int).Lsh(big.NewInt(1), 202)
	bits := modular.BitsFor(order, 1000, math.Inf(-1), -40)
	f, _ := modular.NewWide(order, bits, 1)
	tiny, _ := f.RootOfUnity(new(big.Rat).SetFrac(big.NewInt(1), order))
	fmt.Println(bits, f.Equal(tiny, f.One()))
	// Output: 257 false
}
