package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

const (
	defaultShots = 1024
	// defaultShotBits lowers the default shots of a circuit with very long outcomes.
	defaultShotBits = 1 << 24
)

type simulateFlags struct {
	save                      string
	shots, list, top          int
	amplitudes, parameters    []string
	gateByGate, literalAngles bool
	noArray                   bool
}

func (a *app) simulateCommand() *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:   "simulate FILE",
		Short: "Run a circuit from all zeros",
		Long: "Runs a circuit from all zeros, and reports its outcomes and any amplitudes asked for.\n" +
			"It is exact where the angles allow. Qubit 0 is the rightmost character of a bit string.",
		Example: "  wcfl-check simulate bell.qasm --shots 1000 --amplitude 11\n" +
			"  wcfl-check generate ghz 100000 | wcfl-check simulate - --amplitude 1...",
		Args: func(cmd *cobra.Command, arguments []string) error {
			if len(arguments) != 1 {
				return fmt.Errorf("simulate takes one file; see %s --help", cmd.CommandPath())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, arguments []string) error { return a.simulate(cmd, arguments[0], f) },
	}
	flags := cmd.Flags()
	flags.IntVar(&f.shots, "shots", defaultShots, "how many outcomes to draw; the default is less above 16,384 bits")
	flags.StringArrayVar(&f.amplitudes, "amplitude", nil, "report the amplitude of these `bits`; in 0...11 the digit before the dots fills the width")
	flags.IntVar(&f.list, "list", 0, "report non-zero amplitudes, up to this `number`")
	flags.StringVar(&f.save, "save", "", "write the state to this `file`, which draw reads")
	flags.IntVar(&f.top, "top", 32, "the `number` of outcomes in the histogram, or 0 for all")
	flags.StringArrayVar(&f.parameters, "param", nil, "give a parameter a value: `name=angle`, such as theta=pi/4")
	flags.BoolVar(&f.literalAngles, "literal-angles", false, "take every decimal at face value, never as a multiple of π")
	flags.BoolVar(&f.gateByGate, "gate-by-gate", false, gateByGateUsage)
	flags.BoolVar(&f.noArray, "no-array", false, "keep the state in the diagram, even if it outgrows an array")
	return cmd
}

func (a *app) simulate(cmd *cobra.Command, path string, f simulateFlags) error {
	ctx := cmd.Context()
	if f.top < 0 {
		return errors.New("--top must not be negative")
	}
	if cmd.Flags().Changed("save") {
		if f.save == "" || f.save == "-" {
			return errors.New("--save needs the name of a file")
		}
		if err := a.checkOutput(f.save, []string{path}); err != nil {
			return fmt.Errorf("--save: %w", err)
		}
	}
	tolerance, err := a.simulatorTolerance(cmd)
	if err != nil {
		return err
	}
	options := sim.Options{
		Field: a.field, Precision: a.precision, Tolerance: tolerance, Seed: a.seed,
		Shots: f.shots, List: f.list, GateByGate: f.gateByGate, NoArray: f.noArray, MaxMemory: int64(a.maxMemory),
	}
	if options.Parameters, err = parseParameters(ctx, f.parameters, f.literalAngles); err != nil {
		return err
	}
	c, err := a.readCircuit(ctx, path, f.literalAngles)
	if err != nil {
		return err
	}
	if !cmd.Flags().Changed("shots") {
		options.Shots = max(1, min(defaultShots, defaultShotBits/max(1, c.Qubits, c.Bits())))
	}
	for _, pattern := range f.amplitudes {
		options.Amplitudes = append(options.Amplitudes, fillBits(pattern, c.Qubits))
	}
	var finish func()
	options.Progress, finish = a.progress("simulating")
	result, err := sim.Run(ctx, c, options)
	if err == nil && f.save != "" {
		err = saveState(ctx, f.save, result)
	}
	finish()
	if unbound := new(*sim.UnboundError); errors.As(err, unbound) {
		return fmt.Errorf("%s: %w; add --param %s=VALUE", c.Name, err, (*unbound).Names[0])
	}
	if err != nil {
		return err
	}
	s := newSimulation(c, options, result, f.amplitudes)
	if a.json {
		return s.writeJSON(ctx, a.stdout)
	}
	return s.writeText(stoppableWriter{ctx, a.stdout}, f.top)
}

// fillBits repeats the digit before "..." up to the width, since a command line
// has no room for a million bits. It leaves anything else for the simulator to judge.
func fillBits(pattern string, width int) string {
	head, tail, found := strings.Cut(pattern, "...")
	if !found || head == "" {
		return pattern
	}
	return head + strings.Repeat(head[len(head)-1:], max(0, width-len(head)-len(tail))) + tail
}

// parseParameters reads each value as the angle of a gate, so it means what it would in a file.
func parseParameters(ctx context.Context, settings []string, literalAngles bool) (map[string]circuit.Angle, error) {
	values := map[string]circuit.Angle{}
	for _, setting := range settings {
		name, text, _ := strings.Cut(setting, "=")
		if name == "" || strings.TrimSpace(text) == "" || strings.ContainsAny(text, ";\n") {
			return nil, fmt.Errorf("--param %q: write name=angle, such as theta=pi/4", setting)
		}
		if _, repeated := values[name]; repeated {
			return nil, fmt.Errorf("--param gives %s two values", name)
		}
		program := strings.NewReader("OPENQASM 2.0; include \"qelib1.inc\"; qreg q[1]; u1(" + text + ") q[0];")
		c, err := quantum.Read(ctx, "--param", program, quantum.Options{LiteralAngles: literalAngles})
		if placed := new(*circuit.Error); errors.As(err, placed) {
			return nil, fmt.Errorf("--param %q: %s", setting, (*placed).Message)
		}
		if err != nil {
			return nil, err
		}
		values[name] = circuit.Angle{}
		for _, g := range c.Gates {
			values[name] = values[name].Add(g.Angle)
		}
	}
	return values, nil
}
