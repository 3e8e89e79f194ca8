package expand

import (
	"slices"
	"unsafe"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

const (
	gateBytes    = int64(unsafe.Sizeof(circuit.Gate{}))
	controlBytes = int64(unsafe.Sizeof(circuit.Control{}))
)

// emitter writes out the gates of blocks.
type emitter struct {
	job   *source.Job
	gates []circuit.Gate
	// controls and wires are stacks that follow the calls.
	controls []circuit.Control
	wires    []int32
	// pool is the unused end of the array from which gates get their controls.
	pool    []circuit.Control
	charged int64
}

func (e *emitter) emit(b *Block, wires []int32, inverse bool) {
	if b.calls == nil {
		for i := range b.gates {
			if inverse {
				undone := b.gates[len(b.gates)-1-i].Inverse()
				e.gate(&undone, wires)
			} else {
				e.gate(&b.gates[i], wires)
			}
		}
		return
	}
	outerControls := len(e.controls)
	for i, negative := range b.negative {
		e.controls = append(e.controls, circuit.Control{Qubit: wires[i], Negative: negative})
	}
	wires, inverse = wires[len(b.negative):], inverse != b.inverse
	for range b.repeat {
		for i := range b.calls {
			if inverse {
				i = len(b.calls) - 1 - i
			}
			e.call(b.calls[i], wires, inverse)
		}
	}
	e.controls = e.controls[:outerControls]
}

func (e *emitter) call(c Call, wires []int32, inverse bool) {
	e.job.Poll()
	outer := len(e.wires)
	if c.Wires != nil {
		for _, w := range c.Wires {
			e.wires = append(e.wires, wires[w])
		}
		wires = e.wires[outer:]
	}
	e.emit(c.Block, wires, inverse)
	e.wires = e.wires[:outer]
}

func (e *emitter) gate(g *circuit.Gate, wires []int32) {
	if g.Kind == circuit.GlobalPhase && len(e.controls) > 0 {
		e.controlledPhase(g.Angle)
		return
	}
	e.gates = append(e.gates, circuit.Gate{Kind: g.Kind, Angle: g.Angle})
	if g.Kind == circuit.GlobalPhase {
		return
	}
	placed := &e.gates[len(e.gates)-1]
	placed.Target = wires[g.Target]
	if g.Kind == circuit.Swap {
		placed.Other = wires[g.Other]
	}
	if outer := len(e.controls); outer+len(g.Controls) > 0 {
		controls := e.carve(outer + len(g.Controls))
		if outer > 0 {
			copy(controls, e.controls)
		}
		for i, c := range g.Controls {
			controls[outer+i] = circuit.Control{Qubit: wires[c.Qubit], Negative: c.Negative}
		}
		placed.Controls = controls
	}
}

// controlledPhase makes one of the controls the target of a phase gate,
// between two NOTs if they are all negative.
func (e *emitter) controlledPhase(angle circuit.Angle) {
	chosen := len(e.controls) - 1
	for chosen > 0 && e.controls[chosen].Negative {
		chosen--
	}
	target := e.controls[chosen]
	phase := circuit.Gate{Kind: circuit.Phase, Target: target.Qubit, Angle: angle}
	if others := len(e.controls) - 1; others > 0 {
		phase.Controls = e.carve(others)
		copy(phase.Controls, e.controls[:chosen])
		copy(phase.Controls[chosen:], e.controls[chosen+1:])
	}
	if target.Negative {
		not := circuit.Gate{Kind: circuit.X, Target: target.Qubit}
		e.gates = append(e.gates, not, phase, not)
	} else {
		e.gates = append(e.gates, phase)
	}
}

// carve returns room for n controls. The arrays grow with the circuit, so a small one stays cheap.
func (e *emitter) carve(n int) []circuit.Control {
	if n > len(e.pool) {
		const largestPool = 1 << 14
		size := max(n, min(len(e.gates), largestPool))
		e.job.Charge(controlBytes * int64(size))
		e.charged += controlBytes * int64(size)
		e.pool = make([]circuit.Control, size)
	}
	carved := slices.Clip(e.pool[:n])
	e.pool = e.pool[n:]
	return carved
}
