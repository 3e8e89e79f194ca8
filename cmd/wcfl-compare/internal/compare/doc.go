// Package compare times equivalence checkers against each other.
//
// A checker is any program that takes two circuit files and exits with 0 when
// they are equivalent and 1 when they are not; any other end is no answer. A
// [Race] runs each [Command] on each [Pair] as a whole process, one at a time.
// The first command is the subject and the others are its peers. The raw
// measurements are [Results], from which the table and the plot are derived,
// so both can be made again without a new run.
package compare
