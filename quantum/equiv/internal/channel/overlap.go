package channel

import (
	"cmp"
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pathsum"
)

// ErrNeverSucceeds refuses a pair of which postselection leaves nothing.
var ErrNeverSucceeds = errors.New("nothing is left to compare: in neither circuit can the postselected qubits all end as 0")

// Matching says which discarded wires of the two sides are taken to hold the same.
type Matching uint8

// Any matching is sound. One that is right saves the work of tracing out.
const (
	// MatchEvents pairs the wires that were discarded at corresponding events.
	MatchEvents Matching = iota
	// MatchOutputs pairs only those that end as the same logical qubit.
	MatchOutputs
	MatchNone
)

// match returns the wires of the two sides that correspond: the kept ones, and then some discarded ones.
func (p *Pair) match(how Matching) (pairs [][2]int32) {
	for i, w := range p.Sides[0].kept {
		pairs = append(pairs, [2]int32{w, p.Sides[1].kept[i]})
	}
	for _, pair := range p.sameEvents(func(w wire) event { return w.end }) {
		first, second := p.Sides[0].wires[pair[0]], p.Sides[1].wires[pair[1]]
		if first.fate == discarded && second.fate == discarded && (how == MatchEvents || how == MatchOutputs && first.end.kind == output) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// sameEvents pairs the wires that have the same event, where it happens equally often on both sides.
func (p *Pair) sameEvents(of func(wire) event) (pairs [][2]int32) {
	second, last := map[event]int32{}, [2]map[event]int32{{}, {}}
	series := func(e event) event { return event{kind: e.kind, of: e.of} }
	for side, d := range p.Sides {
		for i, w := range d.wires {
			e := of(w)
			if last[side][series(e)] = max(last[side][series(e)], e.n); side == 1 {
				second[e] = int32(i)
			}
		}
	}
	for i, w := range p.Sides[0].wires {
		e := of(w)
		if partner, ok := second[e]; ok && e.kind != unnamed && last[0][series(e)] == last[1][series(e)] {
			pairs = append(pairs, [2]int32{int32(i), partner})
			delete(second, e)
		}
	}
	return pairs
}

// Matchings lists those that differ for this pair.
func (p *Pair) Matchings() []Matching {
	return slices.CompactFunc([]Matching{MatchEvents, MatchOutputs, MatchNone}, func(a, b Matching) bool { return len(p.match(a)) == len(p.match(b)) })
}

// ends returns variables for the two ends of each wire. They are new at the end of any wire that is not projected.
func (p *Pair) ends(s *pathsum.Sum, side int, inputs []pathsum.Var) (in, out []pathsum.Var) {
	d := &p.Sides[side]
	in, out = slices.Repeat([]pathsum.Var{pathsum.Zero}, len(d.wires)), make([]pathsum.Var, len(d.wires))
	for i, k := range p.inputs {
		in[k] = inputs[i]
	}
	for i, w := range d.wires {
		if out[i] = pathsum.Zero; w.fate != projected {
			out[i] = s.Free(1)[0]
		}
	}
	return in, out
}

// share gives the wires of the second list the variables of their partners in the first.
func share(s *pathsum.Sum, first, second []pathsum.Var, pairs [][2]int32) {
	for _, pair := range pairs {
		s.Fix(second[pair[1]], false)
		second[pair[1]] = first[pair[0]]
	}
}

// Overlap shows two channels equal, or proportional, if their dilations are the same
// but for the state of the unmatched wires, and phases on the wires that end classical.
//
// Let A_ce be the operator from the inputs to the kept qubits, given the values c of
// the matched classical wires and e of the unmatched ones. For any phases δ, let
//
//	F = Σ_ef |Σ_c e^(iδ(c,e,f))·Tr(A_ce†·B_cf)|².
//
// By Cauchy and Schwarz, F ≤ ‖A‖²·‖B‖², with equality only if all A_ce and B_cf are
// multiples of one K_c, by factors whose sizes do not depend on c. The sum cancels
// from the outputs inwards as a miter does, however much is discarded.
//
// δ is 0, unless dropPhases is set: then it is whatever has gathered on a classical wire by the time the cancelling reaches it.
func (p *Pair) Overlap(v *pathsum.Solver, how Matching, dropPhases bool) (pathsum.Answer, error) {
	pairs := p.match(how)
	s, inputs, outputs := p.overlap(v, pairs)
	outA := outputs[0]
	var classical []int32
	for _, pair := range pairs {
		if dropPhases && p.Sides[0].wires[pair[0]].fate != keptQubit {
			classical = append(classical, pair[0])
		} else {
			s.SumOver(outA[pair[0]])
		}
	}
	settled := p.Sides[0].settling()
	slices.SortStableFunc(classical, func(a, b int32) int { return cmp.Compare(settled[b], settled[a]) })
	for _, w := range classical {
		s.Shrink()
		s.DropPhases(outA[w], inputs)
		s.SumOver(outA[w])
	}
	s.Shrink()
	s.SumOver(inputs...)
	s.Shrink()
	norms := [2]*pathsum.Sum{p.norm(v, 0).Sum, p.norm(v, 1).Sum}
	answer, err := v.Decide(pathsum.Equation{Left: []*pathsum.Sum{s.Norm()}, Right: norms[:]})
	if err != nil {
		return answer, err
	}
	for side, norm := range norms {
		if zero, err := isZero(v, norm); zero || err != nil || !answer.Holds || p.mayNeverSucceed(v, side, norm) {
			return pathsum.Answer{}, cmp.Or(err, attempt.ErrInconclusive)
		}
	}
	return answer, nil
}

// overlap returns A†·B between one input and itself, with the ends of all wires free.
func (p *Pair) overlap(v *pathsum.Solver, pairs [][2]int32) (s *pathsum.Sum, inputs []pathsum.Var, outputs [2][]pathsum.Var) {
	s = v.New()
	inputs = s.Free(len(p.inputs))
	var in [2][]pathsum.Var
	for side := range in {
		in[side], outputs[side] = p.ends(s, side, inputs)
	}
	share(s, outputs[0], outputs[1], pairs)
	for side := range in {
		s.Amplitude(p.Sides[side].Gates, in[side], outputs[side], side == 0)
	}
	return s, inputs, outputs
}

// isZero is right where it reports false.
func isZero(v *pathsum.Solver, s *pathsum.Sum) (bool, error) {
	answer, err := v.Test(pathsum.Equals(s, v.Nought()))
	return answer.Holds, err
}

// mayNeverSucceed reports whether a norm that is not 0 in the formal variables may be
// 0 all the same. Constants such as arccos(1/3) can be related in ways that those do not show.
func (p *Pair) mayNeverSucceed(v *pathsum.Solver, side int, norm *pathsum.Sum) bool {
	const perOpaque = 1e-9 // the readers compute them at least so closely
	slack := 0.0
	for _, g := range p.Sides[side].Gates {
		for _, t := range g.Angle.Terms() {
			if t.Unit.Kind == circuit.OpaqueUnit {
				slack += perOpaque
			}
		}
	}
	if slack == 0 || p.AlwaysSucceeds(side) {
		return false
	}
	mean := v.Clone(norm)
	mean.Scale(-2*len(p.inputs), circuit.Angle{})
	if factor, all := mean.Scalar(); all {
		return factor.Zero
	}
	chance, ok := mean.Enclose()
	return !ok || real(chance.Value)-chance.Error <= slack*slack
}

// settling returns, for each wire, 1 + the index of the last gate that can change its value.
func (d *Dilation) settling() []int {
	settled := make([]int, len(d.wires))
	for i := range d.Gates {
		if g := &d.Gates[i]; !g.Kind.IsDiagonal() {
			settled[g.Target] = i + 1
		}
	}
	return settled
}

// AlwaysSucceeds reports whether it is plain that a side keeps every run.
func (p *Pair) AlwaysSucceeds(side int) bool {
	settled := p.Sides[side].settling()
	for i, w := range p.Sides[side].wires {
		if _, isInput := slices.BinarySearch(p.inputs, i); w.fate == projected && (isInput || settled[i] > 0) {
			return false
		}
	}
	return true
}

// norm returns ‖A‖² for one side: its chances of success, summed over the basis states.
func (p *Pair) norm(v *pathsum.Solver, side int) entries {
	e := p.trace(v, side)
	e.Sum = e.over(v, nil)
	return e
}

// trace returns the chance of success as a function of a basis state.
func (p *Pair) trace(v *pathsum.Solver, side int) entries {
	s := v.New()
	e := entries{Sum: s, kets: s.Free(len(p.inputs))}
	if p.AlwaysSucceeds(side) {
		return e
	}
	in, out := p.ends(s, side, e.kets)
	gates := p.only(projected).Sides[side].cone()
	s.Amplitude(gates, in, out, false)
	s.Amplitude(gates, in, out, true)
	s.SumOver(out...)
	s.Shrink()
	return e
}

// only returns the pair that discards every wire with another fate.
func (p *Pair) only(f fate) *Pair {
	less := *p
	for side := range less.Sides {
		d := &less.Sides[side]
		d.wires, d.kept = slices.Clone(d.wires), nil
		for i := range d.wires {
			if d.wires[i].fate != f {
				d.wires[i].fate = discarded
			}
		}
	}
	return &less
}

// cone returns the gates without those that cannot change the channel: a gate on
// wires that are discarded, and a diagonal one on wires whose phases are never seen.
func (d *Dilation) cone() []circuit.Gate {
	read, coherent := make([]bool, len(d.wires)), make([]bool, len(d.wires))
	for i, w := range d.wires {
		read[i], coherent[i] = w.fate != discarded, w.fate == keptQubit
	}
	return miter.OutputCone(d.Gates, read, coherent)
}
