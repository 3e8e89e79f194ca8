package schedule

// Wirewise takes the shorter side in the order of its file. After each step it
// lets the other side catch up wire by wire, to the same fraction of each wire's
// cost. So it does not mind a compiler having reordered independent gates.
type Wirewise struct{}

// progress is how far one side has come on each wire.
type progress struct{ spent, total []float64 }

func newProgress(steps []Step, wires int) progress {
	p := progress{make([]float64, wires), make([]float64, wires)}
	for _, s := range steps {
		for _, wire := range s.Wires {
			p.total[wire] += s.perWire()
		}
	}
	return p
}

func (s Step) perWire() float64 { return s.Cost / float64(max(len(s.Wires), 2)) }

func (p progress) take(s Step) {
	for _, wire := range s.Wires {
		p.spent[wire] += s.perWire()
	}
}

// behind reports whether the middle of a step lies before the leader's place, on average over its wires.
func (p progress) behind(leader progress, s Step) bool {
	gap := 0.0
	for _, wire := range s.Wires {
		if leader.total[wire] > 0 {
			gap += leader.spent[wire]/leader.total[wire]*p.total[wire] - p.spent[wire] - s.perWire()/2
		}
	}
	// One-qubit steps cost next to nothing, so they go as soon as they are near.
	return gap >= 0 || len(s.Wires) == 1 && gap > -0.25
}

// Run implements [Schedule].
func (Wirewise) Run(product Product) error {
	lead := int32(0)
	if len(product.Steps(1)) < len(product.Steps(0)) {
		lead = 1
	}
	leading, following := product.Steps(lead), newFront(product.Steps(1-lead))
	wires := max(width(leading), width(following.steps))
	leader, follower := newProgress(leading, wires), newProgress(following.steps, wires)
	var pending []int32
	take := func(step int32) error {
		follower.take(following.steps[step])
		following.taken(step)
		pending = append(pending, following.steps[step].Wires...)
		return product.Take(Move{1 - lead, step})
	}
	for i, s := range leading {
		if err := product.Take(Move{lead, int32(i)}); err != nil {
			return err
		}
		leader.take(s)
		for pending = append(pending, s.Wires...); len(pending) > 0; {
			step := following.next(pending[len(pending)-1])
			pending = pending[:len(pending)-1]
			if step >= 0 && following.isReady(step) && follower.behind(leader, following.steps[step]) {
				if err := take(step); err != nil {
					return err
				}
			}
		}
	}
	for len(following.ready) > 0 {
		if err := take(following.ready[0]); err != nil {
			return err
		}
	}
	return nil
}

func width(steps []Step) (wires int) {
	for _, s := range steps {
		for _, wire := range s.Wires {
			wires = max(wires, int(wire)+1)
		}
	}
	return wires
}
