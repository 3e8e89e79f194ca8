package qasm

import (
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
)

// builtin is the form of a gate, and for a built-in one how it is lowered.
type builtin struct {
	parameters, qubits int
	// controls come before the qubits; with anyControls there may be more.
	controls    int
	anyControls bool
	// takesPhase allows the fourth parameter of cu.
	takesPhase bool
	lower      func(lowering) *expand.Block
	// halfTurns says that its parameters count multiples of π.
	halfTurns bool
	// dialect is 0 for the gates of Qiskit and MQT.
	dialect dialect
}

// findBuiltin looks a name up, taking each leading c as a control. It also returns the name without them.
func findBuiltin(name string) (b builtin, base string, ok bool) {
	switch name {
	case "U":
		return builtin{parameters: 3, qubits: 1, lower: lowering.u3}, name, true
	case "CX":
		name = "cx"
	case "c3x":
		name = "cccx"
	case "c4x":
		name = "ccccx"
	case "rcccx":
		name = "rc3x"
	case "c3sqrtx", "c3sx":
		name = "cccsx"
	case "mcx", "mcx_gray":
		name, b.anyControls = "x", true
	case "mcphase", "mcu1":
		name, b.anyControls = "p", true
	}
	base = strings.TrimLeft(name, "c")
	b.controls = len(name) - len(base)
	b.takesPhase = base == "u" && b.controls > 0
	b.parameters, b.qubits, b.lower = uncontrolled(base)
	if b.lower == nil {
		b, base = vendorGate(name), name
	}
	return b, base, b.lower != nil
}

func uncontrolled(name string) (parameters, qubits int, lower func(lowering) *expand.Block) {
	for kind := circuit.X; kind <= circuit.GlobalPhase; kind++ {
		if name == kind.String() {
			return primitive(kind)
		}
	}
	switch name {
	case "u1", "phase":
		return primitive(circuit.Phase)
	case "id":
		return 0, 1, lowering.identity
	case "u0":
		return 1, 1, lowering.identity
	case "s":
		return 0, 1, fixedPhase(1, 2)
	case "sdg":
		return 0, 1, fixedPhase(-1, 2)
	case "t":
		return 0, 1, fixedPhase(1, 4)
	case "tdg":
		return 0, 1, fixedPhase(-1, 4)
	case "u", "u3":
		return 3, 1, lowering.u3
	case "u2":
		return 2, 1, lowering.u2
	case "r":
		return 2, 1, lowering.r
	case "rxx":
		return 1, 2, ising(circuit.X, circuit.RX, 0)
	case "ryy":
		return 1, 2, ising(circuit.Y, circuit.RY, 0)
	case "rzz":
		return 1, 2, ising(circuit.X, circuit.RZ, 1)
	case "rzx":
		return 1, 2, ising(circuit.Z, circuit.RX, 1)
	case "xx_plus_yy":
		return 2, 2, lowering.xxPlusYY
	case "xx_minus_yy":
		return 2, 2, lowering.xxMinusYY
	case "dcx":
		return 0, 2, lowering.dcx
	case "ecr":
		return 0, 2, lowering.ecr
	case "iswap":
		return 0, 2, iswap(1)
	case "iswapdg":
		return 0, 2, iswap(-1)
	case "rccx":
		return 0, 3, lowering.rccx
	case "rc3x":
		return 0, 4, lowering.rc3x
	default:
		return 0, 0, nil
	}
}

func among(name, names string) bool { return slices.Contains(strings.Fields(names), name) }

func inBothLibraries(name string) bool {
	return among(name, "u3 u2 u1 cx CX id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz")
}

func inQelib1(name string) bool { return inBothLibraries(name) || among(name, "cu1 cu3") }

func inStdgates(name string) bool {
	return inBothLibraries(name) || among(name, "p sx swap cswap crx cry cp cu phase cphase gphase")
}

// isStandard reports whether a controlled gate has a meaning of its own, whatever the file calls its base.
func isStandard(name string) bool {
	return inQelib1(name) || inStdgates(name) || among(name, "csx c3x c4x c3sqrtx c3sx ccz mcx mcx_gray mcphase mcu1")
}
