package equiv

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// fits reports whether the memory covers the circuits, and the copies that lining them up makes.
func (c *checker) fits() bool {
	bytesPerGate, bytesPerWire := int64(192), int64(96)
	if c.asChannels() {
		bytesPerGate, bytesPerWire = 512, 768
	}
	a, b := c.circuits[0], c.circuits[1]
	return bytesPerGate*int64(len(a.Gates)+len(b.Gates))+bytesPerWire*int64(max(a.Qubits, b.Qubits)) <= c.MaxMemory
}

// lineUp finds where each logical qubit is in each circuit, by a guess if that is asked for.
// It also returns their channels, if those are what is compared.
func (c *checker) lineUp() (*miter.Layout, *channel.Pair, error) {
	layout, channels, err := c.align()
	if err != nil || !c.AutoLayout {
		return layout, channels, err
	}
	if moved, ok := c.teleported(layout); ok {
		if c.guess = moved; c.try(nil, brief(c.gates()), false).passed() {
			return c.align()
		}
		c.guess = miter.Placement{}
	}
	warnings := c.chooseLayout(layout)
	if layout, channels, err = c.align(); err == nil {
		layout.Warnings = append(layout.Warnings, warnings...)
	}
	return layout, channels, err
}

// reported returns a layout as its flag takes it, or nil for the identity.
func (c *checker) reported(l *miter.Layout, wires []int) []int {
	if slices.IsSorted(wires) {
		return nil
	}
	wires = wires[:c.listed(l)]
	if len(wires) == 0 || slices.IsSorted(wires) && wires[len(wires)-1] == len(wires)-1 {
		return nil
	}
	return slices.Clone(wires)
}

func (c *checker) align() (*miter.Layout, *channel.Pair, error) {
	request := miter.Request{
		Flags: miter.Placement{In: c.LayoutIn, Out: c.LayoutOut}, Guess: c.guess,
		Ancillas: c.Ancillas, AllAncillas: c.AllAncillas, Outcomes: c.Partial,
	}
	if c.asChannels() {
		return c.alignChannels(request)
	}
	layout, err := request.Align(c.circuits[0], c.circuits[1])
	if err == nil && c.Partial && layout.Mismatch != nil {
		err = fmt.Errorf("%w, so their outcomes cannot be compared", layout.Mismatch)
	}
	if err == nil && !c.Partial && layout.Measures && !measures(c.circuits[1]) && measures(c.circuits[0]) {
		// A compiler that loses one measurement is warned of, and so is one that loses all.
		layout.Warnings = append(layout.Warnings, fmt.Sprintf("%s measures, and %s does not: %s",
			miter.Called(c.circuits, 0), miter.Called(c.circuits, 1), miter.BeforeMeasurements))
	}
	return layout, nil, err
}

func measures(c *circuit.Circuit) bool {
	return slices.ContainsFunc(c.Gates, func(g circuit.Gate) bool { return g.Kind == circuit.Measure })
}

// question asks whether a miter is a phase, or, if measured is set, whether its
// sides give the same outcomes on those wires. Idle wires are left out, so that
// they cost nothing.
type question struct {
	miter.Miter
	measured []bool
	// whole, for outcomes, is a miter that shows them equal if it is a phase.
	whole miter.Miter
	// channels, if set, is what the question is about. Miter then holds just the gates of its two sides.
	channels *channel.Pair
	// wires are those of the pair that it is on, which has width of them.
	wires miter.Wires
	width int
	// layout is set for the question that the user asked, whose search may take a detour.
	layout *miter.Layout
}

// measuresAll reports whether the first side leaves no wire unmeasured that it acts on.
func (q question) measuresAll() bool {
	return !slices.ContainsFunc(q.FirstActive(), func(wire int) bool { return !q.measured[wire] })
}

// ask returns the question that the options put about a pair.
func (c *checker) ask(pair miter.Pair) question {
	if c.Partial {
		return outcomeQuestion(pair)
	}
	return operatorQuestion(pair.Miter())
}

func operatorQuestion(m miter.Miter) question {
	q := question{wires: m.Active(), width: max(m.Qubits, 1)}
	if len(q.wires) == 0 {
		// A diagram needs a variable, so there is one idle wire even in an empty circuit.
		q.Miter, q.wires = miter.Miter{Qubits: 1, Phase: m.Phase, Ancilla: []bool{false}}, miter.Wires{0}
		return q
	}
	q.Miter = m.On(q.wires)
	return q
}

func outcomeQuestion(pair miter.Pair) question {
	m, measured := pair.Outcomes(pair.Kept)
	whole := pair.Miter()
	m.Phase, whole.Phase = circuit.Angle{}, circuit.Angle{}
	wires := slices.Compact(slices.Sorted(slices.Values(append(m.Active(), whole.Active()...))))
	if m.Gates() == 0 || whole.Gates() == 0 {
		return operatorQuestion(miter.Miter{Qubits: m.Qubits})
	}
	return question{Miter: m.On(wires), measured: miter.Wires(wires).Pick(measured), whole: whole.On(wires), wires: wires, width: m.Qubits}
}
