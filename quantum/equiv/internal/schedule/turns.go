package schedule

// Turn names the next step of one side that has controls and touches a wire.
type Turn struct{ Side, Wire int32 }

// Turns is a schedule that was planned elsewhere, for the steps with controls. Each
// one-qubit step goes as soon as it can. It stops at a turn whose step is not ready.
type Turns []Turn

// Run implements [Schedule].
func (turns Turns) Run(product Product) error {
	fronts := [2]*front{newFront(product.Steps(0)), newFront(product.Steps(1))}
	take := func(side, step int32) error {
		fronts[side].taken(step)
		return product.Take(Move{side, step})
	}
	singles := func(side int32, wires ...int32) error {
		f := fronts[side]
		for _, wire := range wires {
			for step := f.next(wire); step >= 0 && len(f.steps[step].Wires) == 1; step = f.next(wire) {
				if err := take(side, step); err != nil {
					return err
				}
			}
		}
		return nil
	}
	for side, f := range fronts {
		for wire := range int32(width(f.steps)) {
			if err := singles(int32(side), wire); err != nil {
				return err
			}
		}
	}
	for _, turn := range turns {
		f := fronts[turn.Side]
		step := f.next(turn.Wire)
		if step < 0 || !f.isReady(step) {
			return nil
		}
		if err := take(turn.Side, step); err != nil {
			return err
		}
		if err := singles(turn.Side, f.steps[step].Wires...); err != nil {
			return err
		}
	}
	return nil
}
