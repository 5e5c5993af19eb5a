package engine

// Under Config.Halves, a unit's part of a float32 vector is packed: a scale, and
// then its rows in halves. It is widened when a step first asks for it, and
// packed again when the step ends, so no rule knows of it. The trunk is not packed.
//
// The scale is the power of two that just fits the largest number, so what is
// stored depends on the numbers alone, and packing them again changes nothing.

import (
	"math"
	"slices"

	"github.com/efgc/efgc/kernel"
)

const (
	// largestHalf leaves room to round up, and leastScale keeps every product a normal float32.
	largestHalf, leastScale = 0x1p15, 0x1p-100
	nearest                 = 1 << (kernel.DitherBits - 1)
)

// widener is one thread's room for the vectors of the unit that it is working on.
type widener struct {
	kernel.Halves
	*packings
	conversion kernel.Conversion
	open       []widened
}

type widened struct {
	packed
	numbers []float32
	changed bool
}

// widen returns a unit's numbers, which hold until pack. A step that changes a
// strategy only adds to it, so it gets zeros for the rows that are not stored.
func (w *widener) widen(p packed, changed bool) []float32 {
	for i := range w.open {
		if o := &w.open[i]; o.scale == p.scale {
			o.changed = o.changed || changed
			return o.numbers
		}
	}
	numbers := w.room(p, p.rows(), changed)
	w.widenRows(numbers, p, 0, !changed)
	return numbers
}

// room holds until pack.
func (w *widener) room(p packed, length int, changed bool) []float32 {
	if len(w.open) == cap(w.open) {
		w.open = append(w.open, widened{})[:len(w.open)]
	}
	w.open = w.open[:len(w.open)+1]
	o := &w.open[len(w.open)-1]
	if cap(o.numbers) < length {
		o.numbers = kernel.NewVector[float32](length + length/8)
	}
	o.packed, o.numbers, o.changed = p, o.numbers[:length], changed
	return o.numbers
}

// widenRows fills dst with the rows from one on.
func (w *widener) widenRows(dst []float32, p packed, first int32, withSums bool) {
	for _, whole := range p.spans {
		s, numbers := whole.within(first, dst)
		if len(numbers) > 0 && s.sumOf == nil {
			w.conversion.Scale = *p.scale
			w.Widen(numbers, p.halves[s.at:][:len(numbers)], &w.conversion)
			continue
		}
		if clear(numbers); len(numbers) == 0 || !withSums {
			continue
		}
		terms := w.room(packed{}, len(numbers), false)
		for action := range s.sumOf.Actions {
			w.widenRows(terms, p, entry(s.sumOf, s.start-whole.start, action), true)
			for i, term := range terms[:len(numbers)] {
				numbers[i] += term
			}
		}
		w.open = w.open[:len(w.open)-1]
		// With no more digits than a half, a sum takes no more room in a file.
		for i, sum := range numbers {
			numbers[i] = math.Float32frombits((math.Float32bits(sum) + nearest) >> kernel.DitherBits << kernel.DitherBits)
		}
	}
}

// narrowRows stores the rows from one on, and returns the largest magnitude.
func (w *widener) narrowRows(p packed, first int32, src []float32, scale float32, dither uint32) (largest float32) {
	w.conversion.Scale, w.conversion.Dither = 1/scale, dither
	for _, whole := range p.spans {
		if s, numbers := whole.within(first, src); len(numbers) > 0 && s.sumOf == nil {
			largest = max(largest, w.Narrow(p.halves[s.at:][:len(numbers)], numbers, &w.conversion))
		}
	}
	return largest
}

// pack stores what may have changed. The last scale is nearly always right again.
func (w *widener) pack(dither uint32) {
	for _, o := range w.open {
		for fits := !o.changed; !fits; {
			scale := max(*o.scale, leastScale)
			*o.scale = scaleFor(float64(w.narrowRows(o.packed, 0, o.numbers, scale, dither)))
			fits = *o.scale == scale
		}
	}
	w.open = w.open[:0]
}

func scaleFor(largest float64) float32 {
	if !(largestHalf*leastScale < largest && largest <= math.MaxFloat32) {
		return leastScale // infinities and NaNs stay what they are
	}
	_, exponent := math.Frexp(math.Nextafter(largest, 0))
	return float32(math.Ldexp(1/largestHalf, exponent))
}

// ditherAt steps by the golden ratio, so that the roundings of any stretch of
// iterations cancel, and changes too small for a half still add up.
func ditherAt(iteration int64) uint32 {
	return uint32(uint64(iteration+1) * 0x9e3779b97f4a7c15 >> (64 - kernel.DitherBits))
}

// widenSeat returns the numbers from a seat's first row to its last, and where they start. It moves the seat to them.
func (w *widener) widenSeat(s *seat, p packed, withSums bool) (rows []float32, first int32) {
	start, end := s.first/kernel.Pad*kernel.Pad, kernel.Padded(s.first+(s.actions-1)*s.stride+s.Lanes(s.hands))
	rows, s.first = w.room(packed{}, end-start, false), s.first-start
	w.widenRows(rows, p, int32(start), withSums)
	return rows, int32(start)
}

// read is gather for packed numbers.
func (w *widener) read(s *seat, numbers []float64, p packed, scale float64) {
	rows, _ := w.widenSeat(s, p, true)
	gather(s, numbers, rows, scale)
	w.pack(nearest)
}

// write is scatter for packed numbers. It packs the whole unit again only if they do not fit its scale.
func (w *widener) write(s *seat, p packed, numbers []float64, scale float64) {
	if largest := scale * max(slices.Max(numbers), -slices.Min(numbers)); scaleFor(largest) <= *p.scale {
		rows, first := w.widenSeat(s, p, false)
		scatter(s, rows, numbers, scale)
		w.narrowRows(p, first, rows, *p.scale, nearest)
	} else {
		scatter(s, w.widen(p, true), numbers, scale)
	}
	w.pack(nearest)
}

// halve makes room for packed units. A step widens at most all the vectors of the state.
func (d *division) halve(set *kernel.Set[float32], threads, vectors int) {
	largest := 0
	for _, rows := range d.rows {
		for stage := trunk + 1; stage < len(d.plan.Stages); stage++ {
			largest = max(largest, rows[stage+1]-rows[stage])
		}
	}
	d.packings = &packings{strategy: d.newPacking(true), other: d.newPacking(false)}
	d.wideners = slices.Repeat([]widener{{Halves: set.Halves(), packings: d.packings}}, threads)
	d.allocator.bytes += int64(4 * threads * vectors * largest)
}

// beginUnit lets a unit's sides use a thread's widener.
func (w *walker[T]) beginUnit(sides *[2]side[T], thread int) {
	for player := 0; w.wideners != nil && player < len(sides); player++ {
		sides[player].widener = &w.wideners[thread]
	}
}

// endStep packs what a step of a unit has changed.
func (w *walker[T]) endStep(s *side[T]) {
	if s.widener != nil {
		s.widener.pack(ditherAt(*w.iterations))
	}
}
