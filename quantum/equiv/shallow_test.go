package equiv_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/shallowtest"
)

// shallow is a brickwork on a line, resynthesised twice in blocks of one width at different boundaries.
type shallow struct {
	exact bool
	width int
}

func (s shallow) String() string {
	return fmt.Sprintf("%s/blocks=%d", map[bool]string{true: "exact", false: "rounded"}[s.exact], s.width)
}

// circuits returns the two resyntheses, and the second without one of its gates.
func (s shallow) circuits(qubits, depth int) (all [3]*circuit.Circuit) {
	bricks := shallowtest.Brickwork(rand.New(rand.NewPCG(1, 1)), qubits, depth, s.exact)
	for i := range all {
		all[i] = &circuit.Circuit{Qubits: qubits, Rounded: !s.exact, Gates: shallowtest.Resynthesise(bricks, qubits, s.width, min(i, 1), s.exact)}
	}
	gates := all[2].Gates
	at := len(gates) / 2
	at += slices.IndexFunc(gates[at:], func(g circuit.Gate) bool { return len(g.Controls) > 0 && g.Kind != circuit.Phase })
	all[2].Gates = slices.Delete(gates, at, at+1)
	return all
}

func TestShallowResyntheses(t *testing.T) {
	for s, want := range map[shallow]string{{true, 3}: "equivalent proof", {false, 3}: "equivalent numerical"} {
		t.Run(s.String(), func(t *testing.T) {
			t.Parallel()
			c := s.circuits(24, 10)
			assert.Equal(t, want, summary(check(t, c[0], c[1], equiv.Options{})))
			refuted := check(t, c[0], c[2], equiv.Options{})
			assert.Equal(t, equiv.NotEquivalent, refuted.Verdict)
			assert.NotNil(t, refuted.Counterexample)
		})
	}
}

func BenchmarkShallow(b *testing.B) {
	for _, s := range []shallow{{true, 2}, {true, 3}, {false, 3}, {false, 4}} {
		b.Run(s.String(), func(b *testing.B) {
			c := s.circuits(128, 20)
			for i, name := range []string{"sound", "broken"} {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						if result := check(b, c[0], c[1+i], equiv.Options{}); result.Equivalent() != (i == 0) || result.Verdict == equiv.Undecided {
							b.Fatal(result)
						}
					}
					b.ReportMetric(float64(len(c[0].Gates)+len(c[1+i].Gates)), "gates")
				})
			}
		})
	}
}
