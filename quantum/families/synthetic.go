package families

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/internal/baseline"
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
	field, err := system.Open(fields.Settings{Tolerance: options.tolerance()})
	if err != nil {
		return nil, err
	}
	r := &Report{Field: options.Field, Exact: system.Exact}
	err = baseline.Guard(func() {
		stop := r.startClocks()
		b := &synthetic{field: field.(rationalField), bits: 1 << (level - 1)}
		b.matrices = newMatrices(ctx, b.field, b.bits, options)
		d := b.build(name)
		stop()
		r.conclude(b.verify(ctx, name, d, options))
		r.Size = b.size(d)
		r.countWBDD(options, func() (int, error) { return b.wbddNodes(d) })
	})
	if err = cmp.Or(err, context.Cause(ctx)); err != nil {
		return nil, err
	}
	return r, nil
}

type rationalField interface {
	semifield.Field[fields.Value]
	semifield.Rationals[fields.Value]
	semifield.Negator[fields.Value]
}

func integer(f rationalField, n int64) fields.Value {
	w, _ := f.FromRat(big.NewRat(n, 1))
	return w
}

// synthetic builds and checks matrices with that many index bits.
type synthetic struct {
	matrices
	field rationalField
	bits  int
}

func (b *synthetic) twoToThe(k int) fields.Value {
	f, w, two := b.field, b.field.One(), integer(b.field, 2)
	for bit := bits.Len(uint(k)) - 1; bit >= 0; bit-- {
		if w = f.Mul(w, w); k>>bit&1 == 1 {
			w = f.Mul(w, two)
		}
	}
	return w
}

func (b *synthetic) identity() matrix { return b.power([2][2]int64{{1, 0}, {0, 1}}) }
func (b *synthetic) not() matrix      { return b.power([2][2]int64{{0, 1}, {1, 0}}) }

func (b *synthetic) hadamard() matrix {
	return b.scale(b.power([2][2]int64{{1, 1}, {1, -1}}), b.field.Inv(b.twoToThe(b.bits/2)))
}

func (b *synthetic) build(name string) matrix {
	switch n := b.bits; name {
	case "b1":
		return b.plus(b.identity(), b.not())
	case "b2":
		return b.times(b.cnot(0, n-1), b.cnot(n/2-1, n/2))
	case "b3":
		h := b.hadamard()
		return b.times(h, h)
	case "b4":
		identity := b.identity()
		return b.plus(b.times(b.hadamard(), identity), b.times(identity, b.not()))
	case "b5":
		h := b.hadamard()
		return b.plus(h, b.scale(h, integer(b.field, -1)))
	default:
		return b.power([2][2]int64{{1, 2}, {2, 4}})
	}
}

func (b *synthetic) verify(ctx context.Context, name string, d matrix, options Options) (string, error) {
	switch name {
	case "b3":
		return "H×H is the identity", b.same(d, b.identity())
	case "b5":
		return "H−H is zero", b.same(d, b.power([2][2]int64{}))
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
			baseline.Stop(context.Cause(ctx))
			got := b.at(d, assignment)
			if want := b.entry(name, row, column); !b.field.Equal(got, want) {
				return "", fmt.Errorf("an entry is %.64s, not %.64s", b.field.Format(got), b.field.Format(want))
			}
			probes++
		}
	}
	return fmt.Sprintf("%d entries match the closed form", probes), nil
}

func (b *synthetic) same(got, want matrix) error {
	if !b.equal(got, want) {
		return errors.New("the result is another diagram than expected")
	}
	return nil
}

// entry is the closed form of a benchmark's result.
func (b *synthetic) entry(name string, row, column []byte) fields.Value {
	f := b.field
	where := func(want []byte) fields.Value {
		if slices.Equal(row, want) {
			return f.One()
		}
		return f.Zero()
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
		h := f.Inv(b.twoToThe(b.bits / 2))
		if shared%2 == 1 {
			h = f.Neg(h)
		}
		return f.Add(h, where(negated(column)))
	default:
		return b.twoToThe(ones)
	}
}

func negated(state []byte) []byte {
	result := slices.Clone(state)
	for i := range result {
		result[i] ^= 1
	}
	return result
}

// bothCNOTs is what the two gates of b2 make of a basis state.
func bothCNOTs(state []byte) []byte {
	result, n := slices.Clone(state), len(state)
	result[n/2] ^= result[n/2-1] & 1
	result[n-1] ^= result[0] & 1
	return result
}
