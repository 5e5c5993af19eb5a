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
	// order keeps hands that share a card apart, since each waits for the
	// last sum that it adds to.
	order [2][]int32
	kinds int32 // of card; 0 if no hand has two, when twins alone can clash

	tables map[uint64][]byte // by hash
	draft  [2][]holder
}

// sinks are slots that take the additions for cards that a hand lacks.
const sinks = 8

// NewHands takes each hand's cards: at most two, ascending, and not the same
// as another's on its side.
func NewHands(rows, columns [][]int32) *Hands {
	h := &Hands{cards: [2][][]int32{rows, columns}, tables: map[uint64][]byte{}}
	pair := func(cards []int32) [2]int32 {
		both := [2]int32{-1, -1}
		copy(both[:], cards)
		return both
	}
	h.draft = [2][]holder{make([]holder, len(rows)), make([]holder, len(columns))}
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

// AddMatchup adds uses of a matchup, and keeps the slice of them.
func (p *Product[T]) AddMatchup(h *Hands, m Matchup, uses []Use) {
	height, width := len(h.cards[0]), len(h.cards[1])
	need(len(m.Weights[0]) == height && len(m.Weights[1]) == width, "a matchup has the wrong number of hands")
	s := sweep[T]{uses: uses, rowWeights: share(h, padded[T](m.Weights[0])), columnWeights: share(h, padded[T](m.Weights[1]))}
	order := h.order
	if len(m.Strengths[0]) > 0 {
		order, s.tiers = byStrength(order, m.Strengths)
	}
	firstRow := int32(Padded(width))
	firstCard := firstRow + int32(Padded(height))
	zero := firstCard + h.kinds
	s.slots = int(zero) + 1 + sinks
	hold := func(side int, hand, slot int32, lacking func(k int) int32) holder {
		held := holder{slot: slot * slotStep, twin: zero * slotStep}
		for k := range held.cards {
			held.cards[k] = lacking(k) * slotStep
			if cards := h.cards[side][hand]; k < len(cards) && h.kinds > 0 {
				held.cards[k] = (firstCard + cards[k]) * slotStep
			}
		}
		return held
	}
	rows, columns, twins := h.draft[0], h.draft[1], make([]T, height)
	for i, column := range order[1] {
		columns[i] = hold(1, column, column, func(k int) int32 { return zero + 1 + int32(2*i+k)%sinks })
	}
	for i, row := range order[0] {
		rows[i] = hold(0, row, firstRow+row, func(int) int32 { return zero })
		if twins[i] = T(h.twinCorrection(m, int(row))); twins[i] != 0 {
			rows[i].twin = h.twins[row] * slotStep
		}
	}
	s.rows, s.columns, s.twins = share(h, rows), share(h, columns), share(h, twins)

	for _, use := range uses {
		p.cover(use.Row, use.Column, Padded(height), Padded(width))
	}
	p.sweeps = append(p.sweeps, s)
	p.workSize = max(p.workSize, s.slots*p.set.sweepLanes)
	flops, traffic := s.work()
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

func byStrength(order, strengths [2][]int32) (sorted [2][]int32, tiers []tier) {
	for side := range sorted {
		// A key of strength, then position, makes a fast unstable sort stable.
		keys := make([]int64, len(order[side]))
		for at, hand := range order[side] {
			keys[at] = int64(strengths[side][hand])<<32 | int64(at)
		}
		slices.Sort(keys)
		sorted[side] = make([]int32, len(keys))
		for at, key := range keys {
			sorted[side][at] = order[side][uint32(key)]
		}
	}
	left := sorted
	take := func(side int, strength int32) (count int32) {
		for ; len(left[side]) > 0 && strengths[side][left[side][0]] == strength; left[side] = left[side][1:] {
			count++
		}
		return count
	}
	for len(left[0])+len(left[1]) > 0 {
		weakest := 0
		if len(left[0]) == 0 || len(left[1]) > 0 && strengths[1][left[1][0]] < strengths[0][left[0][0]] {
			weakest = 1
		}
		strength := strengths[weakest][left[weakest][0]]
		tiers = append(tiers, tier{rows: take(0, strength), columns: take(1, strength)})
	}
	return sorted, tiers
}

func padded[T Float](weights []float64) []T {
	padded := make([]T, Padded(len(weights)))
	for hand, weight := range weights {
		padded[hand] = T(weight)
	}
	return padded
}

var tableSeed = maphash.MakeSeed()

// share returns a copy of a table: an earlier one, if it has the same bytes.
func share[E Float | holder](h *Hands, table []E) []E {
	contents := func(table []E) []byte {
		return unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), len(table)*int(unsafe.Sizeof(table[0])))
	}
	key := maphash.Bytes(tableSeed, contents(table))
	if !bytes.Equal(h.tables[key], contents(table)) {
		h.tables[key] = contents(slices.Clone(table))
	}
	return unsafe.Slice((*E)(unsafe.Pointer(&h.tables[key][0])), len(table))
}
