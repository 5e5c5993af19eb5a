package compiler

import (
	"errors"
	"math"
	"slices"
)

// measure finds the size of the payoffs, and divides them by the plan's divisor.
func (c *compilation) measure() error {
	var uniform [2][]float64
	for p := range uniform {
		uniform[p] = make([]float64, c.players[p].rows())
		uniform[p][0] = 1
		for _, n := range c.players[p].nodes {
			for action := range n.actions {
				uniform[p][n.first+action] = uniform[p][n.parent] / float64(n.actions)
			}
		}
	}
	totals, peaks := make([]float64, len(c.blocks)), make([]float64, len(c.blocks))
	for i, b := range c.blocks {
		totals[i], peaks[i] = b.size()
	}
	var sizes []float64
	for _, t := range c.tiles {
		if size := math.Abs(t.scale) * peaks[t.block]; size != 0 {
			sizes = append(sizes, size)
		}
		c.plan.Stake += math.Abs(t.scale) * totals[t.block] * uniform[0][t.corner[0].index] * uniform[1][t.corner[1].index]
	}
	var err error
	if c.plan.Divisor, err = divisorFor(sizes); err != nil {
		return err
	}
	for i := range c.tiles {
		c.tiles[i].scale /= c.plan.Divisor
	}
	return nil
}

// divisorFor is near the median size, or below it where most payoffs are huge, so that
// penalties do not make the others look like noise. It keeps the largest well within float32.
func divisorFor(sizes []float64) (float64, error) {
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

// size bounds the sum and the largest of the magnitudes of a block's entries.
func (b *block) size() (total, peak float64) {
	magnitudes := func(numbers []float64) (total, peak float64) {
		for _, x := range numbers {
			total, peak = total+math.Abs(x), max(peak, math.Abs(x))
		}
		return total, peak
	}
	if len(b.Dense) > 0 {
		return magnitudes(b.Dense)
	}
	rowTotal, rowPeak := magnitudes(b.Weights[0])
	columnTotal, columnPeak := magnitudes(b.Weights[1])
	return rowTotal * columnTotal, rowPeak * columnPeak
}
