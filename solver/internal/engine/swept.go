package engine

import (
	"cmp"
	"math"
	"slices"
	"unsafe"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// sweptBinder runs a game that is one subtree for each hand, and whose payoffs are sweeps, such as a river.
//
// Hands lie from the weakest up, so the sweeps and the state all stream through memory. A pass takes a
// few groups of hands at a time down and into the sweeps' columns, sums those, and then takes a few groups
// at a time out of the sweeps and up. No reach or loss leaves the first-level cache.
type sweptBinder[T kernel.Float] struct {
	*fusedRun[T]
	stage *plan.Stage
	// model has each hand's lane.
	model plan.Model
	// sweeps and areas are those that find a player's losses.
	sweeps [2][]*kernel.OpenSweep[T]
	areas  [2][][]T
	flow   []T
	// root has the reaches of a hand and of the padding, which places chooses between.
	root   [2]T
	places [2][]int32
	values [2][]T // of each hand
}

func (f *fusedRun[T]) newSweptBinder() *sweptBinder[T] {
	b := &sweptBinder[T]{fusedRun: f, stage: &f.plan.Stages[trunk], root: [2]T{1, 0}}
	for player := range 2 {
		b.layOut(player)
	}
	b.openSweeps()
	b.flow = allocate[T](f.allocator, max(b.together(0)*b.flowRows(0), b.together(1)*b.flowRows(1))*f.routines.Lanes)
	return b
}

func (b *sweptBinder[T]) layOut(player int) {
	hands, lanes := game.UpTo[int32](len(b.plan.Form.Players[player].Hands)), b.routines.Lanes
	for _, sweep := range b.stage.Sweeps {
		if strengths := b.plan.Matchups[sweep.Block].Strengths[player]; len(strengths) > 0 {
			slices.SortStableFunc(hands, func(x, y int32) int { return cmp.Compare(strengths[x], strengths[y]) })
		}
	}
	own := plan.OwnLanes(len(hands))
	b.model.Seats[player].Lanes, b.model.Block[player] = own, slices.Clone(own.Of)
	var rows, weights [][]int32
	from := func(first int32) (indices []int32) {
		for _, hand := range hands {
			indices = append(indices, first+hand)
		}
		return indices
	}
	for _, band := range b.stage.Sides[player].Bands {
		weights = append(weights, from(band.Weight))
		for action := range band.Actions {
			rows = append(rows, from(entry(&band.Band, 0, action)))
		}
	}
	for lane, hand := range hands {
		if own.Of[hand] = int32(lane); lane%lanes == 0 {
			b.indices.rows[player] = appendGroup(b.indices.rows[player], rows, lane, lanes, -1)
			b.indices.weights[player] = appendGroup(b.indices.weights[player], weights, lane, lanes, -1)
		}
	}
	b.places[player] = append(make([]int32, len(hands)), slices.Repeat([]int32{1}, -len(hands)&(lanes-1))...)
	b.values[player] = allocate[T](b.allocator, len(b.places[player]))
	b.allocator.bytes += 4 * int64(len(b.indices.rows[player])+len(b.indices.weights[player]))
}

// openSweeps lets players who take turns share their work areas.
func (b *sweptBinder[T]) openSweeps() {
	var seating matchups
	seating.open(b.plan.Form)
	size := 0
	for _, sweep := range b.stage.Sweeps {
		block := seating.newSeatedBlock(&b.plan.Matchups[sweep.Block], &b.model, 1)
		for player := range b.sweeps {
			var m kernel.Matchup
			block.matchups[player].Describe(&m)
			m.Scale = float64(2*player-1) * block.matchups[player].sign()
			open := b.fast.set.OpenSweep(&m)
			b.sweeps[player], size = append(b.sweeps[player], open), max(size, open.Size())
		}
	}
	var memory []T
	for player := range b.areas {
		if swept := b.routines.Swept; player == 0 || !b.config.Alternating {
			memory = allocate[T](b.allocator, size*max(len(swept[0].Batches), len(swept[1].Batches)))
		}
		b.areas[player] = slices.Collect(slices.Chunk(memory, size))
	}
}

// flowRows counts a hand's sequences, with the empty one.
func (b *sweptBinder[T]) flowRows(player int) int {
	return 1 + len(b.indices.rows[player])/len(b.places[player])
}

// together is how many groups a call takes.
func (b *sweptBinder[T]) together(player int) int {
	return max(batchBytes/(2*b.flowRows(player)*b.routines.Lanes*int(unsafe.Sizeof(T(0)))), 1)
}

// eachStretch visits a player's hands, some groups from some lane on at a time.
func (b *sweptBinder[T]) eachStretch(player int, visit func(lane, groups int)) {
	lanes, together := b.routines.Lanes, b.together(player)
	for lane, end := 0, len(b.places[player]); lane < end; lane += together * lanes {
		visit(lane, min(together, (end-lane)/lanes))
	}
}

func (b *sweptBinder[T]) bindRule(part fusedPart, routines kernel.ByRule[T], l localRule, player, lane, groups int) call[T] {
	o := b.groupOperands(l, player, groups, batchStart{rows: lane * (b.flowRows(player) - 1), weights: lane * len(b.stage.Sides[player].Bands)})
	o.Flow, o.Top, o.Places, o.Ports = &b.flow[0], &b.root[0], &b.places[player][lane], &b.values[player][lane]
	return call[T]{part, routines[l.rule], o}
}

func (b *sweptBinder[T]) bindPass(r roles) *fusedPass[T] {
	var calls []call[T]
	transpose := func(routine kernel.Routine[T], o *kernel.Operands[T], groups int) {
		o.Flow, o.Groups = &b.flow[0], groups
		calls = append(calls, call[T]{multiplying, routine, o})
	}
	for _, step := range r.steps {
		player, opponent := step.Index, 1-step.Index
		switch routines := &b.routines.Swept[player]; step.Op {
		case plan.Descend:
			b.eachStretch(player, func(lane, groups int) {
				if calls = append(calls, b.bindRule(playing, routines.Rules, b.traits.play, player, lane, groups)); r.learns[opponent] {
					transpose(routines.Columns, b.sweeps[opponent][0].Columns(b.areas[opponent][0], lane), groups)
				}
			})
		case plan.Multiply:
			for i, batch := range routines.Batches {
				sweep, area := b.sweeps[player][batch.Sweep], b.areas[player][i]
				calls = append(calls, call[T]{part: summing, routine: func(*kernel.Operands[T]) { sweep.Sum(area, batch.Columns) }})
			}
		default:
			b.eachStretch(player, func(lane, groups int) {
				for i, losses := range routines.Losses {
					transpose(losses, b.sweeps[player][i].Rows(b.areas[player][0], lane), groups)
				}
				for _, update := range b.traits.updates {
					calls = append(calls, b.bindRule(learning, b.ascentsOf(routines.RuleRoutines), update, player, lane, groups))
				}
			})
		}
	}
	return &fusedPass[T]{before: calls}
}

func (b *sweptBinder[T]) bindEnergy() (calls []call[T], total func() float64) {
	calls = []call[T]{{part: learning, routine: func(*kernel.Operands[T]) { clear(b.flow) }}}
	for player := range b.values {
		b.eachStretch(player, func(lane, groups int) {
			calls = append(calls, b.bindRule(learning, b.routines.Swept[player].Rules, b.energyRule(), player, lane, groups))
		})
	}
	return calls, func() (sum float64) {
		for _, values := range b.values {
			for _, value := range values {
				sum += float64(value)
			}
		}
		return math.Min(sum, math.MaxFloat64)
	}
}
