package engine

import (
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/system/slab"
	"github.com/efgc/efgc/kernel"
)

// matchups is what a plan's sweeps share while they are packed.
type matchups struct {
	tables kernel.Tables
	// hands has each player's as the rows.
	hands [2]*kernel.Hands
	// everyHand stands for a unit where each hand has its own lane.
	everyHand *plan.Model
	seated    map[seating]*seatedBlock
	rankings  slab.Of[int32]
}

// seating is all that tells one sweep from another. Boards with the same cards in another order have the same.
type seating struct {
	block  int32
	lanes  [2]*plan.Lanes
	places [2]*int32
	factor float64
}

// seatedBlock is a sweep for both players and both precisions.
type seatedBlock struct {
	*game.Block
	*plan.Model
	factor   float64
	rankings [2]kernel.Ranking
	// matchups has each player's hands as the rows.
	matchups [2]matchup
}

// matchup is a seatedBlock with one player's hands as its rows.
type matchup struct {
	*seatedBlock
	hands  *kernel.Hands
	player int
}

func (m *matchup) Describe(to *kernel.Matchup) {
	to.Hands, to.Scale, to.TwinSign = m.hands, m.factor, m.sign()
	to.Sides[0], to.Sides[1] = m.side(m.player), m.side(1-m.player)
}

// sign makes up for a sweep's comparing the row with the column, which for the second player is the wrong way round.
func (m *matchup) sign() float64 {
	if len(m.Strengths[0]) == 0 {
		return 1
	}
	return float64(1 - 2*m.player)
}

func (b *seatedBlock) side(player int) kernel.MatchupSide {
	lanes := b.Seats[player].Lanes
	s := kernel.MatchupSide{
		Lanes: lanes.Of, Count: int(lanes.Count), Places: b.Model.Block[player],
		Weights: b.Weights[player], Strengths: b.Strengths[player], Ranking: b.rankings[player],
	}
	if player == 0 {
		s.Twins = b.Twins
	}
	return s
}

func (m *matchups) open(f *game.Form) {
	m.everyHand, m.seated = new(plan.Model), map[seating]*seatedBlock{}
	for player := range m.hands {
		lanes := plan.OwnLanes(len(f.Players[player].Hands))
		m.everyHand.Seats[player].Lanes, m.everyHand.Block[player] = lanes, lanes.Of
		m.hands[player] = kernel.NewHands(f.Players[player].Cards(), f.Players[1-player].Cards())
	}
}

func (m *matchups) seat(p *plan.Plan, stage, sweep int) *seatedBlock {
	if m.seated == nil {
		m.open(p.Form)
	}
	key, model := seating{block: p.Stages[stage].Sweeps[sweep].Block, factor: 1}, m.everyHand
	if q := p.Quotient(); q != nil {
		model, key.factor = q.Units[stage].Model, q.Units[stage].Factors[sweep]
	}
	for player, seats := range model.Seats {
		key.lanes[player], key.places[player] = seats.Lanes, &model.Block[player][0]
	}
	if m.seated[key] == nil {
		m.seated[key] = m.newSeatedBlock(&p.Matchups[key.block], model, key.factor)
	}
	return m.seated[key]
}

func (m *matchups) newSeatedBlock(block *game.Block, model *plan.Model, factor float64) *seatedBlock {
	b := &seatedBlock{Block: block, Model: model, factor: factor}
	for player, hands := range m.hands {
		b.matchups[player] = matchup{b, hands, player}
	}
	if len(b.Strengths[0]) > 0 {
		var described kernel.Matchup
		b.matchups[0].Describe(&described)
		b.rankings = described.Rank(&m.rankings)
	}
	return b
}

// magnitudes has those of a block's entries, where a tie counts as a win.
func (m *matchups) magnitudes(b *seatedBlock) *seatedBlock {
	block := &game.Block{Weights: b.Weights}
	for _, entry := range b.Twins {
		block.Twins = append(block.Twins, math.Abs(entry))
	}
	return m.newSeatedBlock(block, b.Model, math.Abs(b.factor))
}

// addSweeps packs those of a stage.
func (k *packer[T]) addSweeps(product *kernel.Product[T], stage int) {
	sweeps, served := k.plan.Stages[stage].Sweeps, -1
	var blocks []*seatedBlock
	for sweep := range sweeps {
		if blocks = append(blocks, k.matchups.seat(k.plan, stage, sweep)); k.absolute {
			blocks[sweep] = k.matchups.magnitudes(blocks[sweep])
		}
	}
	showdown := slices.IndexFunc(blocks, func(b *seatedBlock) bool { return len(b.Strengths[0]) > 0 })
	if showdown >= 0 {
		served = slices.IndexFunc(blocks, blocks[showdown].serves)
	}
	for sweep, block := range blocks {
		m := &block.matchups[k.player]
		switch uses := k.uses(sweeps[sweep].At, m.sign()); {
		case sweep == showdown && served >= 0:
			shared := k.shareColumns(uses, k.uses(sweeps[served].At, 1))
			product.AddShowdown(m, shared.showdowns, shared.folds, blocks[served].factor/block.factor, k.sweeps)
		case sweep != served:
			product.AddMatchup(m, uses, k.sweeps)
		}
	}
}

// serves says that a showdown's sweep can do a fold's work too.
func (b *seatedBlock) serves(fold *seatedBlock) bool {
	const furthest = 0x1p20 // of one factor from the other, which keeps the scales within float32
	ratio := math.Abs(fold.factor / b.factor)
	return b.matchups[0].hands.ServeFolds() && len(fold.Strengths[0])+len(fold.Twins) == 0 && 1/furthest <= ratio && ratio <= furthest &&
		slices.EqualFunc(b.Weights[:], fold.Weights[:], slices.Equal)
}

// hasManySweeps says that their tables would take more than a few MiB.
func hasManySweeps(p *plan.Plan) bool {
	entries := int64(0)
	for i := range p.Stages {
		entries += sweepEntries(p, &p.Stages[i])
	}
	return entries > 1<<16
}

// sweepEntries counts the hands of all a stage's sweeps.
func sweepEntries(p *plan.Plan, stage *plan.Stage) int64 {
	return int64(len(p.Form.Players[0].Hands)+len(p.Form.Players[1].Hands)) * int64(len(stage.Sweeps))
}
