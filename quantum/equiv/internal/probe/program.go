// Package probe follows one basis state through a list of gates. It refutes
// broken pairs at once, and confirms counterexamples without a decision diagram.
//
// The state is a scalar times a tensor product. A wire that is |0⟩ or |1⟩ is
// classical, and is held as one bit. The other wires form clusters, each a list
// of its non-zero amplitudes, or an array once the list fills up. A gate on
// several clusters merges them, and a wire leaves its cluster as soon as it is
// no longer entangled. A gate changes the entanglement of its own wires only, so
// only those are examined.
//
// Any [semifield.Field] will do. [Complex] is plain floating point with a bound
// on its error.
package probe

import (
	"cmp"
	"fmt"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// shape is where a matrix has its zeros, and its ones where that saves work.
type shape uint8

const (
	flip         shape = iota // X
	phase                     // diag(1, z)
	diagonal                  // diag(y, z)
	antidiagonal              // X·diag(y, z)
	general
)

type matrix[W any] = [2][2]W

// step applies matrices[matrix] to target under controls[from:to].
type step struct {
	shape    shape
	target   int32
	matrix   int32
	from, to int32
}

// Program is a compiled list of gates. It is immutable, so goroutines may share it.
type Program[W any] struct {
	field    semifield.Field[W]
	steps    []step
	matrices []matrix[W]
	controls []circuit.Control
	// wires is one more than the highest wire in use.
	wires int
	// gates counts the gates before fusion, each of which may have been rounded.
	gates int
}

// Compile prepares a list of gates, or its inverse, for [Run]. The list holds no
// Swap, GlobalPhase, Measure or Reset. Runs of one-qubit gates become one step.
func Compile[W any](gates *unitary.Gates[W], list []circuit.Gate, inverted bool, meter *work.Meter) (*Program[W], error) {
	c := compiler[W]{
		Program: &Program[W]{field: gates.Field(), steps: make([]step, 0, len(list)), gates: len(list)},
		source:  gates,
		meter:   meter,
		known:   map[gateKey]step{},
		fused:   map[[2]int32]step{},
	}
	var err error
	if limit := semifield.Guard(func() {
		for i := 0; i < len(list) && err == nil; i++ {
			if inverted {
				err = c.add(list[len(list)-1-i].Inverse())
			} else {
				err = c.add(list[i])
			}
		}
	}); limit != nil {
		return nil, limit
	}
	if err != nil {
		return nil, err
	}
	return c.Program, nil
}

// The work of compiling a gate, and of computing a new matrix.
const compileWork, matrixWork = 32, 2048

type gateKey struct {
	kind  circuit.Kind
	angle circuit.Angle
}

type compiler[W any] struct {
	*Program[W]
	source *unitary.Gates[W]
	meter  *work.Meter
	// known and fused hold the shape and matrix of each gate and each product seen.
	known map[gateKey]step
	fused map[[2]int32]step
	// open is, by wire, one more than the index of its last step if that has no controls.
	open []int32
}

func (c *compiler[W]) add(g circuit.Gate) error {
	s, err := c.lookUp(g)
	if err = cmp.Or(err, c.meter.Spend(compileWork)); err != nil {
		return err
	}
	c.reach(g.Target)
	if at := c.open[g.Target]; at != 0 && len(g.Controls) == 0 {
		c.fuse(&c.steps[at-1], s)
		return nil
	}
	s.target, s.from = g.Target, int32(len(c.controls))
	c.controls = append(c.controls, g.Controls...)
	s.to = int32(len(c.controls))
	c.steps = append(c.steps, s)
	c.open[g.Target] = int32(len(c.steps))
	for _, control := range g.Controls {
		c.reach(control.Qubit)
		c.open[control.Qubit], c.open[g.Target] = 0, 0
	}
	return nil
}

func (c *compiler[W]) reach(wire int32) {
	if missing := int(wire) + 1 - c.wires; missing > 0 {
		c.open = append(c.open, make([]int32, missing)...)
		c.wires += missing
	}
}

func (c *compiler[W]) lookUp(g circuit.Gate) (step, error) {
	if !g.Kind.HasMatrix() || g.If != 0 {
		return step{}, fmt.Errorf("probe: a gate of kind %d is not a controlled one-qubit unitary", g.Kind)
	}
	if g.Kind == circuit.X && len(g.Controls) > 0 {
		return step{shape: flip}, nil // never fused, so it needs no matrix
	}
	key := gateKey{g.Kind, g.Angle}
	s, ok := c.known[key]
	if !ok {
		c.meter.Add(matrixWork)
		m, err := c.source.Matrix(g)
		if err != nil {
			return step{}, err
		}
		s = c.intern(m)
		c.known[key] = s
	}
	return s, nil
}

// fuse makes earlier do the work of later too.
func (c *compiler[W]) fuse(earlier *step, later step) {
	key := [2]int32{earlier.matrix, later.matrix}
	s, ok := c.fused[key]
	if !ok {
		f, a, b := c.field, &c.matrices[later.matrix], &c.matrices[earlier.matrix]
		var product matrix[W]
		for i := range 2 {
			for j := range 2 {
				product[i][j] = f.Add(f.Mul(a[i][0], b[0][j]), f.Mul(a[i][1], b[1][j]))
			}
		}
		s = c.intern(product)
		c.fused[key] = s
	}
	earlier.shape, earlier.matrix = s.shape, s.matrix
}

func (c *compiler[W]) intern(m matrix[W]) step {
	f := c.field
	both := func(a, b, value W) bool { return f.Equal(a, value) && f.Equal(b, value) }
	s := step{shape: general, matrix: int32(len(c.matrices))}
	switch {
	case both(m[0][1], m[1][0], f.Zero()):
		s.shape = diagonal
		if f.Equal(m[0][0], f.One()) {
			s.shape = phase
		}
	case both(m[0][0], m[1][1], f.Zero()):
		s.shape = antidiagonal
		if both(m[0][1], m[1][0], f.One()) {
			s.shape = flip
		}
	}
	c.matrices = append(c.matrices, m)
	return s
}
