package compiler

import (
	"maps"
	"slices"
)

// markAbsentHands lists, in each unit, the ports' lanes whose hands meet no
// payoff there. With their reach set to zero, a line that no possible hand
// takes is zero in every lane, and can be skipped.
func (c *compilation) markAbsentHands() {
	blocks := make([]map[int32]bool, c.stages)
	for _, t := range c.tiles {
		if blocks[t.stage] == nil {
			blocks[t.stage] = map[int32]bool{}
		}
		blocks[t.stage][t.block] = true
	}
	for p := range c.players {
		treeplex := &c.form.Players[p]
		if len(treeplex.Hands) < wideLanes {
			continue
		}
		// Count the decisions and blocks of each stage, and those that rule each hand out.
		checks, failed := make([]int, c.stages), make([]map[int32]int, c.stages)
		for stage := range failed {
			failed[stage] = map[int32]int{}
			for index := range blocks[stage] {
				checks[stage]++
				for hand, weight := range c.blocks[index].Weights[p] {
					if weight == 0 && c.blocks[index].linear {
						failed[stage][int32(hand)]++
					}
				}
			}
		}
		for i, d := range treeplex.Decisions {
			stage := c.players[p].nodes[i].stage
			checks[stage]++
			for _, hand := range treeplex.Absent(d) {
				failed[stage][hand]++
			}
		}
		for stage := int32(1); stage < c.stages; stage++ {
			side := &c.plan.Stages[stage].Sides[p]
			for port := range maps.Values(c.ports[stage][p]) {
				for hand, count := range failed[stage] {
					if count == checks[stage] {
						side.Absent = append(side.Absent, port+hand)
					}
				}
			}
			slices.Sort(side.Absent)
		}
	}
}
