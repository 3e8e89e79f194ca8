package miter_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

func read(t *testing.T, text string) *circuit.Circuit {
	t.Helper()
	c, err := quantum.Read(t.Context(), "test.qasm", strings.NewReader(text), quantum.Options{})
	require.NoError(t, err)
	return c
}

func align(t *testing.T, a, b string, r miter.Request) *miter.Layout {
	t.Helper()
	l, err := r.Align(read(t, a), read(t, b))
	require.NoError(t, err)
	return l
}

func TestBitsMatchByNameAndTheRestByPosition(t *testing.T) {
	const q, open = "qreg q[2]; ", miter.Open
	for name, c := range map[string]struct {
		a, b string
		want []int
	}{
		"reordered":           {"creg c[1]; creg d[2];", "creg d[2]; creg c[1];", []int{1, 2, 0}},
		"one renamed":         {"creg c[1]; creg d[1];", "creg d[1]; creg e[1];", []int{1, 0}},
		"all renamed":         {"creg c[1]; creg d[1]; measure q[0] -> d[0];", "creg e[1]; creg f[1]; measure q[0] -> e[0];", []int{0, 1}},
		"an unused one lost":  {"creg c[2]; creg meas[2]; measure q -> meas;", "creg m[2]; measure q -> m;", []int{2, 3}},
		"an unused namesake":  {"creg c[2]; creg meas[2]; measure q -> meas;", "creg c[2]; measure q -> c;", []int{0, 1}},
		"split":               {"creg c[2]; measure q -> c;", "creg d[1]; creg e[1]; measure q[0] -> d[0]; measure q[1] -> e[0];", []int{0, 1}},
		"wider than it needs": {"creg c[2]; measure q -> c;", "creg c[3]; measure q[0] -> c[0];", []int{0, 1, open}},
	} {
		assert.Equal(t, c.want, miter.MatchBits(read(t, q+c.a), read(t, q+c.b)), name)
	}
}

func TestFlagsCannotCrossTheOutcomes(t *testing.T) {
	const start = "qreg q[2]; creg c[2]; "
	straight, crossed := start+"measure q -> c;", start+"measure q[0] -> c[1]; measure q[1] -> c[0];"
	flags := miter.Placement{Out: []int{0, 1}}

	l := align(t, straight, crossed, miter.Request{Flags: flags, Outcomes: true})
	assert.Equal(t, []int{1, 0}, l.Out[1])
	assert.NoError(t, l.Mismatch)
	assert.Contains(t, l.Warnings[0], "not followed")

	l = align(t, straight, crossed, miter.Request{Flags: flags})
	assert.Equal(t, []int{0, 1}, l.Out[1])
	assert.Error(t, l.Mismatch)
	assert.Contains(t, l.Warnings[0], "same classical bit")

	for _, outcomes := range []bool{false, true} {
		assert.Error(t, align(t, straight, start+"measure q[0] -> c[0];", miter.Request{Flags: flags, Outcomes: outcomes}).Mismatch)
	}
	_, err := miter.Request{Flags: flags, Outcomes: true}.Align(read(t, straight), read(t, start+"measure q[0] -> c[0]; measure q[0] -> c[1];"))
	assert.ErrorContains(t, err, "two bits")
}

func TestWeakerSourcesFillInWhatStrongerOnesLeaveOpen(t *testing.T) {
	l := align(t, "qreg q[4]; creg c[1]; measure q[1] -> c[0];", "qreg q[5]; creg c[1]; measure q[0] -> c[0];",
		miter.Request{Flags: miter.Placement{Out: []int{3}}, Guess: miter.Placement{Out: []int{1, 2, 4}}})
	assert.Equal(t, []int{3, 0, 4, 1, 2}, l.Out[1])
	assert.Equal(t, []int{3, 0, miter.Open}, l.Stated.Out[:3])
	assert.Equal(t, "--layout-out and the final measurements and --layout auto", l.OutSource[1])
}

func TestQuantumRegistersMatchByNameOnlyIfAllDo(t *testing.T) {
	l := align(t, "qreg q[2]; qreg flag[1];", "qreg flag[1]; qreg q[2];", miter.Request{})
	assert.Equal(t, []int{1, 2, 0}, l.In[1])
	assert.Equal(t, []int{1, 2, 0}, l.Out[1])
	assert.Equal(t, []int{0, 1, 2}, align(t, "qreg q[2]; qreg flag[1];", "qreg f[1]; qreg q[2];", miter.Request{}).In[1])
}

func TestPhysicalQubitsStateNoWidth(t *testing.T) {
	const source, physical = "OPENQASM 3; qubit[2] q; cz q[0], q[1];", "OPENQASM 3; h $0;"
	for _, l := range []*miter.Layout{align(t, source, physical, miter.Request{}), align(t, physical, source, miter.Request{})} {
		assert.Equal(t, []bool{false, false}, l.Ancilla)
		assert.Equal(t, []bool{true, true}, l.Kept)
	}
	l := align(t, source, physical, miter.Request{Flags: miter.Placement{In: []int{0, 3}}})
	assert.Equal(t, []bool{false, false, true, true}, l.Ancilla)
}

func TestAnInputMadeAnAncillaIsWarnedOf(t *testing.T) {
	const uses, resets = "qreg q[2]; cz q[0],q[1];", "qreg q[2]; reset q[1];"
	for name, c := range map[string]struct {
		a, b    string
		request miter.Request
		warned  bool
	}{
		"by the second":     {a: uses, b: resets, warned: true},
		"by the first":      {a: resets, b: uses, warned: true},
		"a qubit lost":      {a: uses, b: "qreg q[1];", warned: true},
		"an idle one lost":  {a: "qreg q[2]; h q[0];", b: "qreg q[1]; h q[0];"},
		"by both":           {a: resets, b: resets},
		"on a device":       {a: "qreg q[1];", b: uses},
		"on a reset device": {a: "qreg q[1];", b: resets},
		"as asked":          {a: uses, b: resets, request: miter.Request{Ancillas: []int{1}}},
	} {
		l := align(t, c.a, c.b, c.request)
		assert.Equal(t, []bool{false, true}, l.Ancilla, name)
		assert.Equal(t, c.warned, strings.Contains(strings.Join(l.Warnings, ""), "ancilla"), name)
	}
}
