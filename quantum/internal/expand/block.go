// Package expand turns the nested gates of a file into a flat circuit.
//
// A [Block] is a gate with all its angles known, over wires numbered from 0.
// Blocks share their parts and know their sizes, so a definition that doubles
// sixty times is refused before a gate is written. A [Builder] places blocks on
// qubits, and keeps the limits and what the circuit says about its wires.
package expand

import (
	"math/big"
	"slices"
	"sync"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
)

// flatGates is the size up to which a block is kept as a plain list of gates.
const flatGates = 64

// Cost is the size of an expansion. It is in floats, which do not wrap around.
type Cost struct {
	Gates float64
	// Steps counts everything else that takes time: calls, operands, tokens run again in loops.
	Steps float64
	// Rounds counts the iterations of loops.
	Rounds float64
}

// Plus returns c + n·d.
func (c Cost) Plus(d Cost, n float64) Cost {
	return Cost{capped(c.Gates + n*d.Gates), capped(c.Steps + n*d.Steps), capped(c.Rounds + n*d.Rounds)}
}

func capped(x float64) float64 {
	const beyondAllLimits = 1e18
	if x > beyondAllLimits {
		return beyondAllLimits
	}
	return x
}

// Block is a unitary gate on Width wires. It does not change once it is in use.
type Block struct {
	Width int
	Cost  Cost
	number.Assumptions
	// Disputed says that its global phase depends on a convention that was not chosen.
	Disputed bool
	// Hidden, if not nil, gives a global phase that is left out unless the block
	// is controlled. Few blocks ever are, so it is worked out on demand.
	Hidden func() circuit.Angle
	// Conjugated, if not nil, is the same gate as a Conjugate, for fractional powers.
	Conjugated *Block

	// A block is its gates, or else its calls.
	gates []circuit.Gate
	// conjugate says that the gates are A, G, A⁻¹, so a power need only raise G.
	conjugate bool

	calls    []Call
	negative []bool // the first wires are controls of all the calls
	inverse  bool
	repeat   int64
	phases   float64 // how many of the gates are global phases
}

// Call applies a block within another. Nil wires are all those that are not controls.
type Call struct {
	Block *Block
	Wires []int32
}

// Flat returns the block of the given gates.
func Flat(width int, gates ...circuit.Gate) *Block {
	b := &Block{Width: width, gates: gates, Cost: Cost{Gates: float64(len(gates)), Steps: float64(1 + width)}}
	for i := range gates {
		b.Cost.Steps += float64(len(gates[i].Controls))
		if gates[i].Kind == circuit.GlobalPhase {
			b.phases++
		}
	}
	return b
}

// Conjugate returns the block of g after some gates, and before their inverse.
func Conjugate(width int, g circuit.Gate, before ...circuit.Gate) *Block {
	gates := append(append(make([]circuit.Gate, 0, 2*len(before)+1), before...), g)
	for _, undone := range slices.Backward(before) {
		gates = append(gates, undone.Inverse())
	}
	b := Flat(width, gates...)
	b.conjugate = true
	return b
}

// Bytes estimates the memory that b holds apart from the blocks that it calls.
func (b *Block) Bytes() int64 {
	bytes := 240 + gateBytes*int64(len(b.gates)) + int64(len(b.negative))
	for _, g := range b.gates {
		bytes += controlBytes * int64(len(g.Controls))
	}
	return bytes
}

// Sequence returns the block that makes the calls in order.
func (b *Builder) Sequence(width int, calls []Call) *Block {
	s := &Block{Width: width, calls: calls, repeat: 1, Cost: Cost{Steps: float64(1 + width)}}
	var hidden []func() circuit.Angle
	for _, c := range calls {
		if s.include(c.Block, 1); c.Block.Hidden != nil {
			hidden = append(hidden, c.Block.Hidden)
		}
	}
	if hidden != nil {
		s.Hidden = sync.OnceValue(func() (sum circuit.Angle) {
			for _, phase := range hidden {
				b.job.Poll()
				sum = b.numbers.Check(sum.Add(phase()))
			}
			return sum
		})
	}
	return b.flattened(s)
}

func (b *Block) include(part *Block, times float64) {
	b.Cost = b.Cost.Plus(part.Cost, times)
	b.phases = capped(b.phases + times*part.phases)
	b.Add(&part.Assumptions, times)
	b.Disputed = b.Disputed || part.Disputed
}

// repeated returns a block that calls inner the given number of times.
func repeated(inner *Block, times int64) *Block {
	b := &Block{Width: inner.Width, calls: []Call{{Block: inner}}, repeat: times, Cost: Cost{Steps: 1}}
	b.include(inner, float64(times))
	return b
}

// flattened expands a small block once and for all.
func (b *Builder) flattened(s *Block) *Block {
	if s.Cost.Gates > flatGates || s.Cost.Steps > maxSteps {
		return s
	}
	wires := make([]int32, s.Width)
	for i := range wires {
		wires[i] = int32(i)
	}
	e := emitter{job: b.job, gates: make([]circuit.Gate, 0, int(s.Cost.Gates))}
	e.emit(s, wires, false)
	b.job.Charge(-e.charged)
	return Flat(s.Width, e.gates...).assuming(s, s.Hidden)
}

// assuming gives a new block the assumptions of the one that it was made from.
func (b *Block) assuming(from *Block, hidden func() circuit.Angle) *Block {
	b.Assumptions, b.Disputed, b.Hidden = from.Assumptions, from.Disputed, hidden
	return b
}

func (b *Builder) scaledHidden(inner *Block, factor *big.Rat) func() circuit.Angle {
	if inner.Hidden == nil {
		return nil
	}
	return sync.OnceValue(func() circuit.Angle { return b.numbers.Check(inner.Hidden().Scale(factor)) })
}

// Inverse returns the block that undoes inner.
func (b *Builder) Inverse(inner *Block) *Block {
	s := repeated(inner, 1)
	s.inverse, s.Hidden = true, b.scaledHidden(inner, big.NewRat(-1, 1))
	s = b.flattened(s)
	s.conjugate = inner.conjugate
	return s
}

// Controlled returns inner with controls on new first wires, true for a negative one.
func (b *Builder) Controlled(inner *Block, negative []bool) *Block {
	if len(negative) == 0 {
		return inner
	}
	s := repeated(inner, 1)
	if inner.Hidden != nil {
		phase := Flat(0, circuit.Gate{Kind: circuit.GlobalPhase, Angle: b.numbers.Intern(inner.Hidden())})
		s.calls = append(s.calls, Call{Block: phase})
		s.include(phase, 1)
	}
	s.Width, s.negative = inner.Width+len(negative), negative
	if !slices.Contains(negative, false) {
		s.Cost.Gates += 2 * s.phases // see emitter.controlledPhase
	}
	s.phases = 0
	s.Cost = s.Cost.Plus(Cost{Steps: s.Cost.Gates + 1}, float64(len(negative)))
	s = b.flattened(s)
	s.conjugate = inner.conjugate
	return s
}
