package kernel

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
	"unsafe"
)

// Matchup is a block whose entry for two hands that share no card is the
// product of their weights, times the sign of the row's strength less the
// column's if there are strengths. Hands with the same cards are twins, and
// the entry for any others that share one is zero. Index 0 is for the rows.
type Matchup struct {
	Weights   [2][]float64
	Strengths [2][]int32
	// Twin gives the entry of twins whose weights are not zero. The rest have none.
	Twin func(row, column int) float64
}

// Hands packs matchups between two lists of hands, and lets them share the
// tables that they have in common, across precisions too.
type Hands struct {
	cards [2][][]int32
	twins []int32 // each row's twin among the columns, or -1
	// order keeps hands that share a card apart, since a cardSum waits for the card's last.
	order [2][]int32
	kinds int32 // of card; 0 if no hand has two, when twins alone can clash

	tables map[uint64][]byte // by hash
	folded script
	// The memory of these serves every script in turn.
	draft   script
	history []slot
}

// NewHands takes each hand's cards: at most two, ascending, and not the same
// as another's on its side.
func NewHands(rows, columns [][]int32) *Hands {
	h := &Hands{cards: [2][][]int32{rows, columns}, tables: map[uint64][]byte{}}
	pair := func(cards []int32) [2]int32 {
		both := [2]int32{-1, -1}
		copy(both[:], cards)
		return both
	}
	paired := false
	for side, hands := range h.cards {
		for hand, cards := range hands {
			need(len(cards) <= 2 && (len(cards) == 0 || cards[0] >= 0), "a hand has too many cards, or a negative one")
			paired = paired || len(cards) == 2
			h.kinds = max(h.kinds, pair(cards)[0]+1, pair(cards)[1]+1)
			h.order[side] = append(h.order[side], int32(hand))
		}
		slices.SortStableFunc(h.order[side], func(i, j int32) int {
			a, b := pair(hands[i]), pair(hands[j])
			return cmp.Compare(a[1]-a[0], b[1]-b[0])
		})
	}
	if !paired {
		h.kinds = 0
	}
	holding := map[[2]int32]int32{}
	for column, cards := range columns {
		holding[pair(cards)] = int32(column)
	}
	for _, cards := range rows {
		twin, found := holding[pair(cards)]
		if !found || len(cards) == 0 {
			twin = -1
		}
		h.twins = append(h.twins, twin)
	}
	return h
}

// Swapped returns the same hands with rows and columns exchanged. The two share their tables.
func (h *Hands) Swapped() *Hands {
	swapped := NewHands(h.cards[1], h.cards[0])
	swapped.tables = h.tables
	return swapped
}

// AddMatchup adds uses of a matchup, and keeps the slice of them. Its rows and
// columns need Slack after them.
func (p *Product[T]) AddMatchup(h *Hands, m Matchup, uses []Use) {
	height, width := len(h.cards[0]), len(h.cards[1])
	need(len(m.Weights[0]) == height && len(m.Weights[1]) == width, "a matchup has the wrong number of hands")
	s := sweep[T]{width: width, sign: 1, uses: uses}
	s.rowWeights, s.columnWeights = intern(h, padded[T](m.Weights[0])), intern(h, padded[T](m.Weights[1]))
	if len(m.Strengths[0]) > 0 {
		s.script, s.sign = h.showdown(m.Strengths), -1
	} else {
		s.script = h.fold()
	}
	factors := make([]T, len(s.rowWeights))
	for row := range height {
		factors[row] = s.sign * T(h.twinCorrection(m, row))
	}
	if !allZeroGo(factors) {
		s.factors = intern(h, factors)
	}
	for _, use := range uses {
		p.cover(use.Row, use.Column, len(s.rowWeights), len(s.columnWeights))
	}
	p.sweeps = append(p.sweeps, s)
	p.workSize = max(p.workSize, s.slots*p.set.wide.lanes)
	flops, traffic := s.work(height)
	p.flops, p.bytes = p.flops+flops, p.bytes+traffic
}

// twinCorrection is the multiple of its twin's weighted reach that a row lacks
// after the twin was counted once in the total and taken out once a card.
func (h *Hands) twinCorrection(m Matchup, row int) float64 {
	twin := int(h.twins[row])
	if twin < 0 {
		return 0
	}
	counted := 1.0
	if h.kinds > 0 {
		counted -= float64(len(h.cards[0][row]))
	}
	if len(m.Strengths[0]) > 0 {
		counted *= float64(cmp.Compare(m.Strengths[0][row], m.Strengths[1][twin]))
	}
	if weight := m.Weights[0][row] * m.Weights[1][twin]; weight != 0 {
		return m.Twin(row, twin)/weight - counted
	}
	return -counted
}

func paddedForSweeps(hands int) int { return (hands + widestSweep - 1) / widestSweep * widestSweep }

func padded[T Float](weights []float64) []T {
	padded := make([]T, paddedForSweeps(len(weights)))
	for hand, weight := range weights {
		padded[hand] = T(weight)
	}
	return padded
}

var tableSeed = maphash.MakeSeed()

// intern returns a copy of a table: an earlier one, if it has the same bytes.
func intern[E comparable](h *Hands, table []E) []E {
	if len(table) == 0 {
		return nil
	}
	contents := func(table []E) []byte {
		return unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), len(table)*int(unsafe.Sizeof(table[0])))
	}
	key := maphash.Bytes(tableSeed, contents(table))
	if !bytes.Equal(h.tables[key], contents(table)) {
		h.tables[key] = contents(slices.Clone(table))
	}
	return unsafe.Slice((*E)(unsafe.Pointer(&h.tables[key][0])), len(table))
}
