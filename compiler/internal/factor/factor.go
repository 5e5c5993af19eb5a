// Package factor compiles a game from its graph of states, without listing its plays.
//
// Each belief's histories become consecutive lanes of a band (layout.go). Every
// play is cut at the first state that has few leaves below it for the plays into
// it, so that the payoff matrix is a sum over those states of past ⊗ future
// (past.go, future.go). A state's block is written out as single entries where
// that costs less (block.go).
//
// The result does not depend on the number of cores that make it.
package factor

import (
	"math"
	"runtime"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/system/parallel"
	"github.com/efgc/efgc/kernel"
)

// factoring is what the phases have found so far.
type factoring struct {
	*game.Merged
	layouts [2]layout
	// leaves counts, for each state, those below it that pay something.
	leaves []float64
	// arrivals lists the branches by which plays come to each state before they are cut.
	arrivals [][]arrival
	pasts    []*past // of the states above the cut
	cut      []int32 // the states at which plays are cut, leaves included
	// steps counts the plays into those states and the leaves below them.
	steps float64
	// beliefs has, for each block, one that each player holds there.
	beliefs [][2]int32
}

// Compile fills in a plan from a form with a graph. The plan's payoffs are not yet
// divided; sizes are the largest in each part of them. Bands and tasks are sized in proportion to unitSize.
func Compile(p *plan.Plan, m *game.Merged, unitSize int64) (sizes []float64, err error) {
	f := &factoring{Merged: m}
	p.Stages, p.Factored = make([]plan.Stage, 1), new(plan.Factored)
	parallel.For(2, 2, func(player, _ int) { f.layouts[player] = arrange(p, player, m.Beliefs[player], unitSize) })
	f.findCut()
	if err := f.findPasts(); err != nil {
		return nil, err
	}
	if sizes, err = f.makeBlocks(p); err != nil {
		return nil, err
	}
	f.pasts, f.arrivals = nil, nil
	parallel.For(2, 2, func(player, _ int) { p.Factored.Waves[player] = schedule(p, player, f.beliefs, unitSize) })
	p.Stake = stake(m.Graph)
	return sizes, nil
}

// stake is the mean size of a payoff when both play uniformly.
func stake(g *game.Graph) float64 {
	means := make([]float64, len(g.States))
	for s := range g.States {
		state := &g.States[s]
		if state.Kind == game.Leaf {
			means[s] = math.Abs(g.Payoffs[state.Index])
		}
		for branch, edge := range g.Out(state) {
			if state.Kind == game.Chance {
				means[s] += g.Probability(state, branch) * means[edge.To]
			} else {
				means[s] += means[edge.To] / float64(state.End-state.First)
			}
		}
	}
	return means[g.Start()]
}

// makeBlocks works on a batch of states at a time, and keeps the results in order.
func (f *factoring) makeBlocks(p *plan.Plan) (sizes []float64, err error) {
	const statesPerBatch, indicesPerNode = 256, 4
	makers := make([]maker, runtime.GOMAXPROCS(0))
	blocks, lists, trunk := make([]block, statesPerBatch), new(pool), &p.Stages[0]
	for first := 0; first < len(f.cut); first += statesPerBatch {
		states := f.cut[first:min(first+statesPerBatch, len(f.cut))]
		parallel.For(len(states), len(makers), func(i, worker int) { makers[worker].make(f, states[i], &blocks[i]) })
		for i := range states {
			b := &blocks[i]
			if trunk.Entries = append(trunk.Entries, b.entries...); b.factored {
				p.Factored.Blocks = append(p.Factored.Blocks, [2]kernel.Factor{lists.keep(&b.sides[0]), lists.keep(&b.sides[1])})
				f.beliefs, p.Factored.Entries = append(f.beliefs, b.beliefs), p.Factored.Entries+b.plays
			}
			if b.size != 0 {
				sizes = append(sizes, b.size)
			}
		}
		stored := int64(len(trunk.Entries) + lists.length()/indicesPerNode)
		if err := f.Watch("factoring the payoffs", int64(first+len(states)), int64(len(f.cut)), stored); err != nil {
			return nil, err
		}
		if lists.length() > math.MaxInt32/2 {
			return nil, errTooMany
		}
	}
	lists.finish(&p.Factored.Factors)
	return sizes, nil
}
