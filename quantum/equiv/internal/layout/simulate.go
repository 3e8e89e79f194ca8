package layout

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// Simulated finds the layout from what the circuits do, whatever their gates.
// It reports false if they are too large for that, or behave differently.
//
// This is colour refinement by experiment. Qubits that are paired at one end get
// a state of their own, and all others share one, so both circuits get the same
// input whatever the layout. Qubits that then come out in the same state are
// paired at the other end, and the circuits are run back from there.
func (f *Finder) Simulated() (Guess, bool) {
	if f.sides[0].approximate || f.sides[1].approximate {
		return Guess{}, false
	}
	ends := [2]*pairing{f.stated[inputs].clone(), f.stated[outputs].clone()}
	from := inputs
	if f.open(ends[outputs]) < f.open(ends[inputs]) {
		from = outputs
	}
	for stuck := false; f.open(ends[inputs])+f.open(ends[outputs]) > 0; from = 1 - from {
		var states [2][]bloch
		for side, start := range f.startingStates(ends[from]) {
			if states[side] = f.sides[side].run(from, start, f.memory); states[side] == nil {
				return Guess{}, false
			}
		}
		before := f.open(ends[1-from])
		if !f.pairEqualStates(ends[1-from], states, stuck) {
			return Guess{}, false
		}
		stuck = f.open(ends[1-from]) == before
	}
	return f.guess(ends), true
}

// open counts the tracks that do something and have no partner.
func (f *Finder) open(p *pairing) (count int) {
	for side, partners := range p.partner {
		for track, partner := range partners {
			if partner == none && !f.sides[side].idle(track) {
				count++
			}
		}
	}
	return count
}

func (f *Finder) startingStates(p *pairing) [2][]bloch {
	states := [2][]bloch{slices.Repeat([]bloch{generic}, f.layout.Width), slices.Repeat([]bloch{generic}, f.layout.Width)}
	random := rand.New(rand.NewPCG(1, 2))
	for a, b := range p.partner[0] {
		if b != none {
			// No component is near 0, so that a product of many stays visible.
			r := bloch{1 + random.Float64(), 1 + random.Float64(), 1 + random.Float64()}
			length := math.Sqrt(r.dot(r))
			states[0][a] = bloch{r[0] / length, r[1] / length, r[2] / length}
			states[1][b] = states[0][a]
		}
	}
	return states
}

// pairEqualStates pairs each track with the only one in its state, and if it
// must, one track with the first of several. It reports false if one has no equal.
func (f *Finder) pairEqualStates(p *pairing, states [2][]bloch, must bool) bool {
	const unequal, clearly, noise = 1e-2, 30, 1e-7
	for side := range 2 {
		for track, r := range states[side] {
			if p.partner[side][track] != none || f.sides[side].idle(track) {
				continue
			}
			nearest, least, second := none, math.Inf(1), math.Inf(1)
			for other, s := range states[1-side] {
				if p.partner[1-side][other] != none {
					continue
				}
				gap := bloch{r[0] - s[0], r[1] - s[1], r[2] - s[2]}
				d := math.Sqrt(gap.dot(gap) / max(r.dot(r), s.dot(s), 1e-24))
				if d < least {
					nearest, least, d = other, d, least
				}
				second = min(second, d)
			}
			if least > unequal || f.meter.Spend(16*len(states[side])) != nil {
				return false
			}
			if second > clearly*least+noise || must {
				tracks := [2]int{track, nearest}
				p.join(tracks[side], tracks[1-side])
				must = false
			}
		}
	}
	return true
}

// mostDense is the most qubits that are simulated together. More would cost far more than a check.
const mostDense = 16

// run returns the state of each track at the far end, for a product state at
// one end. It returns nil if that takes too much.
func (c *coloured) run(from int, start []bloch, memory int64) []bloch {
	final, bit := slices.Clone(start), make([]int, len(start))
	var tracks []int
	for track, m := range c.tail {
		if len(c.along[track]) > 0 {
			bit[track], tracks = len(tracks), append(tracks, track)
		} else if m != nil {
			u := identity2
			if u.then(m, 0); from == outputs {
				u = u.inverse()
			}
			final[track] = u.marginals([2]bloch{start[track]})[0]
		}
	}
	if len(tracks) > mostDense || 32<<len(tracks) > memory {
		return nil
	}
	state := append(make([]complex128, 0, 1<<len(tracks)), 1)
	for _, track := range tracks {
		rho, size := start[track].density(), len(state)
		zero := cmplx.Sqrt(rho[0][0])
		for i := range size {
			state = append(state, state[i]*rho[1][0]/zero)
			state[i] *= zero
		}
	}
	for step := range c.blocks {
		if c.meter.Spend(4*len(state)) != nil {
			return nil
		}
		b := c.blocks[step]
		if from == outputs {
			b = c.blocks[len(c.blocks)-1-step]
			b.u = b.u.inverse()
		}
		b.u.act(state, 1<<bit[b.tracks[0]], 1<<bit[b.tracks[1]])
	}
	for _, track := range tracks {
		final[track] = marginal(state, 1<<bit[track])
	}
	return final
}

func (u *double) act(state []complex128, low, high int) {
	both := low | high
	for i := 0; i < len(state); i = (i | both + 1) &^ both {
		a, b, c, d := state[i], state[i|low], state[i|high], state[i|both]
		state[i] = u[0][0]*a + u[0][1]*b + u[0][2]*c + u[0][3]*d
		state[i|low] = u[1][0]*a + u[1][1]*b + u[1][2]*c + u[1][3]*d
		state[i|high] = u[2][0]*a + u[2][1]*b + u[2][2]*c + u[2][3]*d
		state[i|both] = u[3][0]*a + u[3][1]*b + u[3][2]*c + u[3][3]*d
	}
}

func marginal(state []complex128, bit int) bloch {
	var coherence complex128
	var z float64
	for i := 0; i < len(state); i = (i | bit + 1) &^ bit {
		coherence += state[i|bit] * cmplx.Conj(state[i])
		z += normSquared(state[i]) - normSquared(state[i|bit])
	}
	return bloch{2 * real(coherence), 2 * imag(coherence), z}
}
