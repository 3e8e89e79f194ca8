package pauli

import (
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// A residue is an operator that, put into one circuit at the cut, makes it the
// other. It can be moved along the circuit: through a Clifford gate, which changes
// its generators, and past any other gate that commutes with them. It stops at a
// rotation that does not and found a partner in the other circuit, since that is
// on its side of the fault. Each place that it reaches explains the difference. A
// wrong gate is on few wires, so the location is the places where it is on fewest.

// merges is what became of the rotations of each gate, by side and index.
type merges struct {
	// beyond is 1 for a gate that found a partner after the fault, and -1 for one before it.
	beyond [2][]int8
	// quarterTurns lists the products of Zs, in a gate's own basis, about which
	// a merge left an odd number of quarter turns.
	quarterTurns [2]map[int32][][]int32
}

func newMerges(m miter.Miter) *merges {
	return &merges{beyond: [2][]int8{make([]int8, len(m.A)), make([]int8, len(m.B))}, quarterTurns: [2]map[int32][][]int32{{}, {}}}
}

func (m *merges) note(s *sweep, gate, id int32, support []int32, odd bool) {
	if side := s.sideOf(id); side != s.side {
		direction := int8(1 - 2*s.side)
		m.beyond[side][gate], m.beyond[s.side][s.gateAt] = direction, direction
	}
	if odd {
		m.quarterTurns[s.side][s.gateAt] = append(m.quarterTurns[s.side][s.gateAt], slices.Clone(support))
	}
}

// mostFaultWires is the most wires of a residue that is taken to be a wrong gate.
const mostFaultWires = 4

// place is a gate, with the wires that the residue is on just before or after it.
type place struct {
	gate  *circuit.Gate
	wires []int32
}

// locate also follows the Clifford part of the residue by itself. The rotations that
// a wrong Clifford gate leaves unpaired may lie far from it, and would widen it.
func (r ring) locate(m miter.Miter, whole, cliffordPart []clifford.Pauli) *miter.Location {
	l := r.follow(m, whole)
	if len(cliffordPart) > 0 && len(cliffordPart) < len(whole) {
		more := r.follow(m, cliffordPart)
		l.Wires, l.Gates = append(l.Wires, more.Wires...), append(l.Gates, more.Gates...)
	}
	if len(l.Wires) == 0 {
		return nil
	}
	var unpaired []int
	for side, at := range r.unpaired(m, true) {
		if l.Add(&[2][]circuit.Gate{m.A, m.B}[side][at]); side == 1 {
			unpaired = append(unpaired, at)
		}
	}
	if len(whole) > mostFaultWires && len(unpaired) > 1 {
		// No gate on two wires explains them, so one fault may lie before the first and another after the last.
		l.Wires = append(l.Wires, int(m.B[slices.Min(unpaired)].Target), int(m.B[slices.Max(unpaired)].Target))
	}
	if l.Local = true; r.list.live > 1 {
		l.Widen(m, 6) // rotations that merged by chance blur the edges
	}
	l.Sort()
	return l
}

// follow returns where some operators are on fewest wires, in either circuit.
func (r ring) follow(m miter.Miter, generators []clifford.Pauli) *miter.Location {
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
			places[side] = append(places[side], w.along(part{gates, r.early[side], step < 0}, side, step)...)
		}
	}
	// A wire more than the fewest allows for a neighbour that happens to narrow the fault.
	l := narrowest(places, 1)
	if len(l.Wires) > narrowWires {
		l = narrowest(places, 0)
	}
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
	rank int
	x, z []uint64
	// support lists the wires that some operator is on, and at says where in it, from 1.
	support, at []int32
	// stopped marks the wires that lie beyond a gate which the operators cannot pass.
	stopped []bool
}

func newWalk(s *sweep, wires int, operators [][]clifford.Factor) *walk {
	w := &walk{sweep: s, rank: len(operators), x: make([]uint64, wires), z: make([]uint64, wires), at: make([]int32, wires), stopped: make([]bool, wires)}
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

// along returns the narrow places in some gates, taken forwards or backwards.
func (w *walk) along(p part, side, step int) (places []place) {
	gates := p.gates
	var wires []int32
	// A fault with several generators may map the rotations next to it onto one
	// another, so that they find partners on the wrong side of it.
	chances := 0
	if w.rank > 1 {
		chances = 7
	}
	passes := func(i int) bool {
		if w.pass(&gates[i]) || w.merges == nil {
			return true
		}
		for _, support := range w.merges.quarterTurns[side][int32(i)] {
			w.quarterTurn(&gates[i], support)
		}
		if int(w.merges.beyond[side][i]) == step {
			chances--
			return chances >= 0
		}
		return true
	}
	note := func(g *circuit.Gate) {
		if len(w.support) <= mostFaultWires {
			places = append(places, place{g, slices.Clone(w.support)})
		}
	}
	free := func(wire int32) bool { return !w.stopped[wire] }
	for i := max(-step, 0) * (len(gates) - 1); 0 <= i && i < len(gates) && w.Spend(8) == nil; i += step {
		if !p.has(i) {
			continue
		}
		g := &gates[i]
		wires = g.AppendQubits(wires[:0])
		meets := slices.ContainsFunc(wires, func(wire int32) bool { return w.at[wire] != 0 && free(wire) })
		if meets {
			note(g)
		}
		if miter.Spreads(g, w.stopped) || meets && !passes(i) {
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

// quarterTurn moves the operators through a quarter turn about some of a gate's wires.
func (w *walk) quarterTurn(g *circuit.Gate, support []int32) {
	axis := func(wire int32) (x, z uint64) {
		if wire == g.Target {
			return axisOf(g.Kind)
		}
		return axisOf(circuit.Z)
	}
	var clash uint64
	for _, wire := range support {
		onX, onZ := axis(wire)
		clash ^= w.x[wire]&onZ ^ w.z[wire]&onX
	}
	for _, wire := range support {
		onX, onZ := axis(wire)
		w.x[wire], w.z[wire] = w.x[wire]^clash&onX, w.z[wire]^clash&onZ
	}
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
