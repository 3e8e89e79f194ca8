package core

import "slices"

// Scope lets a program chain operations, with one check of an error and one release
// for them all. Wrap each operation in [Scope.Hold]:
//
//	var s core.Scope[W]
//	defer s.Release()
//	x, y := s.Hold(m.Projection(2, 0)), s.Hold(m.Projection(2, 1))
//	return m.Complement(ctx, s.Hold(m.Xor(ctx, x, y)))
//
// The zero Scope is ready for use, with the diagrams of any managers.
type Scope[W any] struct {
	held   []Diagram[W]
	failed Diagram[W]
}

// Hold takes the results of an operation, and keeps the diagram until [Scope.Release].
// From the first error on it returns a stand-in, and every operation on that
// returns the same error. To keep a diagram for longer than its scope, Clone it.
func (s *Scope[W]) Hold(d Diagram[W], err error) Diagram[W] {
	if err != nil && s.Err() == nil {
		s.failed = Diagram[W]{manager: &Manager[W]{failure: err}}
	}
	if s.Err() != nil {
		d.Release()
		return s.failed
	}
	s.held = append(s.held, d)
	return d
}

// Err returns the first error that was passed to [Scope.Hold].
func (s *Scope[W]) Err() error {
	if s.failed.manager == nil {
		return nil
	}
	return s.failed.manager.failure
}

// Release releases the diagrams that s holds, except these, which it goes on
// holding. A loop calls it after each round, with what the next one needs.
func (s *Scope[W]) Release(except ...Diagram[W]) {
	s.held = slices.DeleteFunc(s.held, func(d Diagram[W]) bool {
		if slices.Contains(except, d) {
			return false
		}
		d.Release()
		return true
	})
}
