package roundoff

import (
	"encoding/binary"
	"hash/fnv"
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// applyDense applies a gate to an array whose index has variable 0 as its top bit.
func applyDense[W any](amplitudes []W, g core.Gate[W], combine func(row [2]W, low, high W) W) {
	bit := func(variable int) int { return len(amplitudes) >> (variable + 1) }
	target := bit(g.Target)
	mask, pattern := target, 0
	for _, c := range g.Controls {
		if mask |= bit(c.Variable); !c.Negative {
			pattern |= bit(c.Variable)
		}
	}
	for i, low := range amplitudes {
		if i&mask == pattern {
			high := amplitudes[i|target]
			amplitudes[i], amplitudes[i|target] = combine(g.Matrix[0], low, high), combine(g.Matrix[1], low, high)
		}
	}
}

// array is the machine with no diagram: one complex128 for each amplitude.
type array struct {
	program[float.Value]
	amplitudes []complex128
	// 128-bit digests stand for the states, the echoes and the twins.
	digests [3][][16]byte
}

func newArray(t *trial) machine {
	a := &array{program: newProgram(t, new(float.Field)), amplitudes: make([]complex128, 1<<t.qubits)}
	a.amplitudes[0] = 1
	a.digests[0] = append(a.digests[0], digest(a.amplitudes))
	return a
}

func (a *array) advance(step int) (state, error) {
	if step > 0 {
		for kind, gatesOf := range []func(int) ([]core.Gate[float.Value], error){a.forward, a.echo, a.twin} {
			gates, err := gatesOf(step)
			if err != nil {
				return state{}, err
			}
			amplitudes := a.amplitudes
			if kind > 0 {
				amplitudes = slices.Clone(amplitudes)
			}
			for _, g := range gates {
				applyDense(amplitudes, plain(g), combinePlain)
			}
			a.digests[kind] = append(a.digests[kind], digest(amplitudes))
		}
	}
	return state{amplitude: func(index int) point { return floatPoint(float.FromComplex(a.amplitudes[index])) }}, nil
}

func (a *array) census(func(int)) ([]int, error) {
	var firsts []int
	seen := map[[16]byte]int{}
	for place, sum := range slices.Concat(a.digests[:]...) {
		if _, ok := seen[sum]; !ok {
			seen[sum] = place
		}
		firsts = append(firsts, seen[sum])
	}
	return firsts, nil
}

func plain(g core.Gate[float.Value]) core.Gate[complex128] {
	out := core.Gate[complex128]{Target: g.Target, Controls: g.Controls}
	for i, row := range g.Matrix {
		out.Matrix[i] = [2]complex128{row[0].Complex(), row[1].Complex()}
	}
	return out
}

func combinePlain(row [2]complex128, low, high complex128) complex128 {
	return unfusedProduct(row[0], low) + unfusedProduct(row[1], high)
}

// unfusedProduct rounds alike on every processor: the conversions forbid a fused multiply-add.
func unfusedProduct(a, b complex128) complex128 {
	return complex(float64(real(a)*real(b))-float64(imag(a)*imag(b)), float64(real(a)*imag(b))+float64(imag(a)*real(b)))
}

func digest(amplitudes []complex128) [16]byte {
	data := make([]byte, 0, 16*len(amplitudes))
	for _, z := range amplitudes {
		for _, part := range [2]float64{real(z), imag(z)} {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(part+0)) // adding zero turns −0 into 0
		}
	}
	hash := fnv.New128a()
	hash.Write(data)
	return [16]byte(hash.Sum(nil))
}
