package float

import (
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/circle"
)

// RootOfUnity returns e^(2πi·turns), and always true. Quarter turns are exact,
// and each part is accurate relative to its own size, down to 2^-1022.
func (*Field) RootOfUnity(turns *big.Rat) (Value, bool) {
	angle := circle.Turns(turns, fractionBits+1)
	if den := turns.Denom(); den.IsInt64() && 24%den.Int64() == 0 {
		// The series rounds correctly, so that cos(π/4) = sin(π/4) and sin(π/6) = 1/2.
		return fromBig(angle.CosSin()), true
	}
	return point(angle), true
}

// Cis returns e^(i·radians), each part accurate relative to its own size.
func (*Field) Cis(radians *big.Rat) Value { return point(circle.Radians(radians, fractionBits+1)) }

func point(angle circle.Angle) Value {
	head, _ := angle.Rest.Float64()
	tail, _ := new(big.Float).Sub(angle.Rest, big.NewFloat(head)).Float64()
	sin, cos := math.Sincos(head)
	sin, cos = sin+float64(cos*tail), cos-float64(sin*tail)
	for range angle.Quarters {
		cos, sin = -sin, cos
	}
	return normalise(cos, sin, 0)
}
