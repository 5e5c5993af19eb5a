package engine

// Under Config.Halves, a unit's part of a float32 vector is packed: a scale, and
// then a half for each row. It is widened when a step first asks for it, and
// packed again when the step ends, so no rule knows of it. The trunk is not packed.
//
// The scale is the power of two that just fits the largest number, so what is
// stored depends on the numbers alone, and packing them again changes nothing.

import (
	"math"
	"slices"
	"unsafe"

	"github.com/efgc/efgc/kernel"
)

const (
	// packedHeader is the float32 before a unit's halves, of which the first is the scale.
	packedHeader = kernel.Pad
	// largestHalf leaves room to round up, and leastScale keeps every product a normal float32.
	largestHalf, leastScale = 0x1p15, 0x1p-100
	nearest                 = 1 << (kernel.DitherBits - 1)
)

// packed is a unit's part of a vector. Zero memory is all zeros.
type packed struct {
	scale  *float32
	halves []kernel.Half
}

func packedAt[E kernel.Float](v []E, rows int32) packed {
	v = v[:packedHeader+rows/2]
	start := unsafe.Pointer(unsafe.SliceData(v))
	return packed{(*float32)(start), unsafe.Slice((*kernel.Half)(start), 2*len(v))[2*packedHeader:]}
}

// widener is one thread's room for the vectors of the unit that it is working on.
type widener struct {
	kernel.Halves
	conversion kernel.Conversion
	open       []widened
}

type widened struct {
	packed
	numbers []float32
	changed bool
}

// widen returns a unit's numbers, which hold until pack.
func (w *widener) widen(p packed, changed bool) []float32 {
	for i := range w.open {
		if o := &w.open[i]; o.scale == p.scale {
			o.changed = o.changed || changed
			return o.numbers
		}
	}
	if len(w.open) == cap(w.open) {
		w.open = append(w.open, widened{})[:len(w.open)]
	}
	w.open = w.open[:len(w.open)+1]
	o := &w.open[len(w.open)-1]
	if cap(o.numbers) < len(p.halves) {
		o.numbers = kernel.NewVector[float32](len(p.halves) + len(p.halves)/8)
	}
	o.packed, o.numbers, o.changed, w.conversion.Scale = p, o.numbers[:len(p.halves)], changed, *p.scale
	w.Widen(o.numbers, p.halves, &w.conversion)
	return o.numbers
}

// pack stores what may have changed. The last scale is nearly always right again.
func (w *widener) pack(dither uint32) {
	for _, o := range w.open {
		for fits := !o.changed; !fits; {
			scale := max(*o.scale, leastScale)
			w.conversion.Scale, w.conversion.Dither = 1/scale, dither
			*o.scale = scaleFor(float64(w.Narrow(o.halves, o.numbers, &w.conversion)))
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

// seated returns the numbers from a seat's first row to its last, and moves the seat to them.
func (p packed) seated(s *seat) packed {
	start, end := s.first/kernel.Pad*kernel.Pad, kernel.Padded(s.first+(s.actions-1)*s.stride+s.Lanes(s.hands))
	s.first -= start
	return packed{p.scale, p.halves[start:end]}
}

// read is gather for packed numbers.
func (w *widener) read(s *seat, numbers []float64, p packed, scale float64) {
	gather(s, numbers, w.widen(p.seated(s), false), scale)
	w.pack(nearest)
}

// write is scatter for packed numbers. It packs the whole unit again only if they do not fit its scale.
func (w *widener) write(s *seat, p packed, numbers []float64, scale float64) {
	if largest := scale * max(slices.Max(numbers), -slices.Min(numbers)); !(scaleFor(largest) <= *p.scale) {
		scatter(s, w.widen(p, true), numbers, scale)
		w.pack(nearest)
		return
	}
	p = p.seated(s)
	rows := w.widen(p, false)
	scatter(s, rows, numbers, scale)
	w.conversion.Scale, w.conversion.Dither = 1 / *p.scale, nearest
	w.Narrow(p.halves, rows, &w.conversion)
	w.pack(nearest)
}

// halve makes room for packed units. A step widens at most all the vectors of the state.
func (d *division) halve(set *kernel.Set[float32], threads, vectors int) {
	largest := 0
	for player, rows := range d.rows {
		d.packed[player] = slices.Clone(rows)
		for stage := trunk + 1; stage < len(d.plan.Stages); stage++ {
			length := rows[stage+1] - rows[stage]
			if d.packed[player][stage+1] = d.packed[player][stage]; d.holds(stage) {
				d.packed[player][stage+1] += packedHeader + length/2
			}
			largest = max(largest, length)
		}
	}
	d.wideners = slices.Repeat([]widener{{Halves: set.Halves()}}, threads)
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
