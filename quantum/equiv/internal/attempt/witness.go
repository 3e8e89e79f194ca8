package attempt

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

// ErrUnconfirmed says that exact simulation found no difference where one was claimed.
var ErrUnconfirmed = errors.New("a counterexample was not confirmed by simulation; please report this")

// Amplitudes are those of the two circuits, from one basis state to another.
type Amplitudes struct {
	Input, Output []bool
	Text          [2]string
}

// Claim is a counterexample that is to be shown by running both sides apart.
type Claim struct {
	Miter miter.Miter
	// Phases are the sides' own global phases.
	Phases [2]circuit.Angle
	distance.Witness
	// Strict says that a common phase is a difference too.
	Strict bool
	// Measured marks the wires whose outcomes are compared, for [ShowOutcome].
	Measured []bool
}

// Evidence shows a difference: by amplitudes, or by an outcome's probabilities.
type Evidence struct {
	Amplitudes []Amplitudes
	// OutcomeWires, if set, marks those of the measured wires that the outcome is on.
	Outcome, OutcomeWires []bool
	Probabilities         [2]float64
}

// Show looks for evidence in one way, on the active wires alone.
func (c Claim) Show(w Worker, way func(Worker, Claim) (Evidence, error)) (Evidence, error) {
	_, preparation := c.Circuit()
	wires, narrow := append(c.Miter.Active(), miter.Miter{Qubits: c.Miter.Qubits, A: preparation}.Active()...), c
	slices.Sort(wires)
	wires = slices.Compact(wires)
	// Two inputs differ on those wires only, so the idle ones are those of the first.
	widen := func(bits []bool) []bool {
		wide := slices.Clone(c.Inputs[0])
		for i, wire := range wires {
			wide[wire] = bits[i]
		}
		return wide
	}
	narrow.Miter, narrow.Inputs = c.Miter.On(wires), nil
	narrow.Prepare = miter.Miter{Qubits: c.Miter.Qubits, A: c.Prepare, Ancilla: c.Miter.Ancilla}.On(wires).A
	for _, input := range c.Inputs {
		narrow.Inputs = append(narrow.Inputs, wires.Pick(input))
	}
	if c.Measured != nil {
		narrow.Measured = wires.Pick(c.Measured)
	}
	shown, err := way(w, narrow)
	for i, row := range shown.Amplitudes {
		shown.Amplitudes[i].Input, shown.Amplitudes[i].Output = widen(row.Input), widen(row.Output)
	}
	if shown.Outcome != nil {
		shown.Outcome = widen(shown.Outcome)
	}
	if shown.OutcomeWires != nil {
		shown.OutcomeWires = wires.Spread(shown.OutcomeWires, c.Miter.Qubits)
	}
	return shown, err
}

// These bound the amplitudes that a state may have for the sake of a report.
const (
	exactAmplitudes   = 1 << 8
	roundedAmplitudes = 1 << 16
)

// sample is both sides' output states for one input.
type sample[W any] struct {
	input  []bool
	states [2]*probe.State[W]
	phases [2]W
}

func (s sample[W]) at(u *unitary.Gates[W], output []bool) (amplitudes [2]W) {
	for side, state := range s.states {
		amplitudes[side] = u.Field().Mul(s.phases[side], state.Amplitude(output))
	}
	return amplitudes
}

func (s sample[W]) rows(u *unitary.Gates[W], outputs ...[]bool) (rows []Amplitudes) {
	for _, output := range outputs {
		rows = append(rows, Amplitudes{s.input, output, amplitudeTexts(u.Field(), s.at(u, output))})
	}
	return rows
}

// amplitudeTexts rounds exact values that are too long to read. If that hides their
// difference, the second shows it as a term of its own.
func amplitudeTexts[W any](f semifield.Field[W], values [2]W) [2]string {
	const longest = 64
	texts := [2]string{f.Format(values[0]), f.Format(values[1])}
	if max(len(texts[0]), len(texts[1])) <= longest {
		return texts
	}
	s := system[W]{field: f}
	texts = [2]string{probe.Complex{}.Format(s.approx(values[0])), probe.Complex{}.Format(s.approx(values[1]))}
	if gap := f.Add(values[1], f.(semifield.Negator[W]).Neg(values[0])); texts[0] == texts[1] && !f.Equal(gap, f.Zero()) {
		mantissa, exponent := f.(semifield.Approximator[W]).Approx(gap)
		texts[1] += fmt.Sprintf(" + (%s)·2^%d", probe.Complex{}.Format(mantissa), exponent)
	}
	return texts
}

