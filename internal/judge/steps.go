package judge

import (
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/miter"
	"github.com/wcflobdd/wcfl/internal/schedule"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// action says how the gates of a list reach a diagram. They go from last to
// first: as adjoints on a matrix's rows, or as transposes on its columns, which
// multiplies it on the right.
type action struct {
	adjoint bool
	// A wire's variable is stride·wire + offset.
	stride, offset int
}

// steps are the gates of one side, with each run of one-qubit gates fused. Which
// steps there are does not depend on the number system, so a schedule can be replayed in another.
type steps[W any] struct {
	shapes []schedule.Step
	gates  []core.Gate[W]
}

// compile makes the steps of a list. After the last step on each wire in
// project, it keeps only the entries where that wire's variable is 0.
func compile[W any](u *unitary.Gates[W], list []circuit.Gate, act action, width int, project []bool, poll miter.Poll) (steps[W], error) {
	s := steps[W]{make([]schedule.Step, 0, len(list)), make([]core.Gate[W], 0, len(list))}
	f := u.Field()
	wires, controls := make([]int32, 0, 2*len(list)), make([]core.Control, 0, len(list))
	open := slices.Repeat([]int{-1}, width) // by wire: the one-qubit step that is still growing
	add := func(g circuit.Gate, matrix [2][2]W) {
		if i := open[g.Target]; i >= 0 && len(g.Controls) == 0 {
			a, b := matrix, s.gates[i].Matrix
			for row := range 2 {
				for column := range 2 {
					s.gates[i].Matrix[row][column] = f.Add(f.Mul(a[row][0], b[0][column]), f.Mul(a[row][1], b[1][column]))
				}
			}
			return
		}
		firstWire, firstControl := len(wires), len(controls)
		for _, c := range g.Controls {
			controls = append(controls, core.Control{Variable: act.stride*int(c.Qubit) + act.offset, Negative: c.Negative})
			open[c.Qubit] = -1
		}
		if open[g.Target] = -1; len(g.Controls) == 0 {
			open[g.Target] = len(s.gates)
		}
		wires = g.AppendQubits(wires)
		s.shapes = append(s.shapes, schedule.Step{Wires: wires[firstWire:], Cost: schedule.Cost(len(g.Controls), g.Kind <= circuit.Z)})
		s.gates = append(s.gates, core.Gate[W]{Matrix: matrix, Target: act.stride*int(g.Target) + act.offset, Controls: controls[firstControl:]})
	}
	endsAt := firstUses(list, project)
	projector := zeroProjector(f)
	for i := len(list); i >= 0; i-- {
		if i < len(list) {
			matrix, err := actingMatrix(u, list[i], act)
			if err == nil && i%compilePollGates == 0 {
				err = poll()
			}
			if err != nil {
				return s, err
			}
			add(list[i], matrix)
		}
		for _, wire := range endsAt[i] {
			add(circuit.Gate{Target: wire}, projector)
		}
	}
	return s, nil
}

const compilePollGates = 256

func actingMatrix[W any](u *unitary.Gates[W], g circuit.Gate, act action) ([2][2]W, error) {
	if act.adjoint {
		// Inverting the gate needs no conjugation, which a prime field lacks.
		return u.Matrix(g.Inverse())
	}
	matrix, err := u.Matrix(g)
	matrix[0][1], matrix[1][0] = matrix[1][0], matrix[0][1]
	return matrix, err
}

// firstUses lists the marked wires by the index of their first gate, or by len(list) if they have none.
func firstUses(list []circuit.Gate, marked []bool) map[int][]int32 {
	if !slices.Contains(marked, true) {
		return nil
	}
	uses, waiting := map[int][]int32{}, slices.Clone(marked)
	var wires []int32
	for i := range list {
		wires = list[i].AppendQubits(wires[:0])
		for _, wire := range wires {
			if waiting[wire] {
				uses[i], waiting[wire] = append(uses[i], wire), false
			}
		}
	}
	for wire, unused := range waiting {
		if unused {
			uses[len(list)] = append(uses[len(list)], int32(wire))
		}
	}
	return uses
}
