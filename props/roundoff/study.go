package roundoff

import (
	"context"
	"fmt"

	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// Circuit studies one circuit, up to its final measurements. Its angles must be
// rational multiples of π, since otherwise no exact field holds its amplitudes.
func Circuit(ctx context.Context, c *circuit.Circuit, options Options) (*Report, error) {
	gates, err := lower.UnitaryPart(c)
	switch {
	case err != nil:
		return nil, err
	case c.Qubits > MaxQubits:
		return nil, fmt.Errorf("%s has %d qubits, over roundoff's limit of %d", lower.Name(c), c.Qubits, MaxQubits)
	case len(gates) > MaxDepth:
		return nil, fmt.Errorf("%s has %d gates, over roundoff's limit of %d", lower.Name(c), len(gates), MaxDepth)
	}
	if options, err = options.complete(); err != nil {
		return nil, err
	}
	report, err := study(ctx, &Report{Programs: 1, Qubits: c.Qubits, Depth: len(gates)}, func() []circuit.Gate { return gates }, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", lower.Name(c), err)
	}
	return report, nil
}

// study fills in a report that has its dimensions, from the programs that next returns.
func study(ctx context.Context, report *Report, next func() []circuit.Gate, options Options) (*Report, error) {
	options, err := options.complete()
	if err != nil {
		return nil, err
	}
	// A program's steps count once, and twice more for their echoes and twins.
	perProgram := 3 * report.Depth
	for i := range report.Programs {
		t := trial{ctx: ctx, qubits: report.Qubits, gates: next(), progress: func(done int) {
			options.Progress(i*perProgram+done, report.Programs*perProgram)
		}}
		if tooLarge := semifield.Guard(func() { err = t.run(report, options) }); tooLarge != nil {
			err = tooLarge
		}
		if err != nil {
			return nil, err
		}
	}
	for _, r := range report.Fields {
		for step := range r.Sizes {
			r.Sizes[step] /= float64(report.Programs)
		}
	}
	return report, nil
}

// trial is one program, run in every system in step.
type trial struct {
	ctx      context.Context
	qubits   int
	gates    []circuit.Gate
	progress func(done int)
}

func (t *trial) run(report *Report, options Options) error {
	b, err := t.newMachines(options)
	if err != nil {
		return err
	}
	if report.Fields == nil {
		for _, r := range b.blank {
			r.Errors = make([]float64, len(t.gates)+1)
			report.Fields = append(report.Fields, r)
		}
	}
	for step := range len(t.gates) + 1 {
		if err := t.step(b, step, report); err != nil {
			return err
		}
		t.progress(step)
	}
	return t.census(b.all, report)
}

func (t *trial) step(b *machines, step int, report *Report) error {
	var want truth
	for i, m := range b.all {
		got, err := m.advance(step)
		if err == nil && i == 0 {
			want, err = b.reference.advance(step, got)
		}
		if err != nil {
			return err
		}
		o := observation{size: got.size, exactSize: want.size}
		if i > 0 {
			if o, err = want.compare(t.ctx, got); err != nil {
				return err
			}
		}
		report.Fields[i].record(step, o)
	}
	return nil
}

func (t *trial) census(machines []machine, report *Report) error {
	var exact []int
	for i, m := range machines {
		own, err := m.census(func(done int) { t.progress(len(t.gates) + (2*len(t.gates)*i+done)/len(machines)) })
		if err != nil {
			return err
		}
		if i == 0 {
			exact = own
		}
		split, merged := compareCensus(exact, own)
		report.Fields[i].Split += split
		report.Fields[i].Merged += merged
	}
	for i, first := range exact {
		if first == i {
			report.Distinct++
		} else {
			report.Repeats++
		}
	}
	return nil
}
