// Package core implements Weighted CFLOBDDs (Sistla, Chaudhuri and Reps, OOPSLA
// 2024) over any [semifield.Field].
//
// # The model
//
// A [Diagram] is a function from assignments of Boolean variables to weights. A
// grouping at level k reads 2^k variables: it calls its A-connection for the
// first half, and one of its B-connections for the second. Only level 0 decides
// anything, and only its edges carry weights. A grouping does not know which
// variables it reads, so one grouping can serve many places, and a diagram can be
// exponentially smaller than a BDD.
//
// Diagrams are canonical: in an exact number system, equal functions are the
// same diagram, and [Diagram.Equal] takes constant time.
//
// # Variables
//
// A diagram has any number of variables. It is padded to a power of two with
// variables that must be 0, which no operation shows. As a vector, variable 0 is
// the most significant bit of the index. A matrix with n index bits has 2n
// variables: row bit 0, column bit 0, row bit 1, and so on.
//
// # Operations
//
// Arithmetic is pointwise ([Manager.Add], [Manager.Multiply]) or linear
// ([Manager.MatMul], [Manager.Apply], [Manager.SumOver]). Logic ([Manager.Complement],
// [Manager.IfThenElse], [Manager.Exists], [Manager.Count]) works in every number
// system, with zero as false. [Manager.Save] and [Manager.Load] keep a diagram in a file.
//
// # Memory and errors
//
// A [Manager] owns all tables. Release the diagrams that you are done with, and
// it reclaims their memory as it goes; or just drop the manager. An operation
// that is cancelled or meets the memory limit returns an error and leaves every
// diagram intact. So does one that mixes managers or sizes, or uses a released diagram.
// A [Scope] chains operations with one check of an error and one release.
package core
