package roundoff

import (
	"fmt"
	"math"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// machine runs a trial's program in one number system.
type machine interface {
	// advance returns the state after that many gates. It is called with 0, 1, 2 and so on.
	advance(step int) (state, error)
	// census ends the run. It lists all states, then all echoes, then all twins, and
	// gives for each the place of the first that this system holds to be the same.
	census(progress func(done int)) ([]int, error)
}

// state is a machine's state after some step.
type state struct {
	amplitude func(index int) point
	// size and shape are the diagram's, and zero for the array.
	size  int
	shape []int
}

// bench is the machines of one trial, the exact one first.
type bench struct {
	machines  []machine
	blank     []Result
	reference *reference
}

func (b *bench) add(m machine, r Result) {
	b.machines, b.blank = append(b.machines, m), append(b.blank, r)
}

func (t *trial) newBench(o Options) (*bench, error) {
	budget, err := t.budget(o)
	if err != nil {
		return nil, err
	}
	b := &bench{}
	if o.Exact == "complexrat" {
		b.add(exactDiagram(t, complexrat.New(), budget), Result{Field: o.Exact, Label: "complexrat (exact)", Exact: true})
	} else {
		exact, err := lower.Cyclotomic(t.gates)
		if err != nil {
			return nil, err
		}
		b.add(exactDiagram(t, exact, budget), Result{Field: o.Exact, Label: "cyclotomic (exact)", Exact: true})
	}
	if b.reference, err = newReference(t, o.finestBits()+guardBits); err != nil {
		return nil, err
	}
	if err := b.addInexact(t, o, budget); err != nil {
		return nil, err
	}
	b.add(newArray(t), Result{Field: "dense", Label: "dense float64 array", Precision: 53})
	return b, nil
}

func (b *bench) addInexact(t *trial, o Options, budget *core.Budget) error {
	if o.wants("float") {
		b.add(roundedDiagram(t, new(float.Field), floatPoint, budget), Result{Field: "float", Label: "float", Precision: 53})
	}
	if o.wants("float") && o.Tolerance != 0 {
		f, err := float.New(o.Tolerance)
		if err != nil {
			return err
		}
		label := fmt.Sprintf("float, tolerance %g", o.Tolerance)
		b.add(roundedDiagram(t, f, floatPoint, budget), Result{Field: "float", Label: label, Precision: 53, Tolerance: o.Tolerance})
	}
	if o.wants("bigfloat") {
		f, err := bigfloat.New(o.Bits)
		if err != nil {
			return err
		}
		label := fmt.Sprintf("bigfloat, %d bits", o.Bits)
		b.add(roundedDiagram(t, f, bigfloatPoint, budget), Result{Field: "bigfloat", Label: label, Precision: o.Bits})
	}
	if o.wants("decimal") {
		f, err := decimal.New(o.Digits)
		if err != nil {
			return err
		}
		label, lift := fmt.Sprintf("decimal, %d digits", o.Digits), decimalPoint(f, b.reference.field)
		b.add(roundedDiagram(t, f, lift, budget), Result{Field: "decimal", Label: label, Precision: o.Digits})
	}
	return nil
}

// budget returns the memory that the arrays leave to the diagrams.
func (t *trial) budget(o Options) (*core.Budget, error) {
	if o.MaxMemory == 0 {
		return core.NewBudget(math.MaxInt64), nil
	}
	// At most six arrays of wide numbers are alive at once.
	perAmplitude := 6 * (200 + int64(o.finestBits()+guardBits)/2)
	arrays := perAmplitude << t.qubits
	if arrays >= o.MaxMemory {
		return nil, fmt.Errorf("%w: the amplitudes of %d qubits need %d KiB", core.ErrMemory, t.qubits, arrays>>10)
	}
	return core.NewBudget(o.MaxMemory - arrays), nil
}
