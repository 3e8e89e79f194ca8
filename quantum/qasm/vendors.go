package qasm

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
)

// dialect is a set of vendors. A gate whose name means different things to
// different vendors is known only in a file that is in the right dialect.
type dialect uint8

const (
	braket dialect = 1 << iota
	quantinuum
	anyDialect = ^dialect(0)
)

// speaks returns the dialects that the file may be in. Braket includes no library.
func (r *reader) speaks() dialect {
	if (r.version == 3 || r.version == 0 && r.out.Circuit.QubitRegisters == nil) && !r.stdgates && !r.qelib1 {
		return r.dialects | braket
	}
	return r.dialects
}

// admits reports whether a gate of these dialects is known in a file of those.
func (d dialect) admits(file dialect) bool { return d == 0 || d == anyDialect || d&file != 0 }

// vendorGate looks up a name that Qiskit and MQT do not have.
func vendorGate(name string) builtin {
	as := func(d dialect, standard string) builtin {
		b, _, _ := findBuiltin(standard)
		b.dialect = d
		return b
	}
	own := func(d dialect, parameters, qubits int, lower func(lowering) *expand.Block) builtin {
		return builtin{parameters: parameters, qubits: qubits, lower: lower, dialect: d}
	}
	switch name {
	// Amazon Braket
	case "i":
		return as(anyDialect, "id")
	case "cnot":
		return as(anyDialect, "cx")
	case "ccnot":
		return as(anyDialect, "ccx")
	case "si":
		return as(anyDialect, "sdg")
	case "ti":
		return as(anyDialect, "tdg")
	case "phaseshift":
		return as(anyDialect, "p")
	case "cphaseshift":
		return as(anyDialect, "cp")
	case "cphaseshift00", "cphaseshift01", "cphaseshift10":
		return own(anyDialect, 1, 2, phaseOf(name[len(name)-2:]))
	case "pswap":
		return own(anyDialect, 1, 2, lowering.pswap)
	case "prx":
		return as(anyDialect, "r")
	case "v":
		return as(braket, "sx")
	case "vi":
		return as(braket, "sxdg")
	case "cv":
		return as(braket, "csx")
	case "xx", "yy", "zz":
		return as(braket, "r"+name)
	case "xy":
		return own(braket, 1, 2, lowering.xy)
	case "gpi":
		return own(braket, 1, 1, lowering.gpi)
	case "gpi2":
		return own(braket, 1, 1, lowering.gpi2)
	case "ms":
		return own(braket, 3, 2, lowering.ms)

	// Quantinuum; BQSKit writes U1q too
	case "U1q":
		return as(anyDialect, "r")
	case "Rz", "RZZ":
		return as(quantinuum, strings.ToLower(name))
	case "ZZ":
		return own(quantinuum, 0, 2, lowering.zzMax)
	case "Rxxyyzz":
		return own(quantinuum, 3, 2, lowering.rxxyyzz)
	case "sleep":
		return as(quantinuum, "u0")

	// BQSKit
	case "st":
		return own(anyDialect, 0, 1, fixedPhase(1, 8))
	case "sqisw":
		return own(anyDialect, 0, 2, lowering.sqrtISwap)
	case "fsim":
		return own(anyDialect, 2, 2, lowering.fsim)
	case "syc":
		return own(anyDialect, 0, 2, lowering.sycamore)
	case "b":
		return own(anyDialect, 0, 2, lowering.berkeley)
	case "pxz":
		b := own(anyDialect, 3, 1, lowering.phasedXZ)
		b.halfTurns = true
		return b
	case "iccx":
		return own(anyDialect, 0, 3, lowering.iccx)
	}
	// Quantinuum's order2 to order20, and group2 to group20, only steer its scheduler.
	if strings.HasPrefix(name, "order") || strings.HasPrefix(name, "group") {
		if n, _ := strconv.Atoi(name[5:]); n >= 2 && n <= 20 {
			return own(quantinuum, 0, n, func(lowering) *expand.Block { return expand.Flat(n) })
		}
	}
	return builtin{}
}

