package kernel

import "slices"

// scriptWriter's memory serves every script in turn. A large game writes
// thousands in each pass, so its loops avoid branches that depend on the
// hands, and set a record field by field: Go would build a whole one on the stack, and stall on copying it.
type scriptWriter struct {
	*Matchup
	script
	rowLanes []rowLane
	// listed counts the script's rows up to each of the ranked hands.
	listed []int32
}

// rowLane is the first of a row's hands, and their number.
type rowLane struct{ first, hands int32 }

func (w *scriptWriter) write(m *Matchup) script {
	rows, columns := &m.Sides[0], &m.Sides[1]
	w.Matchup, w.ascending, w.tiers, w.rows, w.columns = m, w.ascending[:0], w.tiers[:0], w.rows[:0], w.columns[:0]
	w.firstColumn = int(firstCardSlot/slotStep) + int(m.kinds)
	w.firstPartial = w.firstColumn + paddedForSweeps(columns.Count)
	w.findRows(m)
	w.writeFormulas()
	switch ranked := len(rows.Strengths) > 0; {
	case ranked && m.kinds > 0:
		w.listColumns(columns.ranked)
		w.listRows()
	case m.kinds > 0:
		w.listColumns(m.order[1])
		w.tiers = append(w.tiers, tier{0, int32(len(w.columns))})
	case ranked:
		w.listAscending(columns.ranked)
		w.lessWeaker()
	default:
		w.listAscending(m.order[1])
	}
	w.slots = w.firstPartial + len(w.ascending) + len(w.rows)
	return w.script
}

func (w *scriptWriter) findRows(m *Matchup) {
	found, lanes := zeroed(w.rowLanes, m.Sides[0].Count), m.Sides[0].Lanes
	for hand := len(lanes) - 1; hand >= 0; hand-- {
		if row := lanes[hand]; row >= 0 {
			found[row] = rowLane{int32(hand), found[row].hands + 1}
		}
	}
	w.rowLanes = found
}

func (w *scriptWriter) writeFormulas() {
	w.formulas = zeroed(w.formulas, paddedForSweeps(len(w.rowLanes)))
	formulas, cards, twins, lanes, first := w.formulas[:len(w.rowLanes)], w.cards[0], w.twins, w.Sides[1].Lanes, int32(w.firstColumn)
	for row, lane := range w.rowLanes {
		twin := twins[lane.first]
		twinLane := lanes[max(twin, 0)]
		absent := (twin | twinLane) >> 31
		formulas[row].less = cards[lane.first]
		formulas[row].twin = slotAt((first + twinLane) &^ absent)
	}
}

// listColumns leaves out the hands that have no lane.
func (w *scriptWriter) listColumns(hands []int32) {
	columns, count := slices.Grow(w.columns, len(hands))[:len(hands)], int32(0)
	cards, lanes, first := w.cards[1], w.Sides[1].Lanes, int32(w.firstColumn)
	for _, hand := range hands {
		c, lane := &columns[count], lanes[hand]
		c.reach = slotAt(first + lane)
		c.cards = cards[hand]
		count += 1 + lane>>31
	}
	w.columns = columns[:count]
}

// listRows has only the first hand of each lane, and the tiers count those.
func (w *scriptWriter) listRows() {
	side, cards, rowLanes, first := &w.Sides[0], w.cards[0], w.rowLanes, int32(w.firstPartial)
	rows, count := slices.Grow(w.rows, len(side.ranked))[:len(side.ranked)], int32(0)
	listed, formulas := zeroed(w.listed, 1+len(side.ranked)), w.formulas
	for i, hand := range side.ranked {
		if row := side.Lanes[hand]; rowLanes[row].first == hand {
			rows[count], formulas[row].partial = cards[hand], slotAt(first+count)
			count++
		}
		listed[i+1] = count
	}
	w.rows, w.listed = rows[:count], listed
	var before tier
	for i, end := range side.tierEnds {
		after := tier{listed[end], w.Sides[1].tierEnds[i]}
		w.tiers, before = append(w.tiers, tier{after.rows - before.rows, after.columns - before.columns}), after
	}
}

func (w *scriptWriter) listAscending(hands []int32) {
	for _, hand := range hands {
		if lane := w.Sides[1].Lanes[hand]; lane >= 0 {
			w.ascending = append(w.ascending, slotAt(int32(w.firstColumn)+lane))
		}
	}
}

// lessWeaker has each row's formula take out the totals before its tier and after it.
func (w *scriptWriter) lessWeaker() {
	rows, start, totals := &w.Sides[0], int32(0), [2]slot{}
	for i, end := range rows.tierEnds {
		if totals[0] = totals[1]; w.Sides[1].tierEnds[i] > 0 {
			totals[1] = slotAt(int32(w.firstPartial) + w.Sides[1].tierEnds[i] - 1)
		}
		for _, hand := range rows.ranked[start:end] {
			w.formulas[rows.Lanes[hand]].less = totals
		}
		start = end
	}
}
