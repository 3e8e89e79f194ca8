package families

import (
	"context"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/baseline"
	"github.com/wcflobdd/wcfl/internal/fields"
)

// matrix is a diagram of whichever kind made it.
type matrix struct {
	weighted core.Diagram[fields.Value]
	baseline baseline.Diagram
}

// matrices is what the synthetic benchmarks ask of a kind of diagram. An error
// unwinds up to [baseline.Guard].
type matrices interface {
	// power is the Kronecker product of copies of a 2×2 matrix of small integers.
	power(block [2][2]int64) matrix
	cnot(control, target int) matrix
	scale(a matrix, factor fields.Value) matrix
	plus(a, b matrix) matrix
	times(a, b matrix) matrix
	at(a matrix, assignment []bool) fields.Value
	equal(a, b matrix) bool
	size(a matrix) int
	wbddNodes(a matrix) (int, error)
}

func newMatrices(ctx context.Context, field rationalField, bits int, options Options) matrices {
	if options.isBaseline() {
		table := baseline.NewTable[fields.Value](field, options.limits(ctx))
		return &baselineMatrices{options.newBaseline(ctx, 2*bits, &table.Numbers), table, field}
	}
	var limits []core.Option
	if options.MaxMemory > 0 {
		limits = append(limits, core.WithMemoryLimit(options.MaxMemory))
	}
	return &coreMatrices{ctx, core.New[fields.Value](field, limits...), field, bits}
}

type coreMatrices struct {
	ctx   context.Context
	m     *core.Manager[fields.Value]
	field rationalField
	bits  int
}

func weighted(d core.Diagram[fields.Value], err error) matrix {
	baseline.Stop(err)
	return matrix{weighted: d}
}

func (c *coreMatrices) power(block [2][2]int64) matrix {
	var values [2][2]fields.Value
	for i := range 4 {
		values[i/2][i%2] = integer(c.field, block[i/2][i%2])
	}
	return weighted(c.m.KroneckerPower(c.bits, values))
}

func (c *coreMatrices) cnot(control, target int) matrix {
	return weighted(c.m.CNOT(c.bits, control, target))
}

func (c *coreMatrices) scale(a matrix, factor fields.Value) matrix {
	return weighted(c.m.Scale(a.weighted, factor))
}

func (c *coreMatrices) plus(a, b matrix) matrix {
	return weighted(c.m.Add(c.ctx, a.weighted, b.weighted))
}

func (c *coreMatrices) times(a, b matrix) matrix {
	return weighted(c.m.MatMul(c.ctx, a.weighted, b.weighted))
}

func (c *coreMatrices) at(a matrix, assignment []bool) fields.Value {
	return must(c.m.Evaluate(a.weighted, assignment))
}

func (c *coreMatrices) equal(a, b matrix) bool          { return must(a.weighted.Equal(b.weighted)) }
func (c *coreMatrices) size(a matrix) int               { return must(c.m.Size(c.ctx, a.weighted)) }
func (c *coreMatrices) wbddNodes(a matrix) (int, error) { return c.m.WBDDNodes(c.ctx, a.weighted) }

type baselineMatrices struct {
	baseline.Package
	table *baseline.Table[fields.Value]
	field rationalField
}

func (b *baselineMatrices) power(block [2][2]int64) matrix {
	var values [4]baseline.Number
	for i := range values {
		values[i] = b.table.Name(integer(b.field, block[i/2][i%2]))
	}
	return matrix{baseline: b.Power(values[:]...)}
}

func (b *baselineMatrices) cnot(control, target int) matrix {
	const o, l = baseline.Zero, baseline.One
	onRows := baseline.Gate{Matrix: [2][2]baseline.Number{{o, l}, {l, o}}, Target: 2 * target, Controls: []core.Control{{Variable: 2 * control}}}
	return matrix{baseline: b.Apply(b.Power(l, o, o, l), onRows)}
}

func (b *baselineMatrices) scale(a matrix, factor fields.Value) matrix {
	return matrix{baseline: b.Scale(a.baseline, b.table.Name(factor))}
}

func (b *baselineMatrices) plus(x, y matrix) matrix {
	return matrix{baseline: b.Add(x.baseline, y.baseline)}
}

func (b *baselineMatrices) times(x, y matrix) matrix {
	return matrix{baseline: b.MatMul(x.baseline, y.baseline)}
}

func (b *baselineMatrices) at(a matrix, assignment []bool) fields.Value {
	return b.table.Value(b.Evaluate(a.baseline, assignment))
}

func (b *baselineMatrices) equal(x, y matrix) bool      { return x.baseline == y.baseline }
func (b *baselineMatrices) size(a matrix) int           { return b.Size(a.baseline) }
func (*baselineMatrices) wbddNodes(matrix) (int, error) { return -1, nil }
