package compiler

import (
	"cmp"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

func sparseCycles(entries int) int64 { return 2 * int64(entries) }

// scatterCycles is what sparse rows cost beside their entries, since each is added to the losses alone.
func scatterCycles(b *block, uses int) int64 { return int64(uses) * int64(b.height+b.width) }

// payoffs gives each block, stage by stage, the form that costs least for its number of uses.
func (c *compilation) payoffs() error {
	slices.SortStableFunc(c.tiles, func(a, b tile) int { return cmp.Or(cmp.Compare(a.stage, b.stage), cmp.Compare(a.block, b.block)) })
	forms := payoffForms{compilation: c, matrices: map[int32]int32{}, matchups: map[int32]int32{}}
	for tiles := c.tiles; len(tiles) > 0; {
		first := tiles[0]
		var uses []kernel.Use
		for ; len(tiles) > 0 && tiles[0].stage == first.stage && tiles[0].block == first.block; tiles = tiles[1:] {
			t := tiles[0]
			uses = append(uses, kernel.Use{Row: c.locate(t.stage, 0, t.corner[0]), Column: c.locate(t.stage, 1, t.corner[1]), Scale: t.scale})
		}
		forms.add(&c.plan.Stages[first.stage], first.block, uses)
	}
	for i := range c.plan.Stages {
		stage := &c.plan.Stages[i]
		stage.Entries = sumEntries(stage.Entries)
		stage.Cycles += sparseCycles(len(stage.Entries)) + plan.CyclesPerSequence*int64(stage.Sides[0].RowEnd+stage.Sides[1].RowEnd)
	}
	return nil
}

// payoffForms remembers where in the plan each block has been put.
type payoffForms struct {
	*compilation
	matrices, matchups map[int32]int32
}

func (f *payoffForms) add(stage *plan.Stage, index int32, uses []kernel.Use) {
	b := &f.blocks[index]
	slices.SortStableFunc(uses, func(a, b kernel.Use) int { return cmp.Compare(a.Row, b.Row) })
	dense := plan.DenseCycles(b.height, b.width, len(uses))
	if sweep := plan.SweepCycles(b.height, b.width, len(uses)); b.linear && sweep < dense {
		stage.Sweeps = append(stage.Sweeps, plan.Uses{Block: enter(f.matchups, index, &f.plan.Matchups, b.Block), At: uses})
		stage.Cycles += sweep
		return
	}
	matrix := f.spell(b)
	nonzeros := 0
	for _, entry := range matrix.Entries {
		if entry != 0 {
			nonzeros++
		}
	}
	if dense < sparseCycles(nonzeros*len(uses))+scatterCycles(b, len(uses)) {
		stage.Dense = append(stage.Dense, plan.Uses{Block: enter(f.matrices, index, &f.plan.Matrices, matrix), At: uses})
		stage.Cycles += dense
		return
	}
	for _, use := range uses {
		for at, entry := range matrix.Entries {
			row, column := int32(at)/b.width, int32(at)%b.width
			stage.Entries = append(stage.Entries, kernel.Entry{Row: use.Row + row, Column: use.Column + column, Value: use.Scale * entry})
		}
	}
}

// enter appends a block to a list the first time, and returns its place there.
func enter[B game.Block | plan.Matrix](places map[int32]int32, index int32, list *[]B, b B) int32 {
	if _, known := places[index]; !known {
		places[index], *list = int32(len(*list)), append(*list, b)
	}
	return places[index]
}

func (f *payoffForms) spell(b *block) plan.Matrix {
	matrix := plan.Matrix{Height: b.height, Width: b.width, Entries: b.Dense}
	if len(b.Dense) == 0 {
		for i := range int(b.height) {
			for j := range int(b.width) {
				matrix.Entries = append(matrix.Entries, b.Entry(f.form.Hands(), i, j))
			}
		}
	}
	return matrix
}

// sumEntries sorts entries by place, adds up those in one place, and drops the zeros.
func sumEntries(entries []kernel.Entry) []kernel.Entry {
	slices.SortFunc(entries, func(a, b kernel.Entry) int {
		if a.Row != b.Row {
			return cmp.Compare(a.Row, b.Row)
		}
		return cmp.Or(cmp.Compare(a.Column, b.Column), cmp.Compare(a.Value, b.Value))
	})
	sums := entries[:0]
	for _, e := range entries {
		if last := len(sums) - 1; last >= 0 && sums[last].Row == e.Row && sums[last].Column == e.Column {
			sums[last].Value += e.Value
		} else {
			sums = append(sums, e)
		}
	}
	return slices.DeleteFunc(sums, func(e kernel.Entry) bool { return e.Value == 0 })
}
