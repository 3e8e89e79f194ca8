package core

import "context"

// Transpose returns the transpose of a matrix.
func (m *Manager[W]) Transpose(ctx context.Context, d Diagram[W]) (Diagram[W], error) {
	if err := m.ownsMatrix(d); err != nil {
		return Diagram[W]{}, err
	}
	var mock Structure[W]
	if err := m.inspect(ctx, d, func(s Structure[W]) { mock = m.swapRowsAndColumns(s) }); err != nil {
		return Diagram[W]{}, err
	}
	return m.Reduce(ctx, mock)
}

// ConjugateTranspose returns the adjoint of a matrix.
func (m *Manager[W]) ConjugateTranspose(ctx context.Context, d Diagram[W]) (Diagram[W], error) {
	conjugate, err := m.Conjugate(ctx, d)
	if err != nil {
		return Diagram[W]{}, err
	}
	defer conjugate.Release()
	return m.Transpose(ctx, conjugate)
}

// swapRowsAndColumns transposes each level-1 grouping, which reads one row bit
// and one column bit. The groupings above only need their calls renumbered.
func (m *Manager[W]) swapRowsAndColumns(s Structure[W]) Structure[W] {
	mock := s
	mock.Groupings = []Grouping[W]{{Exits: 2, Left: m.field.One(), Right: m.field.One()}}
	moved := make([]int, len(s.Groupings))
	for i, g := range s.Groupings {
		switch g.Level {
		case 0:
			continue
		case 1:
			columns := make([]Connection, 2)
			for column := range columns {
				var weights [2]W
				returns := make([]int, 2)
				for row := range returns {
					first, middle := s.Groupings[g.A.Grouping].edge(row)
					second, exit := s.Groupings[g.B[middle].Grouping].edge(column)
					weights[row], returns[row] = m.field.Mul(first, second), g.B[middle].Returns[exit]
				}
				columns[column] = Connection{len(mock.Groupings), returns}
				mock.Groupings = append(mock.Groupings, Grouping[W]{Exits: 2, Left: weights[0], Right: weights[1]})
			}
			m.tick(8)
			g.A, g.B = Connection{0, []int{0, 1}}, columns
		default:
			g.A.Grouping = moved[g.A.Grouping]
			for middle := range g.B {
				g.B[middle].Grouping = moved[g.B[middle].Grouping]
			}
		}
		moved[i] = len(mock.Groupings)
		mock.Groupings = append(mock.Groupings, g)
	}
	return mock
}
