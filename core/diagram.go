package core

import (
	"context"
	"fmt"
	"math/bits"
)

// Diagram is a handle on a WCFLOBDD: a function from assignments to weights.
// Each one that an operation returns keeps its memory until it is released.
// Copies of a handle are the same handle.
type Diagram[W any] struct {
	manager   *Manager[W]
	serial    uint64
	slot      uint32
	variables int
}

// root is what a handle refers to. Its serial number exposes a stale handle
// after the slot has been reused.
type root struct {
	proto
	serial uint64
}

// levelOf is the least level with room for the variables.
func levelOf(variables int) uint32 { return uint32(bits.Len(uint(variables - 1))) }

// Variables returns the number of variables, without padding.
func (d Diagram[W]) Variables() int { return d.variables }

// Level returns the level of the head-grouping, which has 2^level variables with padding.
func (d Diagram[W]) Level() int { return int(levelOf(max(d.variables, 1))) }

// Release lets the manager reclaim the diagram. Releasing it again does nothing.
func (d Diagram[W]) Release() {
	if m := d.manager; m.owns(d) == nil {
		m.roots[d.slot] = root{}
		m.freeRoots = append(m.freeRoots, d.slot)
	}
}

// Clone returns another handle on the same diagram, to be released by itself.
func (d Diagram[W]) Clone() (Diagram[W], error) {
	if err := d.manager.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	return d.manager.handle(d.manager.root(d), d.variables), nil
}

// Equal reports whether two diagrams are one, in constant time. In an exact
// number system that is so exactly when they are the same function.
func (d Diagram[W]) Equal(other Diagram[W]) (bool, error) {
	if err := d.manager.alike(d, other); err != nil {
		return false, err
	}
	return d.manager.root(d) == d.manager.root(other), nil
}

// Proportional reports whether two diagrams differ at most in their factor
// weights, in constant time. Zero is proportional only to itself.
func (d Diagram[W]) Proportional(other Diagram[W]) (bool, error) {
	if err := d.manager.alike(d, other); err != nil {
		return false, err
	}
	return d.manager.root(d).head == d.manager.root(other).head, nil
}

// Factor returns the factor weight: the first non-zero value of the function,
// or zero if there is none.
func (d Diagram[W]) Factor() (factor W, err error) {
	if err = d.manager.owns(d); err == nil {
		factor = d.manager.weights.values[d.manager.root(d).scale]
	}
	return factor, err
}

// Evaluate returns the value of d for an assignment to its variables.
func (m *Manager[W]) Evaluate(d Diagram[W], assignment []bool) (value W, err error) {
	if err := m.owns(d); err != nil {
		return value, err
	}
	if len(assignment) != d.variables {
		return value, fmt.Errorf("%w: %d values for %d variables", ErrShape, len(assignment), d.variables)
	}
	padded := make([]bool, 1<<d.Level())
	copy(padded, assignment)
	err = m.do(context.Background(), d.variables, func() {
		p := m.root(d)
		w := m.mul(p.scale, m.follow(p.head, padded).weight)
		value = m.weights.values[w]
	})
	return value, err
}

func (m *Manager[W]) root(d Diagram[W]) proto { return m.roots[d.slot].proto }

func (m *Manager[W]) handle(p proto, variables int) Diagram[W] {
	slot := uint32(len(m.roots))
	if free := len(m.freeRoots); free > 0 {
		slot, m.freeRoots = m.freeRoots[free-1], m.freeRoots[:free-1]
	} else {
		m.roots = append(m.roots, root{})
	}
	m.serial++
	m.roots[slot] = root{p, m.serial}
	return Diagram[W]{m, m.serial, slot, variables}
}

// build runs an operation that makes a diagram.
func (m *Manager[W]) build(ctx context.Context, variables int, work func() proto) (Diagram[W], error) {
	if err := checkVariables(variables); err != nil {
		return Diagram[W]{}, err
	}
	var result proto
	if err := m.do(ctx, variables, func() { result = work() }); err != nil {
		return Diagram[W]{}, err
	}
	return m.handle(result, variables), nil
}

func (m *Manager[W]) owns(diagrams ...Diagram[W]) error {
	for _, d := range diagrams {
		switch {
		case d.manager == nil:
			return ErrReleased
		case d.manager.failure != nil:
			return d.manager.failure
		case d.manager != m:
			return ErrManager
		case int(d.slot) >= len(m.roots) || m.roots[d.slot].serial != d.serial:
			return ErrReleased
		}
	}
	return nil
}

func (m *Manager[W]) alike(a, b Diagram[W]) error {
	if err := m.owns(a, b); err != nil {
		return err
	}
	if a.variables != b.variables {
		return fmt.Errorf("%w: %d variables and %d", ErrShape, a.variables, b.variables)
	}
	return nil
}

func (m *Manager[W]) ownsMatrix(d Diagram[W]) error {
	if err := m.owns(d); err != nil {
		return err
	}
	if d.variables%2 != 0 {
		return fmt.Errorf("%w: a matrix has an even number of variables, not %d", ErrShape, d.variables)
	}
	return nil
}
