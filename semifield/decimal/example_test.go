package decimal_test

import (
	"fmt"

	"github.com/wcflobdd/wcfl/semifield/decimal"
)

func Example() {
	f, _ := decimal.New(10)
	a, _ := f.Parse("0.1")
	b, _ := f.Parse("0.2")
	sum := f.Add(a, b)
	fmt.Println(f.Format(sum), f.Rounded())
	fmt.Println(f.Format(f.Inv(sum)), f.Rounded())
	// Output:
	// 0.3 false
	// 3.333333333 true
}
