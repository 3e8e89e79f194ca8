package pauli

import (
	"math"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Global resynthesis leaves a residue that is not local, but is C·D for a Clifford
// operator C and rotations D that all commute, perhaps none. Let V make D diagonal.
// If the residue is a phase λ, then for every input x and every y
//
//	D(y)·⟨y|V|x⟩ = λ·⟨y|V·C†|x⟩,
//
// and both states are stabiliser states, whose amplitudes are known exactly. So two
// choices of x and y that need different λ prove a difference.

const triedInputs, triedOutputs = 32, 16

// diagonalised is a residue in the basis V.
type diagonalised struct {
	*sweep
	wires    int
	v        []circuit.Gate
	parities [][]int32 // each rotation is about a product of Zs
	angles   []angle
	random   *rand.Rand
}

// refute looks for an input that shows the residue to be no phase.
func (s *sweep) refute(m miter.Miter) *distance.Witness {
	if int64(s.list.live)*int64(m.Qubits) > 4*s.Spent()+1<<22 {
		return nil // each rotation is pushed through every row of a frame
	}
	d, ok := s.diagonalise(m)
	if !ok {
		return nil
	}
	var first []bool
	var firstTurn angle
	next := m.Inputs(s.Seed)
	for i := 0; i < triedInputs && s.Err() == nil; i++ {
		input := next()
		turn, fixed := d.turnOf(input)
		switch {
		case !fixed && s.list.live == 0:
			// Two stabiliser states that are not proportional overlap by at most 1/√2.
			return &distance.Witness{Inputs: [][]bool{input}, Gap: distance.Expectation{Value: math.Sqrt2 / 2}.Leak()}
		case !fixed:
			return &distance.Witness{Inputs: [][]bool{input}}
		case first == nil:
			first, firstTurn = input, turn
		case !d.same(turn, firstTurn):
			return &distance.Witness{Inputs: [][]bool{first, input}}
		}
	}
	return nil
}

func (s *sweep) diagonalise(m miter.Miter) (*diagonalised, bool) {
	d := &diagonalised{sweep: s, wires: m.Qubits, random: rand.New(rand.NewPCG(s.Seed, 1))}
	basis := clifford.NewBasis(clifford.New(m.Qubits, &s.Meter))
	for id := range s.list.survivors() {
		var parity []int32
		s.axis.Reset()
		for _, f := range basis.Include(s.list.axis(id)) {
			if f.X {
				return nil, false
			}
			parity = append(parity, f.Wire)
			basis.TimesZ(&s.axis, f.Wire)
		}
		if s.Spend(0) != nil {
			return nil, false
		}
		d.parities, d.angles = append(d.parities, parity), append(d.angles, s.grid.signed(s.list.rotations[id].angle, s.axis.Negative()))
	}
	var err error
	d.v = basis.Gates()
	_, err = s.invertFrame(m)
	return d, err == nil
}

func (d *diagonalised) same(a, b angle) bool {
	gap := d.grid.add(a, d.grid.signed(b, true))
	return gap.ticks == 0 && gap.rest.IsZero()
}

// turnOf returns twice the angle of λ for an input, or false if no one λ will do.
func (d *diagonalised) turnOf(input []bool) (turn angle, fixed bool) {
	var states [2]*clifford.Frame
	for i := range states {
		states[i] = clifford.New(d.wires, &d.Meter)
		d.Add(64 * d.wires)
		for wire, set := range input {
			if set {
				states[i].X(int32(wire))
			}
		}
	}
	states[1].Append(d.undo)
	states[0].Append(d.v)
	states[1].Append(d.v)
	if states[0].Superposed() != states[1].Superposed() {
		return turn, false
	}
	for i := 0; i < triedOutputs && i < 4*states[0].Superposed()+1 && d.Spend(0) == nil; i++ {
		y := states[0].Sample(d.random)
		left, _ := states[0].Amplitude(y)
		right, reached := states[1].Amplitude(y)
		here := d.grid.quarterTurns(left - right)
		for k, parity := range d.parities {
			odd := false
			for _, wire := range parity {
				odd = odd != y[wire]
			}
			here = d.grid.add(here, d.grid.signed(d.angles[k], !odd))
			d.Add(8 + len(parity) + here.cost())
		}
		if !reached || i > 0 && !d.same(here, turn) {
			return turn, false
		}
		turn = here
	}
	return turn, true
}
