package kernel

import "unsafe"

// sweep multiplies by a Matchup in linear time. The reach that faces a hand is
// the total, less the sums for its two cards, which counts its twin wrongly by
// a known amount. A showdown adds the columns from the weakest up, and takes
// from that reach what faced the hand before its own tier and after it.
//
// The sums are serial along the hands, so the lanes hold different uses. A slot
// of the work area has one number for each use of a batch.
type sweep[T Float] struct {
	script
	// The weights and factors are by lane, and padded to widestSweep. There are
	// no factors if no twin needs a correction.
	rowWeights, columnWeights, factors []T
	// foldFactors are those of the same hands without strengths, where a showdown can serve folds.
	foldFactors []T

	height, width int
	sign          T
}

// script says which slots each step of a sweep reads and writes. The work area is
//
//	[ zero | total | a sum for each card | the columns' weighted reaches | partial results ]
type script struct {
	// ascending is the columns from the weakest up, if only twins clash. Each leaves the total so far as a partial result.
	ascending []slot
	// These take its place if hands have two cards. Each of the rows, which a fold lacks,
	// has the sums for its cards, and leaves the next partial result.
	tiers   []tier
	rows    [][2]slot
	columns []column

	formulas []formula // by row, and padded to widestSweep

	firstColumn, firstPartial, slots int
}

// slot is a place in the work area, times slotStep.
type slot uint32

// slotBytes is the size of a slot, but in plain Go, where it is one number.
// With slotStep an x86 address, which scales by at most 8, can step over that.
const slotBytes, slotStep = 64, 8

const (
	zeroSlot slot = iota * slotStep
	totalSlot
	firstCardSlot
)

func slotAt[N int | int32](index N) slot { return slot(index * slotStep) }

// tier counts rows and columns that tie, or that no hand of the other side lies between.
type tier struct{ rows, columns int32 }

// column is a hand's weighted reach, and the sums for its cards.
type column struct {
	reach slot
	cards [2]slot
}

// formula makes a row's result: the total, less two slots and any partial result, plus
// the row's factor times its twin. Generated assembly has the offsets of its fields.
type formula struct {
	less          [2]slot
	partial, twin slot
}

// widestSweep is the most uses in a batch.
const widestSweep = slotBytes / 4

// bundle is the uses of a batch that lie in one vector.
type bundle[T Float] struct {
	rows, columns [widestSweep]int32
	scales        [widestSweep]T
	filled        int
}

// mostBundles is the narrowest vectors in a slot.
const mostBundles = 4

// transposer moves a bundle between its rows and its part of each slot.
type transposer[T Float] struct {
	lanes     int
	toLanes   func(slots, reach, weights []T, b *bundle[T])
	fromLanes func(loss, work, weights, factors []T, formulas []formula, partials int, b *bundle[T], upcoming []byte)
}

// sweepRoutines are the steps of a sweep. As they go, the vector ones prefetch from upcoming on.
type sweepRoutines[T Float] struct {
	batchSize int
	// narrow takes the last few uses. It rounds as wide does.
	wide, narrow transposer[T]
	// These sum a whole batch, and the last its first half.
	accumulate, sumTiers, sumHalfTiers func(work []T, s *script, upcoming []byte)
}

// pending is the uses of a sweep that are still to come. The first few have a fold against the same column.
type pending struct {
	uses, folds      []Use
	scale, foldScale float64
}

func (s *sweep[T]) apply(set *Set[T], left pending, loss, reach []T, work *Workspace[T]) {
	if size := s.slots * set.batchSize; len(work.slots) < size {
		work.slots = NewVector[T](size + size/8)
	}
	for len(left.uses) > 0 {
		count := 0
		for len(left.uses) > 0 && count*set.wide.lanes < set.batchSize {
			if s.fill(&work.bundles[count], &work.folds[count], set, &left, reach, work.SkipCold); work.bundles[count].filled > 0 {
				count++
			}
		}
		if count > 0 {
			s.applyBatch(set, work.bundles[:count], loss, reach, work)
		}
	}
}

// fill takes some uses, and gives their folds the same lanes.
func (s *sweep[T]) fill(b, folds *bundle[T], set *Set[T], left *pending, reach []T, skipCold bool) {
	filled, taken := 0, 0
	for folds.filled = 0; taken < len(left.uses) && filled < set.wide.lanes; taken++ {
		use := &left.uses[taken]
		if skipCold && set.AllZero(reach[use.Column:][:s.width]) {
			continue
		}
		b.rows[filled], b.columns[filled], b.scales[filled] = use.Row, use.Column, T(left.scale*use.Scale)
		if taken < len(left.folds) {
			folds.rows[filled], folds.scales[filled], folds.filled = left.folds[taken].Row, T(left.foldScale*left.folds[taken].Scale), filled+1
		}
		filled++
	}
	left.uses, left.folds = left.uses[taken:], left.folds[min(taken, len(left.folds)):]
	for b.filled = filled; filled < set.wide.lanes; filled++ {
		b.columns[filled] = b.columns[0]
	}
}

func (r *sweepRoutines[T]) transposerFor(b *bundle[T]) *transposer[T] {
	if b.filled <= r.narrow.lanes {
		return &r.narrow
	}
	return &r.wide
}

