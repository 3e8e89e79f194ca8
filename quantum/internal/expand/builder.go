package expand

import (
	"context"
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// The limits of an expansion, besides circuit.MaxGates.
const (
	// MaxDepth limits the nesting of definitions, and of whatever else nests.
	MaxDepth  = 1 << 10
	maxSteps  = 1 << 31
	maxRounds = 1 << 27
)

// What a builder knows of a qubit.
const (
	touched = 1 << iota
	measured
	ancilla
)

// errAmplified ends a reading in which a power makes it matter that a decimal was read as a multiple of π.
var errAmplified = errors.New("a power amplifies the rounding of a decimal")

// Read runs a reader as a job. If reading decimals as multiples of π turns out
// to change what the file does, the reader runs again, to take them at face value.
func Read(ctx context.Context, maxMemory int64, literal bool, read func(*source.Job, number.Mode)) error {
	run := func(mode number.Mode) error {
		return source.Run(ctx, maxMemory, func(job *source.Job) { read(job, mode) })
	}
	if literal {
		return run(number.Exact)
	}
	if err := run(number.ReadPi); !errors.Is(err, errAmplified) {
		return err
	}
	return run(number.FaceValue)
}

// Builder collects a circuit. Its methods fail the job at its current place.
type Builder struct {
	// Circuit lacks its gates and ancillas until Finish.
	Circuit circuit.Circuit
	// If is the condition of the gates to come, and Line their line.
	If, Line int32
	// Total is the cost of all that was announced to Expect.
	Total Cost

	job          *source.Job
	numbers      *number.Table
	out          emitter
	lines        []int32
	state        []uint8
	measurements []int32
	sorted       []int32

	survey       func() Cost
	surveyAt     Cost
	assumed      number.Assumptions
	warned       []source.Pos
	placed       int
	surveyedSize int
}

// NewBuilder returns a builder for a file that seems to have the given number of gates.
//
// If the file turns out to expand to far more, survey is called once, before
// much memory is taken. It must go through the whole file with a builder of its
// own, only announcing costs, and return the total. That builder has a nil survey.
func NewBuilder(job *source.Job, numbers *number.Table, likely int, survey func() Cost) *Builder {
	b := &Builder{job: job, numbers: numbers, out: emitter{job: job}, survey: survey}
	if survey != nil && likely <= circuit.MaxGates {
		b.surveyedSize = likely
		b.surveyAt = Cost{Gates: 1<<19 + 4*float64(likely), Steps: 1<<23 + 64*float64(likely), Rounds: 1 << 20}
	}
	return b
}

// Check refuses a cost that is over a limit.
func (b *Builder) Check(c Cost) {
	switch {
	case c.Gates > circuit.MaxGates:
		b.job.Exceed("the number of gates after expansion", circuit.MaxGates)
	case c.Rounds > maxRounds:
		b.job.Exceed("the number of loop iterations", maxRounds)
	case c.Steps > maxSteps:
		b.job.Exceed("the number of steps in the expansion", maxSteps)
	}
}

// Expect announces work before it is done.
func (b *Builder) Expect(c Cost) {
	t := &b.Total
	t.Gates, t.Steps, t.Rounds = t.Gates+c.Gates, t.Steps+c.Steps, t.Rounds+c.Rounds
	if t.Gates <= b.surveyAt.Gates && t.Steps <= b.surveyAt.Steps && t.Rounds <= b.surveyAt.Rounds {
		return
	}
	b.Check(*t)
	if survey := b.survey; survey != nil {
		b.survey = nil
		b.job.Scratch(func() { b.surveyedSize = int(survey().Gates) })
	}
	b.surveyAt = Cost{circuit.MaxGates, maxSteps, maxRounds}
}

// Grow makes the circuit at least that wide.
func (b *Builder) Grow(qubits int64) {
	if qubits > circuit.MaxQubits {
		b.job.Exceed("the number of qubits", circuit.MaxQubits)
	}
	if more := int(qubits) - len(b.state); more > 0 {
		b.job.Charge(int64(more))
		b.state = append(b.state, make([]uint8, more)...)
		b.Circuit.Qubits = len(b.state)
	}
}

// Len returns the number of gates so far.
func (b *Builder) Len() int { return len(b.out.gates) }

// reserve makes room for more gates.
func (b *Builder) reserve(more float64) {
	if b.placed++; b.placed%256 == 0 || more > flatGates {
		b.job.Poll()
	}
	gates := b.out.gates
	needed := float64(len(gates)) + more
	if needed <= float64(cap(gates)) {
		return
	}
	b.Check(Cost{Gates: needed})
	size := max(b.surveyedSize, int(b.Total.Gates))
	if int(needed) > b.surveyedSize {
		size = min(max(size, int(needed), 2*cap(gates)), circuit.MaxGates)
	}
	const lineBytes = 4
	b.job.Charge((gateBytes + lineBytes) * int64(size))
	b.lines = append(make([]int32, 0, size), b.lines...)
	b.out.gates = make([]circuit.Gate, 0, size)
	for part := range slices.Chunk(gates, 1<<18) {
		b.job.Poll()
		b.out.gates = append(b.out.gates, part...)
	}
	b.job.Charge(-(gateBytes + lineBytes) * int64(cap(gates)))
}

// Repeats returns the index of a wire that is the same as an earlier one, or -1.
func (b *Builder) Repeats(wires []int32) int {
	const fewWires = 16
	if len(wires) <= fewWires {
		for i := 1; i < len(wires); i++ {
			if slices.Contains(wires[:i], wires[i]) {
				return i
			}
		}
		return -1
	}
	b.job.Poll()
	b.sorted = append(b.sorted[:0], wires...)
	slices.Sort(b.sorted)
	for i, w := range b.sorted[1:] {
		if w == b.sorted[i] {
			first := slices.Index(wires, w) + 1
			return first + slices.Index(wires[first:], w)
		}
	}
	return -1
}

// Place applies a block to distinct qubits.
func (b *Builder) Place(block *Block, qubits []int32) {
	b.reserve(block.Cost.Gates)
	first := len(b.out.gates)
	b.out.emit(block, qubits, false)
	if block.Rounded || block.ReadAsPi > 0 || block.OpaqueError > 0 {
		b.assumed.Add(&block.Assumptions, 1)
	}
	var seen uint8
	for i := first; i < len(b.out.gates); i++ {
		g := &b.out.gates[i]
		b.lines = append(b.lines, b.Line)
		if g.If = b.If; g.Kind == circuit.GlobalPhase {
			continue
		}
		seen |= b.touch(g.Target)
		if g.Kind == circuit.Swap {
			seen |= b.touch(g.Other)
		}
		for _, c := range g.Controls {
			seen |= b.touch(c.Qubit)
		}
	}
	if seen&measured != 0 {
		b.NotUnitary("a gate follows a measurement of its qubit")
	}
}

func (b *Builder) touch(qubit int32) uint8 {
	b.state[qubit] |= touched
	return b.state[qubit]
}

// Measure measures a qubit into a classical bit.
func (b *Builder) Measure(qubit, bit int32) {
	b.reserve(1)
	b.state[qubit] |= touched | measured
	if more := int(bit) + 1 - len(b.measurements); more > 0 {
		b.job.Charge(4 * int64(more))
		b.measurements = append(b.measurements, make([]int32, more)...)
	}
	b.measurements[bit]++
	b.lines = append(b.lines, b.Line)
	b.out.gates = append(b.out.gates, circuit.Gate{Kind: circuit.Measure, Target: qubit, Other: bit, If: b.If})
}

// Measurements counts the measurements into a bit so far.
func (b *Builder) Measurements(bit int32) int32 {
	if int(bit) >= len(b.measurements) {
		return 0
	}
	return b.measurements[bit]
}

// Reset marks a qubit that nothing has touched as an ancilla, and resets any other.
func (b *Builder) Reset(qubit int32) {
	if b.state[qubit]&touched == 0 && b.If == 0 {
		b.state[qubit] |= ancilla
		return
	}
	b.NotUnitary("`reset` follows other operations on its qubit")
	b.reserve(1)
	b.touch(qubit)
	b.lines = append(b.lines, b.Line)
	b.out.gates = append(b.out.gates, circuit.Gate{Kind: circuit.Reset, Target: qubit, If: b.If})
}

// NotUnitary notes the first reason why the circuit is dynamic.
func (b *Builder) NotUnitary(reason string) {
	if b.Circuit.NotUnitary == nil {
		b.Circuit.NotUnitary = b.job.Describe(b.job.At, reason+", so the circuit is not unitary")
	}
}

// Warn notes a reading that may not have been meant: once for a place, and only for the first few.
func (b *Builder) Warn(at source.Pos, message string) {
	const mostWarnings = 5
	if len(b.warned) < mostWarnings && !slices.Contains(b.warned, at) {
		b.warned = append(b.warned, at)
		b.Circuit.Warnings = append(b.Circuit.Warnings, *b.job.Describe(at, message))
	}
}

// Others returns the wires that are not in the list, ascending.
func (b *Builder) Others(wires []int) []int {
	listed := make([]bool, len(b.state))
	for _, w := range wires {
		listed[w] = true
	}
	b.job.Charge(8 * int64(max(0, len(listed)-len(wires))))
	var others []int
	for w := range listed {
		if !listed[w] {
			others = append(others, w)
		}
	}
	return others
}

// Finish returns the circuit.
func (b *Builder) Finish() *circuit.Circuit {
	c := b.Circuit
	c.Gates, c.Lines = b.out.gates, b.lines
	c.ReadAsPi, c.ReadingError = int(min(b.assumed.ReadAsPi, 1<<30)), b.assumed.Moved()
	c.Rounded, c.Rounding = b.assumed.Rounded, b.numbers.Rounding(b.assumed.Spread)
	for qubit, state := range b.state {
		if state&ancilla != 0 {
			c.Ancillas = append(c.Ancillas, qubit)
		}
	}
	return &c
}
