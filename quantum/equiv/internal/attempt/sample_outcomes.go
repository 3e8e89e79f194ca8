package attempt

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// jointWires is the most measured wires whose outcomes are all listed.
const jointWires = 12

// event is an outcome on some wires, with its probability on each side.
type event struct {
	wires, bits   []bool
	probabilities [2]float64
}

func (e event) gap() float64 { return math.Abs(e.probabilities[0] - e.probabilities[1]) }

// outcomeSimulator runs both sides of a miter apart.
type outcomeSimulator struct {
	Question
	gates *unitary.Gates[complex128]
	a, b  *probe.Program[complex128]
}

func newOutcomeSimulator(w Worker, q Question) (s outcomeSimulator, err error) {
	s.Question, s.gates = q, unitary.New(probe.Complex{}, probe.Complex{}.Phase)
	s.Miter = q.LightCone(q.Measured)
	s.a, s.b, err = programs(w, s.gates, s.Miter, false)
	return s, err
}

// compare returns the outcome that it finds to differ most, and a lower bound on
// the change in the probability of some event. A state that is within ε of the
// true one, once scaled to norm 1, is within 2ε, and so are its probabilities.
func (s outcomeSimulator) compare(input distance.Witness, limit int, meter *work.Meter) (best event, lower float64, err error) {
	start, gates := input.Circuit()
	prepare, err := probe.Compile(s.gates, gates, false, meter)
	var states [2]*probe.State[complex128]
	for side, program := range [2]*probe.Program[complex128]{s.a, s.b} {
		if err == nil {
			states[side], err = probe.Run(start, limit, func() error { return meter.Spend(work.Interval) }, prepare, program)
		}
	}
	if err != nil {
		return best, 0, err
	}
	size := states[0].Size() + states[1].Size()
	joint := func(wires miter.Wires) {
		p, q, variation := probe.Distribution(states[0], wires), probe.Distribution(states[1], wires), 0.0
		for outcome := range p {
			variation += math.Abs(p[outcome]-q[outcome]) / 2
			if math.Abs(p[outcome]-q[outcome]) > best.gap() {
				best = event{make([]bool, s.Qubits), make([]bool, s.Qubits), [2]float64{p[outcome], q[outcome]}}
				for k, wire := range wires {
					best.wires[wire], best.bits[wire] = true, outcome>>k&1 == 1
				}
			}
		}
		lower = max(lower, variation)
		_ = meter.Spend(1024 + 4*len(wires)*min(size, limit) + 64*len(p))
	}
	if measured := marked(s.Measured); len(measured) <= jointWires {
		joint(measured)
	} else {
		for _, state := range states {
			peak := state.Peak()
			e := event{s.Measured, peak, [2]float64{probe.Probability(states[0], s.Measured, peak), probe.Probability(states[1], s.Measured, peak)}}
			if e.gap() > best.gap() {
				best, lower = e, e.gap()
			}
		}
		for i := 0; i < len(measured) && lower < 0.5 && meter.Err() == nil; i++ {
			joint(measured[i : i+1])
		}
	}
	return best, lower - 2*(states[0].ErrorBound()+states[1].ErrorBound()) - float64(size+s.Qubits)*distance.GateRounding, meter.Err()
}

func marked(set []bool) (wires miter.Wires) {
	for wire, in := range set {
		if in {
			wires = append(wires, wire)
		}
	}
	return wires
}

// outcomes is [Sample.Try] for outcomes. Where the states grow too large it looks
// at one measured wire at a time, whose light cone may be narrow.
func (s Sample) outcomes(w Worker, q Question, stop *error) (Finding, error) {
	bounds, random := distance.Unknown(), rand.New(rand.NewPCG(w.Seed, 0))
	width, cones := len(q.Active()), work.Meter{Poll: w.Poll}
	for _, r := range s.rounds() {
		if r.bond > 0 {
			continue
		}
		meter := work.Meter{Poll: w.Poll.AtMost(r.polls + q.Gates()/256)}
		refused, err := s.measureOutcomes(&bounds, w, q, r, random, &meter)
		r.inputs = 4
		for _, wire := range marked(q.Measured) {
			if !refused || err != nil || bounds.Lower > q.Tolerance || cones.Spend(64*q.Gates()) != nil {
				break
			}
			one, meter := q, work.Meter{Poll: w.Poll.AtMost(r.polls / 8)}
			one.Measured = miter.Wires{wire}.Marks(q.Qubits)
			if len(one.LightCone(one.Measured).Active()) > min(width-2, bits.Len(uint(r.amplitudes))+8) {
				continue
			}
			_, err = s.measureOutcomes(&bounds, w, one, r, random, &meter)
		}
		if err != nil {
			return Finding{}, err
		}
		if *stop != nil || bounds.Lower > q.Tolerance || !refused && s.Suspects != nil {
			break
		}
	}
	return rounded(bounds, BySimulation), nil
}

func (s Sample) measureOutcomes(bounds *distance.Bounds, w Worker, q Question, r round, random *rand.Rand, meter *work.Meter) (refused bool, err error) {
	simulator, err := newOutcomeSimulator(w, q)
	if err != nil {
		return false, err
	}
	var states []distance.Witness
	if s.Suspects != nil {
		states = append(states, *s.Suspects)
	} else {
		inputs, _ := s.inputs(simulator.Miter, r.inputs, random)
		for _, input := range inputs {
			states = append(states, distance.Witness{Inputs: [][]bool{input}})
		}
	}
	refusals := 0
	for _, state := range states {
		if _, state.Gap, err = simulator.compare(state, min(r.amplitudes, int(w.MaxMemory/256)), meter); err == nil {
			bounds.Show(state)
		} else {
			refusals++
		}
		if bounds.Lower > q.Tolerance || refusals > 2 || meter.Spend(64*simulator.Gates()) != nil {
			break
		}
	}
	return refusals > 0, nil
}

// ShowOutcome returns the outcome whose probabilities differ most.
func ShowOutcome(w Worker, c Claim) (Evidence, error) {
	simulator, err := newOutcomeSimulator(w, Question{Miter: c.Miter, Measured: c.Measured})
	if err != nil {
		return Evidence{}, err
	}
	best, lower, err := simulator.compare(c.Witness, min(roundedAmplitudes, w.amplitudeLimit()), &work.Meter{Poll: w.Poll})
	if err != nil || lower <= 0 {
		return Evidence{}, ErrInconclusive
	}
	shown := Evidence{Outcome: best.bits, Probabilities: best.probabilities}
	if !slices.Equal(best.wires, c.Measured) {
		shown.OutcomeWires = best.wires
	}
	return shown, nil
}
