package channel

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// fate is what becomes of a wire at the end.
type fate uint8

const (
	discarded fate = iota
	keptQubit
	keptBit // dephased, and then compared
	projected
)

// Dilation is a circuit made unitary (Stinespring). A measured wire is set aside
// to hold its bit, conditions become controls on it, and a qubit that is reset
// or used again moves to a fresh wire. Wire k starts as logical qubit k, and the
// fresh wires start as |0⟩.
//
// Nothing but controls touches a wire once it is set aside, and it ends dephased
// or discarded. So it might as well have been measured when the circuit says.
type Dilation struct {
	// Gates all have matrices. Their field Other holds their [miter.Origin].
	Gates []circuit.Gate
	wires []wire
	// kept lists the wires of the compared qubits, and then those of the compared bits.
	kept []int32
	// branches holds the conditional gates, by a name of their condition that is the same in both circuits.
	branches map[string]*conditional
}

type wire struct {
	fate fate
	// owner is the logical qubit that it serves, or -1.
	owner int32
	// start and end name the events that began and ended its use. A wire of the
	// other circuit with the same event is likely to play the same part.
	start, end event
	// ended is the measurement or reset that set it aside.
	ended miter.Origin
}

// event is the n-th thing of a kind that happens to one qubit or bit.
type event struct {
	kind  eventKind
	of, n int32
}

type eventKind uint8

const (
	unnamed eventKind = iota
	input
	measurement
	reset
	flag
	output
	copied
)

type dilator struct {
	Dilation
	source *circuit.Circuit
	// holder and track give, for each qubit of the circuit, its wire and the logical qubit that it started as.
	holder, track []int32
	// bits maps written bits to their wires, and names to their numbers in both circuits.
	bits  map[int32]int32
	names func(bit int32) int32
	// conditions holds the controls of each condition that has been read.
	conditions []controls
	counts     map[event]int32
	origin     miter.Origin
}

// controls is a conjunction, or false.
type controls struct {
	all   []circuit.Control
	never bool
}

// dilate takes in a circuit whose logical qubits start on those wires. With
// unmeasured set it leaves out the measurements, which must all be final.
func dilate(side int, c *circuit.Circuit, in []int, names func(int32) int32, unmeasured bool) *dilator {
	d := &dilator{
		source: c, holder: make([]int32, len(in)), bits: map[int32]int32{}, names: names,
		conditions: make([]controls, len(c.Conditions)), counts: map[event]int32{},
	}
	for k, qubit := range in {
		d.holder[qubit] = d.fresh(event{kind: input, of: int32(k)}, int32(k))
	}
	d.branches = map[string]*conditional{}
	d.track, d.Gates = slices.Clone(d.holder), make([]circuit.Gate, 0, len(c.Gates))
	unread := make([]int, len(c.Conditions))
	for i := range unread {
		unread[i] = i
	}
	slices.SortStableFunc(unread, func(i, j int) int { return cmp.Compare(c.Conditions[i].At, c.Conditions[j].At) })
	for i, g := range withSwaps(c) {
		for d.origin = miter.NewOrigin(side, i); len(unread) > 0 && c.Conditions[unread[0]].At <= i; unread = unread[1:] {
			d.conditions[unread[0]] = d.read(c.Conditions[unread[0]])
		}
		var when controls
		if g.If != 0 {
			when = d.conditions[g.If-1]
		}
		switch {
		case when.never, g.Kind == circuit.GlobalPhase, g.Kind == circuit.Measure && unmeasured:
		case g.Kind == circuit.Measure:
			d.measure(g.Target, g.Other, when.all)
		case g.Kind == circuit.Reset:
			d.reset(g.Target, when.all)
		case g.Kind == circuit.Swap && len(g.Controls)+len(when.all) == 0:
			d.holder[g.Target], d.holder[g.Other] = d.holder[g.Other], d.holder[g.Target]
			d.track[g.Target], d.track[g.Other] = d.track[g.Other], d.track[g.Target]
		default:
			d.gate(g, when.all)
			if len(when.all) > 0 && g.Kind.HasMatrix() {
				d.note(when.all)
			}
		}
	}
	return d
}

