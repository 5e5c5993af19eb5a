package kernel

// fold is the script in which strength does not matter.
func (h *Hands) fold() script {
	if h.folded.slots == 0 {
		w := h.newWriter(1)
		w.sum(h.order[1])
		for row, cards := range h.cards[0] {
			w.formulas[row].difference = w.facing(cards, func(card int32) slot { return w.sums[card] })
		}
		h.folded = w.finish()
	}
	return h.folded
}

// showdown is the script that gives each row what is stronger less what is weaker.
// That is a final sum, less the sum before the row's tier and the sum after it.
func (h *Hands) showdown(strengths [2][]int32) script {
	key := string(contents(strengths[0])) + string(contents(strengths[1]))
	if known, ok := h.showdowns[key]; ok {
		return known
	}
	tiers := tiersOf(h.order, strengths)
	w := h.newWriter(len(tiers))
	h.history = append(h.history[:0], w.sums...)
	for _, t := range tiers {
		w.sum(t[1])
		h.history = append(h.history, w.sums...)
	}
	balanced := make([]slot, len(w.sums))
	for i, t := range tiers {
		before, after := h.history[i*len(w.sums):], h.history[(i+1)*len(w.sums):]
		balanceOf := func(card int32) difference { return difference{w.sums[card], [2]slot{before[card], after[card]}} }
		clear(balanced)
		for _, row := range t[0] {
			if h.kinds == 0 {
				w.formulas[row].difference = balanceOf(w.everyCard())
				continue
			}
			w.formulas[row].difference = w.facing(h.cards[0][row], func(card int32) slot {
				if balanced[card] == zeroSlot && w.sums[card] != zeroSlot {
					balanced[card], w.balances = slotAt(w.firstFree()), append(w.balances, balanceOf(card))
				}
				return balanced[card]
			})
		}
	}
	h.showdowns[key] = w.finish()
	return h.showdowns[key]
}

// scriptWriter writes a script's steps in the order in which they run.
type scriptWriter struct {
	*Hands
	script
	// sums has the slot of each card's sum so far, and then that of the total.
	sums []slot
	// open has the columns that await a cardSum, for each card and then for the cards that hands lack.
	open      [][]slot
	nextTotal int
}

// newWriter leaves room for a total after each of a number of tiers.
func (h *Hands) newWriter(tiers int) *scriptWriter {
	w := &scriptWriter{Hands: h, sums: make([]slot, h.kinds+1), open: make([][]slot, h.kinds+1)}
	w.ascending, w.cardSums, w.balances = h.draft.ascending[:0], h.draft.cardSums[:0], h.draft.balances[:0]
	w.formulas = append(h.draft.formulas[:0], make([]formula, paddedForSweeps(len(h.cards[0])))...)
	for row, twin := range h.twins {
		if twin >= 0 {
			w.formulas[row].twin = slotAt(firstColumn + h.lanes[twin])
		}
	}
	w.nextTotal = firstColumn + paddedForSweeps(h.width)
	if w.firstSum = w.nextTotal; h.kinds > 0 {
		w.firstSum += tiers
	}
	return w
}

// everyCard is the place of the total among the sums.
func (w *scriptWriter) everyCard() int32 { return w.kinds }

func (w *scriptWriter) firstFree() int {
	return w.firstSum + len(w.ascending) + len(w.cardSums) + len(w.balances)
}

// sum takes in the columns of a tier.
func (w *scriptWriter) sum(columns []int32) {
	for _, column := range columns {
		reach := slotAt(firstColumn + w.lanes[column])
		if w.kinds == 0 {
			w.sums[w.everyCard()], w.ascending = slotAt(w.firstFree()), append(w.ascending, reach)
			continue
		}
		both := [2]int32{w.kinds, w.kinds}
		copy(both[:], w.cards[1][column])
		for _, card := range both {
			if w.open[card] = append(w.open[card], reach); len(w.open[card]) == len(cardSum{}.columns) {
				w.close(card)
			}
		}
	}
	for card, waiting := range w.open {
		if len(waiting) > 0 {
			w.close(int32(card))
		}
	}
	w.nextTotal++
}

// close writes the cardSum of the columns that await one.
func (w *scriptWriter) close(card int32) {
	t := cardSum{total: slotAt(w.nextTotal)}
	copy(t.columns[:], w.open[card])
	if card < w.kinds {
		t.previous, w.sums[card] = w.sums[card], slotAt(w.firstFree())
	}
	w.sums[w.everyCard()], w.open[card], w.cardSums = t.total, w.open[card][:0], append(w.cardSums, t)
}

// facing takes the slots for a hand's cards from the slot for every card.
func (w *scriptWriter) facing(cards []int32, slotFor func(card int32) slot) difference {
	d := difference{from: slotFor(w.everyCard())}
	if w.kinds > 0 {
		for k, card := range cards {
			d.less[k] = slotFor(card)
		}
	}
	return d
}

func (w *scriptWriter) finish() script {
	s := w.script
	s.slots, s.firstBalance, w.draft = w.firstFree(), w.firstFree()-len(w.balances), w.script
	s.ascending, s.cardSums = intern(w.Hands, s.ascending), intern(w.Hands, s.cardSums)
	s.balances, s.formulas = intern(w.Hands, s.balances), intern(w.Hands, s.formulas)
	return s
}

// tier is hands that no hand of the other side lies between: rows, then columns.
type tier [2][]int32

// tiersOf goes from the weakest up, and keeps the order within each strength.
func tiersOf(order, strengths [2][]int32) (tiers []tier) {
	left := tier{sortedBy(strengths[0], order[0]), sortedBy(strengths[1], order[1])}
	take := func(side int, belongs func(strength int32) bool) (taken []int32) {
		count := 0
		for count < len(left[side]) && belongs(strengths[side][left[side][count]]) {
			count++
		}
		taken, left[side] = left[side][:count], left[side][count:]
		return taken
	}
	for len(left[0]) > 0 && len(left[1]) > 0 {
		row, column := strengths[0][left[0][0]], strengths[1][left[1][0]]
		tiers = append(tiers, tier{
			take(0, func(strength int32) bool { return strength < column || strength == row && row == column }),
			take(1, func(strength int32) bool { return strength < row || strength == row && row == column }),
		})
	}
	return append(tiers, left)
}
