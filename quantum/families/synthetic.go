package families

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/semifield"
)

// The synthetic benchmarks take from 2^leastLevel to 2^mostLevel variables.
const leastLevel, mostLevel = 3, 22

func benchSynthetic(ctx context.Context, name string, level int, options Options) (*Report, error) {
	switch {
	case level < leastLevel || level > mostLevel:
		return nil, fmt.Errorf("%s takes log2 of the number of variables, from %d to %d", name, leastLevel, mostLevel)
	case options.Base != 0:
		return nil, fmt.Errorf("%s takes no base", name)
	}
	if options.Field == "" || options.Field == fields.Auto {
		options.Field = fields.Cyclotomic
	}
	// The answers are checked by equality, which needs exact numbers or a tolerance.
	willDo := func(s fields.System) bool { return s.Complex && (s.Exact || s.TunedBy == fields.Tolerance) }
	system, _ := fields.Lookup(options.Field)
	if !willDo(system) {
		return nil, fmt.Errorf("%s runs in auto, %s, not in %q", name, fields.Names(willDo), options.Field)
	}
	field, err := system.Open(fields.Settings{Tolerance: max(0, cmp.Or(options.Tolerance, fields.SimulatorTolerance))})
	if err != nil {
		return nil, err
	}
	return runSynthetic(ctx, field.(rationalField[fields.Value]), name, level, options)
}

type rationalField[W any] interface {
	semifield.Field[W]
	semifield.Rationals[W]
	semifield.Negator[W]
}

// matrices builds diagrams, and keeps the first error. Any operation on the
// result of a failed one fails too.
type matrices[W any] struct {
	ctx   context.Context
	m     *core.Manager[W]
	field rationalField[W]
	bits  int
	err   error
}

func (b *matrices[W]) keep(d core.Diagram[W], err error) core.Diagram[W] {
	b.err = cmp.Or(b.err, err)
	return d
}

func (b *matrices[W]) build(name string) core.Diagram[W] {
	m, n, keep := b.m, b.bits, b.keep
	times := func(p, q core.Diagram[W]) core.Diagram[W] { return keep(m.MatMul(b.ctx, p, q)) }
	plus := func(p, q core.Diagram[W]) core.Diagram[W] { return keep(m.Add(b.ctx, p, q)) }
	switch name {
	case "b1":
		return plus(keep(m.Identity(n)), keep(m.Not(n)))
	case "b2":
		return times(keep(m.CNOT(n, 0, n-1)), keep(m.CNOT(n, n/2-1, n/2)))
	case "b3":
		h := keep(m.Hadamard(n))
		return times(h, h)
	case "b4":
		identity := keep(m.Identity(n))
		return plus(times(keep(m.Hadamard(n)), identity), times(identity, keep(m.Not(n))))
	case "b5":
		h := keep(m.Hadamard(n))
		return plus(h, keep(m.Scale(h, b.field.Neg(b.field.One()))))
	default:
		return keep(m.Pop(2 * n))
	}
}

func runSynthetic[W any](ctx context.Context, field rationalField[W], name string, level int, options Options) (*Report, error) {
	var limits []core.Option
	if options.MaxMemory > 0 {
		limits = append(limits, core.WithMemoryLimit(options.MaxMemory))
	}
	start := time.Now()
	b := &matrices[W]{ctx: ctx, m: core.New(field, limits...), field: field, bits: 1 << (level - 1)}
	d := b.build(name)
	_, rounds := field.(semifield.Inexact)
	r := &Report{Time: time.Since(start), Field: options.Field, Exact: !rounds}
	if b.err != nil {
		return nil, b.err
	}
	tooLarge := semifield.Guard(func() { r.conclude(b.verify(name, d, options)) })
	size, err := b.m.Size(ctx, d)
	if err = cmp.Or(tooLarge, b.err, err); err != nil {
		return nil, err
	}
	r.Size = size
	if err := r.countWBDD(options, func() (int, error) { return b.m.WBDDNodes(ctx, d) }); err != nil {
		return nil, err
	}
	return r, nil
}

func (b *matrices[W]) verify(name string, d core.Diagram[W], options Options) (string, error) {
	switch name {
	case "b3":
		return "H×H is the identity", b.same(d, b.keep(b.m.Identity(b.bits)))
	case "b5":
		return "H−H is zero", b.same(d, b.keep(b.m.Constant(2*b.bits, b.field.Zero())))
	}
	// Most entries are zero, so the rows are those where one of the terms is not.
	const columns = 2
	random, probes := options.random(probeStream), 0
	assignment := make([]bool, 2*b.bits)
	for k := range columns {
		column := []byte(randomBits(random, b.bits))
		column[0], column[b.bits/2-1] = '0'+byte(k), '1'-byte(k)
		for _, row := range [][]byte{column, negated(column), bothCNOTs(column), []byte(randomBits(random, b.bits))} {
			for i := range row {
				assignment[2*i], assignment[2*i+1] = row[i] == '1', column[i] == '1'
			}
			got, err := b.m.Evaluate(d, assignment)
			if b.err = cmp.Or(b.err, err, context.Cause(b.ctx)); b.err != nil {
				return "", b.err
			}
			if want := b.entry(name, row, column); !b.field.Equal(got, want) {
				return "", fmt.Errorf("an entry is %.64s, not %.64s", b.field.Format(got), b.field.Format(want))
			}
			probes++
		}
	}
	return fmt.Sprintf("%d entries match the closed form", probes), nil
}

func (b *matrices[W]) same(got, want core.Diagram[W]) error {
	equal, err := got.Equal(want)
	if b.err = cmp.Or(b.err, err); !equal {
		return errors.New("the result is another diagram than expected")
	}
	return nil
}

// entry is the closed form of a benchmark's result.
func (b *matrices[W]) entry(name string, row, column []byte) W {
	f := b.field
	where := func(want []byte) W {
		if slices.Equal(row, want) {
			return f.One()
		}
		return f.Zero()
	}
	twoToThe := func(k int) W {
		w, _ := f.FromRat(new(big.Rat).SetInt(powerOfTwo(k / 2)))
		if w = f.Mul(w, w); k%2 == 1 {
			w = f.Add(w, w)
		}
		return w
	}
	ones, shared := 0, 0
	for i := range row {
		ones, shared = ones+int(row[i]&1+column[i]&1), shared+int(row[i]&column[i]&1)
	}
	switch name {
	case "b1":
		return f.Add(where(column), where(negated(column)))
	case "b2":
		return where(bothCNOTs(column))
	case "b4":
		h := f.Inv(twoToThe(b.bits / 2))
		if shared%2 == 1 {
			h = f.Neg(h)
		}
		return f.Add(h, where(negated(column)))
	default:
		return twoToThe(ones)
	}
}

func negated(bits []byte) []byte {
	result := slices.Clone(bits)
	for i := range result {
		result[i] ^= 1
	}
	return result
}

// bothCNOTs is what the two gates of b2 make of a basis state.
func bothCNOTs(bits []byte) []byte {
	result, n := slices.Clone(bits), len(bits)
	result[n/2] ^= result[n/2-1] & 1
	result[n-1] ^= result[0] & 1
	return result
}
