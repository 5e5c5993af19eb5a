package fuse

import (
	"maps"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
)

// layTop compiles what is in no subgame as a game of its own. It returns the position of each of its sequences.
func (r *Result) layTop(g *flatGame, c *cut, compile Compiler) (positions [2][]int32, err error) {
	form := &game.Form{Blocks: []game.Block{{Dense: []float64{1}}}}
	// numbers has each sequence's number in the top, or -1.
	var numbers, infosets [2][]int32
	for player, t := range g.players {
		numbers[player], form.Players[player].Hands = make([]int32, len(t.owner)), []game.Hand{{}}
		for _, shape := range c.shapes {
			for _, instance := range shape.instances {
				for _, i := range instance.infosets[player] {
					for action := range t.infosets[i].actions {
						numbers[player][t.infosets[i].first+action] = -1
					}
				}
			}
		}
		for i, set := range t.infosets {
			if numbers[player][set.first] == 0 {
				first := form.Players[player].Add(game.Decision{Parent: numbers[player][set.parent], Actions: set.actions})
				for action := range set.actions {
					numbers[player][set.first+action] = first + action
				}
				infosets[player] = append(infosets[player], int32(i))
			}
		}
	}
	var entries []entry
	for _, e := range g.entries {
		if at := [2]int32{numbers[0][e.sequences[0]], numbers[1][e.sequences[1]]}; at[0]|at[1] >= 0 {
			entries = append(entries, entry{at, e.value})
		}
	}
	for _, e := range hoist(form, entries) {
		form.Terminals = append(form.Terminals, game.Terminal{Sequences: e.sequences, Payoff: e.value})
	}
	if r.Top, err = compile(form); err != nil {
		return positions, err
	}
	for player := range g.players {
		positions[player] = r.placeTop(player, &g.players[player], infosets[player])
	}
	undivide(r.Top)
	r.Top.Form, r.Top.Places = &game.Form{}, [2][]plan.Place{}
	return positions, nil
}

func (r *Result) placeTop(player int, t *treeplex, infosets []int32) (positions []int32) {
	side := &r.Top.Stages[0].Sides[player]
	r.Rows[player], r.Weights[player] = slices.Repeat([]int32{-1}, int(side.RowEnd)), slices.Repeat([]int32{-1}, int(side.Weights))
	r.Origins[player], positions = make([]plan.Place, side.Weights), make([]int32, len(t.owner))
	positions[0] = side.RowEnd
	for decision, i := range infosets {
		set, band, lane := &t.infosets[i], r.Top.Band(player, decision), r.Top.Place(player, decision).Lane
		r.Weights[player][band.Weight+lane], r.Origins[player][band.Weight+lane] = set.weight, set.place
		for action := range set.actions {
			position := band.Row + action*band.Stride + lane
			positions[set.first+action], r.Rows[player][position] = position, t.index(set.first+action)
		}
	}
	return positions
}

// spellTop finds TopLosses if they are worth having, and estimates the top's cycles.
func (r *Result) spellTop() int64 {
	stage, cycles := &r.Top.Stages[0], cyclesOf(r.Top)
	sums, sizes := map[[2]int32]float64{}, map[float64]bool{}
	for e := range r.Top.Entries(0) {
		if sums[[2]int32{e.Row, e.Column}] += e.Value; len(sums) > mostSpelledEntries {
			return cycles
		}
	}
	var matrix []cell
	for at, payoff := range sums {
		matrix, sizes[math.Abs(payoff)] = append(matrix, cell{at, []float64{payoff}}), true
	}
	if len(sizes) > mostSpelledSizes {
		return cycles
	}
	sortCells(matrix)
	var programs [2]Program
	spelled := cycles - stage.Cycles - 2*cyclesPerProduct
	for player, side := range stage.Sides {
		programs[player] = shorten(lossRows(matrix, player, int(side.Size)))
		spelled += cyclesPerTopSequence*int64(side.RowEnd) + int64(programs[player].Operations()+len(programs[player].Lines))/2
	}
	if spelled > cycles {
		return cycles
	}
	r.TopLosses = &programs
	return spelled
}

// undivide takes the top's payoffs back to the units of the plan that it is a part of.
func undivide(top *plan.Plan) {
	stage := &top.Stages[0]
	for i := range stage.Entries {
		stage.Entries[i].Value *= top.Divisor
	}
	for _, uses := range slices.Concat(stage.Dense, stage.Sweeps) {
		for i := range uses.At {
			uses.At[i].Scale *= top.Divisor
		}
	}
	top.Divisor = 1
}

// hoist moves a payoff that is the same after each of an infoset's actions up to its
// parent, whose reach is the sum of theirs. A game that is decided before its last moves then has few.
func hoist(form *game.Form, entries []entry) []entry {
	for count := -1; count != len(entries); {
		count = len(entries)
		for player := range form.Players {
			entries = hoistFor(&form.Players[player], player, entries)
		}
	}
	return entries
}

func hoistFor(t *game.Treeplex, player int, entries []entry) (hoisted []entry) {
	rows := make([]map[int32]float64, t.Rows())
	add := func(row, column int32, value float64) {
		if rows[row] == nil {
			rows[row] = map[int32]float64{}
		}
		if rows[row][column] += value; rows[row][column] == 0 {
			delete(rows[row], column)
		}
	}
	for _, e := range entries {
		add(e.sequences[player], e.sequences[1-player], e.value)
	}
	for _, d := range slices.Backward(t.Decisions) {
		actions := rows[d.First:][:d.Actions]
		for column, value := range actions[0] {
			if !slices.ContainsFunc(actions, func(row map[int32]float64) bool { return row[column] != value }) {
				add(d.Parent, column, value)
				for _, row := range actions {
					delete(row, column)
				}
			}
		}
	}
	for row, values := range rows {
		for _, column := range slices.Sorted(maps.Keys(values)) {
			e := entry{value: values[column]}
			e.sequences[player], e.sequences[1-player] = int32(row), column
			hoisted = append(hoisted, e)
		}
	}
	return hoisted
}
