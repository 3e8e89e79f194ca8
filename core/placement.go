package core

import (
	"cmp"
	"fmt"
	"slices"
)

// placement is a hash-consed tree that says where a gate's variables lie within
// a grouping. It holds no absolute position, so equal sub-problems meet in the cache.
//
//	level 0:  [role] for a control, [role, four weights] for the target
//	above:    [roleTarget or 0, placement in A, placement in B]
type placement uint32

const nowhere placement = 0

const (
	roleTarget uint32 = 1 << iota
	roleControl
	roleNegative
	roleLast // no variable of the gate comes later
)

type variableRole struct {
	variable int
	role     uint32
}

func (e *engine) setRoles(variables, target int, controls []Control) error {
	e.roles = append(e.roles[:0], variableRole{target, roleTarget})
	for _, c := range controls {
		e.roles = append(e.roles, variableRole{c.Variable, roleControl | bit(c.Negative)*roleNegative})
	}
	slices.SortFunc(e.roles, func(a, b variableRole) int { return cmp.Compare(a.variable, b.variable) })
	for i, r := range e.roles {
		if err := checkVariable(r.variable, variables); err != nil {
			return err
		}
		if i > 0 && r.variable == e.roles[i-1].variable {
			return fmt.Errorf("%w: a gate names variable %d twice", ErrArgument, r.variable)
		}
	}
	e.roles[len(e.roles)-1].role |= roleLast
	return nil
}

func (e *engine) place(level uint32, roles []variableRole, matrix [2][2]weight) placement {
	if len(roles) == 0 {
		return nowhere
	}
	if level == 0 {
		key := [5]uint32{roles[0].role, uint32(matrix[0][0]), uint32(matrix[0][1]), uint32(matrix[1][0]), uint32(matrix[1][1])}
		if roles[0].role&roleTarget == 0 {
			return placement(e.intern(&e.scratch, key[:1]))
		}
		return placement(e.intern(&e.scratch, key[:]))
	}
	split := 0
	for split < len(roles) && roles[split].variable>>(level-1)&1 == 0 {
		split++
	}
	a, b := e.place(level-1, roles[:split], matrix), e.place(level-1, roles[split:], matrix)
	key := [3]uint32{(e.role(a) | e.role(b)) & roleTarget, uint32(a), uint32(b)}
	return placement(e.intern(&e.scratch, key[:]))
}

// placeSet places variables that all have one role, and stops the operation at one that is out of range or repeated.
func (e *engine) placeSet(variables int, set []int) placement {
	factors := make([]placedFactor, len(set))
	for i, variable := range set {
		factors[i].position = variable
	}
	e.roles = e.roles[:0]
	for _, f := range sortFactors(factors, variables) {
		e.roles = append(e.roles, variableRole{f.position, roleControl})
	}
	return e.place(levelOf(variables), e.roles, [2][2]weight{})
}

func (e *engine) role(where placement) uint32 { return e.scratch.words[where] }

func (e *engine) holdsTarget(where placement) bool { return e.role(where)&roleTarget != 0 }

func (e *engine) halves(where placement) (inA, inB placement) {
	return placement(e.scratch.words[where+1]), placement(e.scratch.words[where+2])
}

func (e *engine) entry(target placement, row, column uint32) weight {
	return weight(e.scratch.words[uint32(target)+1+2*row+column])
}
