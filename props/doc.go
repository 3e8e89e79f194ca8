// Package props tests a number system, and the diagrams over it.
//
// [Check] runs the whole kit in one call:
//
//   - the laws of a semi-field, and of each optional interface that the system has,
//     also on integers near the ends of machine words;
//   - canonicity: random decision trees fold to diagrams that keep the ten
//     invariants, and every route to one function ends in the same diagram;
//   - random programs of operations against a dense oracle, also with tiny caches,
//     frequent collections, and operations cancelled half-way;
//   - functions of a few variables scattered among 2^4 to 2^20;
//   - in an exact system, functions of up to 128 variables against a weighted BDD;
//   - the frequencies of samples.
//
// A result must have the oracle's values, and be the very diagram that
// [canon.Fold] makes of them. In a [semifield.Inexact] system values need only be
// within rounding error, and the [Report] counts the results that were another diagram.
//
// A failing case is shrunk before it is reported. Each case depends only on the
// seed and its own number, so it can be replayed alone.
package props
