package plan

import (
	"errors"
	"math"
	"slices"
)

// DivisorFor is near the median size, or below it where most payoffs are huge, so that
// penalties do not make the others look like noise. It keeps the largest well within float32.
func DivisorFor(sizes []float64) (float64, error) {
	if len(sizes) == 0 {
		return 1, nil
	}
	slices.Sort(sizes)
	largest := sizes[len(sizes)-1]
	// Regrets and their sums need room on both sides of the payoffs.
	if math.IsNaN(sizes[0]) || largest > 1e280 {
		return 0, errors.New("the payoffs are too large to solve with: scale them to below 1e280")
	}
	if largest < 1e-250 {
		return 0, errors.New("the payoffs are too small to solve with: scale them to above 1e-250")
	}
	_, exponent := math.Frexp(max(min(sizes[len(sizes)/2], sizes[len(sizes)/10]*0x1p20), largest*0x1p-40))
	return math.Ldexp(1, exponent), nil
}
