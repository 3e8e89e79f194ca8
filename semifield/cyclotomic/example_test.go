package cyclotomic_test

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

func Example() {
	f, _ := cyclotomic.New(8)
	t, _ := f.RootOfUnity(big.NewRat(1, 8))
	half, _ := f.FromRat(big.NewRat(1, 2))
	amplitude := f.Mul(half, f.Add(f.One(), t)) // ⟨0|H·T·H|0⟩
	fmt.Println(f.Format(t))
	fmt.Println(f.Format(f.AbsSquared(amplitude)))
	// Output:
	// (1+i)/√2
	// (2+√2)/4
}

func ExampleField_Parse() {
	f, _ := cyclotomic.New(16)
	v, _ := f.Parse("zeta16^3 * (1/sqrt2)^1048576")
	fmt.Println(f.Format(v))
	// Output: ζ16^3/2^524288
}

func ExampleField_Inv() {
	f, _ := cyclotomic.New(1 << 30)
	v, _ := f.Parse("1 + zeta1073741824")
	fmt.Println(semifield.Guard(func() { f.Inv(v) }))
	// Output: number size limit: a cyclotomic number would have more than 65536 terms
}
