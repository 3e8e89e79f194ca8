// Package baseline is what the paper's two baselines have in common: weighted BDDs
// and plain CFLOBDDs offer the same operations, on the same numbers, under the same
// limits. They take some plain types from core, and none of its algorithms.
package baseline

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// Diagram is a function of a [Package]'s variables. It is canonical, so == compares
// functions. Its words are a node and a weight, or a grouping and a value tuple.
type Diagram struct{ Root, Label uint32 }

// Gate is a 2×2 matrix on one variable, where all its controls hold.
type Gate struct {
	Matrix   [2][2]Number
	Target   int
	Controls []core.Control
}

// Package makes diagrams over a fixed number of variables. A matrix has its row and
// column bits interleaved. An operation that meets a limit unwinds up to [Guard].
type Package interface {
	// Power is the Kronecker product of copies of a vector of 2 or 4 values.
	Power(block ...Number) Diagram
	Scale(d Diagram, factor Number) Diagram
	Add(a, b Diagram) Diagram
	MatMul(a, b Diagram) Diagram
	Apply(d Diagram, gate Gate) Diagram
	Evaluate(d Diagram, assignment []bool) Number
	// Sampler draws in proportion to |d|², whose sum is 2^log2Total.
	Sampler(d Diagram) (draw func(random *rand.Rand, assignment []bool), log2Total float64)
	// Size counts as the paper's tables do. StateSize does so for a quantum state.
	Size(d Diagram) int
	StateSize(d Diagram) int
	// Collect may free all that d does not use, numbers too. It returns d's new name.
	Collect(d Diagram) Diagram
}

// Limits stop the work of a package.
type Limits struct {
	Context context.Context
	// Memory bounds the bytes of the tables, unless it is 0.
	Memory int64
}

// maxBytes keeps every index within 32 bits.
const maxBytes = 1 << 34

// Check unwinds if the context has ended, or tables of that many bytes do not fit.
func (l Limits) Check(bytes int64) {
	if l.Context.Err() != nil {
		Stop(context.Cause(l.Context))
	}
	if bytes > l.most() {
		Stop(fmt.Errorf("%w of %d bytes", core.ErrMemory, l.most()))
	}
}

func (l Limits) most() int64 {
	if l.Memory == 0 {
		return maxBytes
	}
	return min(l.Memory, maxBytes)
}

// NextCollection returns the bytes at which to collect again, after a collection kept so many.
func (l Limits) NextCollection(kept int64) int64 {
	const least = 1 << 20 // the tables then stay in the processor's cache
	return kept + min(max(least, 3*kept), (l.most()-kept)/4)
}

type stopped struct{ err error }

// Stop unwinds up to [Guard], unless err is nil.
func Stop(err error) {
	if err != nil {
		panic(stopped{err})
	}
}

// Guard returns the error with which work unwinds, or a number system's limit.
func Guard(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stopped:
			err = cause.err
		case *semifield.LimitError:
			err = cause
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

// Log2Sum returns log2(2^a + 2^b).
func Log2Sum(a, b float64) float64 {
	if a, b = max(a, b), min(a, b); math.IsInf(b, -1) {
		return a
	}
	return a + math.Log2(1+math.Exp2(b-a))
}
