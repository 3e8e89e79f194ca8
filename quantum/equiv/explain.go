package equiv

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/wcflobdd/wcfl/internal/bound"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
)

// explain turns findings into a result. Each part has a budget in proportion to
// the work of the verdict, and is left out if that does not suffice.
func (c *checker) explain(pair miter.Pair, q question, f findings) (Result, error) {
	if f.equal {
		result := c.report(f.verdict)
		result.Warnings = append(result.Warnings, c.beyondRounding(q, f)...)
		return result, nil
	}
	if f.symbolic && f.values == nil {
		if err := c.findValues(q, &f); err != nil {
			return Result{}, err
		}
	}
	f.values = c.allValues(f.values)
	if !f.phaseOnly {
		c.measureAndLocate(q, &f)
		if v, equal := c.equalAtFaceValue(f); equal {
			return c.report(v), nil
		}
		c.preferPlainInput(q, &f)
	}
	if f.guarantee == Numerical && !f.phaseOnly {
		f.deviation = max(f.deviation, f.bounds.Lower)
	}
	result := c.report(f.verdict)
	f.witness = f.witness.Spread(q.wires, q.width)
	shown, err := c.evidence(pair, f)
	if err != nil {
		return Result{}, err
	}
	if result.Counterexample, err = c.counterexample(pair, f.verdict, shown); err != nil {
		return Result{}, err
	}
	if !f.phaseOnly {
		names := sync.OnceValue(func() []int { return c.namesAt(pair, f.location) })
		if f.location != nil {
			replaced := pair.Replaced(f.location)
			addCancelled(f.location, 0, c.circuits[0], pair.A.Gates)
			addCancelled(f.location, 1, c.circuits[1], pair.B.Gates)
			f.location.Gates = append(f.location.Gates, replaced...)
		}
		result.Distance, result.Location = distanceOf(f.bounds, c.Partial), c.place(q, f.location, func(wire int) int { return names()[q.wires[wire]] })
	}
	c.advise(&result, pair, f, nil, shown.Amplitudes)
	return result, nil
}

// visible is the least distance that floats surely tell from their own rounding.
const visible = 1e-8

// measureAndLocate finds the distance and the location, as far as the search has not.
func (c *checker) measureAndLocate(q question, f *findings) {
	if f.estimate {
		return
	}
	w, left := c.alone(explaining(q.Miter, f.spent)), f.smallest
	if f.symbolic {
		// At the values in hand, the circuits may be closer than at others.
		left.Miter = left.Miter.Bind(f.values)
		defer func() { f.bounds = f.bounds.OnlyLower() }()
	}
	tighten := func(b *distance.Bounds) {
		if b != nil {
			// The verdict has its witness already.
			f.bounds.Tighten(distance.Bounds{Lower: b.Lower, Upper: b.Upper, Phase: b.Phase}.Widen(left.Error + f.slack))
		}
	}
	blocks := fuse.Rewrite{Tolerance: visible, Threshold: visible / 10, Width: 6}
	blocks.Whole = len(left.Miter.Active()) <= blocks.Width && f.isLocated() || c.NoRewrite
	// A numerical verdict has tried the blocks already, but perhaps not on the residue.
	if q.measured == nil && (f.guarantee != Numerical || blocks.Whole) {
		if !f.isLocated() && !hasOrigins(left.Miter) {
			left = rewrite.Residue{Miter: q.Bind(f.values)}
		}
		if isTight := f.bounds.Upper <= 1.1*f.bounds.Lower; !isTight || !f.isLocated() {
			if fused, err := blocks.Apply(left.Miter, w.Limits()); err == nil {
				if tighten(fused.Bounds); !f.isLocated() {
					f.consider(fused.Location)
				}
			}
		}
	}
	if f.bounds.Lower == 0 {
		w = c.alone(2*moment + f.spent)
		question, sample := attempt.Question{Miter: left.Miter, Measured: q.measured, Tolerance: 1}, attempt.Sample{Brief: true}
		if len(left.Prefix) == 0 && len(f.witness.Prepare) == 0 {
			sample.Suspects = &f.witness
		}
		if found, err := sample.Try(w, question); err == nil {
			tighten(found.Bounds)
		}
	}
}

