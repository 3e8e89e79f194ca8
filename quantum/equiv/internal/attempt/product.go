package attempt

import (
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
	"github.com/wcflobdd/wcfl/semifield"
)

// product is the one matrix of an attempt. It implements [schedule.Product].
type product[W any] struct {
	*core.Manager[W]
	worker Worker
	matrix core.Diagram[W]
	sides  [2]*steps[W]
	moves  schedule.Replay
}

func (b *product[W]) Steps(side int32) []schedule.Step { return b.sides[side].shapes }

func (b *product[W]) after(move schedule.Move) (core.Diagram[W], error) {
	return b.Apply(b.worker.Context, b.matrix, b.sides[move.Side].gate(int(move.Step)))
}

func (b *product[W]) SizeAfter(move schedule.Move) (int, error) {
	next, err := b.after(move)
	if err != nil {
		return 0, err
	}
	defer next.Release()
	return b.Footprint(next)
}

func (b *product[W]) Take(move schedule.Move) error {
	next, err := b.after(move)
	if err != nil {
		return err
	}
	b.matrix.Release()
	b.matrix, b.moves = next, append(b.moves, move)
	if b.worker.Progress != nil && len(b.moves)%16 == 0 {
		b.worker.Progress(len(b.moves), cap(b.moves))
	}
	return nil
}

// multiplyOut returns a product that holds A†·S·B·E, where S and E project the
// wires marked in start and end onto |0⟩.
func (s *system[W]) multiplyOut(w Worker, manager *core.Manager[W], m miter.Miter, start, end []bool, plan schedule.Schedule) (*product[W], error) {
	b, u := &product[W]{Manager: manager, worker: w}, unitary.New(s.field, s.phase)
	var err error
	if b.sides[0], err = compile(u, m.A, action{adjoint: true, stride: 2}, m.Qubits, nil, w.Poll); err != nil {
		return nil, err
	}
	if b.sides[1], err = compile(u, m.B, action{stride: 2, offset: 1}, m.Qubits, end, w.Poll); err != nil {
		return nil, err
	}
	if b.matrix, err = b.layer(m.Qubits, start, zeroProjector(s.field)); err != nil {
		return nil, err
	}
	total := len(b.sides[0].gates) + len(b.sides[1].gates)
	b.moves = make(schedule.Replay, 0, total)
	if err := plan.Run(b); err != nil {
		return nil, err
	}
	if len(b.moves) != total {
		return nil, ErrInconclusive // a schedule that skips a step must never decide
	}
	return b, nil
}

// layer returns the matrix that is factor on the marked wires, and the identity on the others.
func (b *product[W]) layer(wires int, marked []bool, factor [2][2]W) (core.Diagram[W], error) {
	var factors []core.Factor[W]
	for wire, set := range marked {
		if set {
			factors = append(factors, core.Factor[W]{Bit: wire, Matrix: factor})
		}
	}
	return b.Layer(b.worker.Context, wires, factors)
}

func zeroProjector[W any](f semifield.Field[W]) [2][2]W {
	return [2][2]W{{f.One(), f.Zero()}, {f.Zero(), f.Zero()}}
}

// minus returns x − factor·y.
func (b *product[W]) minus(x core.Diagram[W], factor W, y core.Diagram[W]) (core.Diagram[W], error) {
	scaled, err := b.Scale(y, b.Field().(semifield.Negator[W]).Neg(factor))
	if err != nil {
		return scaled, err
	}
	return b.Add(b.worker.Context, x, scaled)
}

// split returns the diagonal of the matrix, and the rest. diagonal masks the former.
func (b *product[W]) split(diagonal core.Diagram[W]) (on, off core.Diagram[W], err error) {
	if on, err = b.Multiply(b.worker.Context, b.matrix, diagonal); err == nil {
		off, err = b.minus(b.matrix, b.Field().One(), on)
	}
	return on, off, err
}

// firstEntry returns the first assignment at which d is not zero, or nil.
func (b *product[W]) firstEntry(d core.Diagram[W]) (first []bool, err error) {
	err = b.Entries(b.worker.Context, d, func(assignment []bool, _ W) bool {
		first = append(first, assignment...)
		return false
	})
	return first, err
}

// every returns one variable of each wire.
func every(assignment []bool, stride, offset int) []bool {
	bits := make([]bool, len(assignment)/stride)
	for wire := range bits {
		bits[wire] = assignment[stride*wire+offset]
	}
	return bits
}
