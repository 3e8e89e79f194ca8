package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/quantum/families"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

const baseUsage = "shor: the `number` whose order is found (default 2)"

// generated is the report of generate under --json.
type generated struct {
	Name   string `json:"name"`
	N      int    `json:"n"`
	Qubits int    `json:"qubits"`
	Gates  int    `json:"gates"`
	Seed   uint64 `json:"seed"`
	Secret string `json:"secret,omitempty"`
	QASM   string `json:"qasm"`
}

func (a *app) generateCommand() *cobra.Command {
	var base int
	cmd := &cobra.Command{
		Use:   "generate FAMILY N",
		Short: "Print one of the paper's circuits as OpenQASM 2",
		Long: "Prints a circuit of one of the families " + strings.Join(families.Names(), ", ") + ".\n" +
			"N is the length of the secret, the qubits of ghz, or the number that shor factors. --seed picks the secret.",
		Example: "  wcfl-check generate bv 16 --seed 1 > bv.qasm\n  wcfl-check generate shor 21 --base 2",
		RunE: func(cmd *cobra.Command, arguments []string) error {
			name, n, err := familyArguments(cmd, arguments, base)
			if err != nil {
				return err
			}
			return a.generate(cmd.Context(), name, n, base)
		},
	}
	cmd.Flags().IntVar(&base, "base", 0, baseUsage)
	return cmd
}

func (a *app) generate(ctx context.Context, name string, n, base int) error {
	options := families.Options{Seed: a.seed, Base: base, MaxMemory: int64(a.maxMemory)}
	instance, err := families.Generate(name, n, options)
	if err != nil {
		return err
	}
	var text strings.Builder
	out := stoppableWriter{ctx, a.stdout}
	if a.json {
		out.Writer = &text
	}
	comments := "// " + instance.Description + ".\n"
	if instance.Secret != "" {
		comments += fmt.Sprintf("// seed %d\n// secret %s\n", a.seed, instance.Secret)
	}
	if _, err := io.WriteString(out, comments); err != nil {
		return err
	}
	c := instance.Circuit
	if err := qasm.Write(out, c); err != nil || !a.json {
		return err
	}
	return report(a, generated{name, n, c.Qubits, len(c.Gates), a.seed, instance.Secret, text.String()}, nil)
}

// familyArguments reads the NAME and N of generate and bench.
func familyArguments(cmd *cobra.Command, arguments []string, base int) (name string, n int, err error) {
	if len(arguments) != 2 {
		return "", 0, fmt.Errorf("%s takes a name and a number; see %s --help", cmd.Name(), cmd.CommandPath())
	}
	if cmd.Flags().Changed("base") && base < 2 {
		return "", 0, errors.New("--base must be at least 2")
	}
	if n, err = strconv.Atoi(arguments[1]); err != nil {
		return "", 0, fmt.Errorf("%q will not do for N: it must be a whole number within the family's limits", arguments[1])
	}
	return strings.ToLower(arguments[0]), n, nil
}
