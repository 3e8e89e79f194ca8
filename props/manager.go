package props

import (
	"context"
	"io"
	"math/big"

	"github.com/wcflobdd/wcfl/core"
)

// manager is the operations under test. It is an interface so that the
// package's own tests can break one and see the kit catch it.
type manager[W any] interface {
	Constant(variables int, value W) (core.Diagram[W], error)
	Projection(variables, variable int) (core.Diagram[W], error)
	Minterm(ctx context.Context, variables int, literals []core.Control) (core.Diagram[W], error)
	Basis(ctx context.Context, assignment []bool) (core.Diagram[W], error)
	Pop(variables int) (core.Diagram[W], error)
	FromValues(ctx context.Context, values []W) (core.Diagram[W], error)
	Reduce(ctx context.Context, mock core.Structure[W]) (core.Diagram[W], error)

	Scale(d core.Diagram[W], factor W) (core.Diagram[W], error)
	Add(ctx context.Context, a, b core.Diagram[W]) (core.Diagram[W], error)
	Subtract(ctx context.Context, a, b core.Diagram[W]) (core.Diagram[W], error)
	Multiply(ctx context.Context, a, b core.Diagram[W]) (core.Diagram[W], error)
	Kronecker(ctx context.Context, a, b core.Diagram[W]) (core.Diagram[W], error)
	Apply(ctx context.Context, d core.Diagram[W], gate core.Gate[W]) (core.Diagram[W], error)
	Restrict(ctx context.Context, d core.Diagram[W], variable int, value bool) (core.Diagram[W], error)
	SumOver(ctx context.Context, d core.Diagram[W], variables []int) (core.Diagram[W], error)
	MultiplySumOver(ctx context.Context, a, b core.Diagram[W], variables []int) (core.Diagram[W], error)
	Permute(ctx context.Context, d core.Diagram[W], to []int) (core.Diagram[W], error)
	Conjugate(ctx context.Context, d core.Diagram[W]) (core.Diagram[W], error)

	Complement(ctx context.Context, d core.Diagram[W]) (core.Diagram[W], error)
	And(ctx context.Context, a, b core.Diagram[W]) (core.Diagram[W], error)
	Or(ctx context.Context, a, b core.Diagram[W]) (core.Diagram[W], error)
	Xor(ctx context.Context, a, b core.Diagram[W]) (core.Diagram[W], error)
	IfThenElse(ctx context.Context, condition, then, otherwise core.Diagram[W]) (core.Diagram[W], error)
	Substitute(ctx context.Context, d core.Diagram[W], variable int, by core.Diagram[W]) (core.Diagram[W], error)
	Exists(ctx context.Context, d core.Diagram[W], variables []int) (core.Diagram[W], error)
	ForAll(ctx context.Context, d core.Diagram[W], variables []int) (core.Diagram[W], error)
	Count(ctx context.Context, d core.Diagram[W]) (*big.Int, error)

	Layer(ctx context.Context, bits int, factors []core.Factor[W]) (core.Diagram[W], error)
	KroneckerPower(bits int, matrix [2][2]W) (core.Diagram[W], error)
	Identity(bits int) (core.Diagram[W], error)
	Not(bits int) (core.Diagram[W], error)
	Hadamard(bits int) (core.Diagram[W], error)
	CNOT(bits, control, target int) (core.Diagram[W], error)
	MatMul(ctx context.Context, a, b core.Diagram[W]) (core.Diagram[W], error)
	MatVec(ctx context.Context, matrix, vector core.Diagram[W]) (core.Diagram[W], error)
	Transpose(ctx context.Context, d core.Diagram[W]) (core.Diagram[W], error)
	ConjugateTranspose(ctx context.Context, d core.Diagram[W]) (core.Diagram[W], error)

	Evaluate(d core.Diagram[W], assignment []bool) (W, error)
	Trace(ctx context.Context, d core.Diagram[W]) (W, error)
	InnerProduct(ctx context.Context, a, b core.Diagram[W]) (W, error)
	Sum(ctx context.Context, d core.Diagram[W]) (W, error)
	SquaredNorm(ctx context.Context, d core.Diagram[W]) (W, error)
	PathWeights(ctx context.Context, d core.Diagram[W]) ([][]W, error)
	Sampler(ctx context.Context, d core.Diagram[W], by core.Distribution) (*core.Sampler, error)
	MaxEntry(ctx context.Context, d core.Diagram[W]) ([]bool, W, error)
	Entries(ctx context.Context, d core.Diagram[W], visit func([]bool, W) bool) error
	Save(ctx context.Context, w io.Writer, d core.Diagram[W]) error
	Load(ctx context.Context, r io.Reader) (core.Diagram[W], error)
	Structure(ctx context.Context, d core.Diagram[W]) (core.Structure[W], error)
	Size(ctx context.Context, d core.Diagram[W]) (int, error)
	Footprint(d core.Diagram[W]) (int, error)
	WBDDNodes(ctx context.Context, d core.Diagram[W]) (int, error)
}
