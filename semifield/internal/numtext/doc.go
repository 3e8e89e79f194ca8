// Package numtext writes and reads numbers as people write them: 3/4, -i,
// 2.5e-400, (1+i)/√2, ζ16^3/2, 1/2^524288.
//
// One scanner serves two grammars. [Parse] works out any expression in an exact
// field. [ParseComplex] only takes a literal apart, so that a system which rounds
// does so once, and never writes out a huge power.
package numtext
