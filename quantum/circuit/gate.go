package circuit

// Kind is what a gate does to its target.
type Kind uint8

// The readers express every gate that they know by these kinds, with the phase exact.
const (
	X           Kind = iota // [[0, 1], [1, 0]]
	Y                       // [[0, -i], [i, 0]]
	Z                       // diag(1, -1)
	H                       // [[1, 1], [1, -1]]/√2
	SX                      // [[1+i, 1-i], [1-i, 1+i]]/2
	SXdg                    // the inverse of SX
	Phase                   // diag(1, e^(iθ))
	RX                      // e^(-iθX/2)
	RY                      // e^(-iθY/2)
	RZ                      // e^(-iθZ/2)
	Swap                    // exchanges Target and Other
	GlobalPhase             // e^(iθ); it has no target and no controls
	Measure                 // measures Target into the classical bit Other
	Reset                   // sets Target to |0⟩
)

// HasAngle reports whether gates of this kind take an angle.
func (k Kind) HasAngle() bool { return k == Phase || k.IsRotation() || k == GlobalPhase }

// IsPauli reports whether k is X, Y or Z.
func (k Kind) IsPauli() bool { return k == X || k == Y || k == Z }

// IsRotation reports whether k is RX, RY or RZ.
func (k Kind) IsRotation() bool { return k == RX || k == RY || k == RZ }

// IsDiagonal reports whether k is Z, Phase or RZ.
func (k Kind) IsDiagonal() bool { return k == Z || k == Phase || k == RZ }

// HasMatrix reports whether gates of this kind apply a 2×2 matrix to their target.
func (k Kind) HasMatrix() bool {
	return k.IsPauli() || k == H || k == SX || k == SXdg || k == Phase || k.IsRotation()
}

// IsUnitary reports whether k is a known kind other than Measure and Reset.
func (k Kind) IsUnitary() bool { return k.HasMatrix() || k == Swap || k == GlobalPhase }

// Control makes a gate act only where a qubit is 1, or 0 if Negative.
type Control struct {
	Qubit    int32
	Negative bool
}

// Gate is one step of a circuit. Its qubits are distinct. Gates may share a
// Controls slice, so it is never changed in place.
type Gate struct {
	Kind   Kind
	Target int32
	// Other is the second qubit of a Swap, or the classical bit of a Measure.
	Other int32
	// If is 0, or k for a gate that runs only when Conditions[k-1] holds.
	If       int32
	Controls []Control
	// Angle is the θ of Phase, RX, RY, RZ and GlobalPhase.
	Angle Angle
}

// Inverse returns the gate that undoes a unitary gate.
func (g Gate) Inverse() Gate {
	switch g.Kind {
	case SX:
		g.Kind = SXdg
	case SXdg:
		g.Kind = SX
	default:
		g.Angle = g.Angle.Neg()
	}
	return g
}

// AppendQubits appends the qubits that g touches: its controls, then its targets.
func (g Gate) AppendQubits(qubits []int32) []int32 {
	for _, c := range g.Controls {
		qubits = append(qubits, c.Qubit)
	}
	switch g.Kind {
	case GlobalPhase:
		return qubits
	case Swap:
		return append(qubits, g.Target, g.Other)
	default:
		return append(qubits, g.Target)
	}
}
