package equiv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

func ExampleCheck() {
	source := circuit.New(2).H(0).CX(0, 1)
	compiled := circuit.New(2).RZ(circuit.Pi(1, 2), 0).SX(0).RZ(circuit.Pi(1, 2), 0).CX(0, 1)
	result, err := equiv.Check(context.Background(), source, compiled, equiv.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Guarantee, result.Phase)
	// Output: equivalent_up_to_phase proof (1-i)/√2
}

func ExampleCheck_files() {
	ctx := context.Background()
	var circuits []*circuit.Circuit
	for _, path := range []string{"../../examples/adder.qasm", "../../examples/adder_broken.qasm"} {
		c, err := quantum.ReadFile(ctx, path, quantum.Options{})
		if err != nil {
			log.Fatal(err)
		}
		circuits = append(circuits, c)
	}
	result, err := equiv.Check(ctx, circuits[0], circuits[1], equiv.Options{Seed: 1, Jobs: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Counterexample.Inputs)
	// Output: not_equivalent [000000 101110]
}
