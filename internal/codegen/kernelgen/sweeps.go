package kernelgen

import (
	"maps"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/simd"
)

// These are the kernel's: a slot is a place in the work area, times slotStep.
const (
	slotBytes, slotStep, totalPlace = 64, 8, 1
	cacheLine, rowsPerPrefetch      = 64, 2
)

// sweeps writes the steps of the linear-time products.
func (g *generator) sweeps() jen.Dict {
	g.toLanes()
	g.accumulate()
	if g.sumTiers("sumTiers", slotBytes); g.Target == g.narrowest() {
		g.sumTiers("sumHalfTiers", slotBytes/2)
	}
	g.fromLanes()
	transposer := func(t simd.Target) jen.Code {
		fields := functionsOf(t, []string{"toLanes", "fromLanes"})
		fields[jen.Id("lanes")] = jen.Lit(t.Lanes())
		return jen.Id("transposer").Types(jen.Id(g.Float())).Values(fields)
	}
	fields := g.own("accumulate", "sumTiers")
	maps.Copy(fields, g.borrowed("sumHalfTiers"))
	fields[jen.Id("batchSize")], fields[jen.Id("wide")], fields[jen.Id("narrow")] = jen.Lit(slotBytes/g.Size), transposer(g.Target), transposer(g.narrowest())
	return jen.Dict{jen.Id("sweepRoutines"): jen.Id("sweepRoutines").Types(jen.Id(g.Float())).Values(fields)}
}

// workArea addresses the slots of a sweep.
type workArea struct {
	*simd.Function
	start simd.Int
	// upcoming moves on by a line at each prefetch, or if it is empty by nothing.
	upcoming, line simd.Int
	slotSize       int
}

func (g *generator) workArea(f *simd.Function) workArea {
	return workArea{f, f.Base("work"), f.Base("upcoming"), f.Least(f.Len("upcoming"), f.Integer(cacheLine)), g.layoutOf("slot").size}
}

func (w workArea) slot(number simd.Int) simd.Address {
	return simd.Address{Base: w.start, Index: number, Scale: slotBytes / slotStep}
}

// place is the slot whose number lies at an address.
func (w workArea) place(number simd.Address) simd.Address { return w.slot(w.LoadInt32(number)) }

// both is place for a pair.
func (w workArea) both(numbers simd.Address) [2]simd.Address {
	pair := w.LoadInt32s(numbers)
	return [2]simd.Address{w.slot(pair[0]), w.slot(pair[1])}
}

// held is for a slot whose vectors are all visited. NEON would work an indexed address out for each.
func (w workArea) held(slot simd.Address) simd.Address {
	if w.ISA == simd.NEON {
		return simd.At(w.Pointer(slot), 0)
	}
	return slot
}

// bothHeld is held for a pair.
func (w workArea) bothHeld(numbers simd.Address) [2]simd.Address {
	slots := w.both(numbers)
	return [2]simd.Address{w.held(slots[0]), w.held(slots[1])}
}

// placeAt takes the address of an int that counts whole slots.
func (w workArea) placeAt(count simd.Address) simd.Int {
	return w.Pointer(simd.Address{Base: w.start, Index: w.Product(w.LoadWord(count), w.Integer(slotBytes)), Scale: 1})
}

// lessBoth works on the vector at some offset in each slot.
func (w workArea) lessBoth(total simd.Vector, less [2]simd.Address, offset int) simd.Vector {
	return w.Sub(w.Sub(total, w.Load(less[0].Plus(offset))), w.Load(less[1].Plus(offset)))
}

func (w workArea) prefetchLine() {
	w.Prefetch(simd.At(w.upcoming, 0))
	w.AdvanceBy(w.upcoming, w.line)
}

// totals is a variable for each vector of a slot.
type totals []simd.Vector

func (w workArea) newTotals(bytes int) (all totals) {
	for range bytes / w.Bytes {
		all = append(all, w.Zero())
	}
	return all
}

func (w workArea) storeTotals(to simd.Address, all totals) {
	for i, total := range all {
		w.Store(to.Plus(i*w.Bytes), total)
	}
}

// lengthOf takes the address of a slice.
func lengthOf(f *simd.Function, slice simd.Address) simd.Int { return f.LoadWord(slice.Plus(8)) }

// mostHeldRows is how many rows of a bundle can keep an integer register each.
const mostHeldRows = 8

func (g *generator) toLanes() {
	f, layout := g.Function("toLanes", "slots, reach, weights []T, b *bundle[T]", ""), g.layoutOf("bundle")
	reach, bundle := f.Base("reach"), f.Word("b")
	row := func(lane int) simd.Int {
		return f.Pointer(f.Element(reach, f.LoadInt32(layout.field(bundle, "columns").Plus(4*lane))))
	}
	if f.Lanes() <= mostHeldRows {
		var held []simd.Int
		for lane := range f.Lanes() {
			held = append(held, row(lane))
		}
		row = func(lane int) simd.Int { return held[lane] }
	}
	slots, weights := f.Base("slots"), f.Base("weights")
	f.EachVector(f.Len("weights"), func(hand simd.Int) {
		weight := f.Load(f.Element(weights, hand))
		f.Transpose(func(lane int) simd.Vector { return f.Mul(weight, f.Load(f.Element(row(lane), hand))) },
			func(k int, reaches simd.Vector) { f.Store(simd.At(slots, k*slotBytes), reaches) })
		f.Advance(slots, f.Lanes()*slotBytes)
	})
}

const summing = "work []T, s *script, upcoming []byte"

