package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/draw"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// drawing is what to draw: values, a saved diagram, or else a circuit.
type drawing struct {
	app    *app
	title  string
	values []string
	saved  *savedDiagram
	job    lower.Job
}

type drawReport struct {
	Field     string  `json:"field"`
	Seed      *uint64 `json:"seed,omitempty"`
	Variables int     `json:"variables"`
	Groupings int     `json:"groupings"`
	Size      int     `json:"size"`
	Output    string  `json:"output,omitempty"`
	DOT       string  `json:"dot"`
}

func (a *app) drawCommand() *cobra.Command {
	var output string
	var matrix bool
	cmd := &cobra.Command{
		Use:   "draw {VALUE... | VALUE,VALUE,... | FILE}",
		Short: "Draw the diagram of a vector of values or of a circuit, or a saved one",
		Long: "draw writes the diagram of 2^n values, or of the state that a circuit makes of all zeros, as DOT.\n" +
			"FILE may also be a saved diagram, such as simulate --save writes.\n" +
			"SVG and PNG need Graphviz. --field auto is cyclotomic, or float for a circuit beyond its reach.\n" +
			fmt.Sprintf("A picture has at most %d connections and return edges.", draw.MaxEdges),
		Example: "  wcfl-check draw 1,1,1,1,2,2,2,4,2,2,2,2,4,4,4,8 -o vector.png\n" +
			"  wcfl-check draw 1/sqrt2 0 0 -i/sqrt2\n  wcfl-check draw --unitary bell.qasm -o bell.svg",
		DisableFlagParsing: true,
		Args:               parseAmongNegatives,
		RunE: func(cmd *cobra.Command, _ []string) error {
			format, err := a.pictureFormat(output, cmd.Flags().Args(), "dot", "gv", "svg", "png")
			if err != nil {
				return fmt.Errorf("--output: %w", err)
			}
			d, err := a.readDrawing(cmd.Context(), cmd.Flags().Args(), matrix)
			if err != nil {
				return err
			}
			var finish func()
			d.job.Progress, finish = a.progress("draw")
			result, err := d.inChosenField(cmd)
			if finish(); err != nil {
				return err
			}
			if result.Output = output; output == "" {
				return report(a, result, func(w io.Writer) { fmt.Fprint(w, result.DOT) })
			}
			if err := writePicture(cmd.Context(), output, format, result.DOT); err != nil {
				return err
			}
			return report(a, result, func(w io.Writer) {
				fmt.Fprintf(w, "wrote %s: %d groupings, size %d, over %s\n", output, result.Groupings, result.Size, result.Field)
			})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write a .dot, .gv, .svg or .png `file` (default DOT on standard output)")
	cmd.Flags().BoolVar(&matrix, "unitary", false, "draw the circuit's matrix, not its final state")
	return cmd
}

// parseAmongNegatives parses a command's flags, which cobra cannot do where values such as -1 stand among them.
func parseAmongNegatives(cmd *cobra.Command, arguments []string) error {
	arguments = slices.Clone(arguments)
	for i, text := range arguments {
		if text == "--" {
			break
		}
		if len(text) > 1 && text[0] == '-' && text[1] != '-' && cmd.Flags().ShorthandLookup(text[1:2]) == nil {
			arguments[i] = " " + text
		}
	}
	if err := cmd.Flags().Parse(arguments); err != nil {
		return cmd.FlagErrorFunc()(cmd, err)
	}
	if help, _ := cmd.Flags().GetBool("help"); help {
		return pflag.ErrHelp
	}
	return nil
}

func (a *app) readDrawing(ctx context.Context, arguments []string, matrix bool) (drawing, error) {
	d := drawing{app: a}
	if len(arguments) == 0 {
		return d, errors.New("draw needs values or a circuit file; see wcfl-check draw --help")
	}
	if _, missing := os.Stat(arguments[0]); len(arguments) > 1 || missing != nil && strings.ContainsAny(arguments[0], ",[") {
		if matrix {
			return d, errors.New("--unitary needs one circuit file, not values")
		}
		d.values = splitValues(arguments)
		if n := len(d.values); n < 2 || n&(n-1) != 0 {
			return d, fmt.Errorf("a vector has 2, 4, 8 or another power of two of values, not %d", n)
		}
		if d.title = "[" + strings.Join(d.values, ", ") + "]"; len(d.title) > 80 {
			d.title = fmt.Sprintf("%d values", len(d.values))
		}
		return d, nil
	}
	if d.saved = a.openSaved(arguments[0]); d.saved != nil {
		if d.title = d.saved.name; matrix {
			d.saved.Close()
			return d, errors.New("--unitary needs a circuit, not a saved diagram")
		}
		return d, nil
	}
	c, err := a.readCircuit(ctx, arguments[0], false)
	if err != nil {
		return d, err
	}
	if err := requireNoParameters(c); err != nil {
		return d, err
	}
	if d.title = "the final state of " + c.Name; matrix {
		d.title = "the matrix of " + c.Name
	}
	gates, err := lower.UnitaryPart(c)
	d.job = lower.Job{Qubits: c.Qubits, Gates: gates, Matrix: matrix}
	return d, err
}

// splitValues reads 1 2, or 1,2, or [1, 2] however the shell has cut it up.
func splitValues(arguments []string) []string {
	var text strings.Builder
	for i, argument := range arguments {
		argument = strings.TrimSpace(argument)
		if i > 0 && !strings.HasSuffix(text.String(), ",") && text.String() != "[" && !strings.HasPrefix(argument, ",") && argument != "]" {
			text.WriteByte(',')
		}
		text.WriteString(argument)
	}
	list := text.String()
	if strings.HasPrefix(list, "[") && strings.HasSuffix(list, "]") {
		list = list[1 : len(list)-1]
	}
	values := strings.Split(list, ",")
	for i := range values {
		values[i] = strings.TrimSpace(values[i])
	}
	return values
}

// over builds the diagram over a number system, and returns its picture.
func (d drawing) over(ctx context.Context, name string, field fields.Field) (drawReport, error) {
	m := core.New(field, core.WithMemoryLimit(int64(d.app.maxMemory)))
	defer m.Close()
	diagram, err := d.build(ctx, m, field)
	if err != nil {
		return drawReport{}, fmt.Errorf("over %s: %w", name, err)
	}
	s, err := m.Structure(ctx, diagram)
	if err != nil {
		return drawReport{}, err
	}
	result := drawReport{Field: name, Variables: s.Variables, Groupings: len(s.Groupings)}
	if result.DOT, err = draw.DOT(field, s, d.title+" over "+name); err != nil {
		return result, err
	}
	result.Size, err = m.Size(ctx, diagram)
	return result, err
}

func (d drawing) build(ctx context.Context, m *core.Manager[fields.Value], field fields.Field) (diagram core.Diagram[fields.Value], err error) {
	if d.saved != nil {
		return m.Load(ctx, d.saved)
	}
	if d.values == nil {
		if _, ok := field.(semifield.Roots[fields.Value]); !ok {
			return diagram, errors.New("a circuit needs complex numbers; choose another --field")
		}
		if tooLarge := semifield.Guard(func() { diagram, err = lower.Build(ctx, m, d.job) }); tooLarge != nil {
			return diagram, tooLarge
		}
		return diagram, err
	}
	values := make([]fields.Value, len(d.values))
	for i, text := range d.values {
		if ctx.Err() != nil {
			return diagram, context.Cause(ctx)
		}
		if values[i], err = field.Parse(text); err != nil {
			return diagram, fmt.Errorf("value %d, %.40q: %w", i+1, text, err)
		}
	}
	return m.FromValues(ctx, values)
}

func writePicture(ctx context.Context, path, format, dot string) error {
	picture := []byte(dot)
	if format == "svg" || format == "png" {
		var err error
		if picture, err = draw.Render(ctx, dot, draw.Format(format)); errors.Is(err, draw.ErrNoGraphviz) {
			return fmt.Errorf("%w; install it (https://graphviz.org), or write DOT with -o FILE.dot", err)
		} else if err != nil {
			return err
		}
	}
	return writeFile(path, picture)
}

// requireNoParameters refuses a circuit whose gates are not yet numbers.
func requireNoParameters(c *circuit.Circuit) error {
	for i := range c.Gates {
		for _, term := range c.Gates[i].Angle.Terms() {
			if kind := term.Unit.Kind; kind == circuit.ParameterUnit || kind == circuit.PiParameterUnit {
				return fmt.Errorf("%s: draw needs numbers, but the parameter %s has no value; make it a constant", c.Name, term.Unit.Name)
			}
		}
	}
	return nil
}
