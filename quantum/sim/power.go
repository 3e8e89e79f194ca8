package sim

import (
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// square builds the matrix of a block, and applies its power by repeated squaring.
func (s *machine[W]) square(block []circuit.Gate, power int) {
	replace := func(d *core.Diagram[W], result core.Diagram[W], err error) {
		check(err)
		d.Release()
		*d = result
	}
	matrix := must(s.m.Identity(len(s.pending)))
	defer func() { matrix.Release() }()
	var multiply func(g *circuit.Gate)
	multiply = func(g *circuit.Gate) {
		switch g.Kind {
		case circuit.GlobalPhase:
			product, err := s.m.Scale(matrix, must(s.matrices.Phase(g.Angle)))
			replace(&matrix, product, err)
		case circuit.Swap:
			for _, step := range unitary.SwapSteps(g) {
				multiply(&step)
			}
		default:
			rows := core.Gate[W]{Matrix: s.entries(s.of(g)), Target: 2 * int(s.variable[g.Target])}
			for _, c := range g.Controls {
				rows.Controls = append(rows.Controls, core.Control{Variable: 2 * int(s.variable[c.Qubit]), Negative: c.Negative})
			}
			product, err := s.m.Apply(s.ctx, matrix, rows)
			replace(&matrix, product, err)
		}
	}
	for i := range block {
		multiply(&block[i])
	}
	state := s.diagram
	for ; power > 0; power /= 2 {
		if power%2 == 1 {
			state = s.temporary(s.m.MatVec(s.ctx, matrix, state))
		}
		if power > 1 {
			product, err := s.m.MatMul(s.ctx, matrix, matrix)
			replace(&matrix, product, err)
		}
	}
	s.set(state.Clone())
	s.taken.squarings++
}

// maxOrder is the most states that a recurrence may need. It is below minRepeats.
const maxOrder = 8

// recurrence finds a polynomial p with p(U)·ψ = 0, by Gaussian elimination on
// ψ, Uψ, U²ψ, … Then Uᵏψ = (xᵏ mod p)(U)·ψ, however large the matrix U is. Any
// amplitude amplification has such a polynomial of degree two.
type recurrence[W any] struct {
	*machine[W]
	states []core.Diagram[W]
	rows   []echelonRow[W]
	// polynomial is monic, with its constant first. It is nil until found.
	polynomial []W
}

// echelonRow is a combination of the states that is -1 at its pivot, and zero at earlier pivots.
type echelonRow[W any] struct {
	diagram      core.Diagram[W]
	pivot        []bool
	coefficients []W
}

func (r *recurrence[W]) release() {
	for _, d := range r.states {
		d.Release()
	}
	for _, row := range r.rows {
		row.diagram.Release()
	}
}

// plus returns sum + factor·d.
func (r *recurrence[W]) plus(sum core.Diagram[W], factor W, d core.Diagram[W]) core.Diagram[W] {
	return r.temporary(r.m.Add(r.ctx, sum, r.temporary(r.m.Scale(d, factor))))
}

// addMultiple adds factor·q to the start of p.
func (r *recurrence[W]) addMultiple(p []W, factor W, q []W) {
	for i, c := range q {
		p[i] = r.field.Add(p[i], r.field.Mul(factor, c))
	}
}

func (r *recurrence[W]) zeros(n int) []W { return slices.Repeat([]W{r.zero}, n) }

// observe takes the machine's diagram as the next state.
func (r *recurrence[W]) observe() {
	rest, coefficients := r.diagram, append(r.zeros(len(r.states)), r.one)
	r.states = append(r.states, must(r.diagram.Clone()))
	for _, row := range r.rows {
		factor := must(r.m.Evaluate(rest, row.pivot))
		rest = r.plus(rest, factor, row.diagram)
		r.addMultiple(coefficients, factor, row.coefficients)
	}
	if r.isZero(rest) {
		r.polynomial = coefficients
		return
	}
	row := echelonRow[W]{coefficients: r.zeros(len(coefficients))}
	var scale W
	check(r.m.Entries(r.ctx, rest, func(assignment []bool, value W) bool {
		row.pivot, scale = slices.Clone(assignment), r.field.Mul(r.minusOne(), r.field.Inv(value))
		return false
	}))
	r.addMultiple(row.coefficients, scale, coefficients)
	row.diagram = must(r.m.Scale(rest, scale))
	r.rows = append(r.rows, row)
}

// advance moves the machine on from the last state by that many blocks.
func (r *recurrence[W]) advance(blocks int) {
	order := len(r.polynomial) - 1
	power := uint(order + blocks)
	rest := []W{r.one}
	for bit := bits.Len(power) - 1; bit >= 0; bit-- {
		shift := int(power >> bit & 1)
		square := r.zeros(2*len(rest) - 1 + shift)
		for i, c := range rest {
			r.addMultiple(square[i+shift:], c, rest)
		}
		for top := len(square) - 1; top >= order; top-- {
			r.addMultiple(square[top-order:], r.field.Mul(r.minusOne(), square[top]), r.polynomial[:order])
		}
		rest = square[:min(len(square), order)]
	}
	sum := r.temporary(r.m.Scale(r.diagram, r.zero))
	for i, c := range rest {
		sum = r.plus(sum, c, r.states[i])
	}
	r.set(sum.Clone())
	r.taken.recurrences++
}
