// Package channel compares circuits as quantum channels: those that measure,
// reset or branch on their way, that discard outputs, or that are postselected.
//
// [NewPair] settles what is compared, and makes each circuit a unitary
// [Dilation] whose wires end kept, dephased, discarded or projected. Path sums
// then decide exactly, and simulation bounds the distance. docs/dynamic.md says
// why each method is sound.
package channel

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Request is what is asked, apart from the circuits.
type Request struct {
	// Request.Outcomes has bits alone compared.
	miter.Request
	// Dynamic says that one of the circuits is not unitary but for final measurements.
	Dynamic bool
	// Outputs, unless nil, names the logical qubits that are compared.
	Outputs []int
	// Postselect names the logical qubits that must end as 0.
	Postselect []int
}

// Pair is two channels with the same inputs and outputs.
type Pair struct {
	Layout *miter.Layout
	Sides  [2]Dilation
	// Qubits marks the logical qubits that are compared, and Outcomes those of which only the outcome is.
	Qubits, Outcomes []bool
	// Bits lists the classical bits of each circuit that are compared, and Discarded the other bits that it writes.
	Bits, Discarded [2][]int
	// Postselected says that the channels need only be proportional.
	Postselected bool
	// inputs lists the logical qubits that are no ancillas.
	inputs []int
	// sampled says that its parameters are to get values, at which both sides may well never succeed.
	sampled bool
}

// ErrNothing refuses a pair that would be equivalent whatever its gates.
var ErrNothing = errors.New("nothing is left to compare")

// NewPair lines two valid circuits up, whose leading resets are among their ancillas. An error means bad input.
func NewPair(a, b *circuit.Circuit, r Request) (*Pair, error) {
	circuits, partner := [2]*circuit.Circuit{a, b}, miter.MatchBits(a, b)
	// A name is the same for bits that correspond.
	names := [2]func(int32) int32{func(bit int32) int32 { return bit }, func(bit int32) int32 {
		if partner[bit] == miter.Open {
			return circuit.MaxBits + bit
		}
		return int32(partner[bit])
	}}
	ends := [2]ending{endingOf(a), endingOf(b)}
	// Postselection alone leaves unitary circuits as they were: measurements only give their layout.
	unitary := !r.Dynamic && !r.Outcomes && r.Outputs == nil
	var layout *miter.Layout
	var err error
	if unitary {
		layout, err = r.Align(a, b)
	} else {
		layout, err = align(circuits, ends, names, r)
	}
	if err == nil {
		err = errors.Join(miter.CheckQubits("the list of outputs", r.Outputs, layout.Width), miter.CheckQubits("the list to postselect", r.Postselect, layout.Width))
	}
	if err != nil {
		return nil, err
	}
	p := &Pair{Layout: layout, Postselected: len(r.Postselect) > 0, Qubits: make([]bool, layout.Width), Outcomes: make([]bool, layout.Width)}
	for k, ancilla := range layout.Ancilla {
		if !ancilla {
			p.inputs = append(p.inputs, k)
		}
	}
	layout.Measures = layout.Measures || len(ends[0].written)+len(ends[1].written) > 0
	var stands []standIn
	if !unitary {
		if stands, err = p.chooseBits(circuits, ends, partner, r); err != nil {
			return nil, err
		}
	}
	if r.Outcomes && len(ends[0].written)+len(ends[1].written) > 0 {
		p.warnOfUnmeasured(r.Outputs, stands)
	}
	if err := p.chooseQubits(circuits, ends, r, unitary); err != nil {
		return nil, err
	}
	for side, c := range circuits {
		p.Sides[side] = p.finish(dilate(side, c, layout.In[side], names[side], unitary), side, stands, r.Postselect)
	}
	if len(p.Sides[0].kept) == 0 && (!p.Postselected || len(p.inputs) == 0) {
		return nil, fmt.Errorf("%w: every qubit and every classical bit is discarded; name some qubits with --outputs", ErrNothing)
	}
	return p, nil
}

