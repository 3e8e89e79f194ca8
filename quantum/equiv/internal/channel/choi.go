package channel

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pathsum"
)

// entries is a sum that depends on an input |x⟩⟨y|, or on |x⟩⟨x| if it has no bras.
type entries struct {
	*pathsum.Sum
	kets, bras []pathsum.Var
	// bits are the compared bits, and outcome the values that they are given. If that is nil they are summed over.
	bits    []pathsum.Var
	outcome []bool
}

// The choices for one qubit of |x⟩⟨y| are 00, 11, 01 and 10.
const entryChoices = 4

func ket(choice int) bool { return choice&1 == 1 }
func bra(choice int) bool { return choice == 1 || choice == 2 }

// over sums over the inputs that agree with an assignment, or over all if that is nil.
func (e entries) over(v *pathsum.Solver, assignment []int) *pathsum.Sum {
	s := v.Clone(e.Sum)
	for i, value := range e.outcome {
		s.Fix(e.bits[i], value)
	}
	s.SumOver(e.bits...)
	for side, vars := range [2][]pathsum.Var{e.kets, e.bras} {
		for i, x := range vars {
			if assignment == nil || assignment[i] == pathsum.Open {
				s.SumOver(x)
			} else {
				s.Fix(x, [2]func(int) bool{ket, bra}[side](assignment[i]))
			}
		}
	}
	return s
}

// inner returns Tr(S(|x⟩⟨y|)†·T(|x⟩⟨y|)) for the channels S and T of two sides.
//
// Each channel is its dilation times the conjugate, with one variable for both
// on every wire that is not a kept qubit. That is all there is to discarding.
func (p *Pair) inner(v *pathsum.Solver, sides [2]int) entries {
	s := v.New()
	e := entries{Sum: s, kets: s.Free(len(p.inputs)), bras: s.Free(len(p.inputs))}
	var outputs [2][2][]pathsum.Var
	for place, side := range sides {
		d := &p.Sides[side]
		var inputs [2][]pathsum.Var
		var classical, kept [][2]int32
		for half, vars := range [2][]pathsum.Var{e.kets, e.bras} {
			inputs[half], outputs[place][half] = p.ends(s, side, vars)
		}
		for i, w := range d.wires {
			if w.fate == discarded || w.fate == keptBit {
				classical = append(classical, [2]int32{int32(i), int32(i)})
			}
		}
		for i, w := range d.kept {
			kept = append(kept, [2]int32{p.Sides[sides[0]].kept[i], w})
		}
		if place == 1 {
			share(s, outputs[0][0], outputs[1][0], kept)
			share(s, outputs[0][1], outputs[1][1], slices.DeleteFunc(kept, func(pair [2]int32) bool { return d.wires[pair[1]].fate == keptBit }))
		}
		share(s, outputs[place][0], outputs[place][1], classical)
		gates := d.cone()
		for half := range 2 {
			s.Amplitude(gates, inputs[half], outputs[place][half], half == place)
		}
	}
	for _, w := range p.Sides[sides[0]].kept {
		if p.Sides[sides[0]].wires[w].fate == keptBit {
			e.bits = append(e.bits, outputs[0][0][w])
		}
	}
	bits := slices.Sorted(slices.Values(e.bits))
	s.SumOver(slices.DeleteFunc(slices.Concat(outputs[0][0], outputs[0][1], outputs[1][0], outputs[1][1]), func(x pathsum.Var) bool {
		_, isBit := slices.BinarySearch(bits, x)
		return isBit
	})...)
	s.Shrink()
	return e
}

// gram holds the inner products ⟨A,A⟩, ⟨A,B⟩ and ⟨B,B⟩ of the two channels, as functions of the input.
type gram [3]entries

func (p *Pair) gram(v *pathsum.Solver) gram {
	return gram{p.inner(v, [2]int{0, 0}), p.inner(v, [2]int{0, 1}), p.inner(v, [2]int{1, 1})}
}

