package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/props"
)

type opsReport struct {
	Cases int `json:"cases"`
	propertyReport
	Cancelled int `json:"cancelled"`
	Large     int `json:"large"`
}

func (a *app) opsCommand() *cobra.Command {
	run := propertyRun{unit: "cases", check: props.Operations[fields.Value]}
	cmd := &cobra.Command{
		Use:   "ops",
		Short: "Check every operation against dense evaluation",
		Long: "ops checks the laws of a number system, and runs random programs of operations beside a dense oracle.\n" +
			"Each result must be the very diagram that folding the oracle's answer gives; in an inexact system it must\n" +
			"have its values, up to rounding. Programs also run with tiny caches and with operations cancelled half-way,\n" +
			"and some cases check identities at 2^10 to 2^20 variables.",
		Example: "  wcfl-check ops --cases 10000 --field maxplus\n  wcfl-check ops --field cyclotomic --order 12 --vars 6",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, err := a.checkProperties(cmd, run)
			if err != nil {
				return err
			}
			lines := []string{
				fmt.Sprintf("compared %d diagrams with the oracle", r.Diagrams),
				fmt.Sprintf("cancelled %d operations half-way", r.found.Cancelled),
				fmt.Sprintf("ran %d of the cases at 2^10 to 2^20 variables", r.found.Large),
			}
			if r.Rounding != nil {
				lines = append(lines, fmt.Sprintf("rounding made %d of the diagrams differ from the fold of the oracle's answer", r.Rounding.Split))
			}
			return r.conclude(report(a, opsReport{r.found.Cases, r, r.found.Cancelled, r.found.Large}, func(w io.Writer) {
				r.write(w, run.unit, lines...)
			}))
		},
	}
	run.addFlags(cmd)
	return cmd
}
