package attempt

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// DenseEffects bounds the change in the outcomes from both sides, by the sides'
// whole matrices in floating point. It suits few wires, or few that are not ancillas.
//
// The differences of the effects add up to zero, so an event has the same change as
// its complement, and that is at most half the sum of the norms of all of them.
type DenseEffects struct{}

// Try implements [Attempt].
func (DenseEffects) Try(w Worker, q Question) (Finding, error) {
	const mostWorkBits = 30
	m := q.LightCone(q.Measured)
	wires := m.Active()
	m = m.On(wires)
	free := slices.DeleteFunc(m.Active(), func(wire int) bool { return m.Ancilla[wire] })
	if len(wires)+2*len(free) > mostWorkBits || 64<<(len(wires)+len(free)) > w.MaxMemory {
		return Finding{}, ErrInconclusive
	}
	meter, inputs := work.Meter{Poll: w.Poll}, 1<<len(free)
	var sides [2][]complex128
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		if sides[side] = denseColumns(gates, len(wires), free, &meter); meter.Err() != nil {
			return Finding{}, meter.Err()
		}
	}
	outcomeBits := 0
	for _, k := range marked(wires.Pick(q.Measured)) {
		outcomeBits |= 1 << k
	}
	garbageBits := (1<<len(wires) - 1) &^ outcomeBits
	var sum, best float64
	var suspect distance.Witness
	input := func(x int) []bool {
		bits := make([]bool, q.Qubits)
		for k, wire := range free {
			bits[wires[wire]] = x>>k&1 == 1
		}
		return bits
	}
	change := make([]complex128, inputs*inputs)
	for outcome, more := 0, true; more; outcome, more = (outcome-outcomeBits)&outcomeBits, outcome != outcomeBits {
		clear(change)
		for garbage, more := 0, true; more; garbage, more = (garbage-garbageBits)&garbageBits, garbage != garbageBits {
			for side, matrix := range sides {
				row := matrix[(outcome|garbage)*inputs:][:inputs]
				for x, entry := range row {
					linalg.AddScaled(change[x*inputs:], complex(float64(2*side-1), 0)*cmplx.Conj(entry), row)
				}
			}
			if err := meter.Spend(16 + 6*len(change)); err != nil {
				return Finding{}, err
			}
		}
		sum += math.Sqrt(linalg.NormSquared(change))
		at := linalg.Peak(change)
		for _, e := range [3][2]int{{at / inputs, at / inputs}, {at % inputs, at % inputs}, {at / inputs, at % inputs}} {
			// A large diagonal could cancel what a superposition shows, and is then the better witness.
			z := change[e[0]*inputs+e[1]]
			if size := cmplx.Abs(z); e[0] == e[1] && 3*size > best {
				best, suspect = 3*size, distance.Witness{Inputs: [][]bool{input(e[0])}}
			} else if size > best {
				best, suspect = size, distance.Witness{Inputs: [][]bool{input(e[0]), input(e[1])}, Imaginary: math.Abs(imag(z)) > math.Abs(real(z))}
			}
		}
	}
	// Each column is off by a rounding for each gate, and each entry of an effect by one for each row.
	rounding := (2*math.Sqrt(float64(inputs))*float64(m.Gates()+1) + float64(inputs)*float64(int(1)<<len(wires))/8) * distance.GateRounding
	found := rounded(distance.Bounds{Upper: (sum/2 + rounding) * (1 + 1e-6)}, BySimulation)
	if found.Bounds.Upper > q.Tolerance && suspect.Inputs != nil {
		found.Suspects = &suspect
	}
	return found, nil
}

// denseColumns returns, by rows, the columns of a circuit in which only the free wires may be 1.
func denseColumns(gates []circuit.Gate, width int, free miter.Wires, meter *work.Meter) []complex128 {
	shift, matrices := len(free), unitary.New(probe.Complex{}, probe.Complex{}.Phase)
	data := make([]complex128, 1<<(width+shift))
	for x := range 1 << shift {
		row := 0
		for k, wire := range free {
			row |= x >> k & 1 << wire
		}
		data[row<<shift|x] = 1
	}
	for _, g := range gates {
		matrix, err := matrices.Matrix(g)
		if meter.Fail(err); meter.Spend(64+2*len(data)) != nil {
			break
		}
		var fixed, want int
		for _, c := range g.Controls {
			if fixed |= 1 << (shift + int(c.Qubit)); !c.Negative {
				want |= 1 << (shift + int(c.Qubit))
			}
		}
		linalg.Mix(data, 1<<(shift+int(g.Target)), fixed, want, &matrix)
	}
	return data
}
