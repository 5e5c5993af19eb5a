package kernel

import "unsafe"

// sweep multiplies by a Matchup in linear time. The reach that faces a hand is
// the total, less the sums for its two cards, which counts its twin wrongly by
// a known amount. At a showdown the sums grow in order of strength, and a hand
// gets the weaker less the stronger: the sum before its tier, plus the sum
// after, less the final sum.
//
// The work area has a slot for each column, then each row, then each card.
type sweep[T Float] struct {
	rows, columns             []holder
	tiers                     []tier // none when strength does not matter
	rowWeights, columnWeights []T    // by hand, padded
	twins                     []T    // the correction for each of rows
	slots                     int
	uses                      []Use
}

// holder gives a hand's slots, each times slotStep.
type holder struct {
	slot  int32
	cards [2]int32
	twin  int32
}

// slotStep lets an x86 address, which scales by at most 8, step over 32 bytes.
const slotStep = 4

// tier counts the hands of one strength.
type tier struct{ columns, rows int32 }

// batch is the uses that go through a sweep together, one a lane.
type batch[T Float] struct {
	rows, columns [Pad]int32
	scales        [Pad]T
}

func (s *sweep[T]) apply(set *Set[T], loss, reach []T, work *Workspace[T]) {
	b, filled := &work.batch, 0
	for _, use := range s.uses {
		if work.SkipCold && set.AllZero(reach[use.Column:][:len(s.columns)]) {
			continue
		}
		b.rows[filled], b.columns[filled], b.scales[filled] = use.Row, use.Column, T(use.Scale)
		if filled++; filled == set.sweepLanes {
			s.applyBatch(set, loss, reach, work)
			filled = 0
		}
	}
	if filled > 0 {
		for lane := filled; lane < set.sweepLanes; lane++ {
			b.rows[lane], b.columns[lane], b.scales[lane] = b.rows[0], b.columns[0], 0
		}
		s.applyBatch(set, loss, reach, work)
	}
}

func (s *sweep[T]) applyBatch(set *Set[T], loss, reach []T, work *Workspace[T]) {
	slots := work.slots[:s.slots*set.sweepLanes]
	results := slots[len(s.columnWeights)*set.sweepLanes:]
	clear(results[len(s.rows)*set.sweepLanes:])
	set.toLanes(slots, reach, s.columnWeights, &work.batch)
	set.sweep(slots, s.rows, s.columns, s.tiers, s.twins, &work.batch)
	set.fromLanes(loss, results, s.rowWeights, &work.batch)
}

func (s *sweep[T]) work() (flops, bytes int) {
	perRow := 8
	if len(s.tiers) > 0 {
		perRow += 6
	}
	return len(s.uses) * (4*len(s.columns) + perRow*len(s.rows)),
		len(s.uses) * (len(s.columns) + 2*len(s.rows)) * int(unsafe.Sizeof(T(0)))
}

func toLanesGo[T Float](slots, reach, weights []T, b *batch[T]) {
	slots, reach = slots[:len(weights)], reach[b.columns[0]:][:len(weights)]
	for hand, weight := range weights {
		slots[hand] = weight * reach[hand]
	}
}

func fromLanesGo[T Float](loss, slots, weights []T, b *batch[T]) {
	slots, loss = slots[:len(weights)], loss[b.rows[0]:][:len(weights)]
	for hand, weight := range weights {
		loss[hand] += weight * slots[hand]
	}
}

func sweepGo[T Float](work []T, rows, columns []holder, tiers []tier, twins []T, b *batch[T]) {
	var total T
	slot := func(at int32) *T { return &work[uint32(at)/slotStep] }
	facing := func(h holder) T { return total - *slot(h.cards[0]) - *slot(h.cards[1]) }
	add := func(columns []holder) {
		for _, h := range columns {
			reach := *slot(h.slot)
			total += reach
			*slot(h.cards[0]) += reach
			*slot(h.cards[1]) += reach
		}
	}
	stronger := rows
	for _, t := range tiers {
		for _, h := range stronger[:t.rows] {
			*slot(h.slot) = facing(h)
		}
		add(columns[:t.columns])
		for _, h := range stronger[:t.rows] {
			*slot(h.slot) += facing(h)
		}
		stronger, columns = stronger[t.rows:], columns[t.columns:]
	}
	add(columns)
	for i, h := range rows {
		sum := facing(h)
		if len(tiers) > 0 {
			sum = *slot(h.slot) - sum
		}
		*slot(h.slot) = b.scales[0] * (sum + twins[i]**slot(h.twin))
	}
}
