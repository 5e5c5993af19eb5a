package game

import (
	"cmp"
	"math"

	"github.com/efgc/efgc/internal/removal"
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
	switch overlap := removal.Between(hands[0][i].Cards, hands[1][j].Cards); {
	case overlap == removal.Twin && len(b.Twins) > 0:
		return b.Twins[i]
	case overlap != removal.Apart:
		return 0
	}
	entry := b.Weights[0][i] * b.Weights[1][j]
	if len(b.Strengths[0]) > 0 {
		entry *= float64(cmp.Compare(b.Strengths[0][i], b.Strengths[1][j]))
	}
	return entry
}

// Size bounds the sum and the largest of the magnitudes of a block's entries.
func (b *Block) Size() (total, peak float64) {
	magnitudes := func(numbers []float64) (total, peak float64) {
		for _, x := range numbers {
			total, peak = total+math.Abs(x), max(peak, math.Abs(x))
		}
		return total, peak
	}
	if len(b.Dense) > 0 {
		return magnitudes(b.Dense)
	}
	rowTotal, rowPeak := magnitudes(b.Weights[0])
	columnTotal, columnPeak := magnitudes(b.Weights[1])
	return rowTotal * columnTotal, rowPeak * columnPeak
}

// Linear reports whether a sweep can multiply by the block, given Form.Twins. A
// sweep works on weighted reaches, so twins must have no entry where a weight is zero.
func (b *Block) Linear(twins []int32) bool {
	for i, entry := range b.Twins {
		if entry != 0 && twins[i] >= 0 && b.Weights[0][i]*b.Weights[1][twins[i]] == 0 {
			return false
		}
	}
	return len(b.Dense) == 0
}

// Twins gives each of the first player's hands the second's that has the same cards, or -1.
func (f *Form) Twins() []int32 { return removal.Twins(f.Players[0].Cards(), f.Players[1].Cards()) }

// Cards lists those of each hand.
func (t *Treeplex) Cards() [][]int32 {
	cards := make([][]int32, len(t.Hands))
	for i, hand := range t.Hands {
		cards[i] = hand.Cards
	}
	return cards
}

// Hands returns both players' hands.
func (f *Form) Hands() [2][]Hand {
	return [2][]Hand{f.Players[0].Hands, f.Players[1].Hands}
}
