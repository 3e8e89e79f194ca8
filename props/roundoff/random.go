package roundoff

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Programs describes random programs. Each draws half its depth from H, T, T†,
// CNOT and Toffoli gates, and then undoes them, so that the exact diagram ends as
// small as it began. The complex rationals lack √2, and get √X, S and S† instead.
type Programs struct {
	Count, Qubits, Depth int
	Seed                 uint64
}

// Random studies random programs. The same arguments give the same report.
func Random(ctx context.Context, p Programs, options Options) (*Report, error) {
	for _, limit := range []struct {
		name        string
		value, most int
	}{{"programs", p.Count, MaxPrograms}, {"qubits", p.Qubits, MaxQubits}, {"gates", p.Depth, MaxDepth}} {
		if limit.value < 1 || limit.value > limit.most {
			return nil, fmt.Errorf("the number of %s must be from 1 to %d, not %d", limit.name, limit.most, limit.value)
		}
	}
	random := rand.New(rand.NewPCG(p.Seed, 0))
	next := func() []circuit.Gate { return p.draw(random, options.Exact == "complexrat") }
	return study(ctx, &Report{Programs: p.Count, Qubits: p.Qubits, Depth: p.Depth}, next, options)
}

func (p Programs) draw(random *rand.Rand, rational bool) []circuit.Gate {
	mixer, fraction := circuit.H, int64(4)
	if rational {
		mixer, fraction = circuit.SX, 2
	}
	phases := [2]circuit.Angle{circuit.Pi(1, fraction), circuit.Pi(-1, fraction)}
	c := circuit.New(p.Qubits)
	for range (p.Depth + 1) / 2 {
		q := random.Perm(p.Qubits)
		switch kind := random.IntN(10); {
		case kind < 3:
			c.Controlled(mixer, circuit.Angle{}, nil, q[0])
		case kind < 6:
			c.Phase(phases[random.IntN(2)], q[0])
		case kind < 9:
			c.MCX(q[1:min(2, len(q))], q[0])
		default:
			c.MCX(q[1:min(3, len(q))], q[0])
		}
	}
	for i := len(c.Gates) - 1; len(c.Gates) < p.Depth; i-- {
		c.Append(c.Gates[i].Inverse())
	}
	return c.Gates
}
