// Package rewrite is the interface of the checker's second step, which shrinks a
// miter. Each rewrite is a package below this one.
package rewrite

import (
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// ErrNotApplicable says that a rewrite does not suit a miter. It says nothing about the circuits.
var ErrNotApplicable = errors.New("the rewrite does not apply")

// Rewrite shrinks miters.
type Rewrite interface {
	// Apply leaves m unchanged. Its error is that of the poll, or wraps [ErrNotApplicable].
	Apply(m miter.Miter, limits Limits) (Residue, error)
}

// Limits are what a rewrite may use.
type Limits struct {
	// Poll may be nil.
	Poll work.Poll
	// MaxMemory bounds the working memory in bytes. 0 is no bound.
	MaxMemory int64
}

// Residue is what a rewrite leaves of a miter M.
type Residue struct {
	// With W for Prefix and R for Miter, M is within Error of W†·R·W in the
	// operator norm, on the inputs whose ancillas are 0. W touches no ancilla,
	// so R has the distance of M, and W† turns its witnesses into those of M.
	Miter  miter.Miter
	Prefix []circuit.Gate
	Error  float64

	// The rest is what the rewrite learnt of M itself on its way, or nil.
	Bounds *distance.Bounds
	// Proof is a state that exact arithmetic shows to be treated differently.
	Proof    *distance.Witness
	Location *miter.Location
}

// Conjugated returns the residue of W†·core·W, where core has that miter's ancillas.
//
// Gates of W that cannot influence the core commute with it, and are dropped.
// Ancillas cut the ring: a gate that one of them can influence changes which
// states reach the core, so it stays in the miter, on both sides.
func Conjugated(w []circuit.Gate, core miter.Miter) Residue {
	r := Residue{Miter: core}
	if w = miter.Cone(w, core.Qubits, core.Active()); !slices.Contains(core.Ancilla, true) {
		r.Prefix = w
		return r
	}
	var kept []circuit.Gate
	reached := slices.Clone(core.Ancilla)
	for i := range w {
		if miter.Spreads(&w[i], reached) {
			kept = append(kept, w[i])
		} else {
			r.Prefix = append(r.Prefix, w[i])
		}
	}
	if kept != nil {
		r.Miter.A, r.Miter.B = slices.Concat(kept, core.A), slices.Concat(kept, core.B)
	}
	return r
}

// Then returns the residue of M, given next, the residue of r.Miter.
func (r Residue) Then(next Residue) Residue {
	if len(r.Prefix) == 0 && r.Error == 0 {
		return next
	}
	next.Prefix, next.Error = slices.Concat(r.Prefix, next.Prefix), (r.Error+next.Error)*(1+4*distance.Ulp)
	if next.Bounds != nil {
		bounds := r.Lift(*next.Bounds)
		next.Bounds = &bounds
	}
	if next.Proof != nil && r.Error == 0 {
		proof := next.Proof.Then(miter.Inverse(r.Prefix))
		next.Proof = &proof
	} else {
		next.Proof = nil
	}
	return next
}

// Insert returns the gates of A·W†·R·W. If M is A†·B, they are within Error of B,
// on the inputs whose ancillas are 0. Where W begins A, that is A with R put in.
func (r Residue) Insert(a []circuit.Gate) []circuit.Gate {
	rest := miter.Miter{Qubits: r.Miter.Qubits, A: slices.Concat(r.Prefix, r.Miter.A), B: a}.WithoutCommonStart()
	return slices.Concat(r.Prefix, r.Miter.B, miter.Inverse(rest.A), rest.B)
}

// Lift turns bounds for r.Miter into those for M.
func (r Residue) Lift(b distance.Bounds) distance.Bounds {
	if b = b.Widen(r.Error); b.Lower > 0 && len(r.Prefix) > 0 {
		return b.Then(miter.Inverse(r.Prefix))
	}
	return b
}
