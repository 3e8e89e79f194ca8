package roundoff

import (
	"context"
	"math/big"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/semifield"
)

// numbers is a system of complex numbers.
type numbers[W any] interface {
	semifield.Field[W]
	semifield.Rationals[W]
	semifield.Approximator[W]
}

// program is a trial's gates in one number system. Steps count from 1.
type program[W any] struct {
	*trial
	field    numbers[W]
	matrices *unitary.Gates[W]
}

func newProgram[W any](t *trial, field numbers[W]) program[W] {
	return program[W]{t, field, unitary.New(field, unitary.PhaseIn(field))}
}

func (p program[W]) forward(step int) ([]core.Gate[W], error) {
	return lower.Gate(p.matrices, p.gates[step-1], lower.StateOrder(p.qubits))
}

// echo undoes a step.
func (p program[W]) echo(step int) ([]core.Gate[W], error) {
	return lower.Gate(p.matrices, p.gates[step-1].Inverse(), lower.StateOrder(p.qubits))
}

// twin moves the state after a step a little.
func (p program[W]) twin(step int) ([]core.Gate[W], error) { //nolint:unparam // it has the shape of echo
	scale := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(8+(step-1)%8*8)))
	factor, _ := p.field.FromRat(scale.Add(scale, big.NewRat(1, 1))) // every system here holds or rounds it
	target := p.gates[step-1].Target
	if target < 0 || int(target) >= p.qubits { // a global phase has none
		target = 0
	}
	zero := p.field.Zero()
	return []core.Gate[W]{{Matrix: [2][2]W{{p.field.One(), zero}, {zero, factor}}, Target: lower.StateOrder(p.qubits)(target)}}, nil
}

// hurried stops multiplying once its context is done, so that a loop over all
// amplitudes ends soon. Whoever uses it checks the context afterwards.
type hurried[W any] struct {
	semifield.Field[W]
	ctx context.Context
}

func (h hurried[W]) Mul(a, b W) W {
	if h.ctx.Err() != nil {
		return h.Zero()
	}
	return h.Field.Mul(a, b)
}
