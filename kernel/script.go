package kernel

import (
	"math/bits"
	"slices"
)

// scriptWriter writes a script's steps in the order in which they run. Its memory serves every script in turn.
//
// At a fold, a row gets the total less the sums for its cards. At a showdown each of
// those is a balance: its final value, less its values before the row's tier and after it.
type scriptWriter struct {
	*Matchup
	script
	rows []rowLane
	// cards has the sums so far, up to that of everyCard.
	cards []runningSum
	// waiting has a bit for each card with an open cardSum.
	waiting   []uint64
	nextTotal slot
}

// rowLane is the first of a row's hands, and their number.
type rowLane struct{ first, hands int32 }

// runningSum is the slot of a card's sum so far, and of its latest balance. Some columns may await a cardSum.
type runningSum struct {
	sum, balance slot
	columns      [4]slot
	open         uint32
}

func (w *scriptWriter) write(m *Matchup) script {
	w.begin(m)
	switch ranked := len(m.Sides[0].Strengths) > 0; {
	case !ranked:
		w.fold()
	case m.kinds == 0:
		w.showdownOfOneCard()
	default:
		w.showdown()
	}
	w.slots = w.firstBalance + len(w.balances)
	return w.script
}

func (w *scriptWriter) findRows(m *Matchup) {
	w.rows = zeroed(w.rows, m.Sides[0].Count)
	for hand, row := range slices.Backward(m.Sides[0].Lanes) {
		if row >= 0 {
			w.rows[row] = rowLane{int32(hand), w.rows[row].hands + 1}
		}
	}
}

// begin leaves room in the work area for the most that each step can need.
func (w *scriptWriter) begin(m *Matchup) {
	rows, columns := &m.Sides[0], &m.Sides[1]
	w.Matchup, w.formulas = m, zeroed(w.formulas, paddedForSweeps(rows.Count))
	w.findRows(m)
	for row, lane := range w.rows {
		if twin := m.twins[lane.first]; twin >= 0 {
			w.formulas[row].twin = slotAt(firstColumn + columns.Lanes[twin]) // which is zeroSlot if it has no lane
		}
	}
	w.ascending, w.cardSums, w.balances = w.ascending[:0], w.cardSums[:0], w.balances[:0]
	w.cards, w.waiting = zeroed(w.cards, int(m.everyCard())+1), zeroed(w.waiting, int(m.noCard())/64+1)
	w.firstSum = firstColumn + paddedForSweeps(columns.Count)
	if w.firstBalance = w.firstSum + len(columns.Lanes); m.kinds > 0 {
		w.nextTotal, w.firstSum, w.firstBalance = slotAt(w.firstSum), w.firstBalance, w.firstBalance+2*len(columns.Lanes)
	}
}

func (w *scriptWriter) fold() {
	w.sum(w.order[1])
	total := w.cards[w.everyCard()].sum
	for row, lane := range w.rows {
		d := &w.formulas[row].difference
		if d.from = total; w.kinds > 0 {
			pair := w.pairs[0][lane.first]
			d.less = [2]slot{w.cards[pair[0]].sum, w.cards[pair[1]].sum}
		}
	}
}

func (w *scriptWriter) showdownOfOneCard() {
	total, final := &w.cards[w.everyCard()].sum, slotAt(w.firstSum+len(w.Sides[1].Ranked)-1)
	for rows, columns := range w.tiers {
		before := *total
		w.sum(columns)
		for _, hand := range rows {
			w.formulas[w.Sides[0].Lanes[hand]].difference = difference{final, [2]slot{before, *total}}
		}
	}
}

// showdown lets a balance hold the number of its card until the final sums are known.
func (w *scriptWriter) showdown() {
	lanes, pairs, cards := w.Sides[0].Lanes, w.pairs[0], w.cards
	balances, count, start := slices.Grow(w.balances, 3*len(w.rows)+1), 0, slotAt(w.firstBalance)
	balances = balances[:cap(balances)]
	for rows, columns := range w.tiers {
		first := count
		// balanceOf has no branch to mispredict: it always writes a balance, and keeps it if it is the tier's first.
		balanceOf := func(card int32) slot {
			c := &cards[card]
			balances[count] = difference{from: slot(card), less: [2]slot{c.sum}}
			balance, next := c.balance, count
			if balance < start+slotAt(first) {
				balance, next = start+slotAt(count), count+1
			}
			c.balance, count = balance, next
			return balance
		}
		for _, hand := range rows {
			if row := lanes[hand]; w.rows[row].first == hand {
				d := &w.formulas[row].difference
				d.from, d.less[0], d.less[1] = balanceOf(w.everyCard()), balanceOf(pairs[hand][0]), balanceOf(pairs[hand][1])
			}
		}
		w.sum(columns)
		for i := first; i < count; i++ {
			balances[i].less[1] = cards[balances[i].from].sum
		}
	}
	w.balances = balances[:count]
	for i := range w.balances {
		w.balances[i].from = cards[w.balances[i].from].sum
	}
}

// tiers yields, from the weakest up, rows and columns that no hand of the other side lies between.
func (w *scriptWriter) tiers(yield func(rows, columns []int32) bool) {
	rows, columns := w.Sides[0].Ranked, w.Sides[1].Ranked
	for len(rows) > 0 && len(columns) > 0 {
		row, column := int64(w.Sides[0].strength(rows[0])), int64(w.Sides[1].strength(columns[0]))
		if row == column {
			row, column = row+1, column+1
		}
		height, width := w.Sides[0].weaker(rows, column), w.Sides[1].weaker(columns, row)
		if !yield(rows[:height], columns[:width]) {
			return
		}
		rows, columns = rows[height:], columns[width:]
	}
	yield(rows, columns)
}

func (s *MatchupSide) strength(hand int32) int32 { return s.Strengths[s.Places[hand]] }

// weaker counts the first of some ranked hands, which are below a strength.
func (s *MatchupSide) weaker(hands []int32, strength int64) (count int) {
	for count < len(hands) && int64(s.strength(hands[count])) < strength {
		count++
	}
	return count
}

// sum takes in the columns of a tier.
func (w *scriptWriter) sum(columns []int32) {
	lanes, pairs, cards, waiting := w.Sides[1].Lanes, w.pairs[1], w.cards, w.waiting
	for _, hand := range columns {
		reach := slotAt(firstColumn + lanes[hand])
		switch {
		case reach == zeroSlot:
		case w.kinds == 0:
			cards[w.everyCard()].sum, w.ascending = slotAt(w.firstSum+len(w.ascending)), append(w.ascending, reach)
		default:
			for _, card := range &pairs[hand] {
				c := &cards[card]
				c.columns[c.open%4], c.open = reach, c.open+1
				if waiting[card>>6] |= 1 << (card & 63); c.open == 4 {
					w.close(int(card))
				}
			}
		}
	}
	for word := range waiting {
		for left := waiting[word]; left != 0; left &= left - 1 {
			w.close(word<<6 + bits.TrailingZeros64(left))
		}
	}
	if len(columns) > 0 && w.kinds > 0 {
		cards[w.everyCard()].sum, w.nextTotal = w.nextTotal, w.nextTotal+slotStep
	}
}

// close writes the cardSum of the columns that await one.
func (w *scriptWriter) close(card int) {
	c := &w.cards[card]
	w.cardSums = append(w.cardSums, cardSum{c.columns, c.sum, w.nextTotal})
	c.sum, c.columns, c.open = slotAt(w.firstSum+len(w.cardSums)-1), [4]slot{}, 0
	w.waiting[card>>6] &^= 1 << (card & 63)
}
