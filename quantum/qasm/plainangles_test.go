package qasm_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// A space before the parenthesis sends a head to the parser.
func TestPlainAnglesReadAsTheParserDoes(t *testing.T) {
	const header = "qreg q[3]; rz(1) q[0]; u3(1,1,1) q[0]; cu(1,1,1) q[0],q[1]; u0(1) q[0]; x q; mcphase(1) q[0],q[1];" +
		"rzz(1) q[0],q[1]; ccp(1) q[0],q[1],q[2]; U(1,1,1) q[0]; cp(1) q[0],q[1];\n"
	for _, line := range []string{
		"rz(0.3) q[1];", "rz(-0.3) q[1];", "rz( -3e-7 ) q[1];", "rz(0) q[1];", "rz(-7) q;", "rz(-0.785398163397448) q[1];",
		"rz(0.3*2) q[1];", "rz(-2^2) q[1];", "rz(1e-3-1) q[1];", "u3(0.1, -0.2,3.141592653589793) q[2];", "U(0.1,0.2,0.3) q[2];",
		"cu(0.1,0.2,0.3) q[2],q[0];", "cu(0.1,0.2,0.3,0.4) q[2],q[0];", "u0(0.3) q[0];", "mcphase(0.3) q[0],q[1],q[2];",
		"rzz(-0.3) q[2],q[0];", "ccp(0.3) q[2],q[0],q[1];", "cp(0.3) q[1],q[0];",
		"rz() q[0];", "rz(-) q[0];", "rz(0.1,0.2) q[0];", "u3(0.1,0.2) q[0];", "u3(0.1,0.2,", "x(0.3) q[0];", "rz(0.3.4) q[0];",
		"rz(1e99999) q[0];", "rz(0.3) q[0],q[1];", "cp(0.3) q[0],q[0];", "cp(0.3) q[0];", "rz(0.3) q[3];", "rz(0.3", "rz(0.3) @ x q[0];",
	} {
		got, gotErr := qasm.Parse(t.Context(), "f", header+line, qasm.Options{})
		want, wantErr := qasm.Parse(t.Context(), "f", header+strings.Replace(line, "(", " (", 1), qasm.Options{})
		if wantErr != nil {
			if assert.Error(t, gotErr, line) {
				assert.Equal(t, message(wantErr), message(gotErr), line)
			}
		} else if assert.NoError(t, gotErr, line) {
			assert.Equal(t, listing(want), listing(got), line)
			assert.Equal(t, want.ReadAsPi, got.ReadAsPi, line)
			assert.Equal(t, want.Rounded, got.Rounded, line)
		}
	}
}

// message drops an error's place.
func message(err error) string {
	_, text, _ := strings.Cut(err.Error(), " ")
	return text
}

func TestPlainAnglesYieldToADefinition(t *testing.T) {
	c := parse(t, "qreg q[1]; rz(0.1) q[0]; gate rz(a) b { x b; } rz(0.2) q[0]; rz(0.3) q[0];")
	assert.Equal(t, listing(parse(t, "qreg q[1]; rz(0.1) q[0]; x q; x q;")), listing(c))
}
