package logprob_test

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/logprob"
)

func Example() {
	f, _ := logprob.New(100)
	rare := f.FromLog(big.NewRat(-1_000_000, 1))
	fmt.Println(f.Format(f.Mul(rare, rare)))
	fmt.Printf("%.20f\n", f.Log(f.Add(rare, rare)))
	// Output:
	// e^-2000000
	// -999999.30685281944005469058
}