// withPeaks adds to an output that only one side reaches those that each side favours.
func (s sample[W]) withPeaks(output []bool) [][]bool {
	outputs := [][]bool{output}
	for _, state := range s.states {
		if peak := state.Peak(); !slices.ContainsFunc(outputs, func(o []bool) bool { return slices.Equal(o, peak) }) {
			outputs = append(outputs, peak)
		}
	}
	return outputs
}

func samples[W any](w Worker, u *unitary.Gates[W], c Claim, limit int) ([]sample[W], error) {
	a, b, err := programs(w, u, c.Miter, false)
	if err != nil {
		return nil, err
	}
	all := make([]sample[W], len(c.Inputs))
	for i, input := range c.Inputs {
		all[i].input = input
		for side, phase := range c.Phases {
			if all[i].phases[side], err = u.Phase(phase); err != nil {
				return nil, err
			}
		}
		if all[i].states, err = runBoth(w, a, b, input, min(limit, w.amplitudeLimit())); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// alignPhases turns the second side so that it agrees in phase with the first at
// the first's greatest amplitude, and a small difference looks small. unit returns a
// number of magnitude 1 whose angle is about that of its argument.
func alignPhases[W any](u *unitary.Gates[W], all []sample[W], unit func(W) W) {
	f := u.Field()
	at := all[0].at(u, all[0].states[0].Peak())
	if f.Equal(at[1], f.Zero()) {
		return
	}
	turn := unit(f.Mul(at[0], f.Inv(at[1])))
	for i := range all {
		all[i].phases[1] = f.Mul(all[i].phases[1], turn)
	}
}

// nearestRoot returns the root of unity in a field whose angle is nearest to that of z.
func nearestRoot(f *cyclotomic.Field, z cyclotomic.Value) cyclotomic.Value {
	const finest = 3 * 5 << 20
	order := new(big.Int).GCD(nil, nil, f.Order(), big.NewInt(finest)).Int64()
	mantissa, _ := f.Approx(z)
	root, _ := f.RootOfUnity(big.NewRat(int64(math.Round(cmplx.Phase(mantissa)/(2*math.Pi)*float64(order))), order))
	return root
}

// ShowExactly returns exact amplitudes that no global phase reconciles.
func ShowExactly(w Worker, c Claim) (Evidence, error) {
	rows, err := exactRows(w, c)
	return Evidence{Amplitudes: rows}, err
}

func exactRows(w Worker, c Claim) ([]Amplitudes, error) {
	phases := []circuit.Gate{{Kind: circuit.GlobalPhase, Angle: c.Phases[0]}, {Kind: circuit.GlobalPhase, Angle: c.Phases[1]}}
	needs := unitary.Survey(c.Miter.A, c.Miter.B, phases)
	if len(needs.Variables) > 0 {
		return nil, ErrInconclusive
	}
	f, err := cyclotomic.NewBig(needs.Order)
	if err != nil {
		return nil, err
	}
	u := unitary.New(f, unitary.PhaseIn(f))
	return guard(func() ([]Amplitudes, error) {
		all, err := samples(w, u, c, exactAmplitudes)
		if err != nil {
			return nil, err
		}
		if !c.Strict {
			alignPhases(u, all, func(z cyclotomic.Value) cyclotomic.Value { return nearestRoot(f, z) })
		}
		var rows []Amplitudes
		for _, s := range all {
			if outputs := probe.Distinguish(s.states[0], s.states[1]); len(outputs) == 1 {
				return s.rows(u, s.withPeaks(outputs[0])...), nil
			} else if outputs != nil {
				return s.rows(u, outputs...), nil
			}
			rows = append(rows, s.rows(u, s.states[0].Peak())...)
		}
		last := len(all) - 1
		x, y := all[0].at(u, rows[0].Output), all[last].at(u, rows[last].Output)
		if c.Strict && !f.Equal(x[0], x[1]) || !f.Equal(f.Mul(x[0], y[1]), f.Mul(x[1], y[0])) {
			return rows, nil
		}
		return nil, ErrUnconfirmed
	})
}