// ending says how a circuit leaves its qubits and bits.
type ending struct {
	// written lists the bits that it measures into, ascending.
	written []int
	// measured marks the qubits that end with a measurement, swaps aside.
	measured []bool
	// final maps bits to such qubits, where the two end the same.
	final map[int]int
}

func endingOf(c *circuit.Circuit) ending {
	// Each qubit and bit is marked with 1 + the index of the measurement whose outcome it holds.
	byQubit, byBit := make([]int, c.Qubits), map[int]int{}
	var qubits []int32
	for i, g := range withSwaps(c) {
		switch {
		case g.Kind == circuit.Measure && g.If == 0:
			if byQubit[g.Target] == 0 {
				byQubit[g.Target] = i + 1
			}
			byBit[int(g.Other)] = byQubit[g.Target]
		case g.Kind == circuit.Measure:
			byBit[int(g.Other)] = -1
		case g.Kind == circuit.Swap && g.If == 0 && len(g.Controls) == 0:
			byQubit[g.Target], byQubit[g.Other] = byQubit[g.Other], byQubit[g.Target]
		default:
			qubits = g.AppendQubits(qubits[:0])
			for _, q := range qubits {
				byQubit[q] = 0
			}
		}
	}
	e, holder := ending{slices.Sorted(maps.Keys(byBit)), make([]bool, c.Qubits), map[int]int{}}, map[int]int{}
	for q, mark := range byQubit {
		if e.measured[q] = mark != 0; mark != 0 {
			holder[mark] = q
		}
	}
	for bit, mark := range byBit {
		if q, ok := holder[mark]; ok {
			e.final[bit] = q
		}
	}
	return e
}

// align finds the layout from copies of the circuits that keep only the final
// measurements which tell of it: where both measure, those that pair one qubit with one.
func align(circuits [2]*circuit.Circuit, ends [2]ending, names [2]func(int32) int32, r Request) (*miter.Layout, error) {
	var finals [2]map[int32]int
	var plain [2]*circuit.Circuit
	for side, c := range circuits {
		finals[side] = map[int32]int{}
		for bit, q := range ends[side].final {
			finals[side][names[side](int32(bit))] = q
		}
		plain[side] = withoutMeasurements(c)
	}
	taken := [2]map[int]bool{{}, {}}
	for _, name := range slices.Sorted(maps.Keys(finals[0])) {
		first := finals[0][name]
		if second, ok := finals[1][name]; ok && !taken[0][first] && !taken[1][second] {
			plain[0].Measure(first, len(taken[0]))
			plain[1].Measure(second, len(taken[1]))
			taken[0][first], taken[1][second] = true, true
		}
	}
	for side, e := range ends {
		for i, bit := range slices.Sorted(maps.Keys(e.final)) {
			if len(ends[1-side].written) == 0 {
				plain[side].Measure(e.final[bit], i)
			}
		}
	}
	layout, err := r.Align(plain[0], plain[1])
	if err == nil && layout.Mismatch != nil {
		// Bits are compared as bits here, whatever qubits they came from.
		layout.Warnings = slices.DeleteFunc(layout.Warnings, func(w string) bool { return strings.HasPrefix(w, layout.Mismatch.Error()) })
		layout.Mismatch = nil
	}
	return layout, err
}

// withoutMeasurements returns a copy that is good only for finding a layout.
func withoutMeasurements(c *circuit.Circuit) *circuit.Circuit {
	copied := *c
	copied.Registers, copied.Gates = nil, slices.DeleteFunc(slices.Clone(c.Gates), func(g circuit.Gate) bool { return g.Kind == circuit.Measure })
	return &copied
}

