package core_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// The Hadamard matrix on a million qubits is its own inverse, exactly.
func Example() {
	ctx := context.Background()
	m := core.New(must(cyclotomic.New(8)))
	h := must(m.Hadamard(1 << 20))
	square := must(m.MatMul(ctx, h, h))
	fmt.Println(must(square.Equal(must(m.Identity(1 << 20)))))
	fmt.Println(m.Field().Format(must(h.Factor())))
	// Output:
	// true
	// 1/2^524288
}

func ExampleManager_Apply() {
	ctx := context.Background()
	f := must(cyclotomic.New(8))
	m := core.New(f)
	half := must(f.Parse("1/√2"))
	state := must(m.Basis(ctx, make([]bool, 3)))
	for _, gate := range []core.Gate[cyclotomic.Value]{
		{Matrix: [2][2]cyclotomic.Value{{half, half}, {half, f.Neg(half)}}, Target: 0},
		{Matrix: [2][2]cyclotomic.Value{{f.Zero(), f.One()}, {f.One(), f.Zero()}}, Target: 2, Controls: []core.Control{{Variable: 0}}},
	} {
		next := must(m.Apply(ctx, state, gate))
		state.Release()
		state = next
	}
	err := m.Entries(ctx, state, func(assignment []bool, value cyclotomic.Value) bool {
		fmt.Println(assignment, f.Format(value))
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// [false false false] 1/√2
	// [true false true] 1/√2
}

// A scope chains operations. This counts the ways to put eight queens on a board.
func ExampleScope() {
	const n = 8
	ctx, m := context.Background(), core.New(boolean.New())
	var s core.Scope[boolean.Value]
	defer s.Release()
	board := s.Hold(m.Constant(n*n, true))
	for row := range n {
		placements := s.Hold(m.Constant(n*n, false))
		for column := range n {
			queen := []core.Control{{Variable: row*n + column}}
			for square := range n * n {
				down, across := square/n-row, square%n-column
				if square != row*n+column && (down == 0 || across == 0 || down == across || down == -across) {
					queen = append(queen, core.Control{Variable: square, Negative: true})
				}
			}
			placements = s.Hold(m.Or(ctx, placements, s.Hold(m.Minterm(ctx, n*n, queen))))
		}
		board = s.Hold(m.And(ctx, board, placements))
		s.Release(board)
	}
	// Had any operation failed, this one would return its error.
	fmt.Println(m.Count(ctx, board))
	// Output: 92 <nil>
}

// The states that a 16-bit shift register reaches, by the image of a set under a relation.
func ExampleManager_MultiplySumOver() {
	const n = 16
	ctx, m := context.Background(), core.New(boolean.New())
	var s core.Scope[boolean.Value]
	defer s.Release()
	now := func(bit int) core.Diagram[boolean.Value] { return s.Hold(m.Projection(2*n, 2*bit)) }
	step, reached := s.Hold(m.Constant(2*n, true)), s.Hold(m.Constant(2*n, true))
	var current, swap []int
	for bit := range n {
		// Each bit takes the one before it, and the first takes the opposite of the last.
		source := now((bit + n - 1) % n)
		if bit > 0 {
			source = s.Hold(m.Complement(ctx, source))
		}
		step = s.Hold(m.And(ctx, step, s.Hold(m.Xor(ctx, s.Hold(m.Projection(2*n, 2*bit+1)), source))))
		reached = s.Hold(m.And(ctx, reached, s.Hold(m.Complement(ctx, now(bit)))))
		current, swap = append(current, 2*bit), append(swap, 2*bit+1, 2*bit)
	}
	for done := false; !done; s.Release(step, reached) {
		image := s.Hold(m.Permute(ctx, s.Hold(m.MultiplySumOver(ctx, reached, step, current)), swap))
		before := reached
		reached = s.Hold(m.Or(ctx, reached, image))
		done = must(reached.Equal(before))
	}
	// The set does not depend on the variables of the next state.
	count := must(m.Count(ctx, reached))
	fmt.Println(count.Rsh(count, n))
	// Output: 32
}

func majority(ctx context.Context, m *core.Manager[boolean.Value]) (core.Diagram[boolean.Value], error) {
	var s core.Scope[boolean.Value]
	defer s.Release()
	x, y, z := s.Hold(m.Projection(3, 0)), s.Hold(m.Projection(3, 1)), s.Hold(m.Projection(3, 2))
	return m.IfThenElse(ctx, x, s.Hold(m.Or(ctx, y, z)), s.Hold(m.And(ctx, y, z)))
}

func ExampleManager_Save() {
	ctx, first, second := context.Background(), core.New(boolean.New()), core.New(boolean.New())
	var file bytes.Buffer
	if err := first.Save(ctx, &file, must(majority(ctx, first))); err != nil {
		log.Fatal(err)
	}
	fmt.Println(must(core.SavedSystem(bytes.NewReader(file.Bytes()))))
	fmt.Println(must(second.Count(ctx, must(second.Load(ctx, &file)))))
	// Output:
	// boolean
	// 4
}
