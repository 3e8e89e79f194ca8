package qasm

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// A condition reads its bits at one point of the circuit, and an `if` where it
// is written. The two agree unless a measurement changes those bits in between.

func (p *writer) noteMeasurement(i int) {
	if g := &p.c.Gates[i]; g.Kind == circuit.Measure && p.measured != nil {
		p.measured[g.Other] = i + 1
	}
}

// isStale reports whether a bit of a condition has been measured since the condition was read.
func (p *writer) isStale(c *circuit.Condition) bool {
	return slices.ContainsFunc(c.Bits, func(bit int32) bool { return p.measured[bit] > c.At })
}

// conditionsFitVersion2 reports whether each conditional gate can stand alone after `if(c==n)`.
func (p *writer) conditionsFitVersion2() bool {
	if len(p.c.Conditions) == 0 {
		return true
	}
	p.prefixes = make([]string, len(p.c.Conditions))
	defer clear(p.measured)
	for i := range p.c.Gates {
		if k := p.c.Gates[i].If; k != 0 {
			c := &p.c.Conditions[k-1]
			if p.prefixes[k-1] == "" {
				register, value := p.registerValue(c)
				if register == "" || c.Negated || c.Within != 0 {
					return false
				}
				p.prefixes[k-1] = "if(" + register + "==" + value + ") "
			}
			if p.isStale(c) {
				return false
			}
		}
		p.noteMeasurement(i)
	}
	return true
}

// registerValue returns the register and its value if a condition tests exactly one.
func (p *writer) registerValue(c *circuit.Condition) (register, value string) {
	if len(c.Bits) == 0 {
		return "", ""
	}
	k := p.registerOf(c.Bits[0])
	if len(c.Bits) != p.c.Registers[k].Bits {
		return "", ""
	}
	var n big.Int
	for i, bit := range slices.Backward(c.Bits) {
		if bit != p.starts[k]+int32(i) {
			return "", ""
		}
		if c.Values[i] {
			n.SetBit(&n, i, 1)
		}
	}
	return p.registers[k], n.String()
}

// enterCondition writes what puts the ith gate under its condition.
func (p *writer) enterCondition(i int) error {
	k := p.c.Gates[i].If
	if !p.version3 {
		if k != 0 {
			p.put(p.prefixes[k-1])
		}
		return nil
	}
	if len(p.open) > 0 && p.open[len(p.open)-1] == k {
		return nil
	}
	var chain []int32
	for ; k != 0; k = p.c.Conditions[k-1].Within {
		chain = append(chain, k)
	}
	slices.Reverse(chain)
	for depth, k := range chain {
		if depth < len(p.open) && p.open[depth] == k {
			continue
		}
		c := &p.c.Conditions[k-1]
		if depth < len(p.open) && areOpposite(c, &p.c.Conditions[p.open[depth]-1]) && !p.inElse[depth] {
			p.closeBlocks(depth + 1)
			p.put("} else {\n")
			p.open[depth], p.inElse[depth] = k, true
			continue
		}
		if p.isStale(c) {
			return fmt.Errorf("OpenQASM cannot express gate %d: its condition is read before a measurement that changes it", i)
		}
		p.closeBlocks(depth)
		p.put("if (", p.test(c), ") {\n")
		p.open, p.inElse = append(p.open, k), append(p.inElse, false)
	}
	p.closeBlocks(len(chain))
	return nil
}

func (p *writer) closeBlocks(depth int) {
	if len(p.open) > depth {
		p.put(strings.Repeat("}\n", len(p.open)-depth))
		p.open, p.inElse = p.open[:depth], p.inElse[:depth]
	}
}

func areOpposite(a, b *circuit.Condition) bool {
	if a.At != b.At || !slices.Equal(a.Bits, b.Bits) {
		return false
	}
	if len(a.Bits) == 1 {
		return (a.Values[0] != a.Negated) != (b.Values[0] != b.Negated)
	}
	return a.Negated != b.Negated && slices.Equal(a.Values, b.Values)
}

// test writes a condition in version 3.
func (p *writer) test(c *circuit.Condition) string {
	if register, value := p.registerValue(c); register != "" && c.Negated {
		return register + " != " + value
	} else if register != "" {
		return register + " == " + value
	}
	var text []byte
	for i, bit := range c.Bits {
		if i > 0 {
			text = append(text, " && "...)
		}
		if !c.Values[i] {
			text = append(text, '!')
		}
		text = p.appendBit(text, bit)
	}
	if text == nil {
		text = []byte("true")
	}
	if c.Negated {
		return "!(" + string(text) + ")"
	}
	return string(text)
}
