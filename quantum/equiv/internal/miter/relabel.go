package miter

import (
	"context"
	"math/big"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Side is a circuit whose swaps have become relabellings. Its gates act on
// tracks: track k starts as logical qubit k, and follows it through every swap.
type Side struct {
	Gates []circuit.Gate
	Phase circuit.Angle
	// Track gives the track that ends as each logical qubit.
	Track []int
	// foundSwaps says that some relabelling came from CX gates.
	foundSwaps bool
	// runs are the gates of each native swap that was replaced.
	runs [][]Origin
}

// swapRule says which CX patterns count as swaps.
type swapRule int

const (
	// twoCX takes cx a,b; cx b,a as one CX and a swap. Routers leave that pattern
	// where a swap met a CX, but it also occurs by chance.
	twoCX swapRule = iota
	threeCX
	noCX
)

type relabeller struct {
	*stacks
	nativeSwaps
	controls []circuit.Control // the block that Controls are carved from
	track    []int32           // by wire
	angles   sharedAngles
	// origin is that of the gate in hand.
	origin Origin
}

// relabel also cancels neighbouring gates that undo each other, and takes native
// swaps if asked. Its result is incomplete if the context has ended.
func relabel(ctx context.Context, which int, c *circuit.Circuit, l *Layout, rule swapRule, native bool) Side {
	in, out := l.In[which], l.Out[which]
	gates, controls := 0, 0
	for i := range c.Gates {
		g := &c.Gates[i]
		gates, controls = gates+1, controls+len(g.Controls)
		if g.Kind == circuit.Swap && len(g.Controls) > 0 {
			gates, controls = gates+2, controls+3
		}
	}
	r := relabeller{
		stacks: newStacks(len(in), make([]circuit.Gate, 0, gates)), controls: make([]circuit.Control, 0, controls),
		track: make([]int32, len(in)), angles: sharedAngles{},
	}
	for k, wire := range in {
		r.track[wire] = int32(k)
	}
	var side Side
	var phases phaseSum
	for i := range c.Gates {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
		r.origin = NewOrigin(which, i)
		switch g := &c.Gates[i]; {
		case !g.Kind.IsUnitary():
		case g.Kind == circuit.GlobalPhase:
			phases.add(g.Angle)
		case g.Kind == circuit.Swap:
			r.swap(g)
		case isCX(g) && r.completesSwap(g, rule):
			side.foundSwaps = true
		default:
			if r.add(g.Kind, g.Angle, g.Target, g.Controls); len(g.Controls) == 1 && native {
				r.takeNativeSwap([2]int32{g.Controls[0].Qubit, g.Target})
			}
		}
	}
	phases.add(circuit.Pi(r.eighths%8, 4))
	side.runs = r.replaced
	side.Gates, side.Phase, side.Track = r.appendRest(r.gates[:0]), phases.total(), make([]int, len(out))
	for k, wire := range out {
		side.Track[k] = int(r.track[wire])
	}
	return side
}

func isCX(g *circuit.Gate) bool {
	return g.Kind == circuit.X && len(g.Controls) == 1 && !g.Controls[0].Negative
}

// add takes wires, and stores tracks.
func (r *relabeller) add(kind circuit.Kind, angle circuit.Angle, target int32, controls []circuit.Control) {
	start := len(r.controls)
	for _, c := range controls {
		r.controls = append(r.controls, circuit.Control{Qubit: r.track[c.Qubit], Negative: c.Negative})
	}
	end := len(r.controls)
	g := circuit.Gate{Kind: kind, Angle: r.angles.of(angle), Target: r.track[target], Other: int32(r.origin), Controls: r.controls[start:end:end]}
	if i := r.last(g.Target); i >= 0 {
		if inverse := g.Inverse(); sameGate(&r.gates[i], &inverse) {
			r.pop(i)
			return
		}
	}
	if r.gates = append(r.gates, g); len(r.gates) > len(r.removed) {
		r.removed = append(r.removed, false) // what replaces a native swap was not counted
	}
	r.push(len(r.gates) - 1)
}

// sharedAngles makes equal multiples of π one Angle. Caches go by its identity, and a
// circuit built in code has a new one for each gate.
type sharedAngles map[[2]int64]circuit.Angle

func (s sharedAngles) of(angle circuit.Angle) circuit.Angle {
	if angle.IsZero() {
		return angle
	}
	overPi, ok := angle.OverPi()
	if !ok || !overPi.Num().IsInt64() || !overPi.Denom().IsInt64() {
		return angle
	}
	key := [2]int64{overPi.Num().Int64(), overPi.Denom().Int64()}
	if known, ok := s[key]; ok {
		return known
	}
	s[key] = angle
	return angle
}

func (r *relabeller) swap(g *circuit.Gate) {
	if len(g.Controls) == 0 {
		r.track[g.Target], r.track[g.Other] = r.track[g.Other], r.track[g.Target]
		return
	}
	for _, step := range unitary.SwapSteps(g) {
		r.add(step.Kind, step.Angle, step.Target, step.Controls)
	}
}

// lastCX returns the index of cx control,target if it is the last gate on both tracks, or -1.
func (r *relabeller) lastCX(control, target int32) int32 {
	if i := r.last(target); i >= 0 {
		if g := &r.gates[i]; isCX(g) && g.Target == target && g.Controls[0].Qubit == control {
			return i
		}
	}
	return -1
}

// completesSwap takes a CX in as a relabelling, if the gates before it allow that.
func (r *relabeller) completesSwap(g *circuit.Gate, rule swapRule) bool {
	c, t := g.Controls[0].Qubit, g.Target
	reversed := r.lastCX(r.track[t], r.track[c])
	if rule == noCX || reversed < 0 {
		return false
	}
	r.pop(reversed)
	if rule == threeCX && r.lastCX(r.track[c], r.track[t]) < 0 {
		r.removed[reversed] = false
		r.push(int(reversed))
		return false
	}
	// cx t,c; cx c,t is cx c,t; swap c,t. A third CX cancels that one.
	r.add(circuit.X, circuit.Angle{}, t, g.Controls)
	r.track[c], r.track[t] = r.track[t], r.track[c]
	return true
}

// phaseSum adds angles. Files repeat few of them, so it counts before it adds.
type phaseSum struct {
	angles []circuit.Angle
	counts map[circuit.Angle]int64
}

func (s *phaseSum) add(a circuit.Angle) {
	if s.counts == nil {
		s.counts = map[circuit.Angle]int64{}
	}
	if s.counts[a]++; s.counts[a] == 1 {
		s.angles = append(s.angles, a)
	}
}

func (s *phaseSum) total() circuit.Angle {
	// Adding in pairs keeps a sum over many parameters from being quadratic.
	var sum func(angles []circuit.Angle) circuit.Angle
	sum = func(angles []circuit.Angle) circuit.Angle {
		if len(angles) == 1 {
			return angles[0].Scale(big.NewRat(s.counts[angles[0]], 1))
		}
		return sum(angles[:len(angles)/2]).Add(sum(angles[len(angles)/2:]))
	}
	if len(s.angles) == 0 {
		return circuit.Angle{}
	}
	return sum(s.angles)
}
