package miter

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// A device's swap is three of its own gates, such as CZ, ECR or iSWAP, with one-qubit
// Clifford gates between them. Such a run is multiplied out, and replaced if it is a
// gate on each track and perhaps a swap. Floats decide that exactly: the products lie in
// a finite group, whose entries and phases are far further apart than a short run's rounding.

const (
	// longestRun is about the most gates of a run.
	longestRun = 64
	// sameEntry is above the square of any rounding, and below that of any true difference.
	sameEntry = 1e-12
)

// word is a one-qubit Clifford operator, spelt in at most three gates.
type word struct {
	gates  []circuit.Gate
	matrix [2][2]complex128
}

// nativeSwaps holds what [relabeller.takeNativeSwap] reuses.
type nativeSwaps struct {
	matrices *unitary.Gates[complex128]
	words    []word
	run      []int32
	replaced [][]Origin
	// eighths counts the turns of π/4 in the global phase that the replacements leave out.
	eighths int64
}

// takeNativeSwap replaces the run that the last gate on two wires ends, if it can.
func (r *relabeller) takeNativeSwap(wires [2]int32) {
	tracks := [2]int32{r.track[wires[0]], r.track[wires[1]]}
	if !r.findRun(tracks) || slices.ContainsFunc(r.run, func(i int32) bool { return !isClifford(&r.gates[i]) }) {
		return
	}
	if r.matrices == nil {
		r.matrices = unitary.New(probe.Complex{}, probe.Complex{}.Phase)
		r.words = r.cliffordWords()
	}
	// Bit k of an index is the output of track k, and bit k+2 its input.
	u := [16]complex128{0: 1, 5: 1, 10: 1, 15: 1}
	for _, i := range slices.Backward(r.run) {
		g := &r.gates[i]
		m, target, fixed, want := r.matrixOf(g), 1<<slices.Index(tracks[:], g.Target), 0, 0
		if len(g.Controls) > 0 {
			if fixed = 3 ^ target; !g.Controls[0].Negative {
				want = fixed
			}
		}
		linalg.Mix(u[:], target, fixed, want, &m)
	}
	words, eighths, ok := r.factor(&u)
	swapped := !ok
	if swapped {
		for input := 0; input < len(u); input += 4 {
			u[input|1], u[input|2] = u[input|2], u[input|1]
		}
		if words, eighths, ok = r.factor(&u); !ok {
			return
		}
	}
	// What is left on a track goes by the name of the run's first gate there, so that it has a wire.
	origins, names := make([]Origin, len(r.run)), [2]Origin{r.origin, r.origin}
	for n, i := range r.run {
		g := &r.gates[i]
		if origins[n] = OriginOf(g); len(g.Controls) == 0 {
			names[slices.Index(tracks[:], g.Target)] = origins[n]
		}
		r.pop(i)
	}
	r.replaced = append(r.replaced, origins)
	for k, w := range words {
		r.origin = names[k]
		for _, g := range w.gates {
			r.add(g.Kind, g.Angle, wires[k], nil)
		}
	}
	if r.eighths += eighths; swapped {
		r.track[wires[0]], r.track[wires[1]] = tracks[1], tracks[0]
	}
}

// Replaced returns all the gates of each native swap that a location has one of. A fault may have been among them.
func (p Pair) Replaced(l *Location) (gates []Origin) {
	listed := make(map[Origin]bool, len(l.Gates))
	for _, origin := range l.Gates {
		listed[origin] = true
	}
	for _, run := range slices.Backward(slices.Concat(p.A.runs, p.B.runs)) {
		if slices.ContainsFunc(run, func(origin Origin) bool { return listed[origin] }) {
			gates = append(gates, run...)
			for _, origin := range run {
				listed[origin] = true
			}
		}
	}
	return gates
}

