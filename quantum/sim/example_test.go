package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

func ExampleRun() {
	c := circuit.New(2).H(0).CX(0, 1).S(1)
	result, err := sim.Run(context.Background(), c, sim.Options{Shots: 1000, Seed: 1, List: 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Field, result.Counts["00"]+result.Counts["11"])
	for _, a := range result.Amplitudes {
		fmt.Println(a.Bits, a.Exact, a.ExactProbability)
	}
	// Output:
	// cyclotomic 1000
	// 00 1/√2 1/2
	// 11 i/√2 1/2
}
