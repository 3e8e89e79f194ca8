package qasm

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// isUsable reports whether a name can be declared in both versions without clashing.
func isUsable(name string) bool {
	_, isFunction := function(name)
	return name != "" && nameLength(name) == len(name) && !isDigit(name[0]) && !isFunction && !among(name,
		"OPENQASM include qreg creg qubit bit input output gate opaque const int uint bool float angle complex array "+
			"duration stretch let for in if else while switch case default break continue return end def defcal cal "+
			"defcalgrammar extern box barrier delay measure reset ctrl negctrl inv gphase pragma U "+
			"pi π tau τ euler ℇ true false")
}

// nameEverything names the registers, and returns the declarations of the parameters.
func (p *writer) nameEverything() (inputs []string, err error) {
	names, lengths, err := groupParameters(p.c)
	if err != nil {
		return nil, err
	}
	taken := map[string]bool{}
	for _, name := range names {
		if taken[name] = true; lengths[name] == 0 {
			inputs = append(inputs, "input float[64] "+name+";\n")
		} else {
			inputs = append(inputs, fmt.Sprintf("input array[float[64], %d] %s;\n", lengths[name], name))
		}
	}
	spare := 0
	claim := func(name, fallback string) string {
		for ; taken[name] || !isUsable(name); spare++ {
			name = fallback + strconv.Itoa(spare)
		}
		taken[name] = true
		return name
	}
	start := int32(0)
	for _, r := range p.c.Registers {
		p.registers, p.starts = append(p.registers, claim(r.Name, "c")), append(p.starts, start)
		start += int32(r.Bits)
	}
	p.qubits = claim("q", "q")
	return inputs, nil
}

// groupParameters returns the names to declare, in order, and the lengths of those that are arrays.
func groupParameters(c *circuit.Circuit) (names []string, lengths map[string]int, err error) {
	lengths = map[string]int{}
	for _, parameter := range allParameters(c) {
		name, index, isElement := strings.Cut(parameter, "[")
		length := 0
		if isElement {
			i, _ := strconv.Atoi(strings.TrimSuffix(index, "]"))
			if length = i + 1; i < 0 || i >= maxParameters || index != strconv.Itoa(i)+"]" {
				name = ""
			}
		}
		known, seen := lengths[name]
		if seen && (known > 0) != isElement || !seen && !isUsable(name) {
			return nil, nil, fmt.Errorf("OpenQASM cannot have a parameter named %q", parameter)
		}
		if lengths[name] = max(known, length); !seen {
			names = append(names, name)
		}
	}
	return names, lengths, nil
}

// allParameters returns those that the circuit lists, then any others that its gates use.
func allParameters(c *circuit.Circuit) (all []string) {
	seen := map[string]bool{}
	add := func(name string) {
		if !seen[name] {
			seen[name], all = true, append(all, name)
		}
	}
	for _, name := range c.Parameters {
		add(name)
	}
	for i := range c.Gates {
		for _, t := range c.Gates[i].Angle.Terms() {
			for _, name := range t.Unit.Parameters() {
				add(name)
			}
		}
	}
	return all
}
