package pathsum

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
)

// fewPaths is the most summed variables that Enclose runs through.
const fewPaths = 14

// Enclose returns the value of a sum in floating point with a bound on its error,
// if the rules leave few paths, and no parameter or free variable.
func (s *Sum) Enclose() (distance.Expectation, bool) {
	s.Reduce()
	factor, _ := s.Scalar()
	constant, known := factor.Phase.Float64()
	if factor.Zero || !known || s.paths > fewPaths {
		return distance.Expectation{}, factor.Zero && s.meter.Err() == nil
	}
	var paths []int32
	for v, x := range s.variables {
		if x.role == summed {
			paths = append(paths, int32(v))
		}
	}
	// values[i] starts as the factor of the monomial whose variables are the bits of i.
	values, terms := slices.Repeat([]complex128{1}, 1<<len(paths)), s.terms()
	values[0] = cmplx.Rect(1, constant)
	for _, g := range terms {
		index := 0
		for _, v := range g.AppendQubits(nil) {
			at, found := slices.BinarySearch(paths, v)
			index, known = index|1<<at, known && found
		}
		radians, constant := g.Angle.Float64()
		if !known || !constant {
			return distance.Expectation{}, false
		}
		values[index] = cmplx.Rect(1, radians)
	}
	for bit := range paths {
		for i := range values {
			if i>>bit&1 == 1 {
				values[i] *= values[i^1<<bit]
			}
		}
	}
	for half := len(values) / 2; half > 0; half /= 2 {
		for i := range half {
			values[i] += values[i+half]
		}
	}
	scale := math.Exp2(float64(factor.RootTwos) / 2)
	doubt := scale*float64(len(values))*float64(len(terms)+len(paths)+2)*distance.GateRounding + math.SmallestNonzeroFloat64*0x1p64
	return distance.Expectation{Value: values[0] * complex(scale, 0), Error: doubt}, s.meter.Spend(len(values)*len(paths)) == nil
}
