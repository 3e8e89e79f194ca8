// Package cyclotomic is exact arithmetic in Q(ζ_N): the rational numbers with a
// primitive N-th root of unity, ζ_N = e^(2πi/N), for any N.
//
// These fields hold every amplitude of a circuit whose angles are rational
// multiples of π. N = 8 gives i, √2 and the Clifford+T gates.
//
// Each number has one form, so equality is a comparison of parts. A monomial, a
// rational times a root of unity times a power of √2, is kept as just that: its
// products and inverse take a few word operations, and (1/√2)^n costs the same
// for every n. Any other number is a rational times a sparse sum of roots, and
// costs by its number of terms, not by N. Integers stay in a machine word until
// they outgrow it.
//
// # Limits
//
// Inverting a sum takes its norm down a tower of subfields, and the result is
// usually dense in the least field that holds the sum up to a root of unity.
// So 1/(1+2i) is cheap for any N, while 1/(1+ζ) at N = 2^50 would have 2^49
// terms. An operation panics with a *semifield.LimitError, which
// semifield.Guard turns into an error, rather than pass one of these limits:
//
//   - 2^22 bits in an integer, not counting a power of two in the rational factor;
//   - 2^16 terms, or 2^25 bits, in a sum;
//   - a power of √2 beyond ±2^60;
//   - a prime above 4,096 in the order of the roots, to invert three terms or more;
//   - about 2^28 word operations, or a quarter of a second. That is one gcd of
//     two numbers of 500,000 bits. Work is counted, not timed, so the same
//     operands are always refused.
package cyclotomic
