package kernel

import (
	"math"
	"slices"

	"github.com/efgc/efgc/internal/removal"
	"github.com/efgc/efgc/internal/system/slab"
)

// Hands is the two lists of hands that matchups are between. Index 0 is for the rows.
type Hands struct {
	// cards has the sums for each hand's. For a card that it lacks, a row reads zeroSlot,
	// and a column adds to totalSlot, which is set only afterwards.
	cards [2][][2]slot
	twins []int32 // each row's twin among the columns, or -1
	// counted is how often a row's twin is in the total, once the sums for its cards are taken out.
	counted []float64
	// order keeps hands that share a card apart, since each addition to a card's sum waits for the last.
	order [2][]int32
	kinds int32 // of card; 0 if no hand has two, when twins alone can clash
}

// NewHands takes each hand's cards: at most two, ascending, and not the same as another's on its side.
func NewHands(rows, columns [][]int32) *Hands {
	h := &Hands{twins: removal.Twins(rows, columns), counted: slices.Repeat([]float64{1}, len(rows))}
	paired := false
	for side, hands := range [2][][]int32{rows, columns} {
		for hand, cards := range hands {
			need(len(cards) <= 2 && (len(cards) == 0 || cards[0] >= 0), "a hand has too many cards, or a negative one")
			lacking := [2]slot{zeroSlot, totalSlot}[side]
			sums := [2]slot{lacking, lacking}
			for k, card := range cards {
				sums[k], h.kinds = firstCardSlot+slotAt(card), max(h.kinds, card+1)
			}
			h.cards[side], h.order[side], paired = append(h.cards[side], sums), append(h.order[side], int32(hand)), paired || len(cards) == 2
		}
		sortBy(h.order[side], func(hand int32) int32 {
			pair := removal.Pair(hands[hand])
			return pair[1] - pair[0]
		})
	}
	if !paired {
		h.kinds = 0
		clear(h.cards[0])
		return h
	}
	for row, cards := range rows {
		h.counted[row] = float64(removal.Miscounted(cards))
	}
	return h
}

// ServeFolds says that a showdown's formulas are also a fold's.
func (h *Hands) ServeFolds() bool { return h.kinds > 0 }

// Ranking is the order of one side's hands at a showdown. It serves whichever side is the rows.
type Ranking struct {
	// ranked lists the hands that have a lane, from the weakest up, and tierEnds says where each tier ends among them.
	ranked, tierEnds []int32
	// twinsTie says that each hand is as strong as its twin.
	twinsTie bool
}

// Rank sorts both sides of a matchup that has strengths. It keeps the tables in a slab.
func (m *Matchup) Rank(tables *slab.Of[int32]) (rankings [2]Ranking) {
	var ranked, ends [2][]int32
	for side := range ranked {
		s := &m.Sides[side]
		ranked[side] = slices.DeleteFunc(slices.Clone(m.order[side]), func(hand int32) bool { return s.Lanes[hand] < 0 })
		sortBy(ranked[side], s.strength)
	}
	rows, columns := &m.Sides[0], &m.Sides[1]
	for row, column := 0, 0; row < len(ranked[0]) || column < len(ranked[1]); {
		mine, theirs := rows.strengthAt(ranked[0], row), columns.strengthAt(ranked[1], column)
		if mine == theirs {
			mine, theirs = mine+1, theirs+1
		}
		for rows.strengthAt(ranked[0], row) < theirs {
			row++
		}
		for columns.strengthAt(ranked[1], column) < mine {
			column++
		}
		ends[0], ends[1] = append(ends[0], int32(row)), append(ends[1], int32(column))
	}
	twinsTie := !slices.ContainsFunc(ranked[0], func(hand int32) bool {
		twin := m.twins[hand]
		return twin >= 0 && columns.Lanes[twin] >= 0 && columns.strength(twin) != rows.strength(hand)
	})
	for side := range rankings {
		rankings[side] = Ranking{tables.Clone(ranked[side]), tables.Clone(ends[side]), twinsTie}
	}
	return rankings
}

func (s *MatchupSide) strength(hand int32) int32 { return s.Strengths[s.Places[hand]] }

// strengthAt is above any hand's past the end of a list.
func (s *MatchupSide) strengthAt(ranked []int32, at int) int64 {
	if at == len(ranked) {
		return math.MaxInt64
	}
	return int64(s.strength(ranked[at]))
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
