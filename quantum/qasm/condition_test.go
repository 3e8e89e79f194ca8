package qasm_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// runs lists the gates that act when the bits spell a number.
func runs(c *circuit.Circuit, n int) (kinds string) {
	for _, g := range c.Gates {
		holds := g.Kind != circuit.Measure
		for k := g.If; k != 0; k = c.Conditions[k-1].Within {
			condition, all := c.Conditions[k-1], true
			for i, bit := range condition.Bits {
				all = all && (n>>bit&1 == 1) == condition.Values[i]
			}
			holds = holds && all != condition.Negated
		}
		if holds {
			kinds += g.Kind.String()
		}
	}
	return kinds
}

func xOr(b bool, otherwise string) string {
	if b {
		return "x"
	}
	return otherwise
}

const measureFour = "OPENQASM 3; qubit[4] r; qubit q; bit[4] c; c = measure r;"

func TestBranchesOnMeasuredBits(t *testing.T) {
	for text, want := range map[string]func(c int) string{
		"if (~(c << 1) == 3) x q;":                                             func(c int) string { return xOr(c&7 == 6, "") },
		"if (popcount(c) >= 3) x q; else z q;":                                 func(c int) string { return xOr(bits.OnesCount(uint(c)) >= 3, "z") },
		"if (int[4](c) < -2) x q;":                                             func(c int) string { return xOr(c >= 8 && c < 14, "") },
		"if (c[0:1] == c[2:3]) x q; else z q;":                                 func(c int) string { return xOr(c&3 == c>>2, "z") },
		"if (int(c[0]) - c[1] + 1 > 1) x q;":                                   func(c int) string { return xOr(c&3 == 1, "") },
		"if ((c >> 1)[1]) { if (c != 4) x q; }":                                func(c int) string { return xOr(c&4 != 0 && c != 4, "") },
		"bool v = false; for bit b in c v ^= b; if (v) x q;":                   func(c int) string { return xOr(bits.OnesCount(uint(c))%2 == 1, "") },
		"int n = 1; if (c == 2) n = 5; else if (c[3]) n += 1; if (n > 1) x q;": func(c int) string { return xOr(c == 2 || c >= 8, "") },
		"bit s; if (c >= 5) s = 1; if (c > 9) s = 0; if (s == 1) x q;":         func(c int) string { return xOr(c >= 5 && c <= 9, "") },
		"def odd(bit[4] b) -> bool { return b[0]; } if (odd(c)) x q;":          func(c int) string { return xOr(c%2 == 1, "") },
		"int d; d = c & 7; switch (d) { case 0, 5 { x q; } case 3 { } case 6 { y q; h q; } default { z q; } }": func(c int) string {
			return [...]string{"x", "z", "z", "", "z", "x", "yh", "z"}[c&7]
		},
	} {
		c := parse(t, measureFour+text)
		back := parse(t, written(t, c))
		for n := range 16 {
			assert.Equal(t, want(n), runs(c, n), "%s at %d", text, n)
			assert.Equal(t, want(n), runs(back, n), "%s at %d", text, n)
		}
	}
}

// randomTest returns a Boolean expression in c, and its truth table.
func randomTest(random *rand.Rand, depth int) (text string, table uint16) {
	if depth == 0 {
		k, bound := random.IntN(4), random.IntN(18)
		form := random.IntN(4)
		for c := range 16 {
			if [...]bool{c>>k&1 == 1, c == bound, c < bound, c >= bound}[form] {
				table |= 1 << c
			}
		}
		return [...]string{fmt.Sprintf("c[%d]", k), fmt.Sprint("c == ", bound), fmt.Sprint("c < ", bound), fmt.Sprint(bound, " <= c")}[form], table
	}
	x, f := randomTest(random, depth-1)
	y, g := randomTest(random, random.IntN(depth))
	k := random.IntN(7)
	forms := [...]string{"(%s) && (%s)", "(%s) || !(%s)", "(%s) ^ (%s)", "(%s) == (%s)", "~(%s) & (%s)", "(%s) | (%s)", "(%s) > (%s)"}
	return fmt.Sprintf(forms[k], x, y), [...]uint16{f & g, f | ^g, f ^ g, ^f ^ g, ^f & g, f | g, f &^ g}[k]
}

func TestRandomConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		text, table := randomTest(random, random.IntN(5))
		c := parse(t, measureFour+"if ("+text+") x q; else z q;")
		for n := range 16 {
			assert.Equal(t, xOr(table>>n&1 == 1, "z"), runs(c, n), "%s at %d", text, n)
		}
	}
}
