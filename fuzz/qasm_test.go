package fuzz

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// readCircuit checks that the bytes give a valid circuit or a fault with its place.
// It returns nil if there is no circuit, or if it is too large to be worth the time.
func readCircuit(t *testing.T, data []byte) *circuit.Circuit {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	name := t.Name() + "/no such folder/circuit" // so that no file can be included
	c, err := quantum.Read(ctx, name, bytes.NewReader(data), quantum.Options{MaxMemory: 4 << 20})
	if errors.Is(err, quantum.ErrMemory) || errors.Is(err, context.DeadlineExceeded) {
		return nil
	}
	if err != nil {
		var fault *circuit.Error
		require.ErrorAs(t, err, &fault)
		require.Positive(t, fault.Line)
		require.Positive(t, fault.Column)
		return nil
	}
	require.NoError(t, c.Validate())
	require.Len(t, c.Lines, len(c.Gates))
	return c
}

// checkCircuitFile also checks that writing a circuit and reading it again keeps its gates.
func checkCircuitFile(t *testing.T, data []byte) {
	c := readCircuit(t, data)
	if c == nil || len(c.Gates) > 1000 {
		return
	}
	var text bytes.Buffer
	if err := qasm.Write(&text, c); err != nil {
		require.True(t, len(c.Parameters) > 0 || strings.Contains(err.Error(), "read before a measurement"),
			"only a parameter's name, or a condition whose bits are overwritten, can stop the writer: %v", err)
		return
	}
	back, err := qasm.Parse(t.Context(), "written", text.String(), qasm.Options{LiteralAngles: true})
	if err != nil {
		require.ErrorContains(t, err, "limit", text.String())
		return
	}
	require.Equal(t, c.Qubits, back.Qubits)
	require.Equal(t, c.Ancillas, back.Ancillas)
	require.Len(t, back.Gates, len(c.Gates))
	for i, g := range c.Gates {
		h := back.Gates[i]
		require.Equal(t, g.If == 0, h.If == 0)
		want, _ := g.Angle.Float64()
		got, _ := h.Angle.Float64()
		if !g.Angle.Equal(h.Angle) { // an opaque constant may come back in a simpler form
			require.InDelta(t, want, got, 1e-6, text.String())
		}
		g.If, g.Angle = h.If, h.Angle
		require.Equal(t, fmt.Sprint(g), fmt.Sprint(h))
	}
}

func FuzzQASM(f *testing.F) {
	for _, seed := range []string{
		"// i 1 0\n// o 1\nOPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[2];\ncreg c[2];\nreset q[1];\ncx q[0],q[1];\ncx q[1],q[0];\nmeasure q -> c;\nif(c==1) x q;",
		"qreg q[4]; gate g(t) a,b { u3(t/2,-t,pi^2) a; barrier a; rzz(t) a,b; } opaque o a; g(0.785398163397448) q[0],q[1]; mcx q[0],q[1],q[2];",
		"qreg q[1]; rz(2/(3*pi)+arccos(1/3)*sqrt(8)-ln(2)^0.5) q; u2(0.3333333333333333*pi,1e-3) q; rx(tan(pi/3)/exp(1)) q;",
		"OPENQASM 3; const int n = 4; qubit[n] q; let r = q[3:-1:2] ++ q[{0}]; for uint i in [1:n-1] { if (i%2 == 1) ctrl @ pow(2**i) @ U(1,2,3) q[0], q[i]; } h r;",
		"input float[64] a; input array[angle, 2] b; negctrl(2) @ gphase(a*pi+b[1]) $0, $1; inv @ pow(1/2) @ swap $1, $2; delay[1ns] $0; /* c */",
		"qubit q; bit[2] c; bit b = measure q; if (c != \"10\") { c[0] = measure q; if (!b && c[1]) x q; } else reset q; const angle[4] t = -τ/4; p(t*int(2.5)*(1<<2)) q;",
		"#pragma braket verbatim\nbox{ ms(0.1,0.2,1.5) $0,$1; cphaseshift00(1) $0,$1; v $1; xy(2) $1,$0; }\n#pragma braket result probability all\n@a b\ngpi(1) $0;",
		"OPENQASM 2.0; include \"hqslib1.inc\"; opaque ecr a,b; qreg q[2]; creg c[2]; creg s[1]; U1q((a*b**2/pi)*pi,0.5*pi) q[0]; ZZ q[0],q[1]; ecr q[0],q[1]; measure q -> c; if(c>=2) s[0] = c[0] ^ 1; if(s==1) x q;",
		"qubit[2] q; bit[2] c; def f(qubit a, float t) -> bit { bit b; rz(t) a; b = measure a; return b; } def g(int n) -> int { return n*2; } c[0] = f(q[0], g(2)); bool v = f(q[1], 1); if (v ^ c[0] || c < 2) x q; else z q;",
		"qubit[2] q; bit[3] c; c[0:1] = measure q; int d; d = c & 3; switch (d) { case 0, 1 { x q; } default { h q; } } for bit b in c if (b) d += 1; if (popcount(~c) > d) y q; end;",
		"qubit[3] q; int k = 0; angle[4] t = pi/8; array[uint[4], 2, 2] a = {{1, 2}, {3, 15}}; while (k < 9) { k += 1; if (k == 2) continue; if (k > 3) break; a[1][1] += 1; t <<= 1; p(t/a[0, 1]) q[k-1]; } uint[4] u = rotl(a[1,0], 1); u[0] = 1; float[32] f = 0.1; rz(f*u) q;",
		"qubit q; input angle a; def f(mutable array[int, #dim = 1] b, duration d) { b[0] = sizeof(b); } array[int, 2] b; stretch s; f(b, 1ns); box[s] { p(b[0]*a) q; nop q; } bit[2] m = \"10\"; if (m[1]) pow(10**15) @ p(3.14159265358979) q;",
		"\xff\xfeq\x00u\x00b\x00i\x00t\x00 \x00q\x00;\x00\r\x00",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(checkCircuitFile)
}
