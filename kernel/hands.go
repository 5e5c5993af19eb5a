package kernel

import (
	"slices"

	"github.com/efgc/efgc/internal/removal"
)

// Hands is the two lists of hands that matchups are between. Index 0 is for the rows.
type Hands struct {
	// pairs has each hand's cards. A column has noCard for one that it lacks, and a row has neverSummed.
	pairs [2][][2]int32
	twins []int32 // each row's twin among the columns, or -1
	// counted is how often a row's twin is in the total, once the sums for its cards are taken out.
	counted []float64
	// order keeps hands that share a card apart, since a cardSum waits for the card's last.
	order [2][]int32
	kinds int32 // of card; 0 if no hand has two, when twins alone can clash
}

// These come after the cards among a script's sums.
func (h *Hands) noCard() int32      { return h.kinds }
func (h *Hands) neverSummed() int32 { return h.kinds + 1 }
func (h *Hands) everyCard() int32   { return h.kinds + 2 }

// NewHands takes each hand's cards: at most two, ascending, and not the same as another's on its side.
func NewHands(rows, columns [][]int32) *Hands {
	h := &Hands{twins: removal.Twins(rows, columns), counted: slices.Repeat([]float64{1}, len(rows))}
	paired := false
	for side, hands := range [2][][]int32{rows, columns} {
		for hand, cards := range hands {
			need(len(cards) <= 2 && (len(cards) == 0 || cards[0] >= 0), "a hand has too many cards, or a negative one")
			pair := removal.Pair(cards)
			h.pairs[side], h.order[side] = append(h.pairs[side], pair), append(h.order[side], int32(hand))
			paired, h.kinds = paired || len(cards) == 2, max(h.kinds, pair[0]+1, pair[1]+1)
		}
		sortBy(h.order[side], func(hand int32) int32 { return h.pairs[side][hand][1] - h.pairs[side][hand][0] })
	}
	if !paired {
		h.kinds = 0
		return h
	}
	for side, hands := range [2][][]int32{rows, columns} {
		for hand, cards := range hands {
			for k := len(cards); k < 2; k++ {
				h.pairs[side][hand][k] = [2]int32{h.neverSummed(), h.noCard()}[side]
			}
		}
	}
	for row, cards := range rows {
		h.counted[row] = float64(removal.Miscounted(cards))
	}
	return h
}

// Rank lists the hands of one side of a matchup that have a lane, from the weakest up.
func (h *Hands) Rank(side int, s *MatchupSide) []int32 {
	ranked := slices.DeleteFunc(slices.Clone(h.order[side]), func(hand int32) bool { return s.Lanes[hand] < 0 })
	sortBy(ranked, s.strength)
	return ranked
}

// sortBy keeps the order of hands whose keys are equal.
func sortBy(hands []int32, key func(hand int32) int32) {
	// Putting the position after the key makes a fast unstable sort stable. Most lists fit on the stack.
	long := make([]int64, 0, 2048)
	for at, hand := range hands {
		long = append(long, int64(key(hand))<<32|int64(at))
	}
	slices.Sort(long)
	for at, key := range long {
		long[at] = int64(hands[uint32(key)])
	}
	for at, hand := range long {
		hands[at] = int32(hand)
	}
}
