package main

// netlist is a straight-line program of Boolean operations. Every package runs the
// same one, in the same order of variables, and counts the models of its outputs.
type netlist struct {
	Variables int    `json:"variables"`
	Gates     []gate `json:"gates"`
	Outputs   []int  `json:"outputs"`
}

// gate is var or not with the operand A, or one of and, or and xor. The operand of var
// is a variable, and any other is an earlier gate.
type gate struct {
	Op string `json:"op"`
	A  int    `json:"a"`
	B  int    `json:"b"`
	// Dead lists the gates that nothing reads after this one.
	Dead []int `json:"dead"`
}

// newNetlist starts with gate v as variable v, and gate variables+v as its negation.
func newNetlist(variables int) *netlist {
	n := &netlist{Variables: variables}
	for _, op := range []string{"var", "not"} {
		for v := range variables {
			n.add(op, v, v)
		}
	}
	return n
}

func (n *netlist) negated(variable int) int { return n.Variables + variable }

func (n *netlist) add(op string, a, b int) int {
	n.Gates = append(n.Gates, gate{Op: op, A: a, B: b, Dead: []int{}})
	return len(n.Gates) - 1
}

// chain joins the operands from left to right.
func (n *netlist) chain(op string, operands ...int) int {
	result := operands[0]
	for _, operand := range operands[1:] {
		result = n.add(op, result, operand)
	}
	return result
}

// tree joins the operands by halves.
func (n *netlist) tree(op string, operands []int) int {
	if len(operands) == 1 {
		return operands[0]
	}
	return n.add(op, n.tree(op, operands[:len(operands)/2]), n.tree(op, operands[len(operands)/2:]))
}

func (n *netlist) finish(outputs ...int) *netlist {
	n.Outputs = outputs
	needed := make([]bool, len(n.Gates))
	for _, output := range outputs {
		needed[output] = true
	}
	for i := len(n.Gates) - 1; i >= n.Variables; i-- {
		g := &n.Gates[i]
		for _, operand := range []int{g.A, g.B} {
			if !needed[operand] {
				needed[operand], g.Dead = true, append(g.Dead, operand)
			}
		}
	}
	return n
}
