package qasm_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/qasm"
)

func TestPhaseConventions(t *testing.T) {
	m, m2 := u3(0.3, 1.1, -0.7), u3(math.Pi/2, 1.1, -0.7)
	for head, want := range map[string][3]matrix{ // with no convention, with Qiskit's, with the specification's
		"ctrl @ U(0.3,1.1,-0.7)":  {m.times(cis(0.15)), m, m.times(cis(0.15))},
		"ctrl @ u3(0.3,1.1,-0.7)": {m, m, m.times(cis(-0.2))},
		"ctrl @ u2(1.1,-0.7)":     {m2, m2, m2.times(cis(-0.2))},
		"ctrl @ u(0.3,1.1,-0.7)":  {m, m, m},
		"cu3(0.3,1.1,-0.7)":       {m, m, m},
	} {
		for i, phases := range []string{"", "qiskit", "spec"} {
			c, err := qasm.Parse(t.Context(), "f", applied(identity(4), head), qasm.Options{Phases: phases})
			require.NoError(t, err)
			requireSame(t, want[i].controlled(1), unitary(t, c), head+phases)
			assert.Equal(t, phases == "" && want[1][0][0] != want[2][0][0], c.AmbiguousPhase != nil, head+phases)
		}
	}
	_, err := qasm.Parse(t.Context(), "f", "qubit q;", qasm.Options{Phases: "cirq"})
	assert.ErrorContains(t, err, `"qiskit" or "spec"`)
}

func TestAmbiguousPhaseIsLocated(t *testing.T) {
	const header = "qubit[2] q; gate f a { u2(0,1) a; } gate g a { h a; inv @ f a; } gate unused a,b { ctrl @ f a,b; } g q;\n"
	for text, ambiguous := range map[string]bool{
		"negctrl @ pow(2) @ g q[0],q[1];": true,
		"pow(0.5) @ u3(0,0,1) q;":         true,
		"pow(2) @ g q;":                   false,
		"ctrl @ U(0,1,2) q[0],q[1];":      false,
		"ctrl @ u3(1,2,-2) q[0],q[1];":    false,
	} {
		place := parse(t, header+text).AmbiguousPhase
		if assert.Equal(t, ambiguous, place != nil, text) && ambiguous {
			assert.Equal(t, [2]int{2, 1}, [2]int{place.Line, place.Column}, text)
		}
	}
}
