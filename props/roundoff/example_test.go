package roundoff_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wcflobdd/wcfl/props/roundoff"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

func ExampleCircuit() {
	bell := circuit.New(2).H(0).CX(0, 1)
	report, err := roundoff.Circuit(context.Background(), bell, roundoff.Options{Only: "decimal", Digits: 4})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range report.Fields {
		fmt.Printf("%s: %.1e\n", r.Label, r.MaxAbsError)
	}
	// Output:
	// cyclotomic (exact): 0.0e+00
	// decimal, 4 digits: 1.1e-04
	// dense float64 array: 4.8e-17
}
