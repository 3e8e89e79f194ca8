package fuse

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// ring cancels from the inputs what a plan has left, and tightens the bounds.
//
// The plan leaves A†·B for the gates in the light cone before a difference. That
// is A†·(B·A†)·A, and B·A† has its seam at the inputs, so there the same gates
// cancel up to the difference. It has the distance of the whole unless A touches
// an ancilla, in which case it only bounds that from above.
func (o Rewrite) ring(g *graph, p plan, bounds *distance.Bounds) rewrite.Residue {
	fromOutputs := g.replay(p.settled(), leastKept)
	cone := fromOutputs.residue(o.Threshold)
	left := rewrite.Residue{Miter: cone, Error: fromOutputs.deviation}
	turned := cone.Forward()
	cut := slices.ContainsFunc(cone.FirstActive(), func(wire int) bool { return cone.Ancilla[wire] })
	if cut {
		turned.Ancilla = make([]bool, cone.Qubits)
	}
	h, err := load(turned, g.Meter)
	if err != nil {
		g.Fail(err)
		return left
	}
	var faulty []int
	q, _ := o.plan(h)
	if q.narrow {
		product := h.replay(q.events, leastKept).product()
		found := product.bounds(o.Tolerance + left.Error)
		if cut {
			found = found.OnlyUpper()
		}
		bounds.Tighten(rewrite.Residue{Prefix: cone.A, Error: left.Error}.Lift(found))
		faulty = product.faulty(o.Threshold)
	}
	if (!q.narrow || o.Core && bounds.Upper > o.Tolerance) && g.Err() == nil {
		fromInputs := h.replay(q.settled(), leastKept)
		core := fromInputs.residue(o.Threshold)
		if core.Ancilla = cone.Ancilla; !q.narrow {
			faulty = core.Active()
		}
		if conjugated := rewrite.Conjugated(cone.A, core); conjugated.Miter.Gates() < cone.Gates() {
			conjugated.Error = fromInputs.deviation
			left = left.Then(conjugated)
		}
	}
	if g.Err() == nil && bounds.Upper > o.Tolerance && (bounds.Lower > o.Tolerance || o.Width >= mostKept) {
		if left.Location = o.locate(fromOutputs, faulty); left.Location != nil {
			left.Location.Local = q.narrow
		}
	}
	return left
}

// locate returns the gates on some of A's wires that lie between the points at
// which cancelling stops from the outputs and from the inputs. Those points pass
// each other where a difference commutes with its neighbours, and it may then be
// anywhere between them.
func (o Rewrite) locate(fromOutputs *replayer, faulty []int) *miter.Location {
	m := fromOutputs.miter
	h, err := load(m.Forward(), fromOutputs.Meter)
	if err != nil {
		return nil
	}
	// In the forward miter the circuits have changed sides, and run backwards.
	p, _ := o.plan(h)
	first := h.frontierAfter(p.settled())
	last := fromOutputs.frontier()
	wanted := [2][]bool{make([]bool, m.Qubits), make([]bool, m.Qubits)}
	for _, wire := range faulty {
		wanted[sideA][wire] = true
	}
	for wire, qubit := range fromOutputs.wires {
		legs := fromOutputs.owner[2*wire+sideB].legs
		wanted[sideB][qubit] = wanted[sideA][fromOutputs.wires[legs[slices.Index(legs, leg(2*wire+sideB))-1]/2]]
	}
	l := &miter.Location{Wires: faulty}
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		from, to := make([]int, m.Qubits), make([]int, m.Qubits)
		for wire := range from {
			a, b := len(gates)-1-first[1-side][wire], last[side][wire]
			from[wire], to[wire] = min(a, b), max(a, b)
		}
		addBetween(l, gates, wanted[side], from, to)
	}
	l.Widen(m, 2)
	return l
}

// frontierAfter returns, by side and wire, the index of the last gate with controls
// that is not yet taken after some events, or -1.
func (g *graph) frontierAfter(events []event) [2][]int {
	m := g.start()
	for _, e := range events {
		if e.kind != split {
			m.step(e.node)
		}
		if e.kind == pass {
			m.step(e.partner)
		}
	}
	return m.frontier()
}

func (m *middle) frontier() (last [2][]int) {
	for side := range last {
		last[side] = slices.Repeat([]int{none}, m.miter.Qubits)
		for wire, qubit := range m.wires {
			if n := m.head[2*wire+side]; n != none {
				last[side][qubit] = int(m.nodes[n].gate)
			}
		}
	}
	return last
}

// addBetween adds the gates on each wanted wire from one index to another, and
// the one-qubit gates next to them, which were fused with them.
func addBetween(l *miter.Location, gates []circuit.Gate, wanted []bool, from, to []int) {
	// Each end moves out to the nearest gate with controls, which is not included.
	before, after := slices.Repeat([]int{none}, len(wanted)), slices.Repeat([]int{len(gates)}, len(wanted))
	var wires []int32
	for i := range gates {
		if wires = gates[i].AppendQubits(wires[:0]); len(wires) > 1 {
			for _, wire := range wires {
				if i < from[wire] {
					before[wire] = i
				} else if i > to[wire] {
					after[wire] = min(after[wire], i)
				}
			}
		}
	}
	for i := range gates {
		wires = gates[i].AppendQubits(wires[:0])
		if slices.ContainsFunc(wires, func(wire int32) bool { return wanted[wire] && before[wire] < i && i < after[wire] }) {
			l.Add(&gates[i])
		}
	}
}