func (g *generator) accumulate() {
	f, layout := g.Function("accumulate", summing, ""), g.layoutOf("script")
	w, script := g.workArea(f), f.Word("s")
	all, partial, column := w.newTotals(slotBytes), w.placeAt(layout.field(script, "firstPartial")), f.LoadWord(layout.field(script, "ascending"))
	f.EachRecord("column", column, lengthOf(f, layout.field(script, "ascending")), w.slotSize, func() {
		w.prefetchLine()
		reach := w.held(w.place(simd.At(column, 0)))
		for i, total := range all {
			f.Set(total, f.Add(total, f.Load(reach.Plus(i*f.Bytes))))
		}
		w.storeTotals(simd.At(partial, 0), all)
		f.Advance(partial, slotBytes)
	})
	w.storeTotals(simd.At(w.start, totalPlace*slotBytes), all)
}

// sumTiers works on the first bytes of each slot.
func (g *generator) sumTiers(name string, bytes int) {
	f, scriptLayout, tierLayout, columnLayout := g.Function(name, summing, ""), g.layoutOf("script"), g.layoutOf("tier"), g.layoutOf("column")
	w, script := g.workArea(f), f.Word("s")
	all, tier, partials := w.newTotals(bytes), f.LoadWord(scriptLayout.field(script, "tiers")), w.placeAt(scriptLayout.field(script, "firstPartial"))
	rows, columns := f.LoadWord(scriptLayout.field(script, "rows")), f.LoadWord(scriptLayout.field(script, "columns"))
	eachRow := func(row, partial simd.Int, again bool) {
		f.EachRecord("row", row, f.LoadInt32(tierLayout.field(tier, "rows")), 2*w.slotSize, func() {
			cards := w.bothHeld(simd.At(row, 0))
			for i, total := range all {
				facing, at := w.lessBoth(total, cards, i*f.Bytes), simd.At(partial, i*f.Bytes)
				if again {
					facing = f.Add(facing, f.Load(at))
				}
				f.Store(at, facing)
			}
			if f.Advance(partial, slotBytes); again {
				w.prefetchLine()
			}
		})
	}
	f.EachRecord("tier", tier, lengthOf(f, scriptLayout.field(script, "tiers")), tierLayout.size, func() {
		eachRow(f.Pointer(simd.At(rows, 0)), f.Pointer(simd.At(partials, 0)), false)
		f.EachRecord("column", columns, f.LoadInt32(tierLayout.field(tier, "columns")), columnLayout.size, func() {
			w.prefetchLine()
			column, cards := w.held(w.place(columnLayout.field(columns, "reach"))), w.bothHeld(columnLayout.field(columns, "cards"))
			sums := make([][2]simd.Vector, len(all))
			for i, total := range all {
				reach := f.Load(column.Plus(i * f.Bytes))
				for k, card := range cards {
					sums[i][k] = f.Add(reach, f.Load(card.Plus(i*f.Bytes)))
				}
				f.Set(total, f.Add(total, reach))
			}
			for k, card := range cards {
				for i := range all {
					f.Store(card.Plus(i*f.Bytes), sums[i][k])
				}
			}
		})
		eachRow(rows, partials, true)
	})
	w.storeTotals(simd.At(w.start, totalPlace*slotBytes), all)
}

// fromLanes has a loop for each choice of the terms that a formula may lack.
func (g *generator) fromLanes() {
	f := g.Function("fromLanes", "loss, work, weights, factors []T, formulas []formula, partials int, b *bundle[T], upcoming []byte", "")
	either := func(count simd.Int, write func(bool)) {
		lacking := f.NewLabel("lacking")
		f.JumpIfNumber(count, simd.Equal, 0, lacking)
		write(true)
		f.Place(lacking)
		write(false)
	}
	either(f.Word("partials"), func(partials bool) {
		either(f.Len("factors"), func(twins bool) { g.addResults(f, partials, twins) })
	})
}

func (g *generator) addResults(f *simd.Function, partials, twins bool) {
	w, bundleLayout, formulaLayout := g.workArea(f), g.layoutOf("bundle"), g.layoutOf("formula")
	loss, weights, factors, formula, bundle := f.Base("loss"), f.Base("weights"), f.Base("factors"), f.Base("formulas"), f.Word("b")
	scales, filled := f.Load(bundleLayout.field(bundle, "scales")), f.LoadWord(bundleLayout.field(bundle, "filled"))
	total := f.Load(simd.At(w.start, totalPlace*slotBytes))
	f.EachVector(f.Len("weights"), func(hand simd.Int) {
		results := make([]simd.Vector, f.Lanes())
		f.Transpose(func(k int) simd.Vector {
			if k%rowsPerPrefetch == 0 {
				w.prefetchLine()
			}
			result := w.lessBoth(total, w.both(formulaLayout.field(formula, "less").Plus(k*formulaLayout.size)), 0)
			if partials {
				result = f.Sub(result, f.Load(w.place(formulaLayout.field(formula, "partial").Plus(k*formulaLayout.size))))
			}
			if twins {
				factor := f.Broadcast(f.Element(factors, hand).Plus(k * f.Size))
				result = f.MulAdd(factor, f.Load(w.place(formulaLayout.field(formula, "twin").Plus(k*formulaLayout.size))), result)
			}
			return f.Mul(result, scales)
		}, func(lane int, row simd.Vector) { results[lane] = row })
		weight, done := f.Load(f.Element(weights, hand)), f.NewLabel("unfilled")
		for lane := 0; lane < len(results); lane += 2 {
			for k, row := range f.LoadInt32s(bundleLayout.field(bundle, "rows").Plus(4 * lane)) {
				if lane+k > 0 {
					f.JumpIfNumber(filled, simd.AtMost, lane+k, done)
				}
				addScaled(f, f.Element(loss, row), weight, results[lane+k:][:1])
			}
		}
		f.Place(done)
		f.Advance(formula, f.Lanes()*formulaLayout.size)
		f.Advance(loss, f.Bytes)
	})
	f.Return()
}
