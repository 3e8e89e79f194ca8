package canon

import (
	"fmt"
	"math/bits"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// MaxVariables is the limit on the height of a tree.
const MaxVariables = 20

// Tree is a complete decision tree, given by its 2^n leaves from left to right.
// The root decides variable 0, and a 0 goes left.
type Tree[W any] []W

// Variables returns the height of the tree.
func (t Tree[W]) Variables() int { return bits.TrailingZeros(uint(len(t))) }

func (t Tree[W]) validate() error {
	if len(t) < 2 || len(t) > 1<<MaxVariables || len(t) != 1<<t.Variables() {
		return fmt.Errorf("%w: %d leaves; a tree has 2, 4, 8, … up to 2^%d", core.ErrArgument, len(t), MaxVariables)
	}
	return nil
}

// node is a node of a weighted decision tree. A subtree whose leaves are all
// zero is nil. Its weights are (0, 0), as ConstantZero and invariant 6 need,
// where the paper's rule would give (0, 1).
type node[W any] struct {
	weights  [2]W
	children [2]*node[W]
	// padding marks the nodes below the tree's own leaves, which all those leaves share.
	padding bool
}

// weigh is the construction "Decision Tree to WDT". Every non-zero leaf of t
// becomes the subtree below.
func weigh[W any](f semifield.Field[W], t Tree[W], below *node[W]) (W, *node[W]) {
	if len(t) == 1 {
		if isZero(f, t[0]) {
			return f.Zero(), nil
		}
		return t[0], below
	}
	v1, left := weigh(f, t[:len(t)/2], below)
	v2, right := weigh(f, t[len(t)/2:], below)
	children := [2]*node[W]{left, right}
	switch {
	case left != nil:
		return v1, &node[W]{weights: [2]W{f.One(), f.Mul(f.Inv(v1), v2)}, children: children}
	case right != nil:
		return v2, &node[W]{weights: [2]W{f.Zero(), f.One()}, children: children}
	default:
		return f.Zero(), nil
	}
}

// padding is the weighted tree over that many variables that is one where all are 0.
func padding[W any](f semifield.Field[W], variables int) *node[W] {
	if variables == 0 {
		return &node[W]{}
	}
	return &node[W]{[2]W{f.One(), f.Zero()}, [2]*node[W]{padding(f, variables-1), nil}, true}
}

func isZero[W any](f semifield.Field[W], w W) bool { return f.Equal(w, f.Zero()) }

// levelFor is the least level whose groupings read at least that many variables.
func levelFor(variables int) int {
	level := 0
	for 1<<level < variables {
		level++
	}
	return level
}
