package engine

import (
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// pairing is the rows and columns of one player's sweeps in a stage. In a
// quotient there is a row for each lane, whose first hand stands for the others,
// and a column for each of the opponent's hands, since each has its own cards.
type pairing struct {
	*kernel.Hands
	// hands has the player's for each row, and the opponent's for each column. sizes counts those of each row.
	hands [2][]int32
	sizes []int32
}

// pairings keeps each that has been made, by the player and by both players' lanes.
type pairings struct {
	tables kernel.Tables
	known  map[pairingKey]*pairing
}

type pairingKey struct {
	player int
	lanes  [2]*plan.Lanes
}

func (p *pairings) of(f *game.Form, key pairingKey) *pairing {
	if known := p.known[key]; known != nil {
		return known
	}
	var lanes [2]*plan.Lanes
	for side, player := range [2]int{key.player, 1 - key.player} {
		if lanes[side] = key.lanes[player]; lanes[side] == nil {
			lanes[side] = plan.OwnLanes(len(f.Players[player].Hands))
		}
	}
	made := new(pairing)
	made.hands[0], made.sizes = lanes[0].Members()
	var columnLanes []int32
	for hand, lane := range lanes[1].Of {
		if lane >= 0 {
			made.hands[1], columnLanes = append(made.hands[1], int32(hand)), append(columnLanes, lane)
		}
	}
	rows, columns := game.Pick(f.Players[key.player].Cards(), made.hands[0]), game.Pick(f.Players[1-key.player].Cards(), made.hands[1])
	if made.Hands = p.tables.NewHands(rows, columns, columnLanes); p.known == nil {
		p.known = map[pairingKey]*pairing{}
	}
	p.known[key] = made
	return made
}

// addMatchup packs one of a stage's sweeps.
func (k *packer[T]) addMatchup(product *kernel.Product[T], stage, sweep int) {
	uses, key, factor := k.plan.Stages[stage].Sweeps[sweep], pairingKey{player: k.player}, 1.0
	var inBlock [2][]int32
	if q := k.plan.Quotient(); q != nil {
		unit := &q.Units[stage]
		key.lanes, inBlock, factor = [2]*plan.Lanes{unit.Seats[0].Lanes, unit.Seats[1].Lanes}, unit.Block, k.magnitude(unit.Factors[sweep])
	}
	block, pair := &k.plan.Matchups[uses.Block], k.pairings.of(k.plan.Form, key)
	var m kernel.Matchup
	hands, sign := pair.hands, 1.0
	for side, player := range [2]int{k.player, 1 - k.player} {
		if inBlock[player] != nil {
			hands[side] = game.Pick(inBlock[player], hands[side])
		}
		if m.Weights[side] = game.Pick(block.Weights[player], hands[side]); !k.absolute {
			m.Strengths[side] = game.Pick(block.Strengths[player], hands[side])
		}
	}
	for row, size := range pair.sizes {
		m.Weights[0][row] *= factor * float64(size)
	}
	// A sweep compares the row with the column, which for the second player is the wrong way round.
	if len(m.Strengths[0]) > 0 {
		sign = float64(1 - 2*k.player)
	}
	m.Twin = func(row, column int) float64 {
		if len(block.Twins) == 0 {
			return 0
		}
		first, _ := oriented(k.player, hands[0][row], hands[1][column])
		return sign * k.magnitude(block.Twins[first]) * factor * float64(pair.sizes[row])
	}
	product.AddMatchup(pair.Hands, m, k.uses(uses.At, sign))
}
