package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/props"
)

type canonicityReport struct {
	Trees int `json:"trees"`
	propertyReport
}

func (a *app) canonicityCommand() *cobra.Command {
	run := propertyRun{unit: "trees", check: props.Canonicity[fields.Value]}
	cmd := &cobra.Command{
		Use:   "canonicity",
		Short: "Check on random decision trees that one function is one diagram",
		Long: "canonicity folds random decision trees that have much to share. It checks that each diagram keeps the\n" +
			"ten invariants and unfolds to its tree, that every route to a function ends in the same diagram, and\n" +
			"that another function gets another. Rounding breaks this, so inexact number systems can be expected to fail.",
		Example: "  wcfl-check canonicity --trees 10000 --field complexrat\n  wcfl-check canonicity --field float --tolerance 1e-12",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, err := a.checkProperties(cmd, run)
			if err != nil {
				return err
			}
			return r.conclude(report(a, canonicityReport{r.found.Cases, r}, func(w io.Writer) {
				r.write(w, run.unit, fmt.Sprintf("compared %d diagrams with the folds of their trees", r.Diagrams))
			}))
		},
	}
	run.addFlags(cmd)
	return cmd
}