// at keeps to one outcome of the bits, unless that is nil. Channels that differ there differ.
func (g gram) at(outcome []bool) gram {
	for i := range g {
		g[i].outcome = outcome
	}
	return g
}

func (g gram) over(v *pathsum.Solver, assignment []int) (aa, ab, bb *pathsum.Sum) {
	return g[0].over(v, assignment), g[1].over(v, assignment), g[2].over(v, assignment)
}

// ratio is a factor λ = b/a, as products of sums. Its zero value is 1.
type ratio struct{ a, b []*pathsum.Sum }

// equations say that B = λ·A on some inputs: they make B − λ·A orthogonal to both, and so to itself.
func (g gram) equations(v *pathsum.Solver, assignment []int, factor ratio) []pathsum.Equation {
	aa, ab, bb := g.over(v, assignment)
	with := func(factor []*pathsum.Sum, s *pathsum.Sum) []*pathsum.Sum { return append(slices.Clip(factor), s) }
	return []pathsum.Equation{{Left: with(factor.a, ab), Right: with(factor.b, aa)}, {Left: with(factor.a, bb), Right: with(factor.b, ab)}}
}

// Verdict is the exact answer, with each unit of an angle but π as a formal variable.
type Verdict struct {
	pathsum.Answer
	// Witness is over the logical qubits. It is set unless the answer holds.
	Witness distance.Witness
}

// Compare decides a pair by the inner products of its Choi matrices. It is
// complete, given the time. An error may be [ErrNeverSucceeds].
func (p *Pair) Compare(v *pathsum.Solver) (Verdict, error) {
	c := comparison{Pair: p, solver: v, random: rand.New(rand.NewPCG(v.Seed, 0x63686f69))}
	if p.Postselected {
		if verdict, err := c.findFactor(); err != nil || verdict.Holds || verdict.Witness.Inputs != nil {
			return verdict, err
		}
	}
	g := p.gram(v)
	differs := func(v *pathsum.Solver, entry []int) (bool, error) {
		answer, err := v.Test(g.at(c.outcome).equations(v, entry, c.factor)...)
		return !answer.Holds, err
	}
	entry, err := c.sample(len(g[0].bits), differs)
	if err == nil && entry == nil {
		var answer pathsum.Answer
		if answer, err = v.Decide(g.equations(v, nil, c.factor)...); err != nil || answer.Holds {
			return Verdict{Answer: answer}, err
		}
		entry, err = pathsum.Narrow(len(p.inputs), entryChoices, c.random, func(entry []int) (bool, error) { return differs(v, entry) })
	}
	if err != nil {
		return Verdict{}, err
	}
	return c.confirm(entry)
}

type comparison struct {
	*Pair
	solver *pathsum.Solver
	random *rand.Rand
	// With postselection, factor is the only one that can do, and traces are the chances of success.
	factor ratio
	traces [2]entries
	// outcome is set where a sample showed the difference for those values of the bits.
	outcome []bool
}

func (c *comparison) findFactor() (Verdict, error) {
	v := c.solver
	var norms [2]*pathsum.Sum
	var zero [2]pathsum.Answer
	for side := range norms {
		var err error
		c.traces[side] = c.trace(v, side)
		norms[side] = c.traces[side].over(v, nil)
		if zero[side], err = v.Decide(pathsum.Equals(norms[side], v.Nought())); err != nil {
			return Verdict{}, err
		}
		if !zero[side].Holds && c.mayNeverSucceed(v, side, norms[side]) {
			return Verdict{}, attempt.ErrInconclusive
		}
	}
	if c.factor = (ratio{norms[:1], norms[1:]}); !zero[0].Holds && !zero[1].Holds {
		return Verdict{}, nil
	} else if zero[0].Holds && zero[1].Holds {
		if c.sampled {
			return Verdict{Answer: zero[0]}, nil
		}
		return Verdict{}, ErrNeverSucceeds
	}
	dead := slices.IndexFunc(zero[:], func(a pathsum.Answer) bool { return a.Holds })
	x, err := pathsum.Narrow(len(c.inputs), 2, c.random, func(x []int) (bool, error) {
		zero, err := isZero(v, c.traces[1-dead].over(v, x))
		return !zero, err
	})
	if err != nil {
		return Verdict{}, err
	}
	// No factor and no tolerance makes up for that.
	zero[dead].Holds = false
	return Verdict{zero[dead], distance.Witness{Inputs: [][]bool{c.state(x, ket)}, Gap: 1}}, nil
}

