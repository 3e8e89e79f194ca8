package core

import "unsafe"

// The symbolic product keeps every partial sum of every block in its tables. That
// pays where blocks repeat. Where they do not, it takes cubic memory, and arrays are better.
const (
	// The symbolic product spends on each pair of the operands' footprints about as
	// much as this many multiplications take: of numbers in words, and of numbers that own memory.
	pairCost, heavyPairCost = 128, 2
	// Below minPairs it is quick at any size.
	minPairs = 1 << 17
	// Arrays may have smallArray entries, or arraySlack times an operand's footprint.
	smallArray, arraySlack = 1 << 20, 16
	maxArrayBits           = 14
)

// prefersArrays goes by the operands alone, so that a product is always rounded alike.
func (m *Manager[W]) prefersArrays(p, q proto, bits int) bool {
	if bits > maxArrayBits || p.head == m.identity(levelOf(2*bits)) || q.head == m.identity(levelOf(2*bits)) {
		return false
	}
	cost, side := int64(pairCost), int64(1)<<bits
	if m.weights.sizer != nil {
		cost = heavyPairCost
	}
	left, right := int64(m.footprint(p.head, m.newStamp())), int64(m.footprint(q.head, m.newStamp()))
	return left*right >= minPairs+side*side*side/cost && side*side <= max(smallArray, arraySlack*max(left, right))
}

type rowEntry[W any] struct {
	column int
	value  W
}

// multiplyArrays multiplies two matrices by plain loops, which skip zeros.
func (m *Manager[W]) multiplyArrays(p, q proto, bits int) proto {
	side, field := 1<<bits, m.field
	m.borrow(int64(side*side) * int64(unsafe.Sizeof(field.Zero())))
	left, right := m.matrixRows(p, bits), m.matrixRows(q, bits)
	product, sums := make([]W, side*side), make([]W, side)
	for row, entries := range left {
		for column := range sums {
			sums[column] = field.Zero()
		}
		for _, x := range entries {
			// Large numbers are slow, so their loop polls at each step.
			steps := m.weights.size(x.value) / 32
			for _, y := range right[x.column] {
				sums[y.column] = field.Add(sums[y.column], field.Mul(x.value, y.value))
				if steps > 0 {
					m.tick(steps)
				}
			}
			m.tick(1 + len(right[x.column])/2)
		}
		for column, sum := range sums {
			product[spreadBits(row)<<1|spreadBits(column)] = sum
			m.borrow(int64(m.weights.size(sum)))
		}
	}
	return m.fromValues(product)
}

// spreadBits puts a 0 before each bit of an index.
func spreadBits(index int) (spread int) {
	for bit := 0; index>>bit != 0; bit++ {
		spread |= index >> bit & 1 << (2 * bit)
	}
	return spread
}

// matrixRows lists the entries of each row that are not zero.
func (m *Manager[W]) matrixRows(p proto, bits int) [][]rowEntry[W] {
	rows := make([][]rowEntry[W], 1<<bits)
	// index is the row bits and the column bits that have been read.
	var walk func(node uint32, variable int, index [2]int, value W)
	walk = func(node uint32, variable int, index [2]int, value W) {
		if variable == 2*bits {
			entry := rowEntry[W]{index[1], value}
			rows[index[0]] = append(rows[index[0]], entry)
			m.borrow(2*int64(unsafe.Sizeof(entry)) + int64(m.weights.size(value)))
			m.tick(1 + m.weights.size(value)/32)
			return
		}
		left, right := m.wbddEdges(node)
		index[variable%2] *= 2
		for _, to := range [2]edge{left, right} {
			if to.weight == one {
				walk(to.class, variable+1, index, value)
			} else if to.weight != zero {
				walk(to.class, variable+1, index, m.field.Mul(value, m.weights.values[to.weight]))
			}
			index[variable%2]++
		}
	}
	walk(m.unroll(p.head, 2*bits, []uint32{terminal}), 0, [2]int{}, m.weights.values[p.scale])
	return rows
}
