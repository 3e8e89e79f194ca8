package roundoff

import (
	"fmt"
	"math"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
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

// machines are those of one trial, the exact one first.
type machines struct {
	all       []machine
	blank     []Result
	reference *reference
}

func (b *machines) add(m machine, r Result) {
	b.all, b.blank = append(b.all, m), append(b.blank, r)
}

func (t *trial) newMachines(o Options) (*machines, error) {
	budget, err := t.budget(o)
	if err != nil {
		return nil, err
	}
	var settings fields.Settings
	if o.Exact == fields.Cyclotomic {
		least, err := lower.Cyclotomic(t.gates)
		if err != nil {
			return nil, err
		}
		settings.Order = least.Order()
	}
	exact, err := open(o.Exact, settings)
	if err != nil {
		return nil, err
	}
	b := &machines{}
	b.add(exactDiagram(t, exact, budget), Result{Field: o.Exact, Label: o.Exact + " (exact)", Exact: true})
	if b.reference, err = newReference(t, o.finestBits()+guardBits); err != nil {
		return nil, err
	}
	if err := b.addInexact(t, o, budget); err != nil {
		return nil, err
	}
	b.add(newArray(t), Result{Field: "dense", Label: "dense float64 array", Precision: 53})
	return b, nil
}

func open(name string, settings fields.Settings) (numbers[fields.Value], error) {
	system, _ := fields.Lookup(name)
	field, err := system.Open(settings)
	if err != nil {
		return nil, err
	}
	return field.(numbers[fields.Value]), nil
}

func (b *machines) addInexact(t *trial, o Options, budget *core.Budget) error {
	runs := []Result{{Field: fields.Float, Label: "float", Precision: 53}}
	if o.Tolerance != 0 {
		runs = append(runs, Result{Field: fields.Float, Label: fmt.Sprintf("float, tolerance %g", o.Tolerance), Precision: 53, Tolerance: o.Tolerance})
	}
	runs = append(runs,
		Result{Field: fields.BigFloat, Label: fmt.Sprintf("bigfloat, %d bits", o.Bits), Precision: o.Bits},
		Result{Field: fields.Decimal, Label: fmt.Sprintf("decimal, %d digits", o.Digits), Precision: o.Digits})
	for _, run := range runs {
		if !o.wants(run.Field) {
			continue
		}
		f, err := open(run.Field, fields.Settings{Precision: run.Precision, Tolerance: run.Tolerance})
		if err != nil {
			return err
		}
		lift := decimalPoint(f, b.reference.field)
		switch run.Field {
		case fields.Float:
			lift = func(v fields.Value) point { return floatPoint(fields.Unbox[float.Value](v)) }
		case fields.BigFloat:
			lift = func(v fields.Value) point { return bigfloatPoint(fields.Unbox[bigfloat.Value](v)) }
		}
		b.add(roundedDiagram(t, f, lift, budget), run)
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
