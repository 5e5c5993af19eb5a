package engine

import (
	"math"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// matchups is what a plan's sweeps share while they are packed.
type matchups struct {
	tables kernel.Tables
	// hands has each player's as the rows.
	hands [2]*kernel.Hands
	// everyHand stands for a unit where each hand has its own lane.
	everyHand *plan.Model
	// seated is by stage and sweep.
	seated map[[2]int]*seatedBlock
}

// seatedBlock is one of a stage's sweeps, for both players and both precisions.
type seatedBlock struct {
	*game.Block
	*plan.Model
	factor float64
	ranked [2][]int32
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
		Weights: b.Weights[player], Strengths: b.Strengths[player], Ranked: b.ranked[player],
	}
	if player == 0 {
		s.Twins = b.Twins
	}
	return s
}

func (m *matchups) open(f *game.Form) {
	m.everyHand, m.seated = new(plan.Model), map[[2]int]*seatedBlock{}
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
	if known := m.seated[[2]int{stage, sweep}]; known != nil {
		return known
	}
	b := &seatedBlock{Block: &p.Matchups[p.Stages[stage].Sweeps[sweep].Block], Model: m.everyHand, factor: 1}
	if q := p.Quotient(); q != nil {
		b.Model, b.factor = q.Units[stage].Model, q.Units[stage].Factors[sweep]
	}
	for player := 0; player < 2 && len(b.Strengths[0]) > 0; player++ {
		b.ranked[player] = m.hands[player].Rank(0, new(b.side(player)))
	}
	m.seated[[2]int{stage, sweep}] = b
	return b
}

// magnitudes has those of the entries, where a tie counts as a win.
func (b *seatedBlock) magnitudes() *seatedBlock {
	block := &game.Block{Weights: b.Weights}
	for _, entry := range b.Twins {
		block.Twins = append(block.Twins, math.Abs(entry))
	}
	return &seatedBlock{Block: block, Model: b.Model, factor: math.Abs(b.factor)}
}

// addMatchup packs one of a stage's sweeps.
func (k *packer[T]) addMatchup(product *kernel.Product[T], stage, sweep int) {
	block, tables := k.matchups.seat(k.plan, stage, sweep), &k.matchups.tables
	if k.absolute {
		block = block.magnitudes()
	}
	if k.sparing {
		tables = nil
	}
	m := &matchup{block, k.matchups.hands[k.player], k.player}
	product.AddMatchup(m, k.uses(k.plan.Stages[stage].Sweeps[sweep].At, m.sign()), tables)
}

// sweepEntries counts the hands of all the plan's sweeps, for one player.
func sweepEntries(p *plan.Plan) (entries int64) {
	for i := range p.Stages {
		entries += sweepEntriesOf(p, &p.Stages[i])
	}
	return entries
}

func sweepEntriesOf(p *plan.Plan, stage *plan.Stage) int64 {
	return int64(len(p.Form.Players[0].Hands)+len(p.Form.Players[1].Hands)) * int64(len(stage.Sweeps))
}

// manySweepEntries is where their tables take a few MiB.
const manySweepEntries = 1 << 16