// sample returns one of a few inputs on which the channels differ, or nil. Most
// faults show on most inputs, and one input is far cheaper than all.
func (c *comparison) sample(bits int, differs func(*pathsum.Solver, []int) (bool, error)) ([]int, error) {
	const samples = 8
	for try := range min(samples, 1+3*len(c.inputs)) {
		entry := make([]int, len(c.inputs))
		for i := range entry {
			entry[i] = c.random.IntN([samples]int{1, 2, 2, entryChoices, 2, entryChoices, entryChoices, entryChoices}[try])
		}
		if try == 2 {
			entry[c.random.IntN(len(entry))] = 2
		}
		effort := 32 + c.Gates().Gates()/16
		shows, err := false, work.ErrSpent
		if c.outcome == nil {
			shows, err = differs(c.solver.Within(effort), entry)
		}
		if errors.Is(err, work.ErrSpent) && bits > 0 {
			// A sum over all outcomes is far harder than one amplitude.
			c.outcome = make([]bool, bits)
			for i := range c.outcome {
				c.outcome[i] = c.random.IntN(2) == 0
			}
			shows, err = differs(c.solver.Within(effort), entry)
		}
		if err == nil && shows {
			return entry, nil
		} else if err != nil && !errors.Is(err, work.ErrSpent) {
			return nil, err
		}
	}
	c.outcome = nil
	return nil, nil
}

func (c *comparison) state(entry []int, half func(int) bool) []bool {
	state := make([]bool, c.Layout.Width)
	for i, k := range c.inputs {
		state[k] = half(entry[i])
	}
	return state
}

var errUnconfirmed = errors.New("a difference between the channels showed on no state")

// confirm turns an entry |x⟩⟨y| into a state, since it is a linear combination of
// four. The verdict rests on running both circuits on that state alone.
func (c *comparison) confirm(entry []int) (Verdict, error) {
	x, y := c.state(entry, ket), c.state(entry, bra)
	states := []distance.Witness{{Inputs: [][]bool{x}}}
	if !slices.Equal(x, y) {
		states = append(states, distance.Witness{Inputs: [][]bool{y}})
		states = append(states, superpositions(x, y)...)
	}
	for i, w := range states {
		g := c.on(w).gram(c.solver)
		answer, err := c.solver.Test(g.at(c.outcome).equations(c.solver, nil, c.factor)...)
		if err != nil {
			return Verdict{}, err
		} else if answer.Holds {
			continue
		}
		if !c.Postselected && c.outcome == nil {
			w.Gap = g.gap(c.solver)
		} else if c.Postselected && i < 2 {
			w, err = c.otherFactor(g, w, entry, [2]func(int) bool{ket, bra}[i])
		}
		answer.ErrorBound = 0
		return Verdict{Answer: answer, Witness: w}, err
	}
	return Verdict{}, errUnconfirmed
}

func superpositions(x, y []bool) []distance.Witness {
	return []distance.Witness{{Inputs: [][]bool{x, y}}, {Inputs: [][]bool{x, y}, Imaginary: true}}
}

