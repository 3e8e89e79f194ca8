package qasm

import (
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
)

// lowering writes a built-in gate with given angles as gates of the basic kinds,
// in the order in which they act and with its exact phase.
// A parameter enters their angles at most twice, which bounds the effect of an error in it.
type lowering struct {
	numbers *number.Table
	angles  [4]circuit.Angle // zero past the last parameter
}

func on(kind circuit.Kind, angle circuit.Angle, target int32, controls ...circuit.Control) circuit.Gate {
	return circuit.Gate{Kind: kind, Angle: angle, Target: target, Controls: controls}
}

func plain(kind circuit.Kind, target int32, controls ...circuit.Control) circuit.Gate {
	return on(kind, circuit.Angle{}, target, controls...)
}

func one(qubit int32) circuit.Control  { return circuit.Control{Qubit: qubit} }
func zero(qubit int32) circuit.Control { return circuit.Control{Qubit: qubit, Negative: true} }

func swap() circuit.Gate { return circuit.Gate{Kind: circuit.Swap, Other: 1} }

// withPhase appends a phase gate on the first qubit, unless it does nothing.
func withPhase(gates []circuit.Gate, angle circuit.Angle) []circuit.Gate {
	if parity, whole := halfTurns(angle); whole && parity == 0 {
		return gates
	}
	return append(gates, on(circuit.Phase, angle, 0))
}

// halfTurns returns the parity of angle/π, and whether that is a whole number.
func halfTurns(angle circuit.Angle) (parity uint, whole bool) {
	if angle.IsZero() {
		return 0, true
	}
	if r, ok := angle.OverPi(); ok && r.IsInt() {
		return r.Num().Bit(0), true
	}
	return 0, false
}

func primitive(kind circuit.Kind) (parameters, qubits int, lower func(lowering) *expand.Block) {
	g, qubits := circuit.Gate{Kind: kind}, 1
	switch kind {
	case circuit.Swap:
		g, qubits = swap(), 2
	case circuit.GlobalPhase:
		qubits = 0
	default:
	}
	if kind.HasAngle() {
		parameters = 1
	}
	return parameters, qubits, func(l lowering) *expand.Block {
		g := g
		g.Angle = l.angles[0]
		return expand.Flat(qubits, g)
	}
}

func fixedPhase(numerator, denominator int64) func(lowering) *expand.Block {
	return func(l lowering) *expand.Block {
		return expand.Flat(1, on(circuit.Phase, l.numbers.PiTimes(numerator, denominator), 0))
	}
}

func (lowering) identity() *expand.Block { return expand.Flat(1) }

// u3 is P(φ)·RY(θ)·P(λ), times the phase γ of cu.
func (l lowering) u3() *expand.Block {
	theta, phi, lambda, gamma := l.angles[0], l.angles[1], l.angles[2], l.angles[3]
	quarter := l.numbers.PiTimes(1, 2)
	parity, whole := halfTurns(lambda)
	lambdaIsZ := whole && parity == 1
	gates := make([]circuit.Gate, 0, 3)
	switch {
	case theta.IsZero():
		gates = withPhase(gates, l.numbers.Intern(phi.Add(lambda)))
	case lambdaIsZ && theta.Equal(quarter):
		gates = withPhase(append(gates, plain(circuit.H, 0)), phi)
	case lambdaIsZ && theta.Equal(l.numbers.PiTimes(1, 1)):
		gates = withPhase(append(gates, plain(circuit.X, 0)), phi)
	case lambda.Equal(quarter) && phi.Equal(quarter.Neg()):
		gates = append(gates, on(circuit.RX, theta, 0))
	default:
		gates = withPhase(append(withPhase(gates, lambda), on(circuit.RY, theta, 0)), phi)
	}
	if !gamma.IsZero() {
		gates = append(gates, on(circuit.GlobalPhase, gamma, 0))
	}
	return expand.Flat(1, gates...)
}

func (l lowering) u2() *expand.Block {
	l.angles = [4]circuit.Angle{l.numbers.PiTimes(1, 2), l.angles[0], l.angles[1]}
	return l.u3()
}

// r turns by θ about the axis at φ from X in the XY plane.
func (l lowering) r() *expand.Block {
	theta, phi := l.angles[0], l.angles[1]
	return expand.Conjugate(1, on(circuit.RX, theta, 0), withPhase(nil, phi.Neg())...)
}

// ising is e^(-iθ·A⊗B/2): a controlled Pauli gate spreads a rotation of one qubit over both.
func ising(spread, rotation circuit.Kind, turned int32) func(lowering) *expand.Block {
	return func(l lowering) *expand.Block {
		return expand.Conjugate(2, on(rotation, l.angles[0], turned), plain(spread, 1, one(0)))
	}
}

func (l lowering) xxPlusYY() *expand.Block  { return l.mix(one(1), l.angles[1]) }
func (l lowering) xxMinusYY() *expand.Block { return l.mix(zero(1), l.angles[1].Neg()) }

// mix rotates between the two states of one parity.
func (l lowering) mix(parity circuit.Control, beta circuit.Angle) *expand.Block {
	return expand.Conjugate(2, on(circuit.RX, l.angles[0], 0, parity), append(withPhase(nil, beta), plain(circuit.X, 1, one(0)))...)
}

func (lowering) dcx() *expand.Block {
	return expand.Flat(2, plain(circuit.X, 1, one(0)), plain(circuit.X, 0, one(1)))
}

func (l lowering) ecr() *expand.Block {
	quarter := l.numbers.PiTimes(1, 2)
	return expand.Flat(2,
		on(circuit.Phase, quarter, 0), on(circuit.RX, quarter, 1), plain(circuit.X, 1, one(0)), plain(circuit.X, 0))
}

func iswap(sign int64) func(lowering) *expand.Block {
	return func(l lowering) *expand.Block {
		quarter := l.numbers.PiTimes(sign, 2)
		block := expand.Flat(2,
			on(circuit.Phase, quarter, 0), on(circuit.Phase, quarter, 1), plain(circuit.Z, 1, one(0)), swap())
		block.Conjugated = l.with(l.numbers.PiTimes(sign, 1)).xy()
		return block
	}
}

func (lowering) rccx() *expand.Block {
	return expand.Flat(3, plain(circuit.Z, 2, one(0), zero(1)), plain(circuit.Y, 2, one(0), one(1)))
}

func (l lowering) rc3x() *expand.Block {
	return expand.Flat(4,
		plain(circuit.Z, 3, one(0), one(1), zero(2)), plain(circuit.Y, 3, one(0), one(1), one(2)),
		on(circuit.Phase, l.numbers.PiTimes(1, 2), 1, one(0)))
}
