package emit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/codegen/simd"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

const (
	// mostSweptSequences bounds the code for both players.
	mostSweptSequences = 300
	// cachedSequences is about as many of one player's as stay in the second-level cache.
	cachedSequences = 1 << 13
)

// sweptSide is one player's part of a game that is one subtree for each hand, and whose payoffs are
// sweeps with the same weights, one showdown at most. A row of its flow is a sequence, or last of all the root.
type sweptSide struct {
	fuse.Side
	hands int
	// columns lists the opponent's rows that have payoffs: those that only the showdown needs,
	// those that folds need as well, and the rest. The showdown needs the first ranked of them.
	columns          []int
	showdown, ranked int
	// twinsTie says that the showdown has nothing to correct for twins.
	twinsTie bool
	// terminals has each sweep's.
	terminals [][]terminal
}

// terminal is a payoff at one of the player's rows, against one of the side's columns.
type terminal struct {
	row, column int
	scale       float64
}

// asSwept returns nil for any other game.
func asSwept(p *plan.Plan) *[2]sweptSide {
	stage, showdown := &p.Stages[0], -1
	if len(p.Stages) > 1 || len(stage.Sweeps) == 0 || len(stage.Dense)+len(stage.Entries) > 0 || p.Factored != nil {
		return nil
	}
	for i, sweep := range stage.Sweeps {
		block, first := &p.Matchups[sweep.Block], &p.Matchups[stage.Sweeps[0].Block]
		ranked := len(block.Strengths[0]) > 0
		if ranked && showdown >= 0 || !slices.EqualFunc(block.Weights[:], first.Weights[:], slices.Equal) {
			return nil
		} else if ranked {
			showdown = i
		}
	}
	trees := [2]*trunkTree{asTree(&stage.Sides[0]), asTree(&stage.Sides[1])}
	for player, t := range trees {
		if t == nil || int(t.side.Bands[0].Lanes) != len(p.Form.Players[player].Hands) {
			return nil
		}
	}
	if trees[0].Sequences+trees[1].Sequences > mostSweptSequences {
		return nil
	}
	return &[2]sweptSide{newSweptSide(p, trees, 0, showdown), newSweptSide(p, trees, 1, showdown)}
}

func twinsTie(f *game.Form, showdown *game.Block) bool {
	for hand, twin := range f.Twins() {
		if twin >= 0 && showdown.Strengths[0][hand] != showdown.Strengths[1][twin] {
			return false
		}
	}
	return len(showdown.Twins) == 0
}

func newSweptSide(p *plan.Plan, trees [2]*trunkTree, player, showdown int) sweptSide {
	const byShowdown, byFold = 1, 2
	stage, subtree, needs := &p.Stages[0], trees[player].Subtree, map[int]int{}
	subtree.Ports, subtree.Paid = 1, make([]bool, subtree.Sequences+1)
	s := sweptSide{hands: len(p.Form.Players[player].Hands), showdown: showdown, terminals: make([][]terminal, len(stage.Sweeps))}
	s.twinsTie = showdown >= 0 && twinsTie(p.Form, &p.Matchups[stage.Sweeps[showdown].Block])
	for i, sweep := range stage.Sweeps {
		for _, use := range sweep.At {
			rows := [2]int{trees[0].flowRow(use.Row), trees[1].flowRow(use.Column)}
			subtree.Paid[rows[player]], s.terminals[i] = true, append(s.terminals[i], terminal{rows[player], rows[1-player], use.Scale})
			if i == showdown {
				needs[rows[1-player]] |= byShowdown
			} else {
				needs[rows[1-player]] |= byFold
			}
		}
	}
	order := map[int]int{byShowdown: 0, byShowdown | byFold: 1, byFold: 2}
	s.columns = slices.SortedFunc(maps.Keys(needs), func(a, b int) int { return cmp.Or(order[needs[a]]-order[needs[b]], a-b) })
	for _, need := range needs {
		s.ranked += need & byShowdown
	}
	for _, terminals := range s.terminals {
		for i := range terminals {
			terminals[i].column = slices.Index(s.columns, terminals[i].column)
		}
	}
	s.Side = fuse.Side{Sequences: subtree.Sequences, Ports: 1, Subtrees: []fuse.Subtree{subtree}}
	return s
}

