package pathsum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// Rewrite decides a miter M by its diagonal, d(x) = ⟨x|M|x⟩ for the inputs x
// whose ancillas are 0. No d(x) is larger than 1, so their mean is a phase only
// if all of them are that phase, and then M is too. Summing over x closes the
// miter into a ring, so gates cancel from both ends.
//
// It spends no error. It leaves nothing, or a diagonal operator, or M with a proof of a difference.
type Rewrite struct {
	// Context may be nil.
	Context context.Context
	Seed    uint64
	// Polls, if positive, is the work after which it does not apply.
	Polls int
}

// Apply implements [rewrite.Rewrite].
func (r Rewrite) Apply(m miter.Miter, limits rewrite.Limits) (rewrite.Residue, error) {
	var stopped error
	v := &Solver{Context: r.Context, MaxMemory: limits.MaxMemory / 4, Seed: r.Seed, Poll: func() error {
		stopped = limits.Poll.AtMost(1)()
		return stopped
	}}
	if v.Context == nil {
		v.Context = context.Background()
	}
	if r.Polls > 0 {
		v.Poll = v.Poll.AtMost(r.Polls)
	}
	if limits.MaxMemory > 0 {
		v.Budget = core.NewBudget(limits.MaxMemory / 2)
	}
	residue, err := r.apply(v, m)
	if stopped != nil {
		return rewrite.Residue{}, stopped
	} else if err != nil {
		return rewrite.Residue{}, fmt.Errorf("%w: %w", rewrite.ErrNotApplicable, err)
	}
	return residue, nil
}

var errStuck = errors.New("the rules for path sums stopped")

// diagonal is the function d, with a variable for each wire that is no ancilla.
type diagonal struct {
	*Sum
	wires  []int
	inputs []Var
}

func newDiagonal(v *Solver, m miter.Miter) diagonal {
	d := diagonal{Sum: v.New()}
	in, out := slices.Repeat([]Var{Zero}, m.Qubits), d.Free(m.Qubits)
	for wire, ancilla := range m.Ancilla {
		if !ancilla {
			in[wire] = d.newVariable(free)
			d.wires, d.inputs = append(d.wires, wire), append(d.inputs, in[wire])
		}
	}
	d.Amplitude(m.A, in, out, true)
	d.Amplitude(m.B, in, out, false)
	d.SumOver(out...)
	d.Shrink()
	return d
}

// mean returns the mean of d over the inputs that agree with an assignment.
func (d diagonal) mean(v *Solver, assignment []int) *Sum {
	s := v.Clone(d.Sum)
	for i, x := range d.inputs {
		if assignment == nil || assignment[i] == Open {
			s.SumOver(x)
			s.rootTwos -= 2
		} else {
			s.Fix(x, assignment[i] == 1)
		}
	}
	return s
}

func (r Rewrite) apply(v *Solver, m miter.Miter) (rewrite.Residue, error) {
	leave := func(gates []circuit.Gate, phase circuit.Angle) (rewrite.Residue, error) {
		return rewrite.Residue{Miter: miter.Miter{Qubits: m.Qubits, B: gates, Phase: m.Phase.Add(phase), Ancilla: m.Ancilla}}, v.meter.Err()
	}
	d := newDiagonal(v, m)
	// With no path left and a factor of size 1, each d(x) is a phase, so M is diagonal.
	if factor, _ := d.Scalar(); d.paths == 0 && !factor.Zero && factor.RootTwos == 0 {
		return leave(d.gates(), factor.Phase)
	}
	mean := d.mean(v, nil)
	reduced := v.Clone(mean)
	reduced.Reduce()
	if factor, all := reduced.Scalar(); all && !factor.Zero && factor.RootTwos == 0 {
		return leave(nil, factor.Phase)
	} else if all {
		mean = reduced
	}
	origin := d.mean(v, make([]int, len(d.inputs)))
	isPhase, err := v.Test(Equals(origin.Norm(), v.New()))
	if err != nil {
		return rewrite.Residue{}, err
	}
	inputs := [][]int{make([]int, len(d.inputs))}
	if isPhase.Holds {
		inputs, err = d.search(v, mean, origin)
	}
	if err != nil {
		return rewrite.Residue{}, err
	} else if inputs != nil {
		return d.refutation(v, m, inputs)
	}
	phase, err := phaseOf(v, origin, m)
	if err != nil {
		return rewrite.Residue{}, err
	}
	claim := v.New()
	claim.Scale(0, phase)
	if answer, err := v.Decide(Equals(mean, claim)); err != nil || !answer.Holds {
		return rewrite.Residue{}, errors.Join(errStuck, err)
	}
	return leave(nil, phase)
}

