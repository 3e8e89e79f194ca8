package miter

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Layout says where each logical qubit is in each of two circuits, the narrower
// of which is padded with idle wires.
type Layout struct {
	Width int
	// In and Out give, for each circuit, the wire on which a logical qubit starts and ends.
	In, Out [2][]int
	// InSource and OutSource say what fixed them, or are empty.
	InSource, OutSource [2]string
	// Stated is what flags, measurements and comments say of the second circuit.
	Stated Placement
	// Ancilla marks the logical qubits that start as |0⟩.
	Ancilla []bool
	// Kept marks the logical qubits that are measured, or else not garbage.
	Kept []bool
	// Mismatch is set when the circuits' outcomes cannot be compared bit for bit.
	Mismatch error
	// Crossed says that some classical bit holds another logical qubit in each circuit.
	Crossed bool
	// Measures says that a circuit measures, or disowns some output.
	Measures bool
	// Warnings say where this layout asks less than a person may have meant.
	Warnings []string
}

// Placement gives the wires of the second circuit on which logical qubits start
// and end. It leaves open those past the end of a list, and those marked [Open].
type Placement struct{ In, Out []int }

// Open stands in a [Placement] for a wire that is not known.
const Open = -1

// Request is what is said about a layout apart from the circuits themselves.
type Request struct {
	// Flags override what the second circuit says, and Guess fills in what is left open.
	Flags, Guess Placement
	// Ancillas are further logical qubits that start as |0⟩. With AllAncillas, all do.
	Ancillas    []int
	AllAncillas bool
	// Outcomes says that only outcomes are compared. If both circuits measure,
	// those are the classical bits, and Flags cannot pair them otherwise.
	Outcomes bool
}

// claim is one opinion on where logical qubits are.
type claim struct {
	wires  []int
	source string
}

// Align finds the layout.
func (r Request) Align(a, b *circuit.Circuit) (*Layout, error) {
	l, circuits := &Layout{Width: max(a.Qubits, b.Qubits)}, [2]*circuit.Circuit{a, b}
	if b.Physical { // its device may have idle wires past the last that it names
		for _, wire := range slices.Concat(r.Flags.In, r.Flags.Out) {
			l.Width = max(l.Width, min(wire, circuit.MaxQubits-1)+1)
		}
	}
	if err := errors.Join(checkList("the input layout", "wire", r.Flags.In, l.Width), checkList("the output layout", "wire", r.Flags.Out, l.Width),
		CheckQubits("the list of ancillas", r.Ancillas, l.Width)); err != nil {
		return nil, err
	}
	const inComment, outComment, guessed = "its `// i` comment", "its `// o` comment", "--layout auto"
	measured := measurements(a, b)
	l.In[0], _, l.InSource[0] = l.settle(claim{}, claim{}, claim{a.LayoutIn, inComment})
	l.Out[0], _, l.OutSource[0] = l.settle(claim{}, claim{}, measured.alone(0, b.Qubits), claim{a.LayoutOut, outComment})

	byName, flag := matchQubitRegisters(a, b), claim{r.Flags.Out, "--layout-out"}
	out := []claim{flag, measured.alone(1, a.Qubits), measured.paired(l.Out[0]), {b.LayoutOut, outComment}}
	if r.Outcomes && measured.both() {
		out[0], out[2] = out[2], out[0]
	}
	l.In[1], l.Stated.In, l.InSource[1] = l.settle(byName, claim{r.Guess.In, guessed}, claim{r.Flags.In, "--layout-in"}, claim{b.LayoutIn, inComment})
	l.Out[1], l.Stated.Out, l.OutSource[1] = l.settle(byName, claim{r.Guess.Out, guessed}, out...)
	if !slices.Equal(flag.wires, l.Out[1][:len(flag.wires)]) {
		l.warn("--layout-out was not followed where it contradicts the measurements, since the outcomes are the classical bits")
	}
	l.markAncillas(circuits, r)
	if measured.none() {
		l.keepAllButGarbage(circuits)
		return l, nil
	}
	return l, l.keepMeasured(circuits, measured, r.Flags.Out != nil && !r.Outcomes)
}

func (l *Layout) warn(message string) { l.Warnings = append(l.Warnings, message) }

// CheckQubits refuses a list that repeats a logical qubit, or names one that is not there.
func CheckQubits(what string, list []int, width int) error {
	return checkList(what, "qubit", list, width)
}

func checkList(what, unit string, list []int, width int) error {
	seen := make(map[int]bool, len(list))
	for _, w := range list {
		if w < 0 || w >= width {
			return fmt.Errorf("%s names %s %d, but the %ss are 0 to %d", what, unit, w, unit, width-1)
		}
		if seen[w] {
			return fmt.Errorf("%s names %s %d twice", what, unit, w)
		}
		seen[w] = true
	}
	return nil
}

