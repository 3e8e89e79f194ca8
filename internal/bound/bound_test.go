package bound_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/bound"
)

func TestPrintedBoundsStillHold(t *testing.T) {
	assert.Equal(t, []string{"1.41", "1.42", "1e-05", "0.999", "1", "0"},
		[]string{bound.Below(math.Sqrt2), bound.Above(math.Sqrt2), bound.Above(1e-5), bound.Below(0.9999), bound.Above(0.9991), bound.Above(0)})
	random := rand.New(rand.NewPCG(1, 0))
	for range 10000 {
		x := math.Pow(10, -40*random.Float64())
		below, _ := strconv.ParseFloat(bound.Below(x), 64)
		above, _ := strconv.ParseFloat(bound.Above(x), 64)
		require.True(t, 0.98*x < below && below <= x && x <= above && above < 1.02*x, "%v", x)
	}
}
