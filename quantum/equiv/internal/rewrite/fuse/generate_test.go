package fuse_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// decimal rounds an angle to some significant digits.
func decimal(radians float64, digits int) circuit.Angle {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(radians, 'g', digits, 64))
	return circuit.Radians(r)
}

func anyAngle(r *rand.Rand) circuit.Angle { return decimal(6*r.Float64()-3, 12) }

// source is a random circuit of the gates that people write, on wires at most reach apart.
func source(r *rand.Rand, qubits, gates, reach int) []circuit.Gate {
	c := circuit.New(qubits)
	for len(c.Gates) < gates {
		span := min(qubits, reach+1)
		w, base := r.Perm(span), r.IntN(qubits-span+1)
		for i := range w {
			w[i] += base
		}
		switch kind := r.IntN(12); {
		case kind < 5 || span < 2:
			g := circuit.Gate{Kind: circuit.Kind(r.IntN(int(circuit.RZ) + 1)), Target: int32(w[0])}
			if g.Kind.HasAngle() {
				g.Angle = anyAngle(r)
			}
			c.Append(g)
		case kind < 7:
			c.CX(w[0], w[1])
		case kind < 8:
			c.CZ(w[0], w[1])
		case kind < 9:
			c.CPhase(anyAngle(r), w[0], w[1])
		case kind < 10:
			c.CX(w[0], w[1]).RZ(anyAngle(r), w[1]).CX(w[0], w[1])
		case kind < 11 || span < 3:
			c.Controlled(circuit.RY, anyAngle(r), w[:1], w[1])
		default:
			c.CCX(w[0], w[1], w[2])
		}
	}
	return c.Gates
}

// lower rewrites the gates of source with CX as the only gate on several wires.
func lower(list []circuit.Gate) []circuit.Gate {
	c := circuit.New(0)
	for _, g := range list {
		if len(g.Controls) == 0 || len(g.Controls) == 1 && g.Kind == circuit.X || len(g.Controls) > 2 {
			c.Append(g)
			continue
		}
		x, z, half := int(g.Controls[0].Qubit), int(g.Target), g.Angle.Scale(big.NewRat(1, 2))
		switch g.Kind {
		case circuit.Z:
			c.H(x).CX(z, x).H(x)
		case circuit.Phase:
			c.Phase(half, x).CX(x, z).Phase(half.Neg(), z).CX(x, z).Phase(half, z)
		case circuit.RY:
			c.RY(half, z).CX(x, z).RY(half.Neg(), z).CX(x, z)
		default:
			y := int(g.Controls[1].Qubit)
			c.H(z).CX(y, z).Tdg(z).CX(x, z).T(z).CX(y, z).Tdg(z).CX(x, z).T(y).T(z).H(z).CX(x, y).T(x).Tdg(y).CX(x, y)
		}
	}
	return c.Gates
}

// commute reports whether two gates are both diagonal, or both X, on each wire that they share.
func commute(g, h circuit.Gate) bool {
	role := func(g circuit.Gate, q int32) circuit.Kind {
		if q != g.Target || g.Kind == circuit.Phase || g.Kind == circuit.RZ {
			return circuit.Z
		}
		return g.Kind
	}
	return !slices.ContainsFunc(g.AppendQubits(nil), func(q int32) bool {
		return slices.Contains(h.AppendQubits(nil), q) && role(g, q) != role(h, q)
	})
}

// shuffle moves gates past neighbours with which they commute, and cancels CX pairs that meet.
func shuffle(r *rand.Rand, list []circuit.Gate, distance int) []circuit.Gate {
	var out []circuit.Gate
	for _, g := range list {
		at := len(out)
		partner := func() bool {
			return at > 0 && g.Kind == circuit.X && out[at-1].Kind == circuit.X && slices.Equal(g.AppendQubits(nil), out[at-1].AppendQubits(nil))
		}
		for steps := r.IntN(distance + 1); steps > 0 && at > 0 && !partner() && commute(g, out[at-1]); steps-- {
			at--
		}
		if partner() {
			out = slices.Delete(out, at-1, at)
		} else {
			out = slices.Insert(out, at, g)
		}
	}
	return out
}

// route fits CX gates to a line of wires with swaps, and swaps every qubit home at the end.
func route(list []circuit.Gate, qubits int) []circuit.Gate {
	c, holds := circuit.New(qubits), make([]int32, qubits)
	for wire := range holds {
		holds[wire] = int32(wire)
	}
	exchange := func(a, b int) {
		c.CX(a, b).CX(b, a).CX(a, b)
		holds[a], holds[b] = holds[b], holds[a]
	}
	for _, g := range list {
		target := slices.Index(holds, g.Target)
		if g.Target = int32(target); len(g.Controls) > 0 {
			control := slices.Index(holds, g.Controls[0].Qubit)
			for step := min(max(target-control, -1), 1); control+step != target; control += step {
				exchange(control, control+step)
			}
			g.Controls = []circuit.Control{{Qubit: int32(control)}}
		}
		c.Append(g)
	}
	for wire := range holds {
		for at := slices.Index(holds, int32(wire)); at > wire; at-- {
			exchange(at, at-1)
		}
	}
	return c.Gates
}

