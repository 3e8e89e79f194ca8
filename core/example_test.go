package core_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// The Hadamard matrix on a million qubits is its own inverse, exactly.
func Example() {
	ctx := context.Background()
	m := core.New(must(cyclotomic.New(8)))
	h := must(m.Hadamard(1 << 20))
	square := must(m.MatMul(ctx, h, h))
	fmt.Println(must(square.Equal(must(m.Identity(1 << 20)))))
	fmt.Println(m.Field().Format(must(h.Factor())))
	// Output:
	// true
	// 1/2^524288
}

func ExampleManager_Apply() {
	ctx := context.Background()
	f := must(cyclotomic.New(8))
	m := core.New(f)
	half := must(f.Parse("1/√2"))
	state := must(m.Basis(ctx, make([]bool, 3)))
	for _, gate := range []core.Gate[cyclotomic.Value]{
		{Matrix: [2][2]cyclotomic.Value{{half, half}, {half, f.Neg(half)}}, Target: 0},
		{Matrix: [2][2]cyclotomic.Value{{f.Zero(), f.One()}, {f.One(), f.Zero()}}, Target: 2, Controls: []core.Control{{Variable: 0}}},
	} {
		next := must(m.Apply(ctx, state, gate))
		state.Release()
		state = next
	}
	err := m.Entries(ctx, state, func(assignment []bool, value cyclotomic.Value) bool {
		fmt.Println(assignment, f.Format(value))
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// [false false false] 1/√2
	// [true false true] 1/√2
}
