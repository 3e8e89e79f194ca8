// Package canon is the paper's proof of canonicity, as code that can be run.
//
// A [Tree] lists a function's values. [Fold] turns it into a WCFLOBDD by the
// construction in the paper's appendix, and [Unfold] reads the tree back from
// any mock-WCFLOBDD. [Check] tests the ten structural invariants. The theorem
// says that a structure which passes is [Isomorphic] to the fold of its own tree.
//
// Everything here works on the plain data of [core.Structure] and shares no
// algorithm with package core, so it serves as a second opinion on it. It is
// written to be evidently right, and trees take space exponential in their variables.
package canon