// phaseOf gives a phase to one state of two qubits.
func phaseOf(state string) func(lowering) *expand.Block {
	return func(l lowering) *expand.Block {
		switch state {
		case "01":
			return expand.Flat(2, on(circuit.Phase, l.angles[0], 1, zero(0)))
		case "10":
			return expand.Flat(2, on(circuit.Phase, l.angles[0], 0, zero(1)))
		default:
			return expand.Conjugate(2, on(circuit.Phase, l.angles[0], 1, zero(0)), plain(circuit.X, 1))
		}
	}
}

// pswap is a swap with a phase on the states that it moves.
func (l lowering) pswap() *expand.Block {
	cx := plain(circuit.X, 1, one(0))
	return expand.Flat(2, cx, on(circuit.Phase, l.angles[0], 1), cx, swap())
}

func (l lowering) with(angles ...circuit.Angle) lowering {
	l.angles = [4]circuit.Angle{}
	copy(l.angles[:], angles)
	return l
}

func (l lowering) xy() *expand.Block        { return l.with(l.angles[0].Neg()).xxPlusYY() }
func (l lowering) sqrtISwap() *expand.Block { return l.with(l.numbers.PiTimes(1, 2)).xy() }
func (l lowering) gpi2() *expand.Block      { return l.with(l.numbers.PiTimes(1, 2), l.angles[0]).r() }

// gpi is X about the axis at φ from X in the XY plane.
func (l lowering) gpi() *expand.Block {
	return expand.Conjugate(1, plain(circuit.X, 0), withPhase(nil, l.angles[0].Neg())...)
}

// ms is rxx(θ) with each qubit's axis turned in the XY plane.
func (l lowering) ms() *expand.Block {
	return expand.Conjugate(2, on(circuit.RX, l.angles[2], 0),
		on(circuit.Phase, l.angles[0].Neg(), 0), on(circuit.Phase, l.angles[1].Neg(), 1), plain(circuit.X, 1, one(0)))
}

func (l lowering) zzMax() *expand.Block {
	return ising(circuit.X, circuit.RZ, 1)(l.with(l.numbers.PiTimes(1, 2)))
}

// rxxyyzz is rxx(α)·ryy(β)·rzz(γ), whose factors commute.
func (l lowering) rxxyyzz() *expand.Block {
	cx, cy := plain(circuit.X, 1, one(0)), plain(circuit.Y, 1, one(0))
	return expand.Flat(2,
		cx, on(circuit.RX, l.angles[0], 0), on(circuit.RZ, l.angles[2], 1), cx, cy, on(circuit.RY, l.angles[1], 0), cy)
}

// berkeley is the B gate.
func (l lowering) berkeley() *expand.Block {
	return l.with(l.numbers.PiTimes(-1, 2), l.numbers.PiTimes(-1, 4)).rxxyyzz()
}

// fsim is rx(2θ) between the states 01 and 10, and the phase -φ on 11.
func (l lowering) fsim() *expand.Block {
	cx, turn := plain(circuit.X, 1, one(0)), l.numbers.Intern(l.angles[0].Scale(big.NewRat(2, 1)))
	return expand.Flat(2, cx, on(circuit.RX, turn, 0, one(1)), cx, on(circuit.Phase, l.angles[1].Neg(), 1, one(0)))
}

func (l lowering) sycamore() *expand.Block {
	return l.with(l.numbers.PiTimes(1, 2), l.numbers.PiTimes(1, 6)).fsim()
}

// phasedXZ is Z^z·Z^a·X^x·Z^-a, given πx, πz and πa.
func (l lowering) phasedXZ() *expand.Block {
	x, z, a := l.angles[0], l.angles[1], l.angles[2]
	return expand.Flat(1, on(circuit.Phase, a.Neg(), 0), on(circuit.RX, x, 0), on(circuit.Phase, l.numbers.Intern(a.Add(z)), 0),
		on(circuit.GlobalPhase, l.numbers.Intern(x.Scale(big.NewRat(1, 2))), 0))
}

func (l lowering) iccx() *expand.Block {
	return expand.Flat(3, plain(circuit.X, 2, one(0), one(1)), on(circuit.Phase, l.numbers.PiTimes(1, 2), 1, one(0)))
}
