package compiler

import (
	"math"

	"github.com/efgc/efgc/internal/plan"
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
		totals[i], peaks[i] = b.Size()
	}
	var sizes []float64
	for _, t := range c.tiles {
		if size := math.Abs(t.scale) * peaks[t.block]; size != 0 {
			sizes = append(sizes, size)
		}
		c.plan.Stake += math.Abs(t.scale) * totals[t.block] * uniform[0][t.corner[0].index] * uniform[1][t.corner[1].index]
	}
	var err error
	if c.plan.Divisor, err = plan.DivisorFor(sizes); err != nil {
		return err
	}
	for i := range c.tiles {
		c.tiles[i].scale /= c.plan.Divisor
	}
	return nil
}
