package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/fields"
)

// fieldRow is a row of the fields command.
type fieldRow struct {
	Name      string `json:"name"`
	Exact     bool   `json:"exact"`
	Subtracts bool   `json:"subtracts"`
	// Flag tunes the system.
	Flag   string `json:"flag,omitempty"`
	Values string `json:"values"`
}

func lookupField(name string) (fields.System, error) {
	system, ok := fields.Lookup(name)
	if !ok {
		return system, fmt.Errorf("there is no field %q; wcfl-check fields lists them", name)
	}
	return system, nil
}

func (a *app) fieldsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "fields",
		Short: "List the number systems that --field takes",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			var rows []fieldRow
			for _, s := range fields.All() {
				row := fieldRow{Name: s.Name, Exact: s.Exact, Subtracts: s.Subtracts, Values: s.Values}
				if s.TunedBy != "" {
					row.Flag = "--" + string(s.TunedBy)
				}
				rows = append(rows, row)
			}
			return report(a, map[string][]fieldRow{"fields": rows}, func(w io.Writer) {
				yes := map[bool]string{true: "yes", false: "no"}
				table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
				fmt.Fprintln(table, "field\texact\tsubtracts\ttuned by\tvalues")
				for _, s := range rows {
					fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", s.Name, yes[s.Exact], yes[s.Subtracts], s.Flag, s.Values)
				}
				table.Flush()
				fmt.Fprintln(w, "\nauto lets each command choose. canonicity and ops take every field; circuits need one that subtracts.")
			})
		},
	}
}
