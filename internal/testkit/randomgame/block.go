package randomgame

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
)

type blockKind int

const (
	dense blockKind = iota
	fold
	showdown
	blockKinds
)

// block returns one of a board's blocks, which its terminals mostly share.
func (g *formGenerator) block(b *board) int32 {
	kind := blockKind(g.IntN(int(blockKinds)))
	if b.blocks == nil {
		b.blocks = map[blockKind]int32{}
	}
	if _, ok := b.blocks[kind]; !ok || g.oneIn(10) {
		b.blocks[kind] = int32(len(g.form.Blocks))
		g.form.Blocks = append(g.form.Blocks, g.newBlock(kind, b))
	}
	return b.blocks[kind]
}

func (g *formGenerator) newBlock(kind blockKind, b *board) (block game.Block) {
	weights := [2][]float64{g.weights(0, b), g.weights(1, b)}
	if kind == dense {
		for _, mine := range weights[0] {
			for _, theirs := range weights[1] {
				block.Dense = append(block.Dense, mine*theirs*g.NormFloat64())
			}
		}
		return block
	}
	block.Weights = weights
	if kind == showdown {
		levels := 2 + g.IntN(2*len(weights[0]))
		for p := range weights {
			for range weights[p] {
				block.Strengths[p] = append(block.Strengths[p], int32(g.IntN(levels)-1))
			}
		}
	}
	if g.oneIn(2) {
		block.Twins = g.twins(weights)
	}
	return block
}

// weights are zero for the hands that a board excludes, and for a few others.
func (g *formGenerator) weights(player int, b *board) []float64 {
	weights := g.fractions(len(g.form.Players[player].Hands))
	for hand := range weights {
		if slices.Contains(b.absent[player], int32(hand)) || len(weights) > 2 && g.oneIn(10) {
			weights[hand] = 0
		}
	}
	return weights
}

func (g *formGenerator) twins(weights [2][]float64) []float64 {
	hands := g.form.Hands()
	twins := make([]float64, len(hands[0]))
	for i, mine := range hands[0] {
		for j, theirs := range hands[1] {
			if slices.Equal(mine.Cards, theirs.Cards) {
				twins[i] = weights[0][i] * weights[1][j] * g.Float64()
			}
		}
	}
	if slices.Max(twins) == 0 {
		return nil
	}
	return twins
}
