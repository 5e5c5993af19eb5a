package engine

// Under Config.Halves a strategy stays in sequence form, where a sequence's number
// is the sum of those of the actions at an infoset that follows it. So a unit
// does not store the rows that have such a band, which is about one in seven.

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// packing is where the units of a vector lie. It is indexed by player, and then by stage.
type packing struct {
	starts [2][]int // the last entry is the length
	spans  [2][][]span
}

// packings has one for the strategies, and one for every other vector.
type packings struct {
	strategies      [2]*stored[float32]
	strategy, other packing
}

func (all *packings) of(v *stored[float32]) *packing {
	if slices.Contains(all.strategies[:], v) {
		return &all.strategy
	}
	return &all.other
}

// inHalves is for a vector that is known to be in float32.
func inHalves[E kernel.Float](v *stored[E]) *stored[float32] {
	return (*stored[float32])(unsafe.Pointer(v))
}

// startsOf is where each stage lies in one of the vectors in the run's precision.
func (r *run[T]) startsOf(v *stored[T]) [2][]int {
	if r.packings == nil {
		return r.rows
	}
	return r.packings.of(inHalves(v)).starts
}

// span is some of a unit's rows: halves from a position on, or else the sums of a band's actions.
type span struct {
	start, end, at int32
	sumOf          *kernel.Band
}

// packedHeader is the float32 before a unit's halves, of which the first is the scale.
const packedHeader = kernel.Pad

func (d *division) newPacking(strategy bool) (p packing) {
	known := map[*plan.Band][]span{}
	for player, rows := range d.rows {
		p.starts[player], p.spans[player] = slices.Clone(rows), make([][]span, len(d.plan.Stages))
		for stage := trunk + 1; stage < len(d.plan.Stages); stage++ {
			if p.starts[player][stage+1] = p.starts[player][stage]; !d.holds(stage) {
				continue
			}
			side := &d.plan.Stages[stage].Sides[player]
			key := unsafe.SliceData(side.Bands)
			if known[key] == nil {
				known[key] = spansOf(side, strategy)
			}
			p.spans[player][stage] = known[key]
			p.starts[player][stage+1] += packedHeader + int(halvesIn(known[key]))/2
		}
	}
	return p
}

// spansOf covers a unit's rows in order. The last span is stored, even if it is empty.
func spansOf(side *plan.Side, strategy bool) (spans []span) {
	var below []*kernel.Band
	for i := range side.Bands {
		if b := &side.Bands[i]; strategy && b.Link == nil && b.Parent+b.Lanes <= side.RowEnd && (b.Parent|b.Lanes)%kernel.Pad == 0 {
			below = append(below, &b.Band)
		}
	}
	slices.SortStableFunc(below, func(a, b *kernel.Band) int { return cmp.Compare(a.Parent, b.Parent) })
	var row, at int32
	for _, band := range below {
		if band.Parent >= row {
			spans = append(spans, span{start: row, end: band.Parent, at: at}, span{start: band.Parent, end: band.Parent + band.Lanes, sumOf: band})
			row, at = band.Parent+band.Lanes, at+band.Parent-row
		}
	}
	return append(spans, span{start: row, end: side.RowEnd, at: at})
}

func halvesIn(spans []span) int32 {
	last := spans[len(spans)-1]
	return last.at + last.end - last.start
}

// packed is a unit's part of a vector. Zero memory is all zeros.
type packed struct {
	scale  *float32
	halves []kernel.Half
	spans  []span
}

func (all *packings) unit(v *stored[float32], player, stage int) packed {
	p := all.of(v)
	memory := v[player][p.starts[player][stage]:p.starts[player][stage+1]]
	halves := unsafe.Slice((*kernel.Half)(unsafe.Pointer(&memory[0])), 2*len(memory))
	return packed{&memory[0], halves[2*packedHeader:], p.spans[player][stage]}
}

func (p packed) rows() int { return int(p.spans[len(p.spans)-1].end) }

// within cuts a span down to some numbers, which stand for the rows from one on. It returns those that it covers.
func (s span) within(first int32, numbers []float32) (span, []float32) {
	start, end := max(s.start, first), min(s.end, first+int32(len(numbers)))
	if start >= end {
		return s, nil
	}
	return span{start, end, s.at + start - s.start, s.sumOf}, numbers[start-first : end-first]
}
