package channel

import (
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// Simulator bounds the distance of two channels in floating point, its rounding
// included. That distance is the greatest change in the probability of an event.
// Postselected channels are first scaled so that their mean chance of success is 1.
type Simulator struct {
	Poll      work.Poll
	MaxMemory int64
	// Slack bounds how far the gates are from those meant. It counts only under postselection, which magnifies it.
	Slack float64
	// Beam, if positive, has Lower follow only one value of each bit that is measured once
	// there are so many branches. The events that remain are rarer, but far cheaper.
	Beam int

	meter    work.Meter
	matrices *unitary.Gates[complex128]
}

// outputs is what both sides make of one state.
type outputs struct {
	states [2]map[string][][]complex128
	// mass is the chance of success, and doubt bounds the error of any probability, relative to it.
	mass, doubt [2]float64
	labels      []string
	// places lists the indices in kept that the states cover.
	places []int
}

// simulate runs both sides from |0…0⟩. Where they are postselected, it scales them to a trace of 1.
func (s *Simulator) simulate(p *Pair, beam int) (o outputs, err error) {
	if s.meter = (work.Meter{Poll: s.Poll}); s.matrices == nil {
		s.matrices = unitary.New(probe.Complex{}, probe.Complex{}.Phase)
	}
	sides := p.Sides
	var touched [2][]bool
	for side := range sides {
		sides[side].Gates, sides[side].wires, sides[side].kept = sides[side].cone(), slices.Clone(sides[side].wires), nil
		touched[side] = sides[side].touched()
	}
	for i := range p.Sides[0].kept {
		idle := !touched[0][p.Sides[0].kept[i]] && !touched[1][p.Sides[1].kept[i]]
		for side := range sides {
			if w := p.Sides[side].kept[i]; idle {
				sides[side].wires[w].fate = discarded
			} else {
				sides[side].kept = append(sides[side].kept, w)
			}
		}
		if !idle {
			o.places = append(o.places, i)
		}
	}
	for _, d := range sides {
		if _, err := d.lifetimes(); err != nil {
			return o, err
		}
	}
	pins := map[int]byte{}
	for side, d := range sides {
		state, rounding, err := d.run(s, pins, beam)
		if beam = 0; err != nil {
			return o, err
		}
		o.states[side], o.mass[side], o.doubt[side] = state, 1, rounding*(2+rounding)
		if o.labels = slices.AppendSeq(o.labels, maps.Keys(state)); p.Postselected {
			o.normalise(side, rounding+s.Slack)
		}
	}
	slices.Sort(o.labels)
	o.labels = slices.Compact(o.labels)
	return o, nil
}

func (o *outputs) normalise(side int, rounding float64) {
	mass, entries := 0.0, 0
	for _, vectors := range o.states[side] {
		for _, v := range vectors {
			mass, entries = mass+linalg.NormSquared(v), entries+len(v)
		}
	}
	for _, vectors := range o.states[side] {
		for _, v := range vectors {
			for i := range v {
				v[i] *= complex(1/math.Sqrt(mass), 0)
			}
		}
	}
	// Two vectors that are within δ of each other have directions within 2δ/‖v‖.
	moved := 2*rounding/math.Sqrt(mass) + float64(entries+8)*2*distance.Ulp
	if o.mass[side], o.doubt[side] = mass, moved*(2+moved); !(mass > 0) {
		o.doubt[side] = math.Inf(1)
	}
}

func (d *Dilation) touched() []bool {
	touched := make([]bool, len(d.wires))
	for i := range d.Gates {
		touched[d.Gates[i].Target] = true
		for _, c := range d.Gates[i].Controls {
			touched[c.Qubit] = true
		}
	}
	return touched
}

// busyInputs returns the inputs but those that both sides leave alone and end alike, on which they cannot differ.
func (p *Pair) busyInputs() []int {
	var roles [2][]int
	for side, d := range p.Sides {
		d.Gates, roles[side] = d.cone(), make([]int, len(d.wires))
		for i, w := range d.kept {
			roles[side][w] = 1 + i
		}
		for w, touched := range d.touched() {
			if touched || d.wires[w].fate == projected {
				roles[side][w] = -1
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(p.inputs), func(k int) bool { return roles[0][k] >= 0 && roles[0][k] == roles[1][k] })
}

// startingWith returns the pair that takes no input, and gives wires their first gates only just before they are needed.
func (p *Pair) startingWith(first func(side int, wire int32) []circuit.Gate, wires []int) *Pair {
	started := *p
	started.inputs = nil
	for side, d := range p.Sides {
		waiting := make([]bool, len(d.wires))
		for _, k := range wires {
			waiting[k] = true
		}
		var gates []circuit.Gate
		start := func(w int32) {
			if waiting[w] {
				gates, waiting[w] = append(gates, first(side, w)...), false
			}
		}
		for _, g := range d.Gates {
			for _, w := range g.AppendQubits(nil) {
				start(w)
			}
			gates = append(gates, g)
		}
		for _, k := range wires {
			start(int32(k))
		}
		started.Sides[side].Gates = gates
	}
	return &started
}

// Upper bounds the distance from above, and returns the mean chance that the second side succeeds.
//
// It entangles each of n inputs with a qubit that is kept, which gives the Choi
// states. No input changes by more than 2^n times their trace distance.
func (s *Simulator) Upper(p *Pair) (bound, success float64, err error) {
	busy, entangled := p.busyInputs(), *p
	if len(busy) > maxLive {
		return 0, 0, errTooWide
	}
	for side := range entangled.Sides {
		d := &entangled.Sides[side]
		d.wires, d.kept = slices.Clone(d.wires), slices.Clone(d.kept)
		for range busy {
			d.wires, d.kept = append(d.wires, wire{fate: keptQubit}), append(d.kept, int32(len(d.wires)))
		}
	}
	o, err := s.simulate(entangled.startingWith(func(side int, w int32) []circuit.Gate {
		twin := int32(len(p.Sides[side].wires) + slices.Index(busy, int(w)))
		return []circuit.Gate{{Kind: circuit.H, Target: twin}, {Kind: circuit.X, Target: w, Controls: []circuit.Control{{Qubit: twin}}}}
	}, busy), 0)
	if err != nil {
		return 0, 0, err
	}
	norm := o.doubt[0] + o.doubt[1]
	for _, label := range o.labels {
		norm += newDifference(o.states[0][label], o.states[1][label], &s.meter).traceNorm()
	}
	// Where both traces are 1 on every input, an event sees half of the trace norm.
	if !p.Postselected {
		norm /= 2
	}
	return math.Ldexp(norm, len(busy)) * (1 + 1e-6), o.mass[1], s.meter.Err()
}

// Inputs returns a source of states to try: basis states and pairs of them, and by turns, once those have had a chance, product states.
func (p *Pair) Inputs(seed uint64) func() (w distance.Witness, more bool) {
	busy, random, drawn := p.busyInputs(), rand.New(rand.NewPCG(seed, 0x73746174)), 0
	order := random.Perm(len(busy))
	return func() (distance.Witness, bool) {
		x := make([]bool, p.Layout.Width)
		w := distance.Witness{Inputs: [][]bool{x}}
		for _, k := range busy {
			x[k] = drawn > 0 && random.IntN(2) == 0
		}
		const plain = 8
		switch drawn++; {
		case drawn <= 3 || len(busy) == 0:
		case drawn <= plain || drawn%2 == 0:
			y, k := slices.Clone(x), busy[order[drawn/2%len(busy)]]
			x[k], y[k] = false, true
			w.Inputs, w.Imaginary = append(w.Inputs, y), drawn%4 == 3 || drawn > plain && random.IntN(2) == 0
		default:
			clear(x)
			for _, k := range busy {
				w.Prepare = append(w.Prepare,
					circuit.Gate{Kind: circuit.RY, Target: int32(k), Angle: circuit.Pi(3+random.Int64N(11), 16)},
					circuit.Gate{Kind: circuit.Phase, Target: int32(k), Angle: circuit.Pi(random.Int64N(32), 16)})
			}
		}
		return w, drawn == 1 || len(busy) > 0 && drawn <= 2*plain+4*len(busy)
	}
}

// Outcome is a result of measuring all that is kept.
type Outcome struct {
	// Values has a digit for each kept qubit and then each bit, or a dash for one that both sides leave idle.
	Values        []byte
	Probabilities [2]float64
}

// Lower bounds the distance from below by one state. It also returns the outcome whose probability differs most there.
func (s *Simulator) Lower(p *Pair, w distance.Witness) (gap float64, outcome Outcome, err error) {
	beam := s.Beam
	if p.Postselected {
		beam = 0 // scaling takes all outcomes
	}
	o, err := s.simulate(p.lazilyOn(w), beam)
	if err != nil {
		return 0, outcome, err
	}
	var gaps [2]float64
	for _, label := range o.labels {
		vectors := [2][][]complex128{o.states[0][label], o.states[1][label]}
		d, chances := newDifference(vectors[0], vectors[1], &s.meter), [2][]float64{}
		for side := range vectors {
			chances[side] = make([]float64, d.length)
			for _, v := range vectors[side] {
				for i, z := range v {
					chances[side][i] += linalg.AbsSquared(z)
				}
			}
		}
		var excess [2]float64
		for i, a := range chances[0] {
			b := chances[1][i]
			if excess[0], excess[1] = excess[0]+max(a-b, 0), excess[1]+max(b-a, 0); math.Abs(a-b) > math.Abs(outcome.Probabilities[0]-outcome.Probabilities[1]) {
				outcome = Outcome{o.values(p, label, i), [2]float64{a, b}}
			}
		}
		// For each value of the bits, the event is a set of basis states, or one state that shows the difference well.
		for side := range gaps {
			gaps[side] += max(excess[side], d.along(float64(1-2*side))) - d.rounding
		}
	}
	gap = (max(gaps[0], gaps[1]) - o.doubt[0] - o.doubt[1]) * (1 - 1e-6)
	if p.Postselected {
		// Were the scaled channels within D, these states would be within 2·D over their scaled chance of success.
		gap *= max(o.mass[0]*(1-o.doubt[0]), o.mass[1]*(1-o.doubt[1]), 0) / 2
	}
	if !(gap > 0) {
		return 0, Outcome{}, s.meter.Err()
	}
	return gap, outcome, s.meter.Err()
}

// lazilyOn is [Pair.on], but lets the qubits of a product state join when they are needed.
func (p *Pair) lazilyOn(w distance.Witness) *Pair {
	front, byWire := p.With(miter.Miter{}).on(w).Sides[0].Gates, map[int32][]circuit.Gate{}
	var wires []int
	for _, g := range front {
		if len(g.Controls) > 0 {
			return p.on(w)
		}
		byWire[g.Target], wires = append(byWire[g.Target], g), append(wires, int(g.Target))
	}
	return p.startingWith(func(_ int, w int32) []circuit.Gate { return byWire[w] }, wires)
}

func (o *outputs) values(p *Pair, label string, index int) []byte {
	values := slices.Repeat([]byte{'-'}, len(p.Sides[0].kept))
	for _, place := range o.places {
		if p.Sides[0].wires[p.Sides[0].kept[place]].fate == keptQubit {
			values[place], index = '0'+byte(index&1), index>>1
		} else {
			values[place], label = label[0], label[1:]
		}
	}
	return values
}

// difference is Σ|a⟩⟨a| − Σ|b⟩⟨b|, as a small matrix over unit vectors that span them all.
type difference struct {
	*work.Meter
	vectors [2][][]complex128
	length  int
	basis   [][]complex128
	matrix  []complex128
	// lost bounds what the matrix lacks, in the trace norm. rounding bounds the error of a probability that is computed from the vectors.
	lost, rounding float64
}

func newDifference(a, b [][]complex128, meter *work.Meter) *difference {
	d := &difference{Meter: meter, vectors: [2][][]complex128{a, b}}
	all := slices.Concat(a, b)
	d.length = len(all[0])
	coordinates, mass := make([][]complex128, len(all)), 0.0
	for j, v := range all {
		norm, rest := math.Sqrt(linalg.NormSquared(v)), slices.Clone(v)
		coordinates[j] = make([]complex128, len(d.basis), len(d.basis)+1)
		for range 2 { // Gram and Schmidt, twice
			for i, q := range d.basis {
				if meter.Spend(8*len(v)) != nil {
					return &difference{Meter: meter, length: d.length}
				}
				c := linalg.Inner(q, rest)
				linalg.AddScaled(rest, -c, q)
				coordinates[j][i] += c
			}
		}
		// Whatever the coordinates are, v is their combination and rest, but for the rounding of each step.
		missing := float64(2*len(d.basis)+2) * distance.GateRounding * norm
		if left := math.Sqrt(linalg.NormSquared(rest)); left > 16*negligible*norm && len(d.basis) < d.length {
			coordinates[j], d.basis = append(coordinates[j], complex(linalg.Normalise(rest), 0)), append(d.basis, rest)
		} else {
			missing += left
		}
		d.lost, mass = d.lost+missing*(2*norm+missing), mass+norm*norm
	}
	k := len(d.basis)
	d.matrix = make([]complex128, k*k)
	for j, c := range coordinates {
		sign, total := complex(1, 0), 0.0
		if j >= len(a) {
			sign = -1
		}
		for row, x := range c {
			for column, y := range c {
				d.matrix[row*k+column] += sign * x * cmplx.Conj(y)
			}
			total += cmplx.Abs(x)
		}
		d.lost += float64(len(all)+4) * 4 * distance.Ulp * total * total
		meter.Spend(4 * len(c) * len(c)) //nolint:errcheck // the meter keeps it
	}
	d.rounding = float64(d.length+len(all)+8) * 16 * distance.Ulp * mass
	return d
}

// traceNorm is an upper bound: each entry stands for an operator of trace norm 1.
func (d *difference) traceNorm() float64 {
	norm := d.lost
	for _, x := range d.matrix {
		norm += cmplx.Abs(x)
	}
	return norm
}

// along returns sign·⟨φ|difference|φ⟩ for a unit vector φ at which that is large. It
// takes the value from the vectors themselves, so φ need not be found well.
func (d *difference) along(sign float64) float64 {
	k, size := len(d.basis), math.Sqrt(linalg.NormSquared(d.matrix))
	if k < 2 || size == 0 {
		return 0
	}
	u := make([]complex128, k)
	for i := range u {
		u[i] = cmplx.Rect(1, float64(i*i+i)*0.7)
	}
	for range 48 {
		next := linalg.Product(d.matrix, u, k)
		for i := range u {
			u[i] += complex(sign/size, 0) * next[i]
		}
		if linalg.Normalise(u) == 0 || d.Spend(4*k*k) != nil {
			return 0
		}
	}
	phi := make([]complex128, d.length)
	for i, q := range d.basis {
		linalg.AddScaled(phi, u[i], q)
	}
	if !(linalg.Normalise(phi) > 0.5) {
		return 0
	}
	value := 0.0
	for side, vectors := range d.vectors {
		for _, v := range vectors {
			value += float64(1-2*side) * sign * linalg.AbsSquared(linalg.Inner(phi, v))
		}
	}
	return value
}
