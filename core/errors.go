package core

import (
	"errors"
	"fmt"
)

// Operations wrap these errors. They also return the cause of a cancelled
// context, and a number system's *semifield.LimitError. The manager and its
// diagrams stay usable after any of them.
var (
	// ErrReleased is the use of a released or zero Diagram, or of a closed Manager.
	ErrReleased = errors.New("the diagram was released")
	// ErrManager is the use of a diagram with a manager that did not make it.
	ErrManager = errors.New("the diagram belongs to another manager")
	// ErrShape says that the operands' numbers of variables do not fit together.
	ErrShape = errors.New("the diagrams do not fit together")
	// ErrArgument is a variable, a size or a structure that makes no sense.
	ErrArgument = errors.New("bad argument")
	// ErrUnsupported says that the number system lacks an optional interface.
	ErrUnsupported = errors.New("the number system does not support this")
	// ErrFormat says that a file is no saved diagram, or is damaged, or is over another number system.
	ErrFormat = errors.New("cannot load the diagram")
	// ErrMemory says that an operation needs more memory than it may have.
	ErrMemory = errors.New("reached the memory limit")
)

// MaxVariables is the limit on the variables of a diagram.
const MaxVariables = 1 << 30

func checkVariables(variables int) error {
	if variables < 1 || variables > MaxVariables {
		return fmt.Errorf("%w: %d variables; the least is 1 and the limit is %d", ErrArgument, variables, MaxVariables)
	}
	return nil
}

func checkVariable(variable, variables int) error {
	if variable < 0 || variable >= variables {
		return fmt.Errorf("%w: %d is not in 0 to %d", ErrArgument, variable, variables-1)
	}
	return nil
}

func unsupported(needed string) error {
	return fmt.Errorf("%w: it is no semifield.%s", ErrUnsupported, needed)
}
