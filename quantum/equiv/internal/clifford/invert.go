package clifford

import "github.com/wcflobdd/wcfl/quantum/circuit"

// Invert appends gates until the frame is the multiple e^(iπ·eighths/4) of the
// identity, and returns them. They touch no wire on which it was the identity.
//
// As it goes it calls check with the number of gates so far, and stops at an error.
func (f *Frame) Invert(check func(gates int) error) (gates []circuit.Gate, eighths int, err error) {
	if err := check(0); err != nil {
		return nil, 0, err
	}
	inv := inverter{Frame: f, check: check}
	var entangled []int32
	for q := range int32(len(f.wires)) {
		if w := &f.wires[q]; w.x.within(q) && w.z.within(q) {
			inv.clear(q, nil)
		} else {
			entangled = append(entangled, q)
		}
	}
	for i, q := range entangled {
		if inv.clear(q, entangled[i+1:]); inv.stopped() {
			break
		}
	}
	if inv.stopped() {
		return nil, 0, inv.err
	}
	return inv.gates, int(f.state.eighths & 7), nil
}

// inverter writes down the gates that it appends to a frame.
type inverter struct {
	*Frame
	gates   []circuit.Gate
	quarter circuit.Angle
	check   func(gates int) error
	err     error
}

func (inv *inverter) stopped() bool {
	if inv.err == nil {
		inv.err = inv.check(len(inv.gates))
	}
	return inv.err != nil
}

// clear makes the frame the identity on wire q. Only the rows of q and of the
// others may act on q.
func (inv *inverter) clear(q int32, others []int32) {
	inv.meter.Add(16 * len(others))
	w := &inv.wires[q]
	// Leave the X row of q as the only one with a factor X on q.
	found := inv.gatherX(q, q)
	for _, p := range others {
		if inv.gatherX(p, q) {
			if !found {
				inv.cx(q, p)
				found = true
			}
			if inv.cx(p, q); inv.stopped() {
				return
			}
		}
	}
	// Its Z row now has a factor Z there. Cancel all the others with it.
	for _, p := range others {
		_, inX := inv.wires[p].x.at(q)
		_, inZ := inv.wires[p].z.at(q)
		switch {
		case inX && inZ:
			inv.s(p)
		case inX:
			inv.h(p)
		case !inZ:
			continue
		}
		if inv.cx(q, p); inv.stopped() {
			return
		}
	}
	if _, z := w.x.at(q); z {
		inv.s(q)
	}
	if w.x.Negative() {
		inv.S(q, 2)
		inv.gates = append(inv.gates, circuit.Gate{Kind: circuit.Z, Target: q})
	}
	if w.z.Negative() {
		inv.X(q)
		inv.gates = append(inv.gates, circuit.Gate{Kind: circuit.X, Target: q})
	}
}

// gatherX reports whether a row of p has a factor X on q, and leaves it in the X row only.
func (inv *inverter) gatherX(p, q int32) bool {
	inX, _ := inv.wires[p].x.at(q)
	inZ, _ := inv.wires[p].z.at(q)
	if inZ {
		if inX {
			inv.s(p)
		}
		inv.h(p)
	}
	return inX || inZ
}

func (inv *inverter) h(q int32) {
	inv.H(q)
	inv.gates = append(inv.gates, circuit.Gate{Kind: circuit.H, Target: q})
}

func (inv *inverter) s(q int32) {
	if inv.quarter.IsZero() {
		inv.quarter = circuit.Pi(1, 2)
	}
	inv.S(q, 1)
	inv.gates = append(inv.gates, circuit.Gate{Kind: circuit.Phase, Target: q, Angle: inv.quarter})
}

func (inv *inverter) cx(control, target int32) {
	inv.CX(control, target)
	inv.gates = append(inv.gates, circuit.Gate{Kind: circuit.X, Target: target, Controls: []circuit.Control{{Qubit: control}}})
}
