package layout

import (
	"math"
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
)

// normalForm is a circuit as rotations about Pauli strings on its inputs, and then
// a Clifford operator. It is the same however the Clifford gates were rewritten,
// which covers swaps, bridges and every decomposition of a Toffoli gate.
//
// Equal strings are merged where they can meet, and whole quarter turns go to the
// Clifford operator. That leaves each angle in (-π/4, π/4], for the string without its sign.
type normalForm struct {
	frame     *clifford.Frame
	rotations []pauliRotation
	// read holds the Z that was last measured into each classical bit, pulled back to the end from.
	read map[int]clifford.Pauli
	from int
	// latest finds the last rotation about a string by its hash.
	latest map[uint64]int
	// at is the frame's wire for each of the circuit's, so that swaps cost nothing.
	at     []int32
	pauli  clifford.Pauli
	angles map[circuit.Angle]float64
	bytes  int64
	meter  *work.Meter
}

type pauliRotation struct {
	axis  []clifford.Chunk
	angle float64
}

// mostControls bounds the controls of a gate, each of which doubles its rotations.
const mostControls = 6

// newNormalForm reads a circuit from one end. It returns nil if a gate has too
// many controls, or the memory does not suffice.
func newNormalForm(c *circuit.Circuit, width, from int, memory int64, meter *work.Meter) *normalForm {
	n := &normalForm{
		frame: clifford.New(width, meter), read: map[int]clifford.Pauli{}, from: from, latest: map[uint64]int{},
		at: make([]int32, width), angles: map[circuit.Angle]float64{}, meter: meter,
	}
	for wire := range n.at {
		n.at[wire] = int32(wire)
	}
	for i := 0; i < len(c.Gates) && meter.Spend(gateWork) == nil; i++ {
		g := c.Gates[i]
		if from == outputs {
			g = c.Gates[len(c.Gates)-1-i].Inverse()
		}
		if len(g.Controls) > mostControls || n.frame.Bytes()+n.bytes > memory {
			return nil
		}
		n.add(g)
	}
	return n
}

func (n *normalForm) add(g circuit.Gate) {
	if g.Kind == circuit.Swap && len(g.Controls) == 0 {
		n.at[g.Target], n.at[g.Other] = n.at[g.Other], n.at[g.Target]
		return
	}
	if g.Kind == circuit.Swap {
		for _, step := range unitary.SwapSteps(&g) {
			n.add(step)
		}
	}
	if g.Kind == circuit.Measure {
		if _, again := n.read[int(g.Other)]; !again || n.from == inputs {
			var z clifford.Pauli
			n.frame.TimesZ(&z, n.at[g.Target])
			n.read[int(g.Other)] = z
		}
	}
	if !g.Kind.HasMatrix() {
		return
	}
	target := n.at[g.Target]
	switch {
	case g.Kind == circuit.H && len(g.Controls) == 0:
		n.frame.H(target)
	case g.Kind == circuit.X && len(g.Controls) == 1 && !g.Controls[0].Negative:
		n.frame.CX(n.at[g.Controls[0].Qubit], target)
	default:
		n.turnAxisToZ(g.Kind, target, 1)
		n.diagonal(g, target)
		n.turnAxisToZ(g.Kind, target, -1)
	}
}

// turnAxisToZ makes a gate of that kind diagonal, or undoes that if sign is -1.
func (n *normalForm) turnAxisToZ(kind circuit.Kind, wire int32, sign int) {
	switch kind {
	case circuit.X, circuit.SX, circuit.SXdg, circuit.RX:
		n.frame.H(wire)
	case circuit.Y, circuit.RY:
		n.frame.H(wire)
		n.frame.S(wire, sign)
		n.frame.H(wire)
	case circuit.H:
		n.turnAxisToZ(circuit.RY, wire, 1)
		n.phase([]int32{wire}, float64(-sign)*math.Pi/4)
		n.turnAxisToZ(circuit.RY, wire, -1)
	default:
	}
}

// diagonal adds a gate whose axis is now Z, as phases on the parities of its wires.
func (n *normalForm) diagonal(g circuit.Gate, target int32) {
	angle, known := n.angles[g.Angle]
	if !known {
		angle = radians(g.Angle)
		n.angles[g.Angle] = angle
	}
	switch {
	case g.Kind == circuit.SX:
		angle = math.Pi / 2
	case g.Kind == circuit.SXdg:
		angle = -math.Pi / 2
	case !g.Kind.HasAngle():
		angle = math.Pi
	}
	// A product of k bits is the sum of their parities, with alternating signs, over 2^(k-1).
	// A negative control changes the sign of each parity that it is in.
	share := angle / float64(int(1)<<len(g.Controls))
	var wires [mostControls + 1]int32
	for subset := range 1 << len(g.Controls) {
		parity, signed := wires[:0], share
		for i, control := range g.Controls {
			if subset>>i&1 == 1 {
				if parity = append(parity, n.at[control.Qubit]); !control.Negative {
					signed = -signed
				}
			}
		}
		if subset != 0 && !g.Kind.IsRotation() {
			n.phase(parity, -signed)
		}
		n.phase(append(parity, target), signed)
	}
}

// phase multiplies by e^(i·angle) where the parity of some wires is odd.
func (n *normalForm) phase(wires []int32, angle float64) {
	if quarters := math.Round(angle / (math.Pi / 2)); math.Abs(angle-quarters*math.Pi/2) < 1e-9 {
		n.frame.ParityS(wires, int(math.Mod(quarters, 4)))
		return
	}
	n.pauli.Reset()
	for _, wire := range wires {
		n.frame.TimesZ(&n.pauli, wire)
	}
	sign := 1.0
	if n.pauli.Negative() {
		sign = -1
	}
	r := n.rotationAbout(n.pauli.Chunks)
	// The boundary is moved off π/4, where T gates lie.
	total := r.angle + sign*angle
	quarters := math.Round(total/(math.Pi/2) - 1e-4)
	if r.angle = total - quarters*math.Pi/2; r.angle*r.angle < negligible*1e-6 {
		r.angle = 0
	}
	n.frame.ParityS(wires, int(math.Mod(sign*quarters, 4)))
}

// rotationAbout returns an earlier rotation that a new one can merge with, or else appends one.
func (n *normalForm) rotationAbout(axis []clifford.Chunk) *pauliRotation {
	var hash uint64
	for _, c := range axis {
		hash = mix(hash, c.X, c.Z, uint64(c.Word))
	}
	if i, ok := n.latest[hash]; ok {
		passed := i + 1
		for passed < len(n.rotations) && (n.rotations[passed].angle*n.rotations[passed].angle < negligible || clifford.Commute(axis, n.rotations[passed].axis)) {
			passed++
		}
		if n.meter.Add(4 * (passed - i) * len(axis)); passed == len(n.rotations) {
			return &n.rotations[i]
		}
	}
	n.meter.Add(2 * markWork)
	n.bytes += int64(128 + 24*len(axis))
	n.latest[hash], n.rotations = len(n.rotations), append(n.rotations, pauliRotation{axis: slices.Clone(axis)})
	return &n.rotations[len(n.rotations)-1]
}

// letters calls visit for each wire on which a string is not the identity, with 1 for X, 2 for Z and 3 for Y.
func letters(axis []clifford.Chunk, visit func(wire int, letter uint64)) {
	for _, c := range axis {
		for rest := c.X | c.Z; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			visit(64*int(c.Word)+bit, c.X>>bit&1|c.Z>>bit&1<<1)
		}
	}
}
