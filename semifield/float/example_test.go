package float_test

import (
	"fmt"

	"github.com/wcflobdd/wcfl/semifield/float"
)

func Example() {
	for _, tolerance := range []float64{0, 1e-12} {
		f, _ := float.New(tolerance)
		sum := f.Add(float.FromComplex(0.1), float.FromComplex(0.2))
		fmt.Println(f.Format(sum), f.Equal(sum, float.FromComplex(0.3)))
	}
	// Output:
	// 0.30000000000000004 false
	// 0.30000000000000004 true
}

func ExampleField_Format() {
	f, _ := float.New(0)
	x := float.FromComplex(0.5)
	for range 20 {
		x = f.Mul(x, x)
	}
	fmt.Println(f.Format(f.Mul(x, float.FromComplex(1+1.5i))))
	// Output: (1+1.5i)*2^-1048576
}
