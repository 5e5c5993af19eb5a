package compiler

import (
	"math"
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// panelEntries is about the size of a unit of a matrix game. Its ports then cost little beside it.
const panelEntries = 1 << 18

// matrix gives a form's Matrix to units that have no bands, each a panel of its
// rows. The actions of one infoset lie far apart in the trunk, but side by side
// in a unit's ports, as a dense block needs them.
func (c *compilation) matrix() (err error) {
	entries := c.form.Matrix
	if entries == nil {
		return nil
	}
	if c.plan.Divisor, c.plan.Stake, err = measureEntries(entries); err != nil {
		return err
	}
	width := c.form.Players[1].Rows() - 1
	height := kernel.Padded(int32(max(1, panelEntries*c.unitSize/cachedUnitSize/int64(width))))
	first := int32(1)
	for panel := range slices.Chunk(entries, int(height)*int(width)) {
		b := block{height: int32(len(panel)) / width, width: width}
		stage := plan.Stage{Cycles: plan.DenseCycles(b.height, b.width, 1)}
		use := kernel.Use{
			Row:    c.portsOnly(&stage.Sides[0], 0, first, b.height),
			Column: c.portsOnly(&stage.Sides[1], 1, 1, width),
			Scale:  1 / c.plan.Divisor,
		}
		stage.Dense = []plan.Uses{{Block: int32(len(c.plan.Matrices)), At: []kernel.Use{use}}}
		c.plan.Matrices = append(c.plan.Matrices, plan.Matrix{Height: b.height, Width: width, Entries: panel})
		c.plan.Stages, first = append(c.plan.Stages, stage), first+b.height
	}
	return nil
}

// portsOnly lays out a side that stands for some of the trunk's rows, and returns the position of the first.
func (c *compilation) portsOnly(side *plan.Side, player int, first, count int32) int32 {
	ports := map[int32]int32{}
	for row := range count {
		ports[first+row] = 0
	}
	l := sideLayout{bundles: &c.players[player], side: side, stage: int32(len(c.plan.Stages))}
	l.arrange(nil, ports)
	return ports[first]
}

// measureEntries takes the divisor from a sample of the sizes, with the largest.
func measureEntries(entries []float64) (divisor, mean float64, err error) {
	const mostSamples = 1 << 16
	var sizes []float64
	var largest float64
	step := 1
	for i, entry := range entries {
		size := math.Abs(entry)
		largest, mean = max(largest, size), mean+size/float64(len(entries))
		if size != 0 && i%step == 0 {
			if sizes = append(sizes, size); len(sizes)%mostSamples == 0 {
				step = 4*step + 1
			}
		}
	}
	if largest > 0 {
		sizes = append(sizes, largest)
	}
	divisor, err = plan.DivisorFor(sizes)
	return divisor, mean, err
}
