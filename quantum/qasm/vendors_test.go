package qasm_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// firstHigh takes a matrix as the vendors print it, with the first operand as the most significant bit.
func firstHigh(m matrix) matrix {
	order := [4]int{0, 2, 1, 3}
	turned := identity(4)
	for i := range m {
		for j := range m {
			turned[order[i]][order[j]] = m[i][j]
		}
	}
	return turned
}

// The matrices are those of Braket's to_matrix, pytket's get_unitary and BQSKit's get_unitary.
func TestVendorsGates(t *testing.T) {
	const theta, phi, lambda = 0.3, 1.1, -0.7
	known := published()
	c, s := halves(theta)
	is, e := 1i*s, cis(theta)
	msC, msS := halves(lambda)
	ms := func(angle float64) complex128 { return -1i * msS * cis(angle) }
	plusC, plusS := halves(theta + phi)
	minusC, minusS := halves(theta - phi)
	even, odd := cis(-lambda/2), cis(lambda/2)
	fsim := func(theta, phi float64) matrix {
		c, s := halves(2 * theta)
		return matrix{{1, 0, 0, 0}, {0, c, -1i * s, 0}, {0, -1i * s, c, 0}, {0, 0, 0, cis(-phi)}}
	}
	bC, bS := halves(math.Pi / 4)
	for header, gates := range map[string]map[string]matrix{
		"OPENQASM 3;": {
			"i": identity(2), "cnot": known["cx"], "ccnot": known["ccx"], "si": known["sdg"], "ti": known["tdg"],
			"v": known["sx"], "vi": known["sxdg"], "cv": known["csx"], "prx(0.3,1.1)": known["r(0.3,1.1)"],
			"xx(0.3)": known["rxx(0.3)"], "yy(0.3)": known["ryy(0.3)"], "zz(0.3)": known["rzz(0.3)"],
			"phaseshift(0.3)": diagonal(1, e), "cphaseshift(0.3)": diagonal(1, 1, 1, e), "cphaseshift00(0.3)": diagonal(e, 1, 1, 1),
			"cphaseshift01(0.3)": firstHigh(diagonal(1, e, 1, 1)), "cphaseshift10(0.3)": firstHigh(diagonal(1, 1, e, 1)),
			"pswap(0.3)": {{1, 0, 0, 0}, {0, 0, e, 0}, {0, e, 0, 0}, {0, 0, 0, 1}},
			"xy(0.3)":    {{1, 0, 0, 0}, {0, c, is, 0}, {0, is, c, 0}, {0, 0, 0, 1}},
			"gpi(0.3)":   {{0, 1 / e}, {e, 0}},
			"gpi2(0.3)":  matrix{{1, -1i / e}, {-1i * e, 1}}.times(1 / math.Sqrt2),
			"ms(0.3,1.1,-0.7)": firstHigh(matrix{
				{msC, 0, 0, ms(-theta - phi)}, {0, msC, ms(phi - theta), 0}, {0, ms(theta - phi), msC, 0}, {ms(theta + phi), 0, 0, msC},
			}),
		},
		`OPENQASM 2.0; include "hqslib1_dev.inc";`: {
			"U1q(0.3,1.1)": known["r(0.3,1.1)"], "Rz(0.3)": known["rz(0.3)"], "RZZ(0.3)": known["rzz(0.3)"],
			"ZZ()": diagonal(1, 1i, 1i, 1).times(cis(-math.Pi / 4)), "sleep(0.3)": identity(2), "order3": identity(8),
			"Rxxyyzz(0.3,1.1,-0.7)": {
				{even * minusC, 0, 0, -1i * even * minusS}, {0, odd * plusC, -1i * odd * plusS, 0},
				{0, -1i * odd * plusS, odd * plusC, 0}, {-1i * even * minusS, 0, 0, even * minusC},
			},
		},
		`OPENQASM 2.0; include "oqclib1.inc";`: {"ecr": known["ecr"], "sx": known["sx"]},
		`OPENQASM 2.0; include "qelib1.inc"; opaque ecr a,b; opaque rzx(t) a,b; opaque x a;`: {
			"ecr": known["ecr"], "rzx(0.3)": known["rzx(0.3)"], "x": known["x"], "c3sx": known["c3sqrtx"], "rcccx": known["rc3x"],
			"st": diagonal(1, cis(math.Pi/8)), "iccx": known["x"].times(1i).controlled(2),
			"pxz(0.3,1.1,0.7)": u3(0.3*math.Pi, 1.3*math.Pi, -0.2*math.Pi).times(cis(0.15 * math.Pi)),
			"fsim(0.3,1.1)":    fsim(theta, phi), "syc": fsim(math.Pi/2, math.Pi/6), "sqisw": fsim(-math.Pi/4, 0),
			"b": {{bC, 0, 0, 1i * bS}, {0, bS, 1i * bC, 0}, {0, 1i * bC, bS, 0}, {1i * bS, 0, 0, bC}},
		},
	} {
		for head, want := range gates {
			text := strings.Replace(applied(want, head), "OPENQASM 3;", header, 1)
			requireSame(t, want, unitary(t, parse(t, text)), head)
		}
	}
}

func TestDisputedNamesNeedTheirDialect(t *testing.T) {
	for text, want := range map[string]string{
		`include "qelib1.inc"; qreg q[2]; zz(0.25) q[0],q[1];`: "vendors differ",
		`include "stdgates.inc"; qubit q; gpi(0.25) q;`:        "vendors differ",
		"qreg q[2]; ZZ q[0],q[1];":                             "include hqslib1.inc",
		"qubit q; opaque gpi(t) a; gpi(0.25) q;":               "opaque",
		"qreg q[2]; opaque iswap(t) a,b; iswap(1) q[0],q[1];":  "opaque",
		"qreg q[1]; rz(theta) q;":                              "`theta` is not declared",
		"qreg q[1]; rz((Pi)*pi) q;":                            "written `pi`",
		"qubit q; rz((a)*pi) q;":                               "`a` is not declared",
		"qreg q[1]; gate g b { rz((a)*pi) b; }":                "`a` is not declared",
	} {
		_, err := qasm.Parse(t.Context(), "f", text, qasm.Options{})
		assert.ErrorContains(t, err, want, text)
	}
	assert.Contains(t, parse(t, "gpi(0.25) $0;").Warnings[0].Message, "turns")
	assert.Empty(t, parse(t, "#pragma braket verbatim\nbox{\ngpi(0.25) $0;\n}").Warnings)
}

func TestFreeSymbolsOfPytket(t *testing.T) {
	c := parse(t, "OPENQASM 2.0; qreg q[1]; rz((b)*pi) q; u3(0.5*pi,(a*b + 0.5)*pi,(a/pi)*pi) q; rz((b)*pi) q[0];")
	assert.Equal(t, "rz(pi*b) q[0]; p(a) q[0]; ry(pi/2) q[0]; p(pi/2 + pi*a*b) q[0]; rz(pi*b) q[0]", listing(c))
	assert.Equal(t, []string{"b", "a"}, c.Parameters)
}
