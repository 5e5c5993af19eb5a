package game

import (
	"cmp"
	"slices"
)

// Block is a matrix with a row for each hand of the first player and a column
// for each of the second's, with chance folded in. Its entries are zero for
// hands that cannot be held where it is used.
//
// Either Dense lists the entries, row by row, or they follow from the other
// fields, so that a product takes time linear in the number of hands. Hands
// then have at most two cards, no two of a player have the same ones (unless
// they have none), and entry (i, j) is
//
//	Twins[i]                               if i and j have the same cards,
//	0                                      if they share only some,
//	Weights[0][i] × Weights[1][j] × sign   otherwise,
//
// where sign is that of Strengths[0][i] − Strengths[1][j], or 1 without Strengths.
type Block struct {
	Dense     []float64
	Weights   [2][]float64
	Strengths [2][]int32
	// Twins is empty when all are zero, as with a deck of distinct cards.
	Twins []float64
}

// Entry returns the entry for hands i and j, by the definition.
func (b *Block) Entry(hands [2][]Hand, i, j int) float64 {
	if len(b.Dense) > 0 {
		return b.Dense[i*len(hands[1])+j]
	}
	mine, theirs := hands[0][i].Cards, hands[1][j].Cards
	if slices.ContainsFunc(mine, func(card int32) bool { return slices.Contains(theirs, card) }) {
		if len(b.Twins) > 0 && slices.Equal(mine, theirs) {
			return b.Twins[i]
		}
		return 0
	}
	entry := b.Weights[0][i] * b.Weights[1][j]
	if len(b.Strengths[0]) > 0 {
		entry *= float64(cmp.Compare(b.Strengths[0][i], b.Strengths[1][j]))
	}
	return entry
}

// Hands returns both players' hands.
func (f *Form) Hands() [2][]Hand {
	return [2][]Hand{f.Players[0].Hands, f.Players[1].Hands}
}
