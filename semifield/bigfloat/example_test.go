package bigfloat_test

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/bigfloat"
)

func Example() {
	f, _ := bigfloat.New(128)
	root, _ := f.RootOfUnity(big.NewRat(1, 6))
	re, im := root.Parts()
	fmt.Printf("%g %.35f\n", re, im)
	// Output: 0.5 0.86602540378443864676372317075293618
}
