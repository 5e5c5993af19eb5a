package kernel

import "unsafe"

// sweep multiplies by a Matchup in linear time. The reach that faces a hand is
// the total, less the sums for its two cards, which counts its twin wrongly by
// a known amount. At a showdown each of these three is a balance: its stronger
// part less its weaker part.
//
// A sweep is a script of additions on a work area, with no branches. The sums
// are serial along the hands, so the lanes hold different uses, and a slot of
// the work area holds one number for all of them.
type sweep[T Float] struct {
	script
	// The weights and factors are by hand, and padded to widestSweep. There are
	// no factors if no twin needs a correction.
	rowWeights, columnWeights, factors []T

	height, width int
	sign          T
}

// script is a sweep's steps, in the order in which they run and fill the work area.
type script struct {
	// ascending is the columns from the weakest up, if only twins clash. Each gives a running total.
	ascending []slot
	// cardSums take its place if hands have two cards.
	cardSums []cardSum
	balances []difference
	formulas []formula // by row, and padded to widestSweep

	firstSum, firstBalance, slots int
}

// slot is a place in the work area, times slotStep.
type slot uint32

// slotStep lets an x86 address, which scales by at most 8, step over 64 bytes.
const slotStep = 8

// The work area starts with a zero, and then the columns' weighted reaches.
const zeroSlot, firstColumn = 0, 1

func slotAt[N int | int32](index N) slot { return slot(index * slotStep) }

// cardSum adds columns that hold one card to that card's previous sum. Every
// column is in two of these, so half of it goes to the running total.
type cardSum struct {
	columns         [4]slot
	previous, total slot
}

// difference is one slot less two others.
type difference struct {
	from slot
	less [2]slot
}

// formula makes a row's result: a difference, plus the row's factor times its twin.
type formula struct {
	difference
	twin slot
}

// widestSweep is the most lanes that a sweeper has.
const widestSweep = 2 * Pad

// batch is the uses that go through a sweep together, one a lane.
type batch[T Float] struct {
	rows, columns [widestSweep]int32
	filled        int
	scales        [widestSweep]T
}

// sweeper is the steps of a sweep for one number of lanes. The steps between
// the first and the last read the work area and fill results, a part of it. For
// each of its records, a vector step prefetches a cache line from upcoming on.
type sweeper[T Float] struct {
	lanes      int
	toLanes    func(slots, reach, weights []T, b *batch[T])
	accumulate func(results, work []T, ascending []slot, upcoming []byte)
	sumCards   func(results, work []T, cardSums []cardSum, upcoming []byte)
	balance    func(results, work []T, balances []difference, upcoming []byte)
	fromLanes  func(loss, work, weights, factors []T, formulas []formula, b *batch[T], upcoming []byte)
}

func (s *sweep[T]) apply(set *Set[T], uses []Use, loss, reach []T, work *Workspace[T]) {
	b, wide := &work.batch, &set.wide
	if size := s.slots * wide.lanes; len(work.slots) < size {
		work.slots = NewVector[T](size + size/8)
	}
	b.filled = 0
	for _, use := range uses {
		b.rows[b.filled], b.columns[b.filled], b.scales[b.filled] = use.Row, use.Column, s.sign*T(use.Scale)
		if !work.SkipCold || !set.AllZero(reach[use.Column:][:s.width]) {
			b.filled++
		}
		if b.filled == wide.lanes {
			s.applyBatch(wide, loss, reach, work)
			b.filled = 0
		}
	}
	if b.filled > set.narrow.lanes {
		s.applyBatch(wide, loss, reach, work)
	} else if b.filled > 0 {
		s.applyBatch(&set.narrow, loss, reach, work)
	}
}

func (s *sweep[T]) applyBatch(by *sweeper[T], loss, reach []T, work *Workspace[T]) {
	b, slots := &work.batch, work.slots[:s.slots*by.lanes]
	for lane := b.filled; lane < by.lanes; lane++ {
		b.columns[lane] = b.columns[0]
	}
	clear(slots[:firstColumn*by.lanes])
	by.toLanes(slots[firstColumn*by.lanes:], reach, s.columnWeights, b)
	if len(s.ascending) > 0 {
		by.accumulate(slots[s.firstSum*by.lanes:], slots, s.ascending, work.takeUpcoming(len(s.ascending)))
	} else {
		by.sumCards(slots[s.firstSum*by.lanes:], slots, s.cardSums, work.takeUpcoming(len(s.cardSums)))
		by.balance(slots[s.firstBalance*by.lanes:], slots, s.balances, work.takeUpcoming(len(s.balances)))
	}
	by.fromLanes(loss, slots, s.rowWeights, s.factors, s.formulas, b, work.takeUpcoming(len(s.formulas)))
}

// takeUpcoming gives a step some cache lines to prefetch, or when none are left, ones that it has anyway.
func (w *Workspace[T]) takeUpcoming(lines int) []byte {
	const cacheLine = 64
	for i, left := range w.Upcoming {
		if len(left) > 0 {
			w.Upcoming[i] = left[min(lines*cacheLine, len(left)):]
			return left
		}
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(&w.slots[0])), 1)
}

func (s *sweep[T]) work(uses int) (flops, bytes int) {
	flops = s.width + len(s.ascending) + 6*len(s.cardSums) + 2*len(s.balances) + 5*s.height + 2*min(s.height, len(s.factors))
	return uses * flops, uses * (s.width + 2*s.height) * int(unsafe.Sizeof(T(0)))
}

func plainSweeper[T Float]() sweeper[T] {
	return sweeper[T]{1, toLanesGo[T], accumulateGo[T], sumCardsGo[T], balanceGo[T], fromLanesGo[T]}
}

func toLanesGo[T Float](slots, reach, weights []T, b *batch[T]) {
	slots, reach = slots[:len(weights)], reach[b.columns[0]:][:len(weights)]
	for hand, weight := range weights {
		slots[hand] = weight * reach[hand]
	}
}

func accumulateGo[T Float](results, work []T, ascending []slot, _ []byte) {
	var total T
	for i, column := range ascending {
		total += work[column/slotStep]
		results[i] = total
	}
}

func sumCardsGo[T Float](results, work []T, cardSums []cardSum, _ []byte) {
	var total T
	for i := range cardSums {
		t := &cardSums[i]
		sum := (work[t.columns[0]/slotStep] + work[t.columns[1]/slotStep]) + (work[t.columns[2]/slotStep] + work[t.columns[3]/slotStep])
		results[i] = work[t.previous/slotStep] + sum
		total += sum / 2
		work[t.total/slotStep] = total
	}
}

func subtract[T Float](work []T, d *difference) T {
	return work[d.from/slotStep] - work[d.less[0]/slotStep] - work[d.less[1]/slotStep]
}

func balanceGo[T Float](results, work []T, balances []difference, _ []byte) {
	for i := range balances {
		results[i] = subtract(work, &balances[i])
	}
}

func fromLanesGo[T Float](loss, work, weights, factors []T, formulas []formula, b *batch[T], _ []byte) {
	loss, formulas = loss[b.rows[0]:][:len(weights)], formulas[:len(weights)]
	for hand, weight := range weights {
		result := subtract(work, &formulas[hand].difference)
		if hand < len(factors) {
			result += factors[hand] * work[formulas[hand].twin/slotStep]
		}
		loss[hand] += weight * (b.scales[0] * result)
	}
}
