package equiv

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// teleported guesses that the qubits whose wires the second circuit has spent, and the
// first has not, have moved in order to the wires that only the second works on.
func (c *checker) teleported(l *miter.Layout) (miter.Placement, bool) {
	if !c.dynamic || c.LayoutOut != nil {
		return miter.Placement{}, false
	}
	first, second := channel.Uses(c.circuits[0]), channel.Uses(c.circuits[1])
	use := func(uses []channel.Use, wire int) channel.Use {
		if wire >= len(uses) {
			return channel.Idle
		}
		return uses[wire]
	}
	var lost, spare []int
	for k, wire := range l.Out[1] {
		if lacked := l.Out[0][k] >= len(first); lacked && use(second, wire) == channel.Worked {
			spare = append(spare, wire)
		} else if !lacked && use(first, l.Out[0][k]) != channel.Spent && use(second, wire) == channel.Spent {
			lost = append(lost, k)
		}
	}
	if len(lost) == 0 || len(lost) > len(spare) {
		return miter.Placement{}, false
	}
	out := slices.Clone(l.Out[1])
	for i, k := range lost {
		other := slices.Index(out, spare[i])
		out[k], out[other] = out[other], out[k]
	}
	return miter.Placement{Out: out[:max(c.listed(l), lost[len(lost)-1]+1)]}, true
}

// unmeasured is [channel.Unmeasured], where qubits are compared and no flag places them.
func (c *checker) unmeasured(l *miter.Layout) (side int, without *miter.Layout) {
	if !c.asChannels() || c.Partial || c.LayoutOut != nil {
		return 0, nil
	}
	return channel.Unmeasured(c.circuits, miter.Request{Flags: miter.Placement{In: c.LayoutIn}}, l)
}

// afterTeleporting tries that guess, as it is and then with less asked. First it takes
// the measurements that gave the layout as those of gadgets.
func (r *retrier) afterTeleporting(asked trial) (trial, bool) {
	if side, l := r.unmeasured(asked.layout); l != nil && side == 1 {
		listed, present := r.listed(l), asked.layout
		guess, ok := r.teleported(l)
		if guess.In = l.In[1][:listed]; !ok {
			guess.Out = l.Out[1][:listed]
		}
		// Measurements mostly do give the layout, so this is a weak reason.
		changes := r.layoutChanges(guess, miter.Placement{In: present.In[1][:listed]})
		if t := r.try(changes, brief(r.gates()), false); t.passed() {
			return t, true
		}
	}
	moved, ok := r.teleported(asked.layout)
	if !ok {
		return trial{}, false
	}
	t := r.tryLikely([]change{{layoutOut, listText(moved.Out), func(c *checker) { c.LayoutOut = moved.Out }}})
	if t.passed() || t.layout == nil {
		return t, t.passed()
	}
	return r.relax(t, nil)
}

// withoutWorkspace returns the flags that discard the qubits which only the second
// circuit has, and that postselect those of them which it works on. Both are nil if it works on none.
func (t trial) withoutWorkspace() (outputs, postselect [][]change) {
	a, b, l := t.circuits[0], t.circuits[1], t.layout
	if a.Physical || a.Qubits >= b.Qubits || t.Outputs != nil || t.Postselect != nil || t.isFaultOnData() {
		return nil, nil
	}
	if len(l.Stated.In) > 0 && !t.dynamic && len(t.changes) == 0 && t.LayoutIn == nil {
		return nil, nil // the file says where it was routed, so its other wires are the device's
	}
	var data, workspace []int
	uses, own := channel.Uses(b), channel.Uses(a)
	for k, wire := range l.Out[1] {
		if l.Out[0][k] < a.Qubits {
			data = append(data, k)
		} else if wire < b.Qubits && uses[wire] != channel.Idle {
			workspace = append(workspace, k)
		}
	}
	if workspace == nil {
		return nil, nil
	}
	// Of a circuit that ends by measuring, --partial asks no less.
	if data != nil && !t.Partial && slices.ContainsFunc(own, func(u channel.Use) bool { return u != channel.Spent }) {
		outputs = [][]change{{{"--outputs", listText(data), func(c *checker) { c.Outputs = data }}}}
	}
	return outputs, [][]change{{{"--postselect", listText(workspace), func(c *checker) { c.Postselect = workspace }}}}
}

// isFaultOnData reports whether the circuits differ in one place, on qubits that are no ancillas. No workspace explains that.
func (t trial) isFaultOnData() bool {
	ancilla := t.smallest.Miter.Ancilla
	return t.err == nil && !t.asChannels() && t.location != nil && t.location.Local &&
		!slices.ContainsFunc(t.location.Wires, func(wire int) bool { return ancilla[wire] })
}
