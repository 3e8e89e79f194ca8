package equiv_test

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// oracle answers by dense matrices. The first circuit has the identity layout.
type oracle struct {
	a, b    *circuit.Circuit
	in, out []int
	// ancillas and kept are masks of logical qubits.
	ancillas, kept int
	values         map[string]*big.Rat
}

const epsilon = 1e-9

func (o oracle) width() int { return max(o.a.Qubits, o.b.Qubits) }

// at gives the parameters the values of a counterexample, if it has any.
func (o oracle) at(example *equiv.Counterexample) oracle {
	if example != nil && example.Values != nil {
		o.values = map[string]*big.Rat{}
		for name, value := range example.Values {
			o.values[name] = new(big.Rat).SetFloat64(value)
		}
	}
	return o
}

func permute(index int, wires []int) (moved int) {
	if wires == nil {
		return index
	}
	for k, wire := range wires {
		moved |= index >> k & 1 << wire
	}
	return moved
}

// outputs returns both circuits' states for a basis input, by logical qubit.
func (o oracle) outputs(input int) (states [2][]complex128) {
	run := func(c *circuit.Circuit, input int) []complex128 {
		gates := slices.DeleteFunc(slices.Clone(c.Gates), func(g circuit.Gate) bool { return g.Kind == circuit.Measure })
		for i := range gates {
			gates[i].Angle = gates[i].Angle.Bind(o.values)
		}
		return dense.Run(gates, o.width(), input)
	}
	onWires := run(o.b, permute(input, o.in))
	states = [2][]complex128{run(o.a, input), make([]complex128, len(onWires))}
	for y := range onWires {
		states[1][y] = onWires[permute(y, o.out)]
	}
	return states
}

func (o oracle) inputs() (inputs []int) {
	for x := range 1 << o.width() {
		if x&o.ancillas == 0 {
			inputs = append(inputs, x)
		}
	}
	return inputs
}

func inner(u, v []complex128) (sum complex128) {
	for i := range u {
		sum += cmplx.Conj(u[i]) * v[i]
	}
	return sum
}

// deviation returns the operator norm of V − phase·U.
func (o oracle) deviation(phase complex128) float64 {
	var sides [2][][]complex128
	for range 1 << o.width() {
		sides[0], sides[1] = append(sides[0], make([]complex128, 1<<o.width())), append(sides[1], make([]complex128, 1<<o.width()))
	}
	for _, x := range o.inputs() {
		states := o.outputs(x)
		for y := range states[0] {
			sides[0][y][x], sides[1][y][x] = phase*states[0][y], states[1][y]
		}
	}
	return dense.Apart(sides[0], sides[1], o.ancillas)
}

func (o oracle) phase() complex128 {
	states := o.outputs(0)
	return cmplx.Rect(1, cmplx.Phase(inner(states[0], states[1])))
}

func (o oracle) verdict() equiv.Verdict {
	switch {
	case o.deviation(1) < epsilon:
		return equiv.Equivalent
	case o.deviation(o.phase()) < epsilon:
		return equiv.EquivalentUpToPhase
	default:
		return equiv.NotEquivalent
	}
}

// superposed returns the outputs for (|x⟩ + coefficient·|y⟩)/√2, or for |x⟩ if they are the same.
func (o oracle) superposed(x, y int, coefficient complex128) [2][]complex128 {
	states := o.outputs(x)
	if x != y {
		for side, second := range o.outputs(y) {
			for i := range second {
				states[side][i] = (states[side][i] + coefficient*second[i]) / math.Sqrt2
			}
		}
	}
	return states
}

func (o oracle) outcomesDiffer(states [2][]complex128) bool {
	difference := make([]float64, len(states[0]))
	for y := range difference {
		difference[y&o.kept] += math.Pow(cmplx.Abs(states[0][y]), 2) - math.Pow(cmplx.Abs(states[1][y]), 2)
	}
	return slices.Max(difference) > epsilon
}

// sameOutcomes tries enough superpositions to span all density matrices.
func (o oracle) sameOutcomes() bool {
	inputs := o.inputs()
	for i, x := range inputs {
		for _, y := range inputs[i:] {
			if o.outcomesDiffer(o.superposed(x, y, 1)) || o.outcomesDiffer(o.superposed(x, y, 1i)) {
				return false
			}
		}
	}
	return true
}

func index(bits string) int {
	x, _ := strconv.ParseInt(bits, 2, 64)
	return int(x)
}

// refutes reports whether a counterexample is a legal input that the circuits treat differently.
func (o oracle) refutes(example *equiv.Counterexample, options equiv.Options) bool {
	x, y, coefficient := index(example.Inputs[0]), index(example.Inputs[len(example.Inputs)-1]), complex128(1)
	if example.RelativePhase == "i" {
		coefficient = 1i
	}
	if (x|y)&o.ancillas != 0 || len(example.Inputs[0]) != o.a.Qubits {
		return false
	}
	states := o.superposed(x, y, coefficient)
	if example.Prepare != "" {
		prepare, err := example.Circuit(context.Background())
		if err != nil {
			return false
		}
		states = [2][]complex128{make([]complex128, len(states[0])), make([]complex128, len(states[0]))}
		for input, amplitude := range dense.Run(prepare.Gates, o.width(), 0) {
			if input&o.ancillas != 0 && amplitude != 0 {
				return false
			}
			for side, output := range o.outputs(input) {
				for i := range output {
					states[side][i] += amplitude * output[i]
				}
			}
		}
	}
	if options.Partial {
		return o.outcomesDiffer(states)
	}
	overlap := inner(states[0], states[1])
	if !options.StrictPhase {
		overlap = complex(cmplx.Abs(overlap), 0)
	}
	return cmplx.Abs(1-overlap) > 1e-13
}
