package pauli

import (
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// A residue is an operator that, put into one circuit at the cut, makes it the
// other. It can be moved along the circuit: through a Clifford gate, which
// changes its generators, and past any other gate that commutes with them. Each
// place that it reaches explains the difference. A wrong gate is on few wires,
// so the location is the places where the residue is on fewest.

// mostFaultWires is the most wires of a residue that is taken to be a wrong gate.
const mostFaultWires = 8

// place is a gate, with the wires that the residue is on just before or after it.
type place struct {
	gate  *circuit.Gate
	wires []int32
}

func (r ring) locate(m miter.Miter, generators []clifford.Pauli) *miter.Location {
	survivors := [2]map[int]bool{{}, {}}
	for id := range r.list.survivors() {
		survivors[sideOf(r.cutAt <= id && id < r.seam)][int(r.list.rotations[id].gate)] = true
	}
	var places [2][]place
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		factors := make([][]clifford.Factor, len(generators))
		for i := range generators {
			if factors[i] = clifford.Factors(nil, generators[i].Chunks); side == 1 && r.atB != nil {
				factors[i] = r.atB.PushForward(&generators[i])
			}
		}
		for _, step := range [2]int{1, -1} {
			w := newWalk(r.sweep, m.Qubits, factors)
			places[side] = append(places[side], w.along(gates, r.cut[side]+min(step, 0), step, survivors[side])...)
		}
	}
	// A wire more than the fewest allows for a neighbour that happens to narrow the fault.
	l := narrowest(places, 1)
	if len(l.Wires) > narrowWires-2 {
		l = narrowest(places, 0)
	}
	if len(l.Gates) == 0 {
		return nil
	}
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		for i := range survivors[side] {
			l.Add(&gates[i])
		}
	}
	l.Sort()
	return l
}

func narrowest(places [2][]place, slack int) *miter.Location {
	l := &miter.Location{}
	for _, side := range places {
		fewest := mostFaultWires
		for _, p := range side {
			fewest = min(fewest, len(p.wires))
		}
		for _, p := range side {
			if len(p.wires) <= fewest+slack {
				l.Add(p.gate)
				for _, wire := range p.wires {
					l.Wires = append(l.Wires, int(wire))
				}
			}
		}
	}
	l.Sort()
	return l
}

// walk moves Pauli operators, signs aside, along a circuit. Bit i of a wire's x and z is for operator i.
type walk struct {
	*sweep
	x, z []uint64
	// support lists the wires that some operator is on, and at says where in it, from 1.
	support, at []int32
	// stopped marks the wires that lie beyond a gate which the operators cannot pass.
	stopped []bool
}

func newWalk(s *sweep, wires int, operators [][]clifford.Factor) *walk {
	w := &walk{sweep: s, x: make([]uint64, wires), z: make([]uint64, wires), at: make([]int32, wires), stopped: make([]bool, wires)}
	for i, factors := range operators {
		for _, f := range factors {
			if f.X {
				w.x[f.Wire] |= 1 << i
			}
			if f.Z {
				w.z[f.Wire] |= 1 << i
			}
			w.update(f.Wire)
		}
	}
	return w
}

func (w *walk) update(wire int32) {
	switch on := w.x[wire]|w.z[wire] != 0; {
	case on && w.at[wire] == 0:
		w.support = append(w.support, wire)
		w.at[wire] = int32(len(w.support))
	case !on && w.at[wire] != 0:
		last := w.support[len(w.support)-1]
		w.support[w.at[wire]-1], w.at[last] = last, w.at[wire]
		w.support, w.at[wire] = w.support[:len(w.support)-1], 0
	}
}

// along returns the narrow places from one gate on. It passes the gates that are part of the residue.
func (w *walk) along(gates []circuit.Gate, from, step int, own map[int]bool) (places []place) {
	var wires []int32
	note := func(g *circuit.Gate) {
		if len(w.support) <= mostFaultWires {
			places = append(places, place{g, slices.Clone(w.support)})
		}
	}
	free := func(wire int32) bool { return !w.stopped[wire] }
	for i := from; 0 <= i && i < len(gates) && w.Spend(8) == nil; i += step {
		g := &gates[i]
		wires = g.AppendQubits(wires[:0])
		meets := slices.ContainsFunc(wires, func(wire int32) bool { return w.at[wire] != 0 && free(wire) })
		if meets {
			note(g)
		}
		if miter.Spreads(g, w.stopped) || meets && !w.pass(g) && !own[i] {
			for _, wire := range wires {
				w.stopped[wire] = true
			}
			if meets && !slices.ContainsFunc(w.support, free) {
				break
			}
		} else if meets {
			for _, wire := range wires {
				w.update(wire)
			}
			note(g)
		}
	}
	return places
}

// pass moves the operators to the other side of a gate, if it can.
func (w *walk) pass(g *circuit.Gate) bool {
	t := g.Target
	// clash marks the operators that anticommute with the gate's axis.
	onX, onZ := axisOf(g.Kind)
	clash := w.x[t]&onZ ^ w.z[t]&onX
	switch {
	case g.Kind == circuit.H && len(g.Controls) == 0:
		w.x[t], w.z[t] = w.z[t], w.x[t]
		return true
	case g.Kind == circuit.H:
		clash = w.x[t] | w.z[t]
	case len(g.Controls) == 0:
		quarters, ok := w.quartersOf(g)
		if ok && quarters%2 != 0 {
			w.x[t], w.z[t] = w.x[t]^clash&onX, w.z[t]^clash&onZ
		}
		return ok || clash == 0
	case len(g.Controls) == 1:
		if quarters, ok := w.quartersOf(g); ok && quarters%4 != 0 && quarters%2 == 0 {
			c := g.Controls[0].Qubit
			if w.x[t], w.z[t], w.z[c] = w.x[t]^w.x[c]&onX, w.z[t]^w.x[c]&onZ, w.z[c]^clash; g.Kind.IsRotation() {
				w.z[c] ^= w.x[c] // a rotation by π is a Pauli gate times ±i
			}
			return true
		}
	}
	return clash == 0 && !slices.ContainsFunc(g.Controls, func(c circuit.Control) bool { return w.x[c.Qubit] != 0 })
}

// axisOf returns masks that are all ones where the axis of a kind of gate has an X and a Z.
func axisOf(kind circuit.Kind) (x, z uint64) {
	switch {
	case kind.IsDiagonal():
		return 0, math.MaxUint64
	case kind == circuit.Y || kind == circuit.RY:
		return math.MaxUint64, math.MaxUint64
	default:
		return math.MaxUint64, 0
	}
}

// quartersOf returns the quarter turns that a gate makes about its axis, if they are whole.
func (w *walk) quartersOf(g *circuit.Gate) (int, bool) {
	switch {
	case g.Kind.IsPauli():
		return 2, true
	case !g.Kind.HasAngle():
		return 1, true
	}
	a := w.read(g.Angle, 0)
	if quarters, ok := w.grid.quarters(a); ok || w.Snap <= 0 {
		return quarters, ok
	}
	quarters, off := w.grid.nearestQuarters(a)
	return quarters, off <= w.Snap
}
