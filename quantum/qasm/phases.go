package qasm

import (
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// Qiskit takes U, u3 and u2 as one matrix M. The specification of version 3 makes
// U e^(iθ/2)·M, and its library makes u3 and u2 e^(-i(φ+λ)/2)·M. A gate on its own
// is always M here; the phase comes in only where a modifier controls it.

// applyConvention gives a new block of one of those gates the phase that it has under a control.
func (r *reader) applyConvention(g *gate, l lowering, block *expand.Block) {
	convention := r.options.Phases
	var x, y circuit.Angle // the phase is half their sum
	switch g.name {
	case "U":
		x = l.angles[0]
	case "u3":
		x, y = l.angles[1].Neg(), l.angles[2].Neg()
	case "u2":
		x, y = l.angles[0].Neg(), l.angles[1].Neg()
	default:
		return
	}
	if convention == source.QiskitPhases || x.Equal(y.Neg()) {
		return
	}
	if block.Disputed = convention == ""; convention == source.SpecPhases || g.name == "U" {
		block.Hidden = func() circuit.Angle { return x.Add(y).Scale(big.NewRat(1, 2)) }
	}
}

// noteDisputed records the first modifier whose result depends on the convention.
func (r *reader) noteDisputed(inner *expand.Block, m modifier) {
	if c := &r.out.Circuit; inner.Disputed && c.AmbiguousPhase == nil {
		c.AmbiguousPhase = r.job.Describe(m.at,
			"Qiskit and the OpenQASM 3 specification give `U`, `u2` and `u3` different phases, which `"+m.name+" @` makes visible")
	}
}