// gates returns the phase of d, which holds only inputs, as gates on their wires.
func (d diagonal) gates() []circuit.Gate {
	gates := d.terms()
	wire := func(x int32) int32 { return int32(d.wires[Var(x)-d.inputs[0]]) }
	for i := range gates {
		gates[i].Target = wire(gates[i].Target)
		for j := range gates[i].Controls {
			gates[i].Controls[j].Qubit = wire(gates[i].Controls[j].Qubit)
		}
	}
	return gates
}

// search returns inputs that refute M, given that d(0) seems to be a phase, or nil if M seems to be that phase.
func (d diagonal) search(v *Solver, mean, origin *Sum) ([][]int, error) {
	differs := func(v *Solver, s *Sum) (bool, error) {
		answer, err := v.Test(Equals(s, origin))
		return !answer.Holds, err
	}
	random, x := rand.New(rand.NewPCG(v.Seed, 0x70617468)), make([]int, len(d.inputs))
	// Most faults show on most inputs, and one input is far cheaper than the mean.
	const samples = 4
	found := false
	for try := 0; try < samples && !found; try++ {
		for i := range x {
			x[i] = random.IntN(2)
		}
		quick := v.Within(16 + d.size/256)
		shows, err := differs(quick, d.mean(quick, x))
		if err != nil && !errors.Is(err, work.ErrSpent) {
			return nil, err
		}
		found = shows && err == nil
	}
	if !found {
		shows, err := differs(v, mean)
		if err != nil || !shows {
			return nil, err
		}
		if x, err = Narrow(len(x), 2, random, func(x []int) (bool, error) { return differs(v, d.mean(v, x)) }); err != nil {
			return nil, err
		}
	}
	if answer, err := v.Test(Equals(d.mean(v, x).Norm(), v.New())); err != nil || !answer.Holds {
		return [][]int{x}, err
	}
	return [][]int{make([]int, len(x)), x}, nil
}

// refutation reports that M moves one input, or gives two inputs different factors.
func (d diagonal) refutation(v *Solver, m miter.Miter, inputs [][]int) (rewrite.Residue, error) {
	var witness distance.Witness
	var values []distance.Expectation
	for _, x := range inputs {
		state := make([]bool, m.Qubits)
		for i, wire := range d.wires {
			state[wire] = x[i] == 1
		}
		witness.Inputs = append(witness.Inputs, state)
		if value, ok := d.mean(v, x).Enclose(); ok {
			values = append(values, value)
		}
	}
	if len(values) == 2 {
		witness.Gap = distance.Apart(values[0], values[1])
	} else if len(values) == len(inputs) {
		witness.Gap = values[0].Leak()
	}
	return rewrite.Residue{Miter: m, Proof: &witness}, v.meter.Err()
}

// phaseOf guesses the angle of a sum that seems to be a phase.
func phaseOf(v *Solver, s *Sum, m miter.Miter) (circuit.Angle, error) {
	if factor, all := s.Scalar(); all {
		return factor.Phase, nil
	}
	value, err := v.Approximate(s)
	order := unitary.Survey(m.A, m.B).Order
	if err != nil || order.BitLen() > 32 {
		return circuit.Angle{}, errors.Join(errStuck, err)
	}
	return circuit.Pi(2*int64(math.Round(cmplx.Phase(value)/(2*math.Pi)*float64(order.Int64()))), order.Int64()), nil
}
