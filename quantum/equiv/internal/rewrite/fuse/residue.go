package fuse

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// settled returns the events outside the light cones of the blocks that never
// separated. A move is in a cone if it made such a block, or a wide block that a
// move in the cone used up, or if it used a block that a move in the cone made.
func (p *planner) settled() []event {
	spreads := make([][]int32, p.moves)
	for _, in := range p.inputs {
		spreads[in.maker] = append(spreads[in.maker], in.user)
		if in.wide {
			spreads[in.user] = append(spreads[in.user], in.maker)
		}
	}
	var todo []int32
	for _, b := range p.owner {
		if b.width() > 1 && p.Err() == nil {
			todo = append(todo, b.origin)
		}
	}
	inCone := make([]bool, p.moves+1)
	for len(todo) > 0 {
		move := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; !inCone[move] {
			inCone[move] = true
			todo = append(todo, spreads[move]...)
		}
	}
	return slices.DeleteFunc(slices.Clone(p.events), func(e event) bool { return inCone[e.move] })
}

// residue returns the gates that were not taken, with the middle as gates at the
// end of B. The middle's permutation goes to the start of B, whose wires it renames.
// A wire on which the middle is within negligible of a phase gets no gate.
func (r *replayer) residue(negligible float64) miter.Miter {
	old := r.miter
	if r.Err() != nil {
		return old // the replay stopped halfway, with blocks of any width
	}
	// moved gives the row wire that the middle joins to each column wire.
	moved := make(map[int32]int32)
	var singles []circuit.Gate
	phase := math.Remainder(r.phase, 2*math.Pi)
	for wire, qubit := range r.wires {
		at := leg(2*wire + sideB)
		r.isolate(at)
		b := r.owner[at]
		if b.width() > 1 {
			// Only a sweep leaves such a block.
			if b.legs[1] == at {
				singles = r.appendBlock(singles, b)
			}
			continue
		}
		row := r.wires[b.legs[0]/2]
		if row != qubit {
			moved[qubit] = row
		}
		var turn float64
		singles, turn = r.appendSingle(singles, b, row, negligible)
		phase = math.Remainder(phase+turn, 2*math.Pi)
	}
	left := r.remaining(old.B, sideB)
	if len(moved) > 0 {
		rename(left, moved)
		left = append(r.permutation(moved), left...)
	}
	return miter.Miter{
		Qubits: old.Qubits, A: r.remaining(old.A, sideA), B: append(left, singles...),
		Phase: linalg.Radians(phase), Ancilla: old.Ancilla,
	}
}

// remaining returns the gates of one side that lie beyond the middle.
func (r *replayer) remaining(list []circuit.Gate, side int) []circuit.Gate {
	// The middle has taken all that follows a wire's head.
	last := slices.Repeat([]int32{none}, r.miter.Qubits)
	for wire, qubit := range r.wires {
		if n := r.head[2*wire+side]; n != none {
			last[qubit] = r.nodes[n].gate
		}
	}
	var left []circuit.Gate
	for i, g := range list {
		if int32(i) <= last[g.Target] {
			left = append(left, g)
		}
	}
	return left
}

// appendSingle writes a block of one wire as e^(i·phase)·P(after)·RY(tilt)·P(before),
// and charges the difference.
func (r *replayer) appendSingle(gates []circuit.Gate, b *block, qubit int32, negligible float64) (_ []circuit.Gate, phase float64) {
	m00, m10, m01, m11 := b.data[0], b.data[1], b.data[2], b.data[3]
	// The block is near e^(i·half)·[[u, -v̄], [v, ū]].
	half := cmplx.Phase(m00*m11-m01*m10) / 2
	back := cmplx.Rect(1, -half)
	u, v := m00*back+cmplx.Conj(m11*back), m10*back-cmplx.Conj(m01*back)
	tilt := 2 * math.Atan2(cmplx.Abs(v), cmplx.Abs(u))
	phase = half + cmplx.Phase(u)
	before, after := -cmplx.Phase(u)-cmplx.Phase(v), cmplx.Phase(v)-cmplx.Phase(u)
	if tilt < linalg.Noise {
		before, tilt, after = 0, 0, -2*cmplx.Phase(u)
	}
	if turn := math.Remainder(before+after, 2*math.Pi); tilt+math.Abs(turn) < negligible {
		before, tilt, after, phase = 0, 0, 0, phase+turn/2
	}
	sin, cos := math.Sincos(tilt / 2)
	r.charge(b, r.norm([]complex128{
		m00 - cmplx.Rect(cos, phase), m10 - cmplx.Rect(sin, phase+after),
		m01 + cmplx.Rect(sin, phase+before), m11 - cmplx.Rect(cos, phase+before+after),
	}, 1)+2*distance.GateRounding)
	for i, angle := range [3]float64{before, tilt, after} {
		if angle != 0 {
			kind := [3]circuit.Kind{circuit.Phase, circuit.RY, circuit.Phase}[i]
			gates = append(gates, circuit.Gate{Kind: kind, Target: qubit, Angle: linalg.Radians(angle)})
		}
	}
	_ = r.Spend(1 << 10)
	return gates, phase
}

func rename(gates []circuit.Gate, moved map[int32]int32) {
	to := func(qubit int32) int32 {
		if row, ok := moved[qubit]; ok {
			return row
		}
		return qubit
	}
	for i := range gates {
		g := &gates[i]
		g.Target, g.Controls = to(g.Target), slices.Clone(g.Controls)
		for k := range g.Controls {
			g.Controls[k].Qubit = to(g.Controls[k].Qubit)
		}
	}
}

// permutation returns CX gates that carry each wire to where it moved, and empties the map.
func (r *replayer) permutation(moved map[int32]int32) []circuit.Gate {
	var gates []circuit.Gate
	for _, first := range r.wires {
		// Each swap sends home what the first wire of the cycle holds.
		for to, ok := moved[first]; ok && to != first; {
			steps := unitary.SwapSteps(&circuit.Gate{Kind: circuit.Swap, Target: to, Other: first})
			gates = append(gates, steps[:]...)
			next := moved[to]
			delete(moved, to)
			to = next
		}
		delete(moved, first)
	}
	return gates
}
