package sim

import (
	"context"
	"errors"
	"io"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/work"
)

// finalState is the diagram of a result, whatever its number system.
type finalState interface {
	matrixSize(ctx context.Context) (int, error)
	wbddNodes(ctx context.Context) (int, error)
	save(ctx context.Context, w io.Writer) error
}

var errNoState = errors.New("the result did not come from a run")

// MatrixSize returns the size of the state as the paper's code stores it: as the
// matrix |ψ⟩⟨0…0|, with two variables for each qubit.
func (r *Result) MatrixSize(ctx context.Context) (int, error) {
	if r.state == nil {
		return 0, errNoState
	}
	return r.state.matrixSize(ctx)
}

// WBDDNodes returns the decision nodes that a weighted BDD of the state has, in
// the same variable order. It keeps to the run's memory limit.
func (r *Result) WBDDNodes(ctx context.Context) (int, error) {
	if r.state == nil {
		return 0, errNoState
	}
	return r.state.wbddNodes(ctx)
}

// reopen lets the manager work after the run, free of its context and its budget.
// A state that ended in an array becomes a diagram again.
func (s *machine[W]) reopen(ctx context.Context) error {
	s.Progress = nil
	if m, ok := any(s.field).(*meteredField); ok {
		m.meter = work.Meter{Poll: ctx.Err}
	}
	if s.array == nil {
		return nil
	}
	s.ctx = ctx
	return catch(s.leaveArray)
}

func (s *machine[W]) wbddNodes(ctx context.Context) (int, error) {
	if err := s.reopen(ctx); err != nil {
		return 0, err
	}
	return s.m.WBDDNodes(ctx, s.diagram)
}

func (s *machine[W]) matrixSize(ctx context.Context) (int, error) {
	if err := s.reopen(ctx); err != nil {
		return 0, err
	}
	vector, err := s.m.Structure(ctx, s.diagram)
	if err != nil {
		return 0, err
	}
	matrix, err := s.m.Reduce(ctx, withColumns(vector, s.zero, s.one))
	if err != nil {
		return 0, err
	}
	defer matrix.Release()
	return s.m.Size(ctx, matrix)
}

// withColumns follows each variable with one that must be 0. Every grouping moves
// up a level, and each decision then calls the grouping that is |0⟩.
func withColumns[W any](vector core.Structure[W], zero, one W) core.Structure[W] {
	matrix := vector
	matrix.Variables *= 2
	matrix.Groupings = []core.Grouping[W]{{Exits: 1, Left: one, Right: zero}}
	moved := make([]int, len(vector.Groupings))
	for i, g := range vector.Groupings {
		above := core.Grouping[W]{Level: g.Level + 1, Exits: g.Exits}
		if g.Level == 0 {
			above.A.Grouping = len(matrix.Groupings)
			matrix.Groupings = append(matrix.Groupings, g)
			for exit := range g.Exits {
				above.A.Returns = append(above.A.Returns, exit)
				above.B = append(above.B, core.Connection{Returns: []int{exit}})
			}
		} else {
			above.A = core.Connection{Grouping: moved[g.A.Grouping], Returns: g.A.Returns}
			for _, b := range g.B {
				above.B = append(above.B, core.Connection{Grouping: moved[b.Grouping], Returns: b.Returns})
			}
		}
		moved[i] = len(matrix.Groupings)
		matrix.Groupings = append(matrix.Groupings, above)
	}
	return matrix
}