// proportional reports whether the outputs on a state seem to be the same up to a factor that is not 0.
func (g gram) proportional(v *pathsum.Solver) (bool, error) {
	aa, ab, bb := g.over(v, nil)
	answer, err := v.Test(pathsum.Equation{Left: []*pathsum.Sum{ab, ab}, Right: []*pathsum.Sum{aa, bb}})
	if err != nil || !answer.Holds {
		return false, err
	}
	zero, err := isZero(v, ab)
	return !zero, err
}

// otherFactor improves on a basis state that may differ only by its factor: it joins it with one that has another.
func (c *comparison) otherFactor(g gram, w distance.Witness, entry []int, half func(int) bool) (distance.Witness, error) {
	v := c.solver
	if same, err := g.proportional(v); err != nil || !same {
		return w, err
	}
	x := make([]int, len(entry))
	for i := range x {
		if half(entry[i]) {
			x[i] = 1
		}
	}
	a, b := c.traces[0].over(v, x), c.traces[1].over(v, x)
	y, err := pathsum.Narrow(len(x), 2, c.random, func(y []int) (bool, error) {
		answer, err := v.Test(pathsum.Equation{Left: []*pathsum.Sum{a, c.traces[1].over(v, y)}, Right: []*pathsum.Sum{b, c.traces[0].over(v, y)}})
		return !answer.Holds, err
	})
	if err != nil {
		return w, err
	}
	for _, both := range superpositions(w.Inputs[0], c.state(y, ket)) {
		g := c.on(both).gram(v)
		if same, err := g.proportional(v); err != nil || !same {
			return both, err
		}
		// If every input ends in one state, only the chance of success can show the difference.
		if answer, err := v.Test(g.equations(v, nil, c.factor)...); err == nil && !answer.Holds && len(w.Inputs) == 1 {
			w = both
		}
	}
	return w, nil
}

// gap bounds from below how much the probability of some event differs, on a pair
// with no inputs, or is 0. The difference of the outputs has trace 0, so its positive
// eigenvalues add up to at least its Frobenius norm over √2.
func (g gram) gap(v *pathsum.Solver) float64 {
	square := 0.0
	for i, e := range g {
		value, ok := e.over(v, nil).Enclose()
		if !ok {
			return 0
		}
		weight := [3]float64{1, -2, 1}[i]
		square += weight*real(value.Value) - math.Abs(weight)*(value.Error+4*distance.Ulp*math.Abs(real(value.Value)))
	}
	return math.Sqrt(max(square, 0)/2) * (1 - 4*distance.Ulp)
}

// on returns the pair that takes no input, and starts by preparing a state.
func (p *Pair) on(w distance.Witness) *Pair {
	start, rest := w.Circuit()
	var gates []circuit.Gate
	for k, set := range start {
		if set {
			gates = append(gates, circuit.Gate{Kind: circuit.X, Target: int32(k)})
		}
	}
	prepared := *p
	prepared.inputs = nil
	for side := range prepared.Sides {
		prepared.Sides[side].Gates = slices.Concat(gates, rest, p.Sides[side].Gates)
	}
	return &prepared
}

// Success returns the chance that the second side succeeds, if that is the same
// for all inputs. It must be if the sides are proportional and the first always succeeds.
func (p *Pair) Success(v *pathsum.Solver, proportional bool) (chance float64, ok bool) {
	mean := p.norm(v, 1).Sum
	mean.Scale(-2*len(p.inputs), circuit.Angle{})
	if !proportional || !p.AlwaysSucceeds(0) {
		// The effect E is a multiple of the identity exactly when the mean of E² is the square of the mean of E.
		square := p.only(projected).inner(v, [2]int{1, 1}).over(v, nil)
		square.Scale(-2*len(p.inputs), circuit.Angle{})
		if answer, err := v.Decide(pathsum.Equation{Left: []*pathsum.Sum{square}, Right: []*pathsum.Sum{mean, mean}}); err != nil || !answer.Holds {
			return 0, false
		}
	}
	value, err := v.Approximate(mean)
	return min(max(real(value), 0), 1), err == nil
}
