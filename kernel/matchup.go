package kernel

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
	"unsafe"

	"github.com/efgc/efgc/internal/removal"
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
	// lanes is where each column's reach lies among width. Columns in one lane have the same weight.
	lanes []int32
	width int
	twins []int32 // each row's twin among the columns, or -1
	// order keeps hands that share a card apart, since a cardSum waits for the card's last.
	order [2][]int32
	kinds int32 // of card; 0 if no hand has two, when twins alone can clash

	folded    script
	showdowns map[string]script // by the strengths
	*Tables
}

// Tables is what the matchups of a game have in common.
type Tables struct {
	byHash map[uint64][]byte
	// The memory of these serves every script in turn.
	draft   script
	history []slot
}

// NewHands takes each hand's cards: at most two, ascending, and not the same
// as another's on its side. Each column has a lane of its own, unless lanes says otherwise.
func (t *Tables) NewHands(rows, columns [][]int32, lanes []int32) *Hands {
	h := &Hands{cards: [2][][]int32{rows, columns}, lanes: lanes, twins: removal.Twins(rows, columns), showdowns: map[string]script{}, Tables: t}
	paired := false
	for side, hands := range h.cards {
		spans := make([]int32, len(hands))
		for hand, cards := range hands {
			need(len(cards) <= 2 && (len(cards) == 0 || cards[0] >= 0), "a hand has too many cards, or a negative one")
			pair := removal.Pair(cards)
			paired, spans[hand] = paired || len(cards) == 2, pair[1]-pair[0]
			h.kinds = max(h.kinds, pair[0]+1, pair[1]+1)
		}
		h.order[side] = sortedBy(spans, upTo(len(hands)))
	}
	if !paired {
		h.kinds = 0
	}
	if lanes == nil {
		h.lanes = upTo(len(columns))
	}
	need(len(h.lanes) == len(columns) && len(columns) > 0 && slices.Min(h.lanes) >= 0, "a column has no lane")
	h.width = int(slices.Max(h.lanes)) + 1
	return h
}

func upTo(count int) []int32 {
	numbers := make([]int32, count)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// sortedBy keeps the order of hands whose keys are equal.
func sortedBy(keys, hands []int32) []int32 {
	// Putting the position after the key makes a fast unstable sort stable.
	long := make([]int64, len(hands))
	for at, hand := range hands {
		long[at] = int64(keys[hand])<<32 | int64(at)
	}
	slices.Sort(long)
	sorted := make([]int32, len(long))
	for at, key := range long {
		sorted[at] = hands[uint32(key)]
	}
	return sorted
}

// AddMatchup adds uses of a matchup, and keeps the slice of them. Its rows and
// columns need Slack after them.
func (p *Product[T]) AddMatchup(h *Hands, m Matchup, uses []Use) {
	height, byLane := len(h.cards[0]), make([]float64, h.width)
	need(len(m.Weights[0]) == height && len(m.Weights[1]) == len(h.lanes), "a matchup has the wrong number of hands")
	for column, lane := range h.lanes {
		byLane[lane] = m.Weights[1][column]
	}
	s := sweep[T]{width: h.width, sign: 1, uses: uses}
	s.rowWeights, s.columnWeights = intern(h, padded[T](m.Weights[0])), intern(h, padded[T](byLane))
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
		counted = float64(removal.Miscounted(h.cards[0][row]))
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
	key := maphash.Bytes(tableSeed, contents(table))
	if !bytes.Equal(h.byHash[key], contents(table)) {
		if h.byHash == nil {
			h.byHash = map[uint64][]byte{}
		}
		h.byHash[key] = contents(slices.Clone(table))
	}
	return unsafe.Slice((*E)(unsafe.Pointer(&h.byHash[key][0])), len(table))
}

func contents[E comparable](table []E) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(table))), len(table)*int(unsafe.Sizeof(*new(E))))
}