func describeSwept(sides *[2]sweptSide) []string {
	lines := []string{"", "Iterations take a vector of hands at a time, from the weakest up, through the whole tree."}
	for player, side := range sides {
		lines = append(lines, fmt.Sprintf("Each of player %d's %d hands has %d sequences. Their %d payoffs take sums over %d of the opponent's, and %d of those by rank.",
			player+1, side.hands, side.Sequences, len(slices.Concat(side.terminals...)), len(side.columns), side.ranked))
	}
	return lines
}

func (t *trunkTree) flowRow(position int32) int {
	if sequence := t.sequences[position]; sequence >= 0 {
		return sequence
	}
	return t.Sequences
}

// noColumn is a lane of a work area that stays empty.
const noColumn = -1

// inBatches lays the columns out in work areas of a size. Summing by rank costs the most, so
// a last few such columns keep to the first half of an area, which the kernel can sum alone.
func (s sweptSide) inBatches(size int) (*sweptSide, []kernel.Batch) {
	half, gap := s.ranked/size*size+size/2, 0
	if s.ranked%size != 0 && s.ranked <= half && half < len(s.columns) {
		gap, s.columns = size/2, slices.Concat(s.columns[:half], slices.Repeat([]int{noColumn}, size/2), s.columns[half:])
	}
	s.terminals = slices.Clone(s.terminals)
	for sweep := range s.terminals {
		s.terminals[sweep] = slices.Clone(s.terminals[sweep])
		for i, t := range s.terminals[sweep] {
			if t.column >= half {
				s.terminals[sweep][i].column += gap
			}
		}
	}
	var batches []kernel.Batch
	for columns := range slices.Chunk(s.columns, size) {
		batch := kernel.Batch{Columns: len(columns), Sweep: s.showdown}
		if slices.Contains(columns, noColumn) {
			batch.Columns -= gap
		}
		if len(batches)*size >= s.ranked {
			batch.Sweep = map[bool]int{true: 1}[s.showdown == 0] // any fold
		}
		batches = append(batches, batch)
	}
	return &s, batches
}

// sweptRoutines writes a player's, and returns the fields of a kernel.SweptRoutines.
func (w *fusedWriter) sweptRoutines(b *backEnd, file *simd.File, player int) jen.Dict {
	side, layout := w.swept[player].inBatches(kernel.SlotBytes / file.Size)
	opponent, _ := w.swept[1-player].inBatches(kernel.SlotBytes / file.Size)
	suffix := fmt.Sprint("P", player+1)
	var batches, losses []jen.Code
	for _, batch := range layout {
		batches = append(batches, jen.Values(jen.Dict{jen.Id("Columns"): jen.Lit(batch.Columns), jen.Id("Sweep"): jen.Lit(batch.Sweep)}))
	}
	writer := lossWriter{side, map[int]bool{}}
	for sweep := range side.terminals {
		losses = append(losses, jen.Id(written(file, fmt.Sprint("lossesSweep", sweep+1, suffix), func(r routine) { writer.sweep(r, sweep) })))
	}
	return jen.Dict{
		jen.Id("RuleRoutines"): b.generic("RuleRoutines").Values(b.ruleRoutines(allVariants(), func(v variant) string {
			return written(file, v.name()+"Hands"+suffix, func(r routine) {
				shapeRule(r, v, &side.Side, w.words[player], side.hands*side.Sequences > cachedSequences)
			})
		})),
		jen.Id("Columns"): jen.Id(written(file, "columns"+suffix, func(r routine) { sweptColumns(r, side, opponent.columns) })),
		jen.Id("Batches"): jen.Index().Qual(kernelPath, "Batch").Values(batches...),
		jen.Id("Losses"):  jen.Index().Add(b.generic("Routine")).Values(losses...),
	}
}