// applyBatch leaves whatever was there in the lanes that no use fills. No lane affects another.
func (s *sweep[T]) applyBatch(set *Set[T], bundles []bundle[T], loss, reach []T, work *Workspace[T]) {
	slots := work.slots[:s.slots*set.batchSize]
	for i := range bundles {
		set.transposerFor(&bundles[i]).toLanes(slots[s.firstColumn*set.batchSize+i*set.wide.lanes:], reach, s.columnWeights, &bundles[i])
	}
	s.sum(set, slots, (len(bundles)-1)*set.wide.lanes+bundles[len(bundles)-1].filled, work)
	finish := func(b *bundle[T], slots, factors []T, partials int) {
		set.transposerFor(b).fromLanes(loss, slots, s.rowWeights, factors, s.formulas, partials, b, work.takeUpcoming(len(s.formulas)/rowsPerPrefetch))
	}
	for i := range bundles {
		if finish(&bundles[i], slots[i*set.wide.lanes:], s.factors, len(s.rows)); work.folds[i].filled > 0 {
			finish(&work.folds[i], slots[i*set.wide.lanes:], s.foldFactors, 0)
		}
	}
}

// sum goes from the columns' slots to all that the formulas read.
func (s *sweep[T]) sum(set *Set[T], slots []T, uses int, work *Workspace[T]) {
	switch clear(slots[:s.firstColumn*set.batchSize]); {
	case len(s.ascending) > 0:
		set.accumulate(slots, &s.script, work.takeUpcoming(len(s.ascending)))
	case uses > set.batchSize/2:
		set.sumTiers(slots, &s.script, work.takeUpcoming(len(s.columns)+len(s.rows)))
	default:
		set.sumHalfTiers(slots, &s.script, work.takeUpcoming(len(s.columns)+len(s.rows)))
	}
}

// rowsPerPrefetch paces fromLanes as the sums are, which take a cache line for each hand.
const rowsPerPrefetch = 2

// takeUpcoming gives a step some cache lines to prefetch. When none are left, it points to one that is at hand.
func (w *Workspace[T]) takeUpcoming(lines int) []byte {
	const cacheLine = 64
	for i, left := range w.Upcoming {
		if len(left) > 0 {
			w.Upcoming[i] = left[min(lines*cacheLine, len(left)):]
			return left
		}
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(w)), 0)
}

// work takes the number of columns that are summed, and of the rows that are added to.
func (s *sweep[T]) work(sums, uses int) (flops, bytes int) {
	summing, finishing := s.width+len(s.ascending)+3*len(s.columns)+6*len(s.rows), 5*s.height+2*min(s.height, len(s.factors))
	return sums*summing + uses*finishing, (sums*s.width + uses*2*s.height) * int(unsafe.Sizeof(T(0)))
}

func plainSweepRoutines[T Float]() sweepRoutines[T] {
	one := transposer[T]{1, toLanesGo[T], fromLanesGo[T]}
	return sweepRoutines[T]{1, one, one, accumulateGo[T], sumTiersGo[T], sumTiersGo[T]}
}

func toLanesGo[T Float](slots, reach, weights []T, b *bundle[T]) {
	slots, reach = slots[:len(weights)], reach[b.columns[0]:][:len(weights)]
	for hand, weight := range weights {
		slots[hand] = weight * reach[hand]
	}
}

func accumulateGo[T Float](work []T, s *script, _ []byte) {
	var total T
	totals := work[s.firstPartial:][:len(s.ascending)]
	for i, column := range s.ascending {
		total += work[column/slotStep]
		totals[i] = total
	}
	work[totalSlot/slotStep] = total
}

func lessBoth[T Float](total T, work []T, less *[2]slot) T {
	return total - work[less[0]/slotStep] - work[less[1]/slotStep]
}

func sumTiersGo[T Float](work []T, s *script, _ []byte) {
	var total T
	rows, columns, partials := s.rows, s.columns, work[s.firstPartial:]
	for _, tier := range s.tiers {
		for i := range rows[:tier.rows] {
			partials[i] = lessBoth(total, work, &rows[i])
		}
		for i := range columns[:tier.columns] {
			reach := work[columns[i].reach/slotStep]
			work[columns[i].cards[0]/slotStep] += reach
			work[columns[i].cards[1]/slotStep] += reach
			total += reach
		}
		for i := range rows[:tier.rows] {
			partials[i] += lessBoth(total, work, &rows[i])
		}
		rows, columns, partials = rows[tier.rows:], columns[tier.columns:], partials[tier.rows:]
	}
	work[totalSlot/slotStep] = total
}

func fromLanesGo[T Float](loss, work, weights, factors []T, formulas []formula, partials int, b *bundle[T], _ []byte) {
	loss, formulas = loss[b.rows[0]:][:len(weights)], formulas[:len(weights)]
	for row, weight := range weights {
		f := &formulas[row]
		result := lessBoth(work[totalSlot/slotStep], work, &f.less)
		if partials > 0 {
			result -= work[f.partial/slotStep]
		}
		if row < len(factors) {
			result += factors[row] * work[f.twin/slotStep]
		}
		loss[row] += weight * (b.scales[0] * result)
	}
}
