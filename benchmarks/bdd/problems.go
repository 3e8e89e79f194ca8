package main

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// problem is a row of the table. Its answer is the sum of its outputs' counts, found with no diagram.
type problem struct {
	name   string
	build  func() *netlist
	answer func() *big.Int
}

func problems() []problem {
	return []problem{
		queens("8 queens", 8, 92), queens("9 queens", 9, 352), queens("10 queens", 10, 724),
		multiplier("8-bit multiplier", 8), multiplier("10-bit multiplier", 10),
		randomCNF("3-CNF, 32 variables", 32, 96), randomCNF("3-CNF, 36 variables", 36, 108),
		independentSets("independent sets, 12×12", 12, 12), independentSets("independent sets, 8×120", 8, 120),
	}
}

// queens has a variable for each square, by rows. A row is one of its squares, with no queen on any that this attacks.
func queens(name string, size int, solutions int64) problem {
	return problem{name, func() *netlist {
		n := newNetlist(size * size)
		var rows []int
		for row := range size {
			var squares []int
			for column := range size {
				var literals []int
				for other := size*size - 1; other >= 0; other-- {
					switch down, across := other/size-row, other%size-column; {
					case down == 0 && across == 0:
						literals = append(literals, other)
					case down == 0 || across == 0 || down == across || down == -across:
						literals = append(literals, n.negated(other))
					}
				}
				squares = append(squares, n.chain("and", literals...))
			}
			rows = append(rows, n.chain("or", squares...))
		}
		return n.finish(n.chain("and", rows...))
	}, func() *big.Int { return big.NewInt(solutions) }}
}

// multiplier builds every bit of a product by shifts and ripple-carry additions. The
// factors' bits are interleaved, from the least significant.
func multiplier(name string, width int) problem {
	return problem{name, func() *netlist {
		n := newNetlist(2 * width)
		zero := n.add("and", 0, n.negated(0))
		product := make([]int, 2*width)
		for i := range product {
			product[i] = zero
		}
		for j := range width {
			carry := zero
			for i := range width {
				before, term := product[i+j], n.add("and", 2*i, 2*j+1)
				half := n.add("xor", before, term)
				product[i+j], carry = n.add("xor", half, carry), n.add("or", n.add("and", before, term), n.add("and", half, carry))
			}
			product[width+j] = carry
		}
		return n.finish(product...)
	}, func() *big.Int {
		ones := 0
		for x := range uint(1) << width {
			for y := range uint(1) << width {
				ones += bits.OnesCount(x * y)
			}
		}
		return big.NewInt(int64(ones))
	}}
}

// randomCNF conjoins random clauses of three literals, in the order of their last variables.
func randomCNF(name string, variables, count int) problem {
	// A clause fails where the assignment has these values on these variables.
	type clause struct{ variables, values uint64 }
	random, byLast := rand.New(rand.NewPCG(1, uint64(variables))), make([][]clause, variables)
	for range count {
		var c clause
		for _, v := range random.Perm(variables)[:3] {
			c.variables, c.values = c.variables|1<<v, c.values|random.Uint64()&1<<v
		}
		last := bits.Len64(c.variables) - 1
		byLast[last] = append(byLast[last], c)
	}
	var search func(next int, assignment uint64) int64
	search = func(next int, assignment uint64) int64 {
		if next > 0 {
			for _, c := range byLast[next-1] {
				if assignment&c.variables == c.values {
					return 0
				}
			}
		}
		if next == variables {
			return 1
		}
		return search(next+1, assignment) + search(next+1, assignment|1<<next)
	}
	return problem{name, func() *netlist {
		n := newNetlist(variables)
		var clauses []int
		for _, c := range slices.Concat(byLast...) {
			var literals []int
			for v := range variables {
				if c.values>>v&1 == 1 {
					literals = append(literals, n.negated(v))
				} else if c.variables>>v&1 == 1 {
					literals = append(literals, v)
				}
			}
			clauses = append(clauses, n.chain("or", literals...))
		}
		return n.finish(n.chain("and", clauses...))
	}, func() *big.Int { return big.NewInt(search(0, 0)) }}
}

// independentSets is the CNF that forbids two neighbours of a grid, conjoined by halves.
func independentSets(name string, width, height int) problem {
	return problem{name, func() *netlist {
		n := newNetlist(width * height)
		var clauses []int
		for v := range width * height {
			if v%width > 0 {
				clauses = append(clauses, n.add("or", n.negated(v-1), n.negated(v)))
			}
			if v >= width {
				clauses = append(clauses, n.add("or", n.negated(v-width), n.negated(v)))
			}
		}
		return n.finish(n.tree("and", clauses))
	}, func() *big.Int {
		// ways counts the sets by their last row. An empty row after the grid sums them.
		ways := map[int]*big.Int{0: big.NewInt(1)}
		for range height + 1 {
			next := map[int]*big.Int{}
			for row := range 1 << width {
				if row&(row>>1) != 0 {
					continue
				}
				next[row] = new(big.Int)
				for above, count := range ways {
					if row&above == 0 {
						next[row].Add(next[row], count)
					}
				}
			}
			ways = next
		}
		return ways[0]
	}}
}
