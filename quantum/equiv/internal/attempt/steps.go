package attempt

import (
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
	// gates has, for each step, its gate in list if that has controls, and its entry in matrices.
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

// fusion names the matrix of a gate, or of the projector |0⟩⟨0|, that acts after
// an earlier matrix, or after nothing if that is -1.
type fusion struct {
	earlier  int32
	projects bool
	kind     circuit.Kind
	angle    circuit.Angle
}

// compiler builds the steps of one side.
type compiler[W any] struct {
	*steps[W]
	source *unitary.Gates[W]
	meter  work.Meter
	known  map[fusion]int32
	// growing is, by wire, the one-qubit step that may still take in gates, or -1.
	growing []int
	wires   []int32 // the block that the steps' wires are carved from
}

// The work of compiling a gate, and of computing a new matrix.
const gateWork, matrixWork = 64, 2048

// compile makes the steps of a list. After the last step on each wire in
// project, it keeps only the entries where that wire's variable is 0.
func compile[W any](u *unitary.Gates[W], list []circuit.Gate, act action, width int, project []bool, poll work.Poll) (*steps[W], error) {
	c := compiler[W]{
		steps:  &steps[W]{act: act, list: list, shapes: make([]schedule.Step, 0, len(list)), gates: make([]stepGate, 0, len(list))},
		source: u, meter: work.Meter{Poll: poll}, known: map[fusion]int32{},
		growing: slices.Repeat([]int{-1}, width), wires: make([]int32, 0, 2*len(list)),
	}
	endsAt := firstUses(list, project)
	for i := len(list); i >= 0 && c.meter.Spend(gateWork) == nil; i-- {
		switch {
		case i == len(list):
		case len(list[i].Controls) == 0:
			c.addSingle(list[i].Target, fusion{kind: list[i].Kind, angle: list[i].Angle})
		default:
			c.addControlled(i)
		}
		for _, wire := range endsAt[i] {
			c.addSingle(wire, fusion{projects: true})
		}
	}
	return c.steps, c.meter.Err()
}

func (c *compiler[W]) addSingle(wire int32, f fusion) {
	if step := c.growing[wire]; step >= 0 {
		f.earlier = c.gates[step].matrix
		c.gates[step].matrix = c.matrixOf(f)
		return
	}
	f.earlier, c.growing[wire], c.wires = -1, len(c.gates), append(c.wires, wire)
	c.shapes = append(c.shapes, schedule.Step{Wires: c.wires[len(c.wires)-1:], Cost: schedule.Cost(0, false)})
	c.gates = append(c.gates, stepGate{matrix: c.matrixOf(f)})
}

func (c *compiler[W]) addControlled(index int) {
	g, first := &c.list[index], len(c.wires)
	c.wires = g.AppendQubits(c.wires)
	for _, wire := range c.wires[first:] {
		c.growing[wire] = -1
	}
	c.shapes = append(c.shapes, schedule.Step{Wires: c.wires[first:], Cost: schedule.Cost(len(g.Controls), g.Kind.IsPauli())})
	c.gates = append(c.gates, stepGate{int32(index), c.matrixOf(fusion{earlier: -1, kind: g.Kind, angle: g.Angle})})
}

// matrixOf returns the index of a matrix, which it computes the first time.
func (c *compiler[W]) matrixOf(key fusion) int32 {
	if index, ok := c.known[key]; ok {
		return index
	}
	f := c.source.Field()
	matrix := zeroProjector(f)
	if !key.projects {
		acting, err := actingMatrix(c.source, circuit.Gate{Kind: key.kind, Angle: key.angle}, c.act)
		if c.meter.Fail(err); err == nil {
			matrix = acting
		}
	}
	if key.earlier >= 0 {
		a, b := matrix, c.matrices[key.earlier]
		for row := range 2 {
			for column := range 2 {
				matrix[row][column] = f.Add(f.Mul(a[row][0], b[0][column]), f.Mul(a[row][1], b[1][column]))
			}
		}
	}
	c.meter.Add(matrixWork)
	c.known[key], c.matrices = int32(len(c.matrices)), append(c.matrices, matrix)
	return c.known[key]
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