// Unmeasured is for a layout that comes from the order of the bits, since just one side
// measures. Gadgets may measure as many ancillas by chance, so it returns that side, and the
// layout without its measurements. That is nil if they have moved no qubit.
func Unmeasured(circuits [2]*circuit.Circuit, r miter.Request, present *miter.Layout) (side int, l *miter.Layout) {
	ends := [2]ending{endingOf(circuits[0]), endingOf(circuits[1])}
	if len(ends[0].written) == 0 {
		side = 1
	}
	if len(ends[1-side].written) > 0 || len(ends[side].final) != circuits[1-side].Qubits {
		return side, nil
	}
	l, err := r.Align(withoutMeasurements(circuits[0]), withoutMeasurements(circuits[1]))
	if err != nil || slices.Equal(l.Out[side], present.Out[side]) {
		return side, nil
	}
	return side, l
}

// standIn is a logical qubit of a circuit with no measurement, whose outcome is compared with a bit of the other.
type standIn struct{ qubit, bit int }

func (p *Pair) chooseBits(circuits [2]*circuit.Circuit, ends [2]ending, partner []int, r Request) (stands []standIn, err error) {
	partners := [2][]int{slices.Repeat([]int{miter.Open}, circuits[0].Bits()), partner}
	for second, first := range partner {
		if first != miter.Open {
			partners[0][first] = second
		}
	}
	pairs := map[int]int{}
	for side, e := range ends {
		if len(e.written) > len(ends[1-side].written) {
			continue
		}
		for _, bit := range e.written {
			both := [2]int{bit, partners[side][bit]}
			if both[1] == miter.Open {
				return nil, fmt.Errorf("%s measures into %s, which has no partner in %s", miter.Called(circuits, side), BitNames(circuits[side], []int{bit})[0], miter.Called(circuits, 1-side))
			}
			pairs[both[side]] = both[1-side]
		}
	}
	for _, first := range slices.Sorted(maps.Keys(pairs)) {
		p.Bits[0], p.Bits[1] = append(p.Bits[0], first), append(p.Bits[1], pairs[first])
	}
	for side, e := range ends {
		if r.Outcomes && len(e.written) > 0 && len(ends[1-side].written) == 0 {
			stands = p.standIns(e, side, circuits[1-side].Qubits, r)
			for _, s := range stands {
				p.Bits[side] = append(p.Bits[side], s.bit)
			}
			if r.Outputs == nil && len(stands) < min(len(e.written), circuits[1-side].Qubits) {
				p.Layout.Warnings = append(p.Layout.Warnings, fmt.Sprintf("only the bits of final measurements in %s are compared, since %s measures nothing; add its measurements to compare the others",
					miter.Called(circuits, side), miter.Called(circuits, 1-side)))
			}
		}
		compared := slices.Sorted(slices.Values(p.Bits[side]))
		p.Discarded[side] = slices.DeleteFunc(slices.Clone(e.written), func(bit int) bool {
			_, found := slices.BinarySearch(compared, bit)
			return found
		})
	}
	return stands, nil
}

// standIns takes a circuit of so many qubits as measured where the other side is.
func (p *Pair) standIns(e ending, side, qubits int, r Request) (stands []standIn) {
	// A circuit that reuses its qubits has no wire for each outcome, so there the order of the bits tells.
	reuses := len(e.written) == qubits && len(e.final) < qubits
	logical, placed, taken := miter.Invert(p.Layout.Out[side]), map[int]int{}, map[int]bool{}
	if !reuses || side == 1 && r.Flags.Out != nil {
		for bit, q := range e.final {
			placed[bit], taken[logical[q]] = logical[q], true
		}
	}
	next := 0
	for _, bit := range e.written {
		k, ok := placed[bit]
		if !ok && reuses {
			for taken[next] {
				next++
			}
			k, ok, taken[next] = next, true, true
		}
		if ok && (r.Outputs == nil || slices.Contains(r.Outputs, k)) {
			stands = append(stands, standIn{k, bit})
		}
	}
	return stands
}

