package qasm_test

import (
	"fmt"
	"math"
	"math/bits"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

func u3(theta, phi, lambda float64) matrix {
	c, s := halves(theta)
	return matrix{{c, -cis(lambda) * s}, {cis(phi) * s, cis(phi+lambda) * c}}
}

// published returns the matrices of Qiskit's circuit library.
func published() map[string]matrix {
	const theta, phi, lambda, gamma, pi = 0.3, 1.1, -0.7, 0.2, math.Pi
	c, s := halves(theta)
	is, minus, plus := 1i*s, cis(-theta/2), cis(theta/2)
	x, y, z := matrix{{0, 1}, {1, 0}}, matrix{{0, -1i}, {1i, 0}}, diagonal(1, -1)
	h, sx, sxdg := kindMatrix(circuit.H, 0), kindMatrix(circuit.SX, 0), kindMatrix(circuit.SXdg, 0)
	rx, ry, rz, p := matrix{{c, -is}, {-is, c}}, matrix{{c, -s}, {s, c}}, diagonal(minus, plus), diagonal(1, cis(theta))
	u, swap := u3(theta, phi, lambda), matrix{{1, 0, 0, 0}, {0, 0, 1, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}}
	rzz := diagonal(minus, plus, plus, minus)
	rccx, rc3x := identity(8), identity(16)
	rccx[3][3], rccx[7][7], rccx[3][7], rccx[7][3], rccx[5][5] = 0, 0, -1i, 1i, -1
	rc3x[7][7], rc3x[15][15], rc3x[7][15], rc3x[15][7], rc3x[3][3], rc3x[11][11] = 0, 0, 1, -1, 1i, -1i
	return map[string]matrix{
		"id": identity(2), "u0(0.3)": identity(2), "x": x, "y": y, "z": z, "h": h, "sx": sx, "sxdg": sxdg,
		"s": diagonal(1, 1i), "sdg": diagonal(1, -1i), "t": diagonal(1, cis(pi/4)), "tdg": diagonal(1, cis(-pi/4)),
		"rx(0.3)": rx, "ry(0.3)": ry, "rz(0.3)": rz, "p(0.3)": p, "u1(0.3)": p, "phase(0.3)": p,
		"U(0.3,1.1,-0.7)": u, "u(0.3,1.1,-0.7)": u, "u3(0.3,1.1,-0.7)": u, "u2(1.1,-0.7)": u3(pi/2, phi, lambda),
		"u3(0,1.1,-0.7)": u3(0, phi, lambda), "u3(pi,1.1,-pi)": u3(pi, phi, -pi), "u2(0.2,3*pi)": u3(pi/2, gamma, pi),
		"u3(0.3,-pi/2,pi/2)": rx, "u3(2*pi,2*pi,0)": identity(2).times(-1),
		"r(0.3,1.1)": {{c, -is * cis(-phi)}, {-is * cis(phi), c}}, "gphase(0.3)": {{cis(theta)}},

		"CX": x.controlled(1), "cx": x.controlled(1), "cy": y.controlled(1), "cz": z.controlled(1), "ch": h.controlled(1),
		"csx": sx.controlled(1), "crx(0.3)": rx.controlled(1), "cry(0.3)": ry.controlled(1), "crz(0.3)": rz.controlled(1),
		"cp(0.3)": p.controlled(1), "cu1(0.3)": p.controlled(1), "cphase(0.3)": p.controlled(1),
		"cu3(0.3,1.1,-0.7)": u.controlled(1), "cu(0.3,1.1,-0.7)": u.controlled(1),
		"cu(0.3,1.1,-0.7,0.2)": u.times(cis(gamma)).controlled(1),
		"ccx":                  x.controlled(2), "ccz": z.controlled(2), "c3x": x.controlled(3), "cccx": x.controlled(3),
		"c4x": x.controlled(4), "c3sqrtx": sx.controlled(3), "mcx": x.controlled(3), "mcx_gray": x.controlled(2),
		"mcphase(0.3)": p.controlled(2), "rccx": rccx, "rc3x": rc3x,

		"swap": swap, "cswap": swap.controlled(1), "rzz(0.3)": rzz, "crzz(0.3)": rzz.controlled(1),
		"rxx(0.3)": {{c, 0, 0, -is}, {0, c, -is, 0}, {0, -is, c, 0}, {-is, 0, 0, c}},
		"ryy(0.3)": {{c, 0, 0, is}, {0, c, -is, 0}, {0, -is, c, 0}, {is, 0, 0, c}},
		"rzx(0.3)": {{c, 0, -is, 0}, {0, c, 0, is}, {-is, 0, c, 0}, {0, is, 0, c}},
		"dcx":      {{1, 0, 0, 0}, {0, 0, 0, 1}, {0, 1, 0, 0}, {0, 0, 1, 0}},
		"ecr":      matrix{{0, 1, 0, 1i}, {1, 0, -1i, 0}, {0, 1i, 0, 1}, {-1i, 0, 1, 0}}.times(1 / math.Sqrt2),
		"iswap":    {{1, 0, 0, 0}, {0, 0, 1i, 0}, {0, 1i, 0, 0}, {0, 0, 0, 1}},
		"iswapdg":  {{1, 0, 0, 0}, {0, 0, -1i, 0}, {0, -1i, 0, 0}, {0, 0, 0, 1}},

		"xx_plus_yy(0.3,1.1)":  {{1, 0, 0, 0}, {0, c, -is * cis(-phi), 0}, {0, -is * cis(phi), c, 0}, {0, 0, 0, 1}},
		"xx_minus_yy(0.3,1.1)": {{c, 0, 0, -is * cis(-phi)}, {0, 1, 0, 0}, {0, 0, 1, 0}, {-is * cis(phi), 0, 0, c}},
	}
}

// applied returns a program that applies each head to all the qubits of a matrix.
func applied(m matrix, heads ...string) string {
	qubits := make([]string, bits.Len(uint(len(m)))-1)
	for i := range qubits {
		qubits[i] = fmt.Sprintf("q[%d]", i)
	}
	text := fmt.Sprintf("OPENQASM 3; qubit[%d] q;", len(qubits))
	for _, head := range heads {
		text += head + " " + strings.Join(qubits, ",") + ";"
	}
	return text
}

func TestGatesHaveTheirPublishedMatrices(t *testing.T) {
	for head, want := range published() {
		requireSame(t, want, unitary(t, parse(t, applied(want, head))), head)
	}
}

func TestModifiersOnEveryGate(t *testing.T) {
	for head, m := range published() {
		of := func(m matrix, heads ...string) matrix { return unitary(t, parse(t, applied(m, heads...))) }
		requireSame(t, identity(len(m)), of(m, head, "inv @ "+head), "inv @ "+head)
		requireSame(t, identity(len(m)), of(m, head, "pow(-3) @ "+head, head, head), "pow(-3) @ "+head)
		requireSame(t, identity(len(m)), of(m, "pow(0) @ "+head), "pow(0) @ "+head)
		if head[0] == 'U' {
			m = m.times(cis(0.15))
		}
		c := m.controlled(2)
		requireSame(t, c, of(c, "ctrl(2) @ "+head), "ctrl(2) @ "+head)
		negative := applied(c, "x q[0]; x q[1]; negctrl(2) @ "+head) + "x q[0]; x q[1];"
		requireSame(t, c, unitary(t, parse(t, negative)), "negctrl(2) @ "+head)
		mixed := applied(c, "x q[1]; ctrl @ inv @ negctrl @ inv @ "+head) + "x q[1];"
		requireSame(t, c, unitary(t, parse(t, mixed)), "ctrl @ negctrl @ "+head)
	}
}

func TestProgramsThatAreEqual(t *testing.T) {
	const large = "gate big(t) a,b { for int i in [1:41] { U(t,i,1) a; cx a,b; gphase(t); } }"
	for a, b := range map[string]string{
		"pow(1/2) @ z q[0];":                                                  "s q[0];",
		"pow(-0.5) @ x q[0];":                                                 "sxdg q[0];",
		"pow(1.5) @ x q[0];":                                                  "sxdg q[0];",
		"pow(0.25) @ cx q[0],q[1];":                                           "h q[1]; cp(pi/4) q[0],q[1]; h q[1];",
		"pow(1/3) @ y q[0];":                                                  "ry(pi/3) q[0]; gphase(pi/6);",
		"pow(0.5) @ sxdg q[0];":                                               "rx(-pi/4) q[0]; gphase(-pi/8);",
		"pow(0.5) @ h q[0];":                                                  "ry(-pi/4) q[0]; s q[0]; ry(pi/4) q[0];",
		"pow(0.5) @ swap q[0],q[1];":                                          "cx q[0],q[1]; csx q[1],q[0]; cx q[0],q[1];",
		"pow(0.5) @ rzz(1) q[0],q[1];":                                        "rzz(0.5) q[0],q[1];",
		"pow(0.5) @ iswap q[0],q[1];":                                         "sqisw q[0],q[1];",
		"pow(0.25) @ iswapdg q[0],q[1];":                                      "xy(-pi/4) q[0],q[1];",
		"pow(0.5) @ r(1,2) q[0]; pow(-0.5) @ ms(1,2,3) q[0],q[1];":            "r(0.5,2) q[0]; ms(1,2,-1.5) q[0],q[1];",
		"pow(0.5) @ gpi(1) q[0];":                                             "gpi2(1) q[0]; gphase(pi/4);",
		"gate g(t) { gphase(t); } g(1); ctrl @ g(2) q[0];":                    "gphase(1); p(2) q[0];",
		"pow(2**40+1) @ t q[0];":                                              "t q[0];",
		"pow(7) @ sx q[0];":                                                   "sxdg q[0];",
		"gate g a { t a; } pow(2**40) @ g q[0];":                              "",
		"gate g a { U(pi,0,pi) a; } g q[0];":                                  "x q[0];",
		"gate g a { U(pi,0,pi) a; } ctrl @ g q[0],q[1];":                      "cx q[0],q[1]; s q[0];",
		"gate g a { U(pi,0,pi) a; gphase(-pi/2); } ctrl @ inv @ g q[0],q[1];": "cx q[0],q[1];",
		large + "negctrl @ pow(-2) @ big(0.3) q[2],q[0],q[1];": "x q[2]; for int k in [0:1] for int i in [41:-1:1] {" +
			"p(-0.45) q[2]; ccx q[2],q[0],q[1]; cu3(-0.3,-1,-i) q[2],q[0]; } x q[2];",
	} {
		const header = "OPENQASM 3; qubit[3] q;"
		requireSame(t, unitary(t, parse(t, header+b)), unitary(t, parse(t, header+a)), a)
	}
}

func TestLoweringsAreShort(t *testing.T) {
	for head, want := range map[string]string{
		"u2(0,pi)": "h q[0]", "u3(pi,0,pi)": "x q[0]", "u3(0,0,0.5)": "p(0.5) q[0]", "u3(1,0,0)": "ry(1) q[0]",
		"u3(0,pi,-pi)": "", "id": "",
	} {
		assert.Equal(t, want, listing(parse(t, applied(identity(2), head))), head)
	}
	assert.Len(t, parse(t, applied(identity(64), "mcx")).Gates, 1)
}
