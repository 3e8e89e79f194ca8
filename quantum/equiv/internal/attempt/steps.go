package attempt

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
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
	act    action
	shapes []schedule.Step
	// gates has, for each step, its first gate in list and its entry in matrices.
	gates    []stepGate
	list     []circuit.Gate
	matrices [][2][2]W
	controls []core.Control
}

type stepGate struct{ gate, matrix int32 }

// gate returns a step for the diagram. Its controls are valid until the next call.
func (s *steps[W]) gate(step int) core.Gate[W] {
	wires := s.shapes[step].Wires
	s.controls = s.controls[:0]
	if len(wires) > 1 {
		for _, c := range s.list[s.gates[step].gate].Controls {
			s.controls = append(s.controls, core.Control{Variable: s.act.variable(c.Qubit), Negative: c.Negative})
		}
	}
	return core.Gate[W]{Matrix: s.matrices[s.gates[step].matrix], Target: s.act.variable(wires[len(wires)-1]), Controls: s.controls}
}

func (a action) variable(wire int32) int { return a.stride*int(wire) + a.offset }

// fusion names the matrix of a gate that acts after an earlier matrix, or after nothing if that is -1.
type fusion struct {
	earlier int32
	kind    circuit.Kind
	angle   circuit.Angle
}

// projection is a gate kind that circuits do not have here. It stands for |0⟩⟨0|.
const projection = circuit.Reset

// compile makes the steps of a list. After the last step on each wire in
// project, it keeps only the entries where that wire's variable is 0.
func compile[W any](u *unitary.Gates[W], list []circuit.Gate, act action, width int, project []bool, poll work.Poll) (*steps[W], error) {
	s := &steps[W]{act: act, list: list, shapes: make([]schedule.Step, 0, len(list)), gates: make([]stepGate, 0, len(list))}
	wires := make([]int32, 0, 2*len(list))
	open := slices.Repeat([]int{-1}, width) // by wire: the one-qubit step that is still growing
	known := map[fusion]int32{}
	add := func(g *circuit.Gate, index int) (err error) {
		growing, key := open[g.Target], fusion{-1, g.Kind, g.Angle}
		if growing >= 0 && len(g.Controls) == 0 {
			key.earlier = s.gates[growing].matrix
		}
		matrix, ok := known[key]
		if !ok {
			matrix, err = s.addMatrix(u, key)
			known[key] = matrix
		}
		if key.earlier >= 0 {
			s.gates[growing].matrix = matrix
			return err
		}
		first := len(wires)
		wires = g.AppendQubits(wires)
		for _, wire := range wires[first:] {
			open[wire] = -1
		}
		if len(g.Controls) == 0 {
			open[g.Target] = len(s.gates)
		}
		s.shapes = append(s.shapes, schedule.Step{Wires: wires[first:], Cost: schedule.Cost(len(g.Controls), g.Kind.IsPauli())})
		s.gates = append(s.gates, stepGate{int32(index), matrix})
		return err
	}
	endsAt := firstUses(list, project)
	for i, matrices := len(list), 0; i >= 0; i-- {
		var err error
		if i < len(list) {
			err = add(&list[i], i)
		}
		for _, wire := range endsAt[i] {
			err = cmp.Or(err, add(&circuit.Gate{Kind: projection, Target: wire}, i))
		}
		if err == nil && (i%gatesPerPoll == gatesPerPoll-1 || len(s.matrices) > matrices+matricesPerPoll) {
			matrices, err = len(s.matrices), poll()
		}
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

const gatesPerPoll, matricesPerPoll = 1024, 32

func (s *steps[W]) addMatrix(u *unitary.Gates[W], p fusion) (index int32, err error) {
	f := u.Field()
	matrix := zeroProjector(f)
	if p.kind != projection {
		if matrix, err = actingMatrix(u, circuit.Gate{Kind: p.kind, Angle: p.angle}, s.act); err != nil {
			return 0, err
		}
	}
	if p.earlier >= 0 {
		a, b := matrix, s.matrices[p.earlier]
		for row := range 2 {
			for column := range 2 {
				matrix[row][column] = f.Add(f.Mul(a[row][0], b[0][column]), f.Mul(a[row][1], b[1][column]))
			}
		}
	}
	s.matrices = append(s.matrices, matrix)
	return int32(len(s.matrices) - 1), nil
}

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
