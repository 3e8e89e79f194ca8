// Package modular is the integers modulo a random prime, as a cheap image of a
// cyclotomic field.
//
// For an order N it draws a prime p ≡ 1 (mod N) and sends ζ_N to a uniformly
// random element of order N. That map respects sums, products and inverses, so
// two numbers whose images differ are certainly different. Equal images are only
// evidence, and [Field.Log2CollisionBound] says how strong. In return a weight
// never grows, and every inverse is cheap, even that of 1 + ζ at N = 2^50.
//
// [Field] keeps a value in one machine word and does not allocate. [WideField]
// has any width up to [MaxBits], for large orders and small error bounds;
// [BitsFor] chooses the width. Neither has conjugation or magnitudes, which
// do not survive the map.
//
// The seed fixes every random choice. The bound is about those choices, so it
// holds for input that was not chosen with knowledge of the seed.
package modular
