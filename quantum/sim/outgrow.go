package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"unsafe"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield/float"
)

const (
	maxArrayQubits = 30
	// defaultArrayBytes bounds the arrays of a run that has no limit on memory.
	defaultArrayBytes = 1 << 30
	// A step of the manager takes about as long as a gate on that many amplitudes.
	amplitudesPerStep = 64
	// A gate may take that many steps more than in an array, and the diagram may fall that far
	// behind. Exact numbers are worth more: a diagram that can keep them in seconds does.
	roundedSlack, roundedPatience = 1 << 8, 1 << 21
	exactSlack, exactPatience     = 1 << 14, 1 << 26
)

var errOutgrown = errors.New("the diagram outgrew an array")

// pace compares the diagram's work with what an array would have needed. It counts
// steps and not time, so a run repeats.
type pace struct {
	// allowance is the steps that a gate may take, or 0 if no array may take over.
	allowance, patience int64
	// debt is the steps beyond their allowance of the latest gates.
	debt int64
	// running is set while a gate counts, and moved once any branch is in an array.
	running, moved bool
}

func (p *program) allowArrays() {
	qubits, auto := p.circuit.Qubits, p.Field == "" || p.Field == fields.Auto
	if p.NoArray || p.GateByGate || !auto && p.Field != fields.Float || qubits > maxArrayQubits || !p.arraysFit(1, 0) {
		return
	}
	pass := int64(1) << qubits / amplitudesPerStep
	p.exactPace = pace{allowance: pass + exactSlack, patience: exactPatience}
	p.roundedPace = pace{allowance: pass + roundedSlack, patience: roundedPatience}
}

func (p *program) arraysFit(arrays int, tables int64) bool {
	return int64(arrays)*amplitudeBytes<<p.circuit.Qubits+tables <= cmp.Or(p.MaxMemory, defaultArrayBytes+tables)
}

// cap keeps the budget of a shortcut to what its gates would take in an array.
func (p *pace) cap(steps int64, gates int) int64 {
	if p.allowance == 0 {
		return steps
	}
	return min(steps, p.patience+p.allowance*int64(gates))
}

// fallenBehind charges for the steps between two polls. Moving is for good, and the state
// might regain its structure. So the debt must first reach a fixed share of what all the
// gates to come would take in the array, which bounds the loss if the move was a mistake.
func (s *machine[W]) fallenBehind() bool {
	const share = 8
	s.pace.debt += stepsPerPoll
	pass := int64(1) << len(s.variable) / amplitudesPerStep
	return s.pace.debt > s.pace.patience+pass*int64(len(s.gates)-s.next)/share
}

// applyToDiagram reports false if the state has moved to an array instead. In an exact
// number system it unwinds with errOutgrown, so that the whole run starts again in floats.
func (s *machine[W]) applyToDiagram(gate core.Gate[W]) bool {
	s.pace.debt, s.pace.running = max(0, s.pace.debt-s.pace.allowance), s.pace.allowance > 0
	d, err := s.m.Apply(s.ctx, s.diagram, gate)
	s.pace.running = false
	if err == nil || s.pace.allowance == 0 || !errors.Is(err, errOutgrown) && !errors.Is(err, core.ErrMemory) {
		s.set(d, err)
		return true
	}
	// The waiting branches of a measurement each need an array.
	splits := 0
	for i := max(0, s.next-1); i < len(s.gates); i++ {
		splits += index(s.gates[i].Kind == circuit.Reset || s.gates[i].Kind == circuit.Measure && !s.final[i])
	}
	arrays := min(1+splits, bits.Len(uint(s.shots)))
	if s.exact && s.arraysFit(arrays, 0) {
		check(errOutgrown)
	}
	if s.m.Collect(); !s.arraysFit(arrays, s.m.Stats().Bytes) {
		s.pace.allowance = 0
		return s.applyToDiagram(gate)
	}
	s.enterArray()
	return false
}

func (s *machine[W]) enterArray() {
	tolerance := max(0, cmp.Or(s.Tolerance, DefaultTolerance))
	a := &array{
		factor: 1, variables: len(s.variable), squaredTolerance: tolerance * tolerance,
		poll: s.checkContext, lastSize: must(s.m.Size(s.ctx, s.diagram)),
	}
	log2Norm := 0.0
	if s.collapsed {
		log2Norm = s.log2Abs(must(s.m.SquaredNorm(s.ctx, s.diagram))) / 2
	}
	whole, fraction := math.Modf(-log2Norm)
	structure := must(s.m.Structure(s.ctx, s.diagram))
	groupings := make(unfolding, len(structure.Groupings))
	for i, g := range structure.Groupings {
		if groupings[i] = (core.Grouping[wide]{Level: g.Level, Exits: g.Exits, A: g.A, B: g.B}); g.Level == 0 {
			groupings[i].Left, groupings[i].Right = s.wide(g.Left), s.wide(g.Right)
		}
	}
	factor := s.wide(structure.Factor).times(wide{complex(math.Exp2(fraction), 0), int64(whole)})
	s.diagram.Release()
	s.m.Collect()
	a.values = make([]complex128, 1<<a.variables)
	groupings.fill(a, factor)
	s.array, s.pace.moved, s.pace.debt = a, true, 0
}

func (s *machine[W]) leaveArray() {
	if s.MaxMemory > 0 && int64(len(s.array.values))*int64(amplitudeBytes+unsafe.Sizeof(s.zero)) > s.MaxMemory {
		check(fmt.Errorf("%w of %d bytes, in making a diagram of the array", core.ErrMemory, s.MaxMemory))
	}
	values := make([]W, len(s.array.values))
	s.array.stretches(func(start int, stretch []complex128) {
		for i := range stretch {
			values[start+i] = s.amplitude(start + i)
		}
	})
	s.set(s.m.FromValues(s.ctx, values))
	s.array = nil
}

func (s *machine[W]) wide(w W) wide {
	mantissa, exponent := s.approximator.Approx(w)
	return wide{mantissa, exponent}
}

func (s *machine[W]) complex(w W) complex128 { return s.wide(w).shifted(0) }

// amplitude reads the array, which only a machine over floats has.
func (s *machine[W]) amplitude(i int) W {
	return any(float.FromComplex(s.array.factor * s.array.values[i])).(W)
}

func (s *machine[W]) evaluate(assignment []bool) W {
	if s.array != nil {
		return s.amplitude(s.array.index(assignment))
	}
	return must(s.m.Evaluate(s.diagram, assignment))
}

// eachEntry is [core.Manager.Entries] for the diagram or the array.
func (s *machine[W]) eachEntry(visit func(assignment []bool, value W) bool) {
	if s.array == nil {
		check(s.m.Entries(s.ctx, s.diagram, visit))
		return
	}
	assignment, more := make([]bool, len(s.variable)), true
	s.array.stretches(func(start int, values []complex128) {
		for i := 0; more && i < len(values); i++ {
			more = values[i] == 0 || visit(s.array.assign(assignment, start+i), s.amplitude(start+i))
		}
	})
}
