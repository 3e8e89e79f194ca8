package props

import (
	"context"

	"github.com/wcflobdd/wcfl/semifield"
)

// Limits and defaults of [Options].
const (
	DefaultCases     = 1000
	DefaultVariables = 8
	// MaxVariables bounds the dense oracle, whose matrix product then takes 2^24 multiplications.
	MaxVariables = 16
	MaxCases     = 1 << 30
)

// Options tune a run. The zero value is ready for use.
type Options struct {
	// Cases is how many cases to run, and First is the number of the first.
	Cases, First int
	// Variables is the most variables that a tree has.
	Variables int
	Seed      uint64
	// MemoryLimit bounds the bytes of each manager. 0 is no limit.
	MemoryLimit int64
	// Progress, if set, is called after each case.
	Progress func(done, total int)
}

// Check runs the whole kit on a number system.
//
// The kit draws its weights from what it can make of one and the optional
// interfaces, and from values. Give a few values wherever that is not enough:
// in max-plus, 1 + 1 is 1.
//
// Faults are in the report, and a panic counts as one. The error is for bad
// options, a cancelled context and limits on memory or the size of numbers; the
// report then covers the cases that were finished.
func Check[W any](ctx context.Context, field semifield.Field[W], options Options, values ...W) (Report, error) {
	return run(ctx, field, options, values, (*kit[W]).everything)
}

// Operations is the part of [Check] that tests the laws and the operations.
func Operations[W any](ctx context.Context, field semifield.Field[W], options Options, values ...W) (Report, error) {
	return run(ctx, field, options, values, (*kit[W]).operationSuites)
}

// Canonicity is the part of [Check] that folds trees. It makes no allowance for
// rounding: two diagrams for one function are a failure in any number system.
func Canonicity[W any](ctx context.Context, field semifield.Field[W], options Options, values ...W) (Report, error) {
	return run(ctx, field, options, values, func(k *kit[W]) []suite[W] { return []suite[W]{k.canonicity(true)} })
}

// FuzzOperations reads any bytes as a program of operations and checks it as
// [Operations] does. A fault is returned as a [*Failure].
func FuzzOperations[W any](ctx context.Context, field semifield.Field[W], data []byte, values ...W) error {
	return fuzz(ctx, field, data, values, (*kit[W]).programs)
}

// FuzzCanonicity reads any bytes as a decision tree and checks it as
// [Canonicity] does. A fault is returned as a [*Failure].
func FuzzCanonicity[W any](ctx context.Context, field semifield.Field[W], data []byte, values ...W) error {
	return fuzz(ctx, field, data, values, func(k *kit[W]) suite[W] { return k.canonicity(true) })
}

func (k *kit[W]) operationSuites() []suite[W] {
	return []suite[W]{k.laws(), k.overflow(), k.programs(), k.scattered(), k.large(), k.wide(), k.frequencies()}
}

func (k *kit[W]) everything() []suite[W] {
	return []suite[W]{k.laws(), k.overflow(), k.canonicity(false), k.programs(), k.scattered(), k.large(), k.wide(), k.frequencies()}
}
