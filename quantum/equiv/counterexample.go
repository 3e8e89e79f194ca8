package equiv

import (
	"errors"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// exactDisplayGates is the size up to which amplitudes are first tried in exact numbers.
const exactDisplayGates = 1000

// evidence confirms a counterexample by running both circuits on it, which shares
// nothing with the diagrams and the rewrites, and returns what differs. Where the
// states are too large for that, the attempt that found it is the proof.
func (c *checker) evidence(pair miter.Pair, f findings) (attempt.Evidence, error) {
	if len(f.witness.Prepare) > 0 && !c.Partial {
		return attempt.Evidence{}, nil
	}
	f.witness.Prepare = miter.Miter{A: f.witness.Prepare}.Bind(f.values).A
	claim := attempt.Claim{
		Miter: pair.Whole().Bind(f.values), Phases: [2]circuit.Angle{pair.A.Phase.Bind(f.values), pair.B.Phase.Bind(f.values)},
		Witness: f.witness, Strict: f.phaseOnly,
	}
	effort := 4*moment + claim.Miter.Gates()/128 + f.spent/2
	ways := []func(attempt.Worker, attempt.Claim) (attempt.Evidence, error){attempt.ShowRounded, attempt.ShowExactly}
	switch {
	case c.Partial:
		_, claim.Measured = pair.Outcomes(pair.Kept)
		ways = append(ways[:0], attempt.ShowOutcome)
	case f.guarantee == Numerical:
		ways = ways[:1]
	case claim.Miter.Gates() <= exactDisplayGates && attempt.Needs(claim.Miter).Order.BitLen() <= 8:
		slices.Reverse(ways)
	}
	for _, show := range ways {
		shown, err := claim.Show(c.alone(effort), show)
		if err == nil || errors.Is(err, attempt.ErrUnconfirmed) {
			return shown, err
		}
		if claim.Miter.Gates() > exactDisplayGates && !errors.Is(err, attempt.ErrInconclusive) {
			return attempt.Evidence{}, nil // what floats cannot hold, other numbers cannot either
		}
	}
	if c.Partial || f.guarantee == Numerical || f.phaseOnly || f.method == attempt.BySimulation {
		return attempt.Evidence{}, nil
	}
	m := pair.Miter().Bind(f.values)
	if system, err := attempt.Modular(c.ctx, m, c.Seed+1); err == nil {
		if confirmed, err := system.Confirm(c.alone(effort), m, f.witness.Inputs); err == nil && !confirmed {
			return attempt.Evidence{}, attempt.ErrUnconfirmed
		}
	}
	return attempt.Evidence{}, nil
}

func (c *checker) counterexample(pair miter.Pair, v verdict, shown attempt.Evidence) (*Counterexample, error) {
	width, startsAs, endsAs := c.circuits[0].Qubits, miter.Invert(pair.In[0]), miter.Invert(pair.Out[0])
	for k, wire := range pair.In[0] {
		if !pair.Ancilla[k] && c.circuits[0].Physical { // such a file has every wire of its device
			width = max(width, wire+1)
		}
	}
	input := func(tracks []bool) string {
		return bitString(width, func(wire int) bool { return tracks[startsAs[wire]] })
	}
	example := &Counterexample{}
	for _, tracks := range v.witness.Inputs {
		example.Inputs = append(example.Inputs, input(tracks))
	}
	if v.witness.Imaginary {
		example.RelativePhase = "i"
	}
	if len(v.witness.Prepare) > 0 {
		gates := miter.Wires(pair.In[0]).SpreadGates(miter.Miter{A: v.witness.Prepare}.Bind(v.values).A)
		for i := range gates {
			gates[i].Other = 0
		}
		var text strings.Builder
		if err := qasm.Write(&text, circuit.New(width).Append(gates...)); err != nil {
			return nil, err
		}
		example.Prepare = text.String()
	}
	for name, value := range v.values {
		if example.Values == nil {
			example.Values = map[string]float64{}
		}
		example.Values[name], _ = value.Float64()
	}
	track := func(wire int) int { return pair.A.Track[endsAs[wire]] }
	output := func(tracks []bool) string {
		return bitString(pair.Width, func(wire int) bool { return tracks[track(wire)] })
	}
	for _, row := range shown.Amplitudes {
		example.Amplitudes = append(example.Amplitudes, Amplitude{input(row.Input), output(row.Output), row.Text[0], row.Text[1]})
	}
	if shown.Outcome != nil {
		bits := []byte(output(shown.Outcome))
		for wire, k := range endsAs {
			if !pair.Kept[k] || shown.OutcomeWires != nil && !shown.OutcomeWires[track(wire)] {
				bits[pair.Width-1-wire] = '-'
			}
		}
		example.Outcome = &Outcome{Bits: string(bits), First: shown.Probabilities[0], Second: shown.Probabilities[1]}
	}
	return example, nil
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