// resynthesise writes each run of one-qubit gates as RZ·SX·RZ·SX·RZ with rounded angles.
func resynthesise(list []circuit.Gate, qubits, digits int) []circuit.Gate {
	c, runs := circuit.New(qubits), make([][]circuit.Gate, qubits)
	flush := func(q int) {
		if len(runs[q]) == 0 {
			return
		}
		m := dense.Unitary(runs[q], 1)
		root := cmplx.Sqrt(m[0][0]*m[1][1] - m[0][1]*m[1][0])
		sum, difference := cmplx.Phase(m[1][1]/root), cmplx.Phase(m[1][0]/root)
		tilt := 2 * math.Atan2(cmplx.Abs(m[1][0]), cmplx.Abs(m[0][0]))
		turn := func(radians float64) { c.RZ(decimal(math.Remainder(radians, 2*math.Pi), digits), q) }
		if runs[q] = nil; tilt < 1e-12 {
			turn(2 * sum)
			return
		}
		turn(sum - difference)
		c.SX(q)
		turn(tilt + math.Pi)
		c.SX(q)
		turn(sum + difference + math.Pi)
	}
	for _, g := range list {
		if q := g.Target; len(g.Controls) == 0 {
			g.Target = 0
			runs[q] = append(runs[q], g)
			continue
		}
		for _, q := range g.AppendQubits(nil) {
			flush(int(q))
		}
		c.Append(g)
	}
	for q := range qubits {
		flush(q)
	}
	return c.Gates
}

// mutate changes one angle by delta, or drops or flips one gate if delta is 0.
func mutate(r *rand.Rand, list []circuit.Gate, delta float64) []circuit.Gate {
	list = slices.Clone(list)
	for _, i := range r.Perm(len(list)) {
		switch g := &list[i]; {
		case delta != 0 && g.Kind.HasAngle():
			g.Angle = g.Angle.Add(decimal(delta, 8))
			return list
		case delta != 0 || g.Kind.HasAngle():
		case len(g.Controls) == 1 && g.Kind == circuit.X && r.IntN(2) == 0:
			g.Target, g.Controls = g.Controls[0].Qubit, []circuit.Control{{Qubit: g.Target}}
			return list
		default:
			return slices.Delete(list, i, i+1)
		}
	}
	return list
}

func pair(qubits int, a, b []circuit.Gate) miter.Miter {
	return miter.Miter{Qubits: qubits, A: a, B: b, Ancilla: make([]bool, qubits)}
}

// blocks has XX·YY·ZZ rotations in six CX gates on one side and in three on the other.
func blocks(r *rand.Rand, qubits, gates int) miter.Miter {
	a, b, quarter := circuit.New(qubits), circuit.New(qubits), circuit.Pi(1, 2)
	for len(a.Gates) < gates {
		p := r.IntN(qubits - 2)
		q, x, y, z, between := p+1+r.IntN(2), anyAngle(r), anyAngle(r), anyAngle(r), source(r, qubits, 3, 2)
		a.CX(p, q).RX(x, p).CX(p, q).CX(p, q).RZ(z, q).CX(p, q)
		a.SX(p).SX(q).CX(p, q).RZ(y, q).CX(p, q).RX(quarter.Neg(), p).RX(quarter.Neg(), q).Append(between...)
		b.RZ(quarter.Neg(), q).CX(q, p).RZ(z.Add(quarter.Neg()), p).RY(quarter.Add(x.Neg()), q).CX(p, q)
		b.RY(y.Add(quarter.Neg()), q).CX(q, p).RZ(quarter, p).Append(between...)
	}
	return pair(qubits, a.Gates, resynthesise(lower(b.Gates), qubits, 8))
}

// family makes a circuit and a transpilation of it.
type family struct {
	name string
	make func(r *rand.Rand, qubits, gates int) miter.Miter
}

func families() []family {
	with := func(name string, reach int, rewrite func(*rand.Rand, []circuit.Gate, int) []circuit.Gate) family {
		return family{name, func(r *rand.Rand, qubits, gates int) miter.Miter {
			a := source(r, qubits, gates, reach)
			return pair(qubits, a, resynthesise(rewrite(r, a, qubits), qubits, 8))
		}}
	}
	return []family{
		with("lowered", 8, func(_ *rand.Rand, a []circuit.Gate, _ int) []circuit.Gate { return lower(a) }),
		with("commuted", 4, func(r *rand.Rand, a []circuit.Gate, _ int) []circuit.Gate {
			return shuffle(r, lower(shuffle(r, a, 20)), 20)
		}),
		with("routed", 4, func(r *rand.Rand, a []circuit.Gate, qubits int) []circuit.Gate {
			return shuffle(r, route(lower(a), qubits), 4)
		}),
		{"blocks", blocks},
	}
}