// withSwaps returns the gates with each swap that is spelt as three CX gates made one swap and two empty phases.
func withSwaps(c *circuit.Circuit) []circuit.Gate {
	gates := slices.Clone(c.Gates)
	// last holds, for each qubit, the indices of its two latest gates.
	last := slices.Repeat([][2]int{{-1, -1}}, c.Qubits)
	isCX := func(i int, control, target int32) bool {
		return i >= 0 && gates[i].Kind == circuit.X && gates[i].If == 0 && gates[i].Target == target &&
			slices.Equal(gates[i].Controls, []circuit.Control{{Qubit: control}})
	}
	var qubits []int32
	for i := range gates {
		if g := &gates[i]; len(g.Controls) == 1 {
			a, b := g.Controls[0].Qubit, g.Target
			if before := last[a]; before == last[b] && isCX(i, a, b) && isCX(before[1], b, a) && isCX(before[0], a, b) {
				gates[before[0]], gates[before[1]] = circuit.Gate{Kind: circuit.GlobalPhase}, circuit.Gate{Kind: circuit.GlobalPhase}
				*g = circuit.Gate{Kind: circuit.Swap, Target: a, Other: b}
			}
		}
		qubits = gates[i].AppendQubits(qubits[:0])
		for _, q := range qubits {
			last[q] = [2]int{last[q][1], i}
		}
	}
	return gates
}

func (d *dilator) next(kind eventKind, of int32) event {
	d.counts[event{kind: kind, of: of}]++
	return event{kind, of, d.counts[event{kind: kind, of: of}]}
}

func (d *dilator) fresh(start event, owner int32) int32 {
	d.wires = append(d.wires, wire{start: start, owner: owner})
	return int32(len(d.wires) - 1)
}

func (d *dilator) not(target int32, when ...circuit.Control) {
	d.Gates = append(d.Gates, circuit.Gate{Kind: circuit.X, Target: target, Other: int32(d.origin), Controls: when})
}

func (d *dilator) end(w int32, by event) { d.wires[w].end, d.wires[w].ended = by, d.origin }

// setAside reports whether a wire holds the outcome of a measurement.
func (d *dilator) setAside(w int32) bool { return d.wires[w].end.kind != unnamed }

func (d *dilator) copyOf(w int32, start event) int32 {
	twin := d.fresh(start, d.wires[w].owner)
	d.not(twin, circuit.Control{Qubit: w})
	return twin
}

// live returns a wire on which gates may act on a qubit.
func (d *dilator) live(qubit int32) int32 {
	if w := d.holder[qubit]; d.setAside(w) {
		d.holder[qubit] = d.copyOf(w, d.wires[w].end)
	}
	return d.holder[qubit]
}

func (d *dilator) gate(g circuit.Gate, when []circuit.Control) {
	placed := circuit.Gate{Kind: g.Kind, Angle: g.Angle, Target: d.live(g.Target), Controls: make([]circuit.Control, 0, len(when)+len(g.Controls))}
	for _, c := range g.Controls {
		placed.Controls = append(placed.Controls, circuit.Control{Qubit: d.live(c.Qubit), Negative: c.Negative})
	}
	placed.Controls = append(placed.Controls, when...)
	if g.Kind != circuit.Swap {
		placed.Other = int32(d.origin)
		d.Gates = append(d.Gates, placed)
		return
	}
	placed.Other = d.live(g.Other)
	for _, step := range unitary.SwapSteps(&placed) {
		d.not(step.Target, step.Controls...)
	}
}

