package layout

import (
	"hash/fnv"
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// negligible is the square of an angle that counts as none. Compilers drop smaller
// interactions, and both circuits must lose the same ones.
const negligible = 1e-7

// block is a longest run of gates on two tracks, multiplied out.
type block struct {
	u      double
	tracks [2]int32
	// below is the block before it on each track, or -1.
	below [2]int32
	// wires are where its tracks are while it is open.
	wires [2]int32
	// open says that u may still hold a swap, or be no interaction at all.
	open, removed bool
}

// network is a circuit without its routing. Track k starts on wire k, and follows
// its qubit through every swap, even one that was merged into other gates: of a
// block G and SWAP·G, the one that leaves more of each qubit in place is kept.
// That choice depends only on the matrix, so two compilations of one circuit
// have the same blocks on the same tracks, whatever gates they are written in.
type network struct {
	blocks []block
	// track is the track on each wire, and top the last block on each track, or -1.
	track, top []int32
	// tail holds the gates on a track after its last block. Nil is none.
	tail []*single
	// approximate says that some gate has too many qubits to be written in blocks.
	approximate bool
	// crowded marks the tracks that meet no other before such a gate.
	crowded map[int]bool
	// read gives the track that was last measured into each classical bit.
	read map[int]int
	// toffoli is how Toffoli gates are written, and hasToffoli says that there was one.
	toffoli    decomposition
	hasToffoli bool
	rotations  map[rotation]single
	meter      *work.Meter
}

type rotation struct {
	kind  circuit.Kind
	angle circuit.Angle
}

// The work of multiplying a gate into a block, and of one call of marginals.
const gateWork, marginalsWork = 48, 128

func newNetwork(c *circuit.Circuit, width int, toffoli decomposition, meter *work.Meter) *network {
	n := &network{
		track: make([]int32, width), top: slices.Repeat([]int32{-1}, width), tail: make([]*single, width),
		crowded: map[int]bool{}, read: map[int]int{}, toffoli: toffoli, rotations: map[rotation]single{}, meter: meter,
	}
	for wire := range n.track {
		n.track[wire] = int32(wire)
	}
	for i := 0; i < len(c.Gates) && meter.Spend(gateWork) == nil; i++ {
		n.add(&c.Gates[i])
	}
	for wire := range int32(width) {
		n.close(wire)
	}
	for track, m := range n.tail {
		if top := n.top[track]; m != nil && top >= 0 {
			b := &n.blocks[top]
			b.u.then(m, b.leg(int32(track)))
			n.tail[track] = nil
		} else if m != nil && m.isPhase() {
			n.tail[track] = nil
		}
	}
	n.blocks = slices.DeleteFunc(n.blocks, func(b block) bool { return b.removed })
	return n
}

func (b *block) leg(track int32) int {
	if b.tracks[0] == track {
		return 0
	}
	return 1
}

// idle reports whether the circuit does nothing to a track but move it.
func (n *network) idle(track int) bool { return n.top[track] < 0 && n.tail[track] == nil }

func (n *network) add(g *circuit.Gate) {
	switch {
	case g.Kind == circuit.Swap && len(g.Controls) == 0:
		n.close(g.Target)
		n.close(g.Other)
		n.exchange(g.Target, g.Other)
	case g.Kind == circuit.Swap:
		for _, step := range unitary.SwapSteps(g) {
			n.add(&step)
		}
	case g.Kind == circuit.Measure:
		n.close(g.Target)
		n.read[int(g.Other)] = int(n.track[g.Target])
	case !g.Kind.HasMatrix():
	case len(g.Controls) == 0:
		n.local(n.matrix(g), g.Target)
	case len(g.Controls) == 1:
		n.controlled(n.matrix(g), g.Controls[0], g.Target)
	default:
		n.multiplyControlled(g)
	}
}

func (n *network) local(m single, wire int32) {
	if tail := &n.tail[n.track[wire]]; *tail == nil {
		*tail = new(m)
	} else {
		**tail = m.times(**tail)
	}
}

func (n *network) controlled(m single, control circuit.Control, target int32) {
	shared := func() bool {
		top := n.top[n.track[target]]
		return top >= 0 && top == n.top[n.track[control.Qubit]]
	}
	if !shared() {
		n.close(control.Qubit)
		n.close(target)
	}
	tracks := [2]int32{n.track[control.Qubit], n.track[target]}
	if !shared() {
		n.blocks = append(n.blocks, block{u: identity2, tracks: tracks, below: [2]int32{n.top[tracks[0]], n.top[tracks[1]]}})
		n.top[tracks[0]], n.top[tracks[1]] = int32(len(n.blocks)-1), int32(len(n.blocks)-1)
	}
	b := &n.blocks[n.top[tracks[0]]]
	for leg, track := range b.tracks {
		if tail := n.tail[track]; tail != nil {
			b.u.then(tail, leg)
			*tail = identity1
		}
	}
	value := 1
	if control.Negative {
		value = 0
	}
	b.u.apply(&m, b.leg(tracks[1]), value)
	b.open, b.wires = true, [2]int32{control.Qubit, target}
}

func (n *network) exchange(v, w int32) { n.track[v], n.track[w] = n.track[w], n.track[v] }

// close takes any swap out of the last block on a wire, and removes the block if that was all.
func (n *network) close(wire int32) {
	top := n.top[n.track[wire]]
	if top < 0 || !n.blocks[top].open {
		return
	}
	n.meter.Add(3 * marginalsWork)
	b := &n.blocks[top]
	b.open = false
	to := b.u.transfers(0)
	stays, moves := to[0].weight(), to[1].weight()
	if s, t := b.tracks[0], b.tracks[1]; moves > stays+negligible {
		b.u.thenSwap()
		n.exchange(b.wires[0], b.wires[1])
		n.tail[s], n.tail[t], stays = n.tail[t], n.tail[s], moves
	}
	if 3-stays > negligible {
		return
	}
	for leg, m := range b.u.factors() {
		track := b.tracks[leg]
		if tail := n.tail[track]; tail != nil {
			m = tail.times(m)
		}
		n.tail[track], n.top[track] = &m, b.below[leg]
	}
	if b.removed = true; int(top) == len(n.blocks)-1 {
		n.blocks = n.blocks[:top]
	}
}

func (n *network) matrix(g *circuit.Gate) single {
	if !g.Kind.HasAngle() {
		return matrixOf(g.Kind, 0)
	}
	m, known := n.rotations[rotation{g.Kind, g.Angle}]
	if !known {
		const enough = 1 << 12
		if n.meter.Add(8 * gateWork); len(n.rotations) == enough {
			clear(n.rotations)
		}
		m = matrixOf(g.Kind, radians(g.Angle))
		n.rotations[rotation{g.Kind, g.Angle}] = m
	}
	return m
}

// radians gives each parameter a value that follows from its name, and so is the same in both circuits.
func radians(a circuit.Angle) (sum float64) {
	for _, term := range a.Terms() {
		value, _ := term.Coefficient.Float64()
		switch unit := term.Unit; unit.Kind {
		case circuit.PiUnit:
			value *= math.Pi
		case circuit.RadianUnit:
		case circuit.OpaqueUnit:
			value *= unit.Value
		default:
			hash := fnv.New64a()
			hash.Write([]byte(unit.Name))
			if value *= 0.5 + float64(mix(hash.Sum64())>>11)/(1<<53); unit.Kind == circuit.PiParameterUnit {
				value *= math.Pi
			}
		}
		sum += value
	}
	if math.IsInf(sum, 0) || math.IsNaN(sum) {
		return 0
	}
	return sum
}

func matrixOf(kind circuit.Kind, angle float64) single {
	switch kind {
	case circuit.X:
		return single{{0, 1}, {1, 0}}
	case circuit.Y:
		return single{{0, -1i}, {1i, 0}}
	case circuit.Z:
		return single{{1, 0}, {0, -1}}
	case circuit.H:
		return single{{1 / math.Sqrt2, 1 / math.Sqrt2}, {1 / math.Sqrt2, -1 / math.Sqrt2}}
	case circuit.SX:
		return single{{0.5 + 0.5i, 0.5 - 0.5i}, {0.5 - 0.5i, 0.5 + 0.5i}}
	case circuit.SXdg:
		return single{{0.5 - 0.5i, 0.5 + 0.5i}, {0.5 + 0.5i, 0.5 - 0.5i}}
	case circuit.Phase:
		return single{{1, 0}, {0, cmplx.Rect(1, angle)}}
	default:
	}
	sin, cos := math.Sincos(angle / 2)
	switch c := complex(cos, 0); kind {
	case circuit.RX:
		return single{{c, complex(0, -sin)}, {complex(0, -sin), c}}
	case circuit.RY:
		return single{{c, complex(-sin, 0)}, {complex(sin, 0), c}}
	default:
		return single{{complex(cos, -sin), 0}, {0, complex(cos, sin)}}
	}
}
