package equiv

import (
	"errors"
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/internal/judge"
	"github.com/wcflobdd/wcfl/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// exactDisplayGates is the size up to which amplitudes are first tried in exact numbers.
const exactDisplayGates = 1000

// witness confirms a counterexample by running both circuits on it, which shares
// nothing with the diagrams and the rewrites, and returns amplitudes that differ.
// Where the states are too large for that, the attempt that found it is the proof.
func (c *checker) witness(pair miter.Pair, d decision) ([]judge.Amplitudes, error) {
	claim := judge.Claim{Miter: pair.Whole(), Phases: [2]circuit.Angle{pair.A.Phase, pair.B.Phase}, Inputs: d.Inputs, Strict: d.phaseOnly}
	if pair.Width == 0 || c.Partial && len(d.Inputs) > 1 {
		return nil, nil
	}
	if values := c.allValues(d); len(values) > 0 {
		claim.Miter = claim.Miter.Bind(values)
		claim.Phases = [2]circuit.Angle{pair.A.Phase.Bind(values), pair.B.Phase.Bind(values)}
	}
	effort := 256 + claim.Miter.Gates()/16
	ways := []func(judge.Worker, judge.Claim) ([]judge.Amplitudes, error){judge.ShowRounded, judge.ShowExactly}
	if d.guarantee == Numerical {
		ways = ways[:1]
	} else if claim.Miter.Gates() <= exactDisplayGates && judge.Needs(claim.Miter).Order.BitLen() <= 8 {
		slices.Reverse(ways)
	}
	for _, show := range ways {
		if shown, err := show(c.alone(effort), claim); err == nil || errors.Is(err, judge.ErrUnconfirmed) {
			return shown, err
		}
	}
	if d.guarantee == Numerical || d.phaseOnly || d.method == bySimulation {
		return nil, nil
	}
	m := pair.Miter().Bind(c.allValues(d))
	if system, err := judge.Modular(c.ctx, m, c.Seed+1); err == nil {
		if confirmed, err := system.Confirm(c.alone(effort), m, d.Inputs); err == nil && !confirmed {
			return nil, judge.ErrUnconfirmed
		}
	}
	return nil, nil
}

// allValues extends a counterexample's values to the parameters that cancelled out.
func (c *checker) allValues(d decision) map[string]*big.Rat {
	values := map[string]*big.Rat{}
	for _, name := range slices.Concat(c.circuits[0].Parameters, c.circuits[1].Parameters,
		parameters(miter.Miter{A: c.circuits[0].Gates, B: c.circuits[1].Gates})) {
		if values[name] = d.values[name]; values[name] == nil {
			values[name] = new(big.Rat)
		}
	}
	return values
}

func (c *checker) counterexample(pair miter.Pair, d decision, shown []judge.Amplitudes) *Counterexample {
	width, startsAs, endsAs := c.circuits[0].Qubits, miter.Invert(pair.In[0]), miter.Invert(pair.Out[0])
	input := func(tracks []bool) string {
		return bitString(width, func(wire int) bool { return tracks[startsAs[wire]] })
	}
	example := &Counterexample{}
	for _, tracks := range d.Inputs {
		example.Inputs = append(example.Inputs, input(tracks))
	}
	if d.Imaginary {
		example.RelativePhase = "i"
	}
	for name, value := range c.allValues(d) {
		if example.Values == nil {
			example.Values = map[string]float64{}
		}
		example.Values[name], _ = value.Float64()
	}
	for _, row := range shown {
		output := bitString(pair.Width, func(wire int) bool { return row.Output[pair.A.Track[endsAs[wire]]] })
		example.Amplitudes = append(example.Amplitudes, Amplitude{input(row.Input), output, row.Text[0], row.Text[1]})
	}
	return example
}

func bitString(width int, bit func(wire int) bool) string {
	text := slices.Repeat([]byte{'0'}, width)
	for wire := range width {
		if bit(wire) {
			text[width-1-wire] = '1'
		}
	}
	return string(text)
}