// settle makes a permutation of claims, the strongest first, and then of a guess.
// The qubits left over take the wires left over, in the given order or else ascending.
// It also returns what the claims alone said, and the sources that had a say.
func (l *Layout) settle(order, guess claim, claims ...claim) (wires, stated []int, sources string) {
	wires = slices.Repeat([]int{Open}, l.Width)
	taken := make([]bool, l.Width)
	follow := func(c claim) {
		heard := false
		for k, w := range c.wires {
			if w != Open && wires[k] == Open && !taken[w] {
				wires[k], taken[w], heard = w, true, true
			}
		}
		if heard && sources != "" {
			sources += " and "
		}
		if heard {
			sources += c.source
		}
	}
	longest := 0
	for _, c := range claims {
		follow(c)
		longest = max(longest, len(c.wires))
	}
	stated = slices.Clone(wires[:longest])
	follow(guess)
	next := 0
	for k := range wires {
		for ; wires[k] == Open; next++ {
			w := next
			if next < len(order.wires) {
				w = order.wires[next]
			}
			if !taken[w] {
				wires[k], taken[w] = w, true
			}
		}
	}
	return wires, stated, cmp.Or(sources, order.source)
}

// Invert returns the inverse of a permutation.
func Invert(permutation []int) []int {
	inverse := make([]int, len(permutation))
	for from, to := range permutation {
		inverse[to] = from
	}
	return inverse
}

// Called names the first (0) or the second (1) circuit in a message.
func Called(circuits [2]*circuit.Circuit, side int) string {
	if circuits[0].Name == circuits[1].Name || circuits[side].Name == "" {
		return [2]string{"the first circuit", "the second circuit"}[side]
	}
	return circuits[side].Name
}

// padding returns the first wire that c lacks. A file of physical qubits lacks none.
func (l *Layout) padding(c *circuit.Circuit) int {
	if c.Physical {
		return l.Width
	}
	return c.Qubits
}

func (l *Layout) keepAllButGarbage(circuits [2]*circuit.Circuit) {
	l.Kept = slices.Repeat([]bool{true}, l.Width)
	for side, c := range circuits {
		logical := Invert(l.Out[side])
		for _, k := range logical[l.padding(c):] {
			l.Kept[k] = false
		}
		for _, wire := range c.Garbage {
			l.Kept[logical[wire]], l.Measures = false, true
		}
	}
	if l.Width > 0 && !slices.Contains(l.Kept, true) {
		l.Mismatch = errors.New("every qubit is garbage in one circuit or the other")
	}
}

// keepMeasured also checks that each classical bit holds the same logical qubit in
// both circuits, without which equal outcomes on the kept qubits would mean nothing.
func (l *Layout) keepMeasured(circuits [2]*circuit.Circuit, measured readout, overridden bool) error {
	l.Kept, l.Measures = make([]bool, l.Width), true
	logical, unpaired := [2][]int{Invert(l.Out[0]), Invert(l.Out[1])}, false
	for side, bits := range measured.wires {
		for bit, wire := range bits {
			l.Kept[logical[side][wire]] = true
			other, ok := measured.wires[1-side][bit]
			unpaired = unpaired || !ok && measured.both()
			l.Crossed = l.Crossed || ok && logical[1-side][other] != logical[side][wire]
		}
	}
	both := Called(circuits, 0) + " and " + Called(circuits, 1)
	switch {
	case l.Crossed && !overridden:
		return fmt.Errorf("%s cannot be lined up by their measurements: one measures a qubit into two bits that the other keeps apart", both)
	case l.Crossed:
		l.Mismatch = fmt.Errorf("under --layout-out, %s measure different qubits into the same classical bit", both)
	case unpaired:
		l.Mismatch = fmt.Errorf("%s do not measure into the same classical bits", both)
	default:
		return nil
	}
	l.warn(l.Mismatch.Error() + ": " + BeforeMeasurements)
	return nil
}

// BeforeMeasurements ends the warnings that measurements do not match. The Python package looks for it.
const BeforeMeasurements = "only what comes before the measurements is compared"

// Same reports whether two placements have the same lists.
func (p Placement) Same(q Placement) bool {
	return slices.Equal(p.In, q.In) && slices.Equal(p.Out, q.Out)
}

// Substituted returns the layout in which the first circuit stands in for the
// second, which is equivalent to it under another layout. That holds only where
// the ancillas of the other are 0, so they are ancillas too. shown marks the logical
// qubits that the second circuit ends on wires which the other layout keeps.
func (l *Layout) Substituted(other *Layout) (substituted *Layout, shown []bool) {
	s, startsAs, endsAs := *l, Invert(other.In[1]), Invert(other.Out[1])
	s.In[1], s.Out[1], s.Ancilla, shown = make([]int, l.Width), make([]int, l.Width), make([]bool, l.Width), make([]bool, l.Width)
	for k := range l.Width {
		first, last := startsAs[l.In[1][k]], endsAs[l.Out[1][k]]
		s.In[1][k], s.Out[1][k] = other.In[0][first], other.Out[0][last]
		s.Ancilla[k], shown[k] = l.Ancilla[k] || other.Ancilla[first], other.Kept[last]
	}
	return &s, shown
}
