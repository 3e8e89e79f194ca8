// Package roundoff runs the same circuits in exact and in rounded numbers, and
// measures how they part.
//
// Each circuit runs gate by gate from all zeros: on a diagram over an exact
// field, on diagrams over floats, big floats and decimals, and on a plain array
// of float64 pairs. The array has the same gate matrices as the float diagram, so
// the gap between those two is the diagram's own share of the error.
//
// # Errors and size
//
// After every gate, each amplitude is compared with the exact one, written out to
// 128 more bits than the most precise system has. Each diagram's size and shape
// are compared with those of the exact diagram.
//
// # Canonicity
//
// A circuit need not pass the same state twice, nor two states that are close. So
// once it has run, each step yields two more functions. Its echo is the state
// with that step's gate undone, which equals the state before. Its twin is the
// state with the amplitudes where the gate's target is 1 scaled by 1 + 2^-k, for
// k = 8, 16, …, 64 in turn. The exact field says which states, echoes and twins are
// equal, and each other system is judged by whether it agrees.
package roundoff
