package factor

import (
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// A band takes no more beliefs once it has a lane for so many sequences of a unit: long
// enough to stream from memory, and short enough to stay in cache between its link and its rule.
const sequencesPerLane = 12

// layout says where one player's sequences lie.
type layout struct {
	game.Beliefs
	// rows has, for each belief with actions, the position of its first lane's first action.
	rows, strides []int32
	root          int32
}

// position is that of the sequence that takes an action after a history.
func (l *layout) position(at game.Lane, action int32) int32 {
	return l.rows[at.Belief] + action*l.strides[at.Belief] + at.Lane
}

// arrange lays a player's vector out in the trunk. Beliefs of one height make a wave.
func arrange(p *plan.Plan, player int, beliefs game.Beliefs, unitSize int64) layout {
	l := layout{Beliefs: beliefs, rows: make([]int32, len(beliefs)), strides: make([]int32, len(beliefs))}
	side, waves := &p.Stages[0].Sides[player], &p.Factored.BandWaves[player]
	var members [][]int32
	for order := beliefs.Deciding(); len(order) > 0; {
		first, count := &beliefs[order[0]], 0
		band := kernel.Band{Actions: first.Actions, Row: side.RowEnd, Weight: side.Weights}
		for ; count < len(order) && int64(band.Lanes)*sequencesPerLane < unitSize; count++ {
			next := &beliefs[order[count]]
			if next.Height != first.Height || next.Actions != first.Actions {
				break
			}
			l.rows[order[count]], band.Lanes = band.Row+band.Lanes, band.Lanes+next.Lanes
		}
		band.Stride = kernel.Padded(band.Lanes)
		for _, belief := range order[:count] {
			l.strides[belief] = band.Stride
		}
		p.PlaceRuns[player] = append(p.PlaceRuns[player], plan.PlaceRun{Place: plan.Place{Band: int32(len(side.Bands))}, Decision: first.Decision})
		side.Bands, members, order = append(side.Bands, plan.Band{Band: band}), append(members, order[:count]), order[count:]
		side.RowEnd, side.Weights = side.RowEnd+band.Actions*band.Stride, side.Weights+band.Stride
		if len(order) == 0 || beliefs[order[0]].Height != first.Height {
			*waves = append(*waves, int32(len(side.Bands)))
		}
	}
	l.root, side.PortEnd = side.RowEnd, side.RowEnd+kernel.Pad
	side.Size = side.PortEnd
	lastMoves := beliefs.LastMoves()
	for i := range side.Bands {
		band := &side.Bands[i]
		if band.Parent = band.Row; band.Actions > 1 {
			band.Parent, side.Size = side.Size, side.Size+band.Stride
		}
		child := band.Parent
		for _, belief := range members[i] {
			for _, move := range lastMoves[belief] {
				run := kernel.Run{Child: child, Parent: l.root, Length: 1}
				if move.Belief >= 0 {
					run.Parent, run.Length = l.position(game.Lane{Belief: move.Belief}, move.Action), beliefs[move.Belief].Lanes
				}
				band.Link, child = append(band.Link, run), child+run.Length
			}
		}
	}
	side.Size = kernel.Padded(side.Size + kernel.Slack)
	return l
}
