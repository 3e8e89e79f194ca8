package equiv

import (
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// exactDisplayGates is the size up to which amplitudes are first tried in exact numbers.
const exactDisplayGates = 1000

// witness confirms a counterexample by running both circuits on it, which shares
// nothing with the diagrams and the rewrites, and returns what differs. Where the
// states are too large for that, the attempt that found it is the proof.
func (c *checker) witness(pair miter.Pair, d decision) (attempt.Evidence, error) {
	values := d.values
	claim := attempt.Claim{
		Miter: pair.Whole().Bind(values), Phases: [2]circuit.Angle{pair.A.Phase.Bind(values), pair.B.Phase.Bind(values)},
		Inputs: d.Inputs, Imaginary: d.Imaginary, Strict: d.phaseOnly,
	}
	effort := 256 + claim.Miter.Gates()/16
	ways := []func(attempt.Worker, attempt.Claim) (attempt.Evidence, error){attempt.ShowRounded, attempt.ShowExactly}
	switch {
	case c.Partial:
		_, claim.Measured = pair.Outcomes(pair.Kept)
		ways = append(ways[:0], attempt.ShowOutcome)
	case d.guarantee == Numerical:
		ways = ways[:1]
	case claim.Miter.Gates() <= exactDisplayGates && attempt.Needs(claim.Miter).Order.BitLen() <= 8:
		slices.Reverse(ways)
	}
	for _, show := range ways {
		if shown, err := claim.Show(c.alone(effort), show); err == nil || errors.Is(err, attempt.ErrUnconfirmed) {
			return shown, err
		}
	}
	if c.Partial || d.guarantee == Numerical || d.phaseOnly || d.method == bySimulation {
		return attempt.Evidence{}, nil
	}
	m := pair.Miter().Bind(values)
	if system, err := attempt.Modular(c.ctx, m, c.Seed+1); err == nil {
		if confirmed, err := system.Confirm(c.alone(effort), m, d.Inputs); err == nil && !confirmed {
			return attempt.Evidence{}, attempt.ErrUnconfirmed
		}
	}
	return attempt.Evidence{}, nil
}

func (c *checker) counterexample(pair miter.Pair, d decision, shown attempt.Evidence) *Counterexample {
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
	for name, value := range d.values {
		if example.Values == nil {
			example.Values = map[string]float64{}
		}
		example.Values[name], _ = value.Float64()
	}
	output := func(tracks []bool) string {
		return bitString(pair.Width, func(wire int) bool { return tracks[pair.A.Track[endsAs[wire]]] })
	}
	for _, row := range shown.Amplitudes {
		example.Amplitudes = append(example.Amplitudes, Amplitude{input(row.Input), output(row.Output), row.Text[0], row.Text[1]})
	}
	if shown.Outcome != nil {
		bits := []byte(output(shown.Outcome))
		for wire, k := range endsAs {
			if !pair.Kept[k] {
				bits[pair.Width-1-wire] = '-'
			}
		}
		example.Outcome = &Outcome{string(bits), shown.Probabilities[0], shown.Probabilities[1]}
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
