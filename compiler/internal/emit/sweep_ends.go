package emit

// The two ends of a sweep, for one game: the kernel's toLanes and fromLanes, with every terminal at a fixed place.

import (
	"fmt"
	"reflect"

	"github.com/efgc/efgc/internal/codegen/simd"
	"github.com/efgc/efgc/kernel"
)

// eachBatch visits the work areas, each with the first of its columns.
func (r routine) eachBatch(slots, areaBytes simd.Int, columns int, visit func(area simd.Int, first int)) {
	for first := 0; first < columns; first += kernel.SlotBytes / r.Size {
		if first > 0 {
			slots = r.Pointer(simd.Address{Base: slots, Index: areaBytes, Scale: 1})
		}
		visit(slots, first)
	}
}

// sweptColumns turns some rows of the flow, so that each hand has a slot and each row a lane of it.
func sweptColumns(r routine, side *sweptSide, rows []int) {
	flow, slots, areaBytes, weights := r.operand("Flow"), r.operand("Slots"), r.operand("AreaBytes"), r.operand("HandWeights")
	r.eachGroup(func() {
		weight := r.Load(simd.At(weights, 0))
		r.eachBatch(slots, areaBytes, len(rows), func(area simd.Int, first int) {
			for offset := 0; offset < kernel.SlotBytes && first < len(rows) && rows[first] != noColumn; offset, first = offset+r.Bytes, first+r.Lanes() {
				r.Transpose(func(lane int) simd.Vector {
					if first+lane >= len(rows) || rows[first+lane] == noColumn {
						return r.Constant(0)
					}
					return r.Mul(weight, r.Load(simd.At(flow, rows[first+lane]*r.Bytes)))
				}, func(hand int, reaches simd.Vector) { r.Store(simd.At(area, hand*kernel.SlotBytes+offset), reaches) })
			}
		})
		r.Advance(flow, (side.Sequences+1)*r.Bytes)
		r.Advance(slots, r.Lanes()*kernel.SlotBytes)
		r.Advance(weights, r.Bytes)
	})
}

// lossWriter writes a side's sweeps in the order in which they run.
type lossWriter struct {
	side *sweptSide
	// set has the rows that an earlier terminal has written, to which later ones add.
	set map[int]bool
}

// sweep works out the formulas of one, and turns the results back into rows of the flow.
func (w lossWriter) sweep(r routine, sweep int) {
	flow, slots, areaBytes, weights := r.operand("Flow"), r.operand("Slots"), r.operand("AreaBytes"), r.operand("HandWeights")
	ranked := sweep == w.side.showdown
	all := formulas{r, r.operand("Formulas"), r.operand("Factors"), ranked, !ranked || !w.side.twinsTie}
	// byVector has the terminals by the first column of their vector. No rule reads the loss at the root.
	byVector := map[int][]terminal{}
	for _, t := range w.side.terminals[sweep] {
		if first := t.column - t.column%r.Lanes(); t.row < w.side.Sequences {
			byVector[first] = append(byVector[first], t)
		}
	}
	r.eachGroup(func() {
		r.Comment(fmt.Sprintf("%d terminals in %d vectors", len(w.side.terminals[sweep]), len(byVector)))
		weight := r.Load(simd.At(weights, 0))
		r.eachBatch(slots, areaBytes, len(w.side.columns), func(area simd.Int, first int) {
			var offsets []int
			for offset := 0; offset < kernel.SlotBytes; offset += r.Bytes {
				if byVector[first+offset/r.Size] != nil {
					offsets = append(offsets, offset)
				}
			}
			for i, results := range all.results(area, offsets) {
				w.addTerminals(r, flow, weight, results, byVector[first+offsets[i]/r.Size])
			}
		})
		r.Advance(flow, (w.side.Sequences+1)*r.Bytes)
		r.Advance(weights, r.Bytes)
		r.Advance(all.factors, r.Bytes)
		r.Advance(all.records, r.Lanes()*int(formulaType.Size()))
	})
}

// addTerminals takes a vector of results for each hand. Terminals that share a column have to be scaled one by one.
func (w lossWriter) addTerminals(r routine, flow simd.Int, weight simd.Vector, results []simd.Vector, terminals []terminal) {
	byLane, scales := make([][]terminal, r.Lanes()), make([]float64, r.Lanes())
	for _, t := range terminals {
		lane := t.column % r.Lanes()
		if byLane[lane], scales[lane] = append(byLane[lane], t), t.scale; len(byLane[lane]) > 1 {
			scales[lane] = 1
		}
	}
	scale := r.Copy(r.Numbers(scales))
	r.Transpose(func(hand int) simd.Vector { return r.Mul(results[hand], scale) }, func(lane int, result simd.Vector) {
		for _, t := range byLane[lane] {
			loss, scaled := simd.At(flow, t.row*r.Bytes), result
			if len(byLane[lane]) > 1 {
				scaled = r.Mul(result, r.Constant(t.scale))
			}
			if w.set[t.row] {
				r.Store(loss, r.MulAdd(weight, scaled, r.Load(loss)))
			} else {
				r.Store(loss, r.Mul(weight, scaled))
			}
			w.set[t.row] = true
		}
	})
}

// formulas are those of a group of hands.
type formulas struct {
	routine
	records, factors simd.Int
	partials, twins  bool
}

var formulaType = reflect.TypeOf(kernel.Operands[float64]{}.Formulas).Elem()

// results has a vector for each hand, at each of some offsets in a slot.
func (f formulas) results(area simd.Int, offsets []int) [][]simd.Vector {
	results, totals := make([][]simd.Vector, len(offsets)), make([]simd.Vector, len(offsets))
	for i, offset := range offsets {
		totals[i] = f.Unchanging(simd.At(area, kernel.TotalOffset+offset))
	}
	for hand := 0; hand < f.Lanes() && len(offsets) > 0; hand++ {
		field := func(name string) simd.Address {
			field, _ := formulaType.FieldByName(name)
			return simd.At(f.records, hand*int(formulaType.Size())+int(field.Offset))
		}
		read := func(slot simd.Int, offset int) simd.Vector {
			return f.Load(simd.Address{Base: area, Index: slot, Scale: kernel.SlotScale, Offset: offset})
		}
		pair := f.LoadInt32s(field("less"))
		less, twin, factor := pair[:], simd.Int(0), simd.Vector(0)
		if f.partials {
			less = append(less, f.LoadInt32(field("partial")))
		}
		if f.twins {
			twin, factor = f.LoadInt32(field("twin")), f.Broadcast(simd.At(f.factors, hand*f.Size))
		}
		for i, offset := range offsets {
			result := totals[i]
			for _, slot := range less {
				result = f.Sub(result, read(slot, offset))
			}
			if f.twins {
				result = f.MulAdd(factor, read(twin, offset), result)
			}
			results[i] = append(results[i], result)
		}
	}
	return results
}
