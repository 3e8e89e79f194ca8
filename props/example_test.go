package props_test

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/props"
)

// Cost is the price of a route.
type Cost int64

// Never is the cost of a route that does not exist.
const Never Cost = math.MaxInt64

// MinPlus takes the cheaper of two routes, and adds up the legs of one.
type MinPlus struct{}

func (MinPlus) Zero() Cost           { return Never }
func (MinPlus) One() Cost            { return 0 }
func (MinPlus) Add(a, b Cost) Cost   { return min(a, b) }
func (MinPlus) Inv(a Cost) Cost      { return -a }
func (MinPlus) Equal(a, b Cost) bool { return a == b }
func (MinPlus) Hash(a Cost) uint64   { return uint64(a) }

func (MinPlus) Mul(a, b Cost) Cost {
	if a == Never || b == Never {
		return Never
	}
	return a + b
}

func (MinPlus) Format(a Cost) string {
	if a == Never {
		return "∞"
	}
	return strconv.FormatInt(int64(a), 10)
}

// One call tests a number system of your own, and every operation over it.
func ExampleCheck() {
	report, err := props.Check(context.Background(), MinPlus{}, props.Options{Cases: 100}, 1, 2, 7)
	fmt.Println(report.Cases, "cases,", report.Failures, "failures,", report.Err(), err)
	// Output: 100 cases, 0 failures, <nil> <nil>
}

// Careless forgets that a route with a missing leg does not exist.
type Careless struct{ MinPlus }

func (Careless) Mul(a, b Cost) Cost { return a + b }

// A failure comes shrunk, with the options that replay it.
func ExampleCheck_failure() {
	report, _ := props.Check(context.Background(), Careless{}, props.Options{Cases: 100}, 1, 2, 7)
	fmt.Println(report.Details[0])
	// Output:
	// a·0 = 0: the left side is -9223372036854775808, and the right side is ∞
	//     [a, b, c] = [1, 0, 0]
	//     replay with props.Options{Seed: 0, First: 0, Cases: 1, Variables: 8}
}

// Over min-plus, a sum is the cheapest of all entries.
func Example_cheapest() {
	ctx, m := context.Background(), core.New(MinPlus{})
	fares, _ := m.KroneckerPower(1000, [2][2]Cost{{5, 3}, {Never, 4}})
	twoLegs, _ := m.MatMul(ctx, fares, fares)
	cheapest, _ := m.Sum(ctx, twoLegs)
	fmt.Println(cheapest)
	// Output: 7000
}