// findRun lists, last first, three gates on both tracks and those between them, if the tracks end so.
func (r *relabeller) findRun(tracks [2]int32) bool {
	r.run = r.run[:0]
	at := [2]stackEntry{r.entries[r.top[tracks[0]]], r.entries[r.top[tracks[1]]]}
	for joint := 1; at[0].gate == at[1].gate && at[0].gate >= 0 && len(r.gates[at[0].gate].Controls) == 1; joint++ {
		if r.run = append(r.run, at[0].gate); joint == 3 {
			return true
		}
		for k := range at {
			for at[k] = r.entries[at[k].below]; at[k].gate >= 0 && len(r.gates[at[k].gate].Controls) == 0; at[k] = r.entries[at[k].below] {
				if r.run = append(r.run, at[k].gate); len(r.run) > longestRun {
					return false
				}
			}
		}
	}
	return false
}

// isClifford is for a gate with at most one control.
func isClifford(g *circuit.Gate) bool {
	if !g.Kind.HasAngle() {
		return len(g.Controls) == 0 || g.Kind.IsPauli()
	}
	overPi, ok := g.Angle.OverPi()
	if !ok || !overPi.Num().IsInt64() {
		return false
	}
	return overPi.IsInt() || len(g.Controls) == 0 && overPi.Denom().IsInt64() && overPi.Denom().Int64() == 2
}

func (n *nativeSwaps) matrixOf(g *circuit.Gate) [2][2]complex128 {
	m, _ := n.matrices.Matrix(*g) // floats hold every multiple of π
	return m
}

// factor writes a Clifford operator on two tracks as a word on each, times e^(i·eighths·π/4).
func (n *nativeSwaps) factor(u *[16]complex128) (words [2]word, eighths int64, ok bool) {
	const first, second = 0b0101, 0b1010
	pivot := linalg.Peak(u[:])
	for i, z := range u {
		if linalg.AbsSquared(z*u[pivot]-u[i&first|pivot&second]*u[i&second|pivot&first]) > sameEntry {
			return words, 0, false
		}
	}
	phase := u[pivot]
	for k := range words {
		row, column, rest := 1<<k, 4<<k, pivot&^(first<<k)
		part := [2][2]complex128{{u[rest], u[rest|column]}, {u[rest|row], u[rest|row|column]}}
		at := slices.IndexFunc(n.words, func(w word) bool { return proportional(&w.matrix, &part) })
		words[k] = n.words[at]
		phase /= words[k].matrix[pivot>>k&1][pivot>>(k+2)&1]
	}
	return words, int64(math.Round(cmplx.Phase(phase) * 4 / math.Pi)), true
}

// proportional reports whether a multiple of a unitary is a multiple of u: then |tr(u†·m)|² is 2·‖m‖².
func proportional(u, m *[2][2]complex128) bool {
	trace := linalg.Inner(u[0][:], m[0][:]) + linalg.Inner(u[1][:], m[1][:])
	return linalg.AbsSquared(trace) > 1.5*(linalg.NormSquared(m[0][:])+linalg.NormSquared(m[1][:]))
}

// cliffordWords returns a short word for each of the 24 operators, up to a phase.
func (n *nativeSwaps) cliffordWords() (words []word) {
	diagonals := [][]circuit.Gate{
		nil, {{Kind: circuit.Z}}, {{Kind: circuit.Phase, Angle: circuit.Pi(1, 2)}}, {{Kind: circuit.Phase, Angle: circuit.Pi(-1, 2)}},
	}
	middles := [][]circuit.Gate{nil, {{Kind: circuit.X}}, {{Kind: circuit.SX}}, {{Kind: circuit.SXdg}}, {{Kind: circuit.H}}}
	for _, before := range diagonals {
		for _, after := range diagonals {
			for _, middle := range middles {
				w := word{gates: slices.Concat(before, middle, after), matrix: [2][2]complex128{{1, 0}, {0, 1}}}
				for i := range w.gates {
					w.matrix = linalg.Times(n.matrixOf(&w.gates[i]), w.matrix)
				}
				if !slices.ContainsFunc(words, func(known word) bool { return proportional(&known.matrix, &w.matrix) }) {
					words = append(words, w)
				}
			}
		}
	}
	return words
}