// hasOrigins reports whether the gates of a miter are still those of the circuits.
func hasOrigins(m miter.Miter) bool {
	for g := range m.All() {
		if miter.OriginOf(g) == 0 {
			return false
		}
	}
	return true
}

// equalAtFaceValue overturns an exact difference that reading decimals as multiples of π may have made.
func (c *checker) equalAtFaceValue(f findings) (verdict, bool) {
	read := c.circuits[0].ReadingError + c.circuits[1].ReadingError
	if read == 0 || f.guarantee != Proof || f.bounds.Lower > 0 || c.NoTolerance || c.Field != fields.Auto {
		return verdict{}, false
	}
	v, err := c.weigh(f.bounds)
	v.field, v.method = fields.Float, attempt.ByRewriting
	return v, err == nil && v.equal
}

// preferPlainInput replaces a prepared counterexample by a plain one, if a short search finds one.
func (c *checker) preferPlainInput(q question, f *findings) {
	if len(f.witness.Prepare) == 0 {
		return
	}
	// Only the gates that lead up to the residue matter, and they are usually far fewer.
	m := q.Miter
	if left := f.smallest; len(left.Prefix) > 0 && left.Error == 0 && q.measured == nil {
		m = left.Miter
		m.A, m.B = slices.Concat(left.Prefix, m.A), slices.Concat(left.Prefix, m.B)
	}
	m = m.Bind(f.values)
	effort := moment + m.Gates()/256 + min(f.spent/4, 8*moment)
	if f.guarantee == Numerical {
		found, err := attempt.Sample{}.Try(c.alone(effort), attempt.Question{Miter: m, Measured: q.measured, Tolerance: c.Tolerance + f.slack})
		if err == nil && found.Bounds.Plain.Gap > c.Tolerance+f.slack {
			f.witness = found.Bounds.Plain
		}
		return
	}
	side := c.within(effort).atValues()
	side.NoRewrite = true
	plain := operatorQuestion(m)
	if q.measured != nil {
		plain = q
		plain.Miter, plain.whole = m, q.whole.Bind(f.values)
	}
	if found, err := side.decide(plain); err == nil && !found.equal && len(found.witness.Prepare) == 0 {
		if f.witness = found.witness; q.measured == nil {
			f.witness = f.witness.Spread(plain.wires, plain.width)
		}
	}
}

// beyondRounding warns of an accepted difference that is certainly far more than the files' digits explain.
func (c *checker) beyondRounding(q question, f findings) []string {
	const farMore = 100
	explained := c.circuits[0].Rounding + c.circuits[1].Rounding
	least := farMore*explained + 1e-12
	if f.guarantee != Numerical || f.estimate || explained == 0 || f.deviation <= 2*least {
		return nil
	}
	// A lower bound this small shows only if blocks stay whole that the verdict let separate.
	if threshold := math.Sqrt(least*f.deviation) / 4; f.bounds.Lower <= least && q.measured == nil && !c.NoRewrite {
		blocks := fuse.Rewrite{Tolerance: least, Threshold: threshold, Width: 4}
		if left, err := blocks.Apply(q.Miter, c.alone(moment+f.spent).Limits()); err == nil {
			f.bounds.Tighten(left.Bounds.Widen(f.slack))
		}
	}
	if question := (attempt.Question{Miter: q.Miter, Measured: q.measured, Tolerance: least}); f.bounds.Lower <= least {
		if found, err := (attempt.Sample{Brief: true}).Try(c.alone(moment+f.spent/4), question); err == nil {
			f.bounds.Tighten(found.Bounds.Widen(f.slack))
		}
	}
	if f.bounds.Lower <= least {
		return nil
	}
	return []string{fmt.Sprintf("the circuits differ by at least %s, which is within the tolerance but far more than the %s that rounding to their digits explains",
		bound.Below(f.bounds.Lower), bound.Above(explained))}
}

// distanceOf leaves out the bounds that say nothing. A change in a probability is at most 1.
func distanceOf(b distance.Bounds, ofProbabilities bool) *Distance {
	var d Distance
	if b.Lower > 0 {
		d.AtLeast = &b.Lower
	}
	if b.Upper < 1 || b.Upper < distance.Greatest && !ofProbabilities {
		d.AtMost = &b.Upper
	}
	if d == (Distance{}) {
		return nil
	}
	return &d
}