// warnOfUnmeasured is for outputs that were named where only bits are compared.
func (p *Pair) warnOfUnmeasured(outputs []int, stands []standIn) {
	ignored := miter.Wires(outputs).Marks(p.Layout.Width)
	for _, s := range stands {
		ignored[s.qubit] = false
	}
	if list := miter.Ranges(ignored); list != "" {
		p.Layout.Warnings = append(p.Layout.Warnings, "--partial compares the classical bits alone, so --outputs has no effect for these qubits: "+list)
	}
}

func (p *Pair) chooseQubits(circuits [2]*circuit.Circuit, ends [2]ending, r Request, unitary bool) error {
	chosen := p.Qubits
	switch measures := len(ends[0].written)+len(ends[1].written) > 0; {
	case r.Outcomes && measures:
		return nil
	case r.Outcomes:
		if chosen = p.Outcomes; r.Outputs == nil {
			copy(chosen, p.Layout.Kept)
		}
	case r.Outputs == nil:
		for side, c := range circuits {
			for k, q := range p.Layout.Out[side] {
				_, garbage := slices.BinarySearch(c.Garbage, q)
				chosen[k] = chosen[k] || unitary || c.Physical && q >= c.Qubits || q < c.Qubits && !garbage && !ends[side].measured[q]
			}
		}
	}
	for _, k := range r.Postselect {
		chosen[k] = false
	}
	for _, k := range r.Outputs {
		chosen[k] = true
	}
	for _, k := range r.Postselect {
		if chosen[k] {
			return fmt.Errorf("qubit %d cannot be both an output and postselected", k)
		}
	}
	return nil
}

// finish gives the wires of one side their fates.
func (p *Pair) finish(d *dilator, side int, stands []standIn, postselect []int) Dilation {
	out := p.Layout.Out[side]
	d.origin = 0
	for k, kept := range p.Qubits {
		if kept {
			d.claim(d.live(int32(out[k])), keptQubit)
		}
	}
	for k, kept := range p.Outcomes {
		if kept {
			d.claim(d.holder[out[k]], keptBit)
		}
	}
	for _, bit := range p.Bits[side] {
		d.claim(d.bit(int32(bit)), keptBit)
	}
	for _, s := range stands {
		if len(p.Bits[side]) == 0 {
			d.claim(d.holder[out[s.qubit]], keptBit)
		}
	}
	for _, k := range postselect {
		d.claim(d.holder[out[k]], projected)
	}
	for k, qubit := range out {
		if w := &d.wires[d.holder[qubit]]; w.end.kind == unnamed {
			w.end = event{kind: output, of: int32(k)}
		}
	}
	return d.Dilation
}

// BitNames returns classical bits as their file spells them.
func BitNames(c *circuit.Circuit, bits []int) []string {
	names, ends, end := make([]string, len(bits)), make([]int, len(c.Registers)), 0
	for i, r := range c.Registers {
		end += r.Bits
		ends[i] = end
	}
	for i, bit := range bits {
		at, _ := slices.BinarySearch(ends, bit+1)
		names[i] = fmt.Sprintf("%s[%d]", c.Registers[at].Name, bit-ends[at]+c.Registers[at].Bits)
	}
	return names
}

// Gates returns the gates of both sides, for what takes no account of their wires.
func (p *Pair) Gates() miter.Miter {
	return miter.Miter{Qubits: max(len(p.Sides[0].wires), len(p.Sides[1].wires)), A: p.Sides[0].Gates, B: p.Sides[1].Gates}
}

// With returns the pair with other angles in its gates.
func (p *Pair) With(gates miter.Miter) *Pair {
	changed := *p
	changed.Sides[0].Gates, changed.Sides[1].Gates = gates.A, gates.B
	return &changed
}

// Sampled returns the pair for trying values of its parameters. Where neither side can succeed, the two then agree.
func (p *Pair) Sampled() *Pair {
	sampled := *p
	sampled.sampled = true
	return &sampled
}

// Bind gives the parameters values.
func (p *Pair) Bind(values map[string]*big.Rat) *Pair { return p.With(p.Gates().Bind(values)) }
