package engine

import "github.com/efgc/efgc/internal/plan"

// Memory estimates the bytes that New would allocate in this process.
func Memory(p *plan.Plan, c Config) int64 {
	d, err := divide(p, c.Cluster)
	if err != nil {
		return 0 // New refuses before it allocates
	}
	number, walkers := int64(8), int64(8)
	if c.Float32 {
		number, walkers = 4, 8+4
	}
	var bytes, largestUnit int64
	for player := range 2 {
		rows, weights := int64(d.rows[player][len(p.Stages)]), int64(d.weights[player][len(p.Stages)])
		for _, name := range c.state() {
			if name == LossSum {
				bytes += 8 * rows
			} else {
				bytes += number * rows
			}
		}
		if c.Algorithm.Dilated() {
			bytes += (8 + number) * weights
		}
		bytes += 8 * c.outletsUsed() * int64(d.outlets[player].start[len(d.shares)])
		if s := d.outlets[player].slicing; s != nil {
			for _, b := range s.buffers() {
				bytes += 8 * int64(b.length())
			}
		}
	}
	hands := int64(len(p.Form.Players[0].Hands) + len(p.Form.Players[1].Hands))
	for i, stage := range p.Stages {
		if !d.holds(i) {
			continue
		}
		if i != trunk {
			largestUnit = max(largestUnit, int64(stage.Sides[0].Size+stage.Sides[1].Size))
		}
		// Each player's product holds an entry with its index, a use with its places, and a matchup's hands.
		numbers := 3*int64(len(stage.Entries)) + 3*hands*int64(len(stage.Sweeps))
		for _, uses := range stage.Dense {
			matrix := p.Matrices[uses.Block]
			numbers += 2*int64(len(matrix.Entries)) + int64(len(uses.At))*int64(matrix.Height+matrix.Width+16)/2
		}
		bytes += walkers * numbers
	}
	desks := int64(threadsFor(d, c))*largestUnit + int64(p.Stages[trunk].Sides[0].Size+p.Stages[trunk].Sides[1].Size)
	return bytes + walkers*2*desks
}

// outletsUsed counts the kinds of result that the method needs from the units.
func (c *Config) outletsUsed() int64 {
	switch {
	case c.Algorithm == PCFRPlus || c.Algorithm == OOMD:
		return 3
	case c.Algorithm == OFTRL || c.TrackRegret:
		return 2
	}
	return 1
}
