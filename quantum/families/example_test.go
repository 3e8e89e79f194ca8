package families_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wcflobdd/wcfl/quantum/families"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

func ExampleBench() {
	report, err := families.Bench(context.Background(), "ghz", 4096, families.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Checked, report.Size, report.WBDDNodes)
	// Output: true 362 8191
}

func ExampleGenerate() {
	bv, err := families.Generate("bv", 100, families.Options{Seed: 7})
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.Run(context.Background(), bv.Circuit, sim.Options{Shots: 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Counts[bv.Secret])
	// Output: 10
}
