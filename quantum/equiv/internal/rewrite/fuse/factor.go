package fuse

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// factor is a matrix T from some wires to those wires and some ancillas. It
// should be a phase times J, which keeps the wires and leaves the ancillas 0.
type factor struct {
	wires, ancillas []int32
	// entries are T's columns, one after another. In the index of a row, the wires
	// come first, so J is the identity above zeros.
	entries []complex128
	height  int
	// T is within apart of e^(i·phase)·J.
	apart, phase float64
}

func (f *factor) columns() int { return 1 << len(f.wires) }

func (f *factor) column(x int) []complex128 { return f.entries[x*f.height:][:f.height] }

// meanPhase is the angle of T's trace, which is the best phase for one wire.
func (f *factor) meanPhase() float64 {
	var trace complex128
	for x := range f.columns() {
		trace += f.column(x)[x]
	}
	return cmplx.Phase(trace)
}

// minus returns T − e^(i·phase)·J.
func (f *factor) minus(phase float64) []complex128 {
	d, unit := slices.Clone(f.entries), cmplx.Rect(1, phase)
	for x := range f.columns() {
		d[x*f.height+x] -= unit
	}
	return d
}

// tryPhase lowers apart if T is nearer to that phase.
func (f *factor) tryPhase(phase, wanted float64, meter *work.Meter) {
	if apart := linalg.Norm(f.minus(phase), f.height, wanted, meter) + distance.GateRounding; apart < f.apart {
		f.apart, f.phase = apart, phase
	}
}

// image is what a matrix makes of a unit vector: value times that vector, and a
// rest, orthogonal to it, whose squared norm is leak.
type image struct {
	value complex128
	leak  float64
}

// times returns the image under a tensor product. It subtracts nothing, so a tiny leak keeps its digits.
func (a image) times(b image) image {
	return image{a.value * b.value, a.leak*(linalg.AbsSquared(b.value)+b.leak) + linalg.AbsSquared(a.value)*b.leak}
}

// trial is a state of a factor's wires: a vector, or if that is nil a basis state.
type trial struct {
	image
	basis  int
	vector []complex128
}

// trials are the states that a factor moves most, and turns furthest each way.
type trials struct{ leaky, low, high trial }

func (t *trials) consider(state trial, from complex128) {
	if state.leak > t.leaky.leak {
		t.leaky = state
	}
	angle := func(s trial) float64 { return cmplx.Phase(s.value * cmplx.Conj(from)) }
	if at := angle(state); at < angle(t.low) {
		t.low = state
	} else if at > angle(t.high) {
		t.high = state
	}
}

// arc is the angle from low up to high.
func (t *trials) arc() float64 {
	return math.Mod(cmplx.Phase(t.high.value*cmplx.Conj(t.low.value))+2*math.Pi+1e-12, 2*math.Pi)
}

func (f *factor) basisTrials() (t trials) {
	for x := range f.columns() {
		column := f.column(x)
		state := trial{image: image{column[x], linalg.NormSquared(column[:x]) + linalg.NormSquared(column[x+1:])}, basis: x}
		if x == 0 {
			t = trials{state, state, state}
		}
		t.consider(state, f.entries[0])
	}
	return t
}

// eigenTrials looks for the ends of the arc that T's eigenvalues span. They are
// extremes of the Hermitian part of γ·T for a γ at right angles to the middle of
// the arc. This one is aslant, so that it also tells apart two opposite eigenvalues.
func (f *factor) eigenTrials(meter *work.Meter) trials {
	n, mean := f.columns(), f.meanPhase()
	d, gamma := f.minus(mean), cmplx.Rect(1, -mean-1.3)
	forth := func(v []complex128) []complex128 {
		_ = meter.Spend(64 + 4*len(d))
		return linalg.Product(v, d, n)
	}
	back := func(v []complex128) []complex128 {
		out := make([]complex128, n)
		for x := range out {
			out[x] = linalg.Inner(d[x*f.height:][:len(v)], v)
		}
		return out
	}
	low, high := linalg.Extremes(n, func(v []complex128) []complex128 {
		out := make([]complex128, n)
		linalg.AddScaled(out, gamma, forth(v)[:n])
		linalg.AddScaled(out, cmplx.Conj(gamma), back(v))
		return out
	})
	t := trials{low: f.trial(low), high: f.trial(high)}
	if t.leaky = t.low; len(f.ancillas) > 0 {
		_, leaky := linalg.Extremes(n, func(v []complex128) []complex128 {
			leaked := forth(v)
			clear(leaked[:n])
			return back(leaked)
		})
		t.leaky = f.trial(leaky)
	}
	return t
}

func (f *factor) trial(v []complex128) trial {
	out := linalg.Product(v, f.entries, len(v))
	value := linalg.Inner(v, out)
	linalg.AddScaled(out, -value, v)
	return trial{image: image{value, linalg.NormSquared(out)}, vector: v}
}