func (d *dilator) measure(qubit, bit int32, when []circuit.Control) {
	name := d.next(measurement, d.names(bit))
	if len(when) == 0 {
		if d.bits[bit] = d.holder[qubit]; !d.setAside(d.bits[bit]) {
			d.end(d.bits[bit], name)
		}
		return
	}
	// The bit becomes the qubit where the condition holds, and stays as it was elsewhere.
	w := d.fresh(event{copied, name.of, name.n}, d.track[qubit])
	d.not(w, append(slices.Clip(when), circuit.Control{Qubit: d.live(qubit)})...)
	if old, written := d.bits[bit]; written {
		d.not(w, circuit.Control{Qubit: old})
		if both := (controls{all: when}).and(circuit.Control{Qubit: old}); !both.never {
			d.not(w, both.all...)
		}
	}
	d.bits[bit] = w
	d.end(w, name)
}

func (d *dilator) reset(qubit int32, when []circuit.Control) {
	if len(when) > 0 {
		// Where the condition holds, the qubit changes places with a fresh |0⟩.
		w, name := d.live(qubit), d.next(reset, d.track[qubit])
		spare := d.fresh(name, d.track[qubit])
		d.not(spare, append(slices.Clip(when), circuit.Control{Qubit: w})...)
		d.not(w, circuit.Control{Qubit: spare})
		d.end(spare, name)
		return
	}
	old := d.holder[qubit]
	if !d.setAside(old) {
		d.end(old, d.next(reset, d.track[qubit]))
	}
	d.holder[qubit] = d.fresh(d.wires[old].end, d.track[qubit])
}

// and leaves c unchanged.
func (c controls) and(more circuit.Control) controls {
	for _, known := range c.all {
		if known.Qubit == more.Qubit {
			return controls{c.all, c.never || known != more}
		}
	}
	return controls{append(slices.Clip(c.all), more), c.never}
}

// read turns a condition into controls on the wires that hold its bits now. A bit that was never written is 0.
func (d *dilator) read(condition circuit.Condition) controls {
	var c controls
	seen := map[int32]bool{}
	for i, bit := range condition.Bits {
		w, written := d.bits[bit]
		if value, again := seen[w]; !written || again {
			c.never = c.never || condition.Values[i] != (written && value)
			continue
		}
		seen[w], c.all = condition.Values[i], append(c.all, circuit.Control{Qubit: w, Negative: !condition.Values[i]})
	}
	switch {
	case !condition.Negated:
	case c.never || len(c.all) == 0:
		c = controls{never: !c.never}
	case len(c.all) == 1:
		c.all[0].Negative = !c.all[0].Negative
	default:
		c.all = d.flag(c.all, true)
	}
	if condition.Within != 0 {
		outer := d.conditions[condition.Within-1]
		c.never = c.never || outer.never
		for _, control := range outer.all {
			c = c.and(control)
		}
	}
	if len(c.all) > longCondition && !c.never {
		c.all = d.flag(c.all, false)
	}
	return c
}

// longCondition is the most controls that a condition adds to each of its gates.
const longCondition = 16

// flag returns one control that holds where all of some do, or where they do not.
// Its wire is a function of bits, so discarding it tells nothing new.
func (d *dilator) flag(all []circuit.Control, negated bool) []circuit.Control {
	name := d.next(flag, 0)
	w := d.fresh(name, -1)
	d.not(w, all...)
	d.wires[w].end = name
	return []circuit.Control{{Qubit: w, Negative: negated}}
}

// claim gives a wire its fate, or a copy of it if it has one already.
func (d *dilator) claim(w int32, f fate) {
	if d.wires[w].fate != discarded {
		w = d.copyOf(w, d.next(copied, -1))
	}
	if d.wires[w].fate = f; f != projected {
		d.kept = append(d.kept, w)
	}
}

// bit returns the wire that holds the final value of a bit.
func (d *dilator) bit(bit int32) int32 {
	if w, written := d.bits[bit]; written {
		return w
	}
	return d.fresh(event{}, -1)
}
