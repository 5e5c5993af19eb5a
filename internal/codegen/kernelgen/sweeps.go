package kernelgen

import (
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
	g.sumTiers()
	g.fromLanes()
	transposer := func(t simd.Target) jen.Code {
		fields := functionsOf(t, []string{"toLanes", "fromLanes"})
		fields[jen.Id("lanes")] = jen.Lit(t.Lanes())
		return jen.Id("transposer").Types(jen.Id(g.Float())).Values(fields)
	}
	fields := g.own("accumulate", "sumTiers")
	fields[jen.Id("batchSize")], fields[jen.Id("wide")], fields[jen.Id("narrow")] = jen.Lit(slotBytes/g.Size), transposer(g.Target), transposer(g.narrowest())
	return jen.Dict{jen.Id("sweepRoutines"): jen.Id("sweepRoutines").Types(jen.Id(g.Float())).Values(fields)}
}

// workArea addresses the slots of a sweep.
type workArea struct {
	*simd.Function
	start, upcoming simd.Int
	slotSize        int
}

func (g *generator) workArea(f *simd.Function) workArea {
	return workArea{f, f.Base("work"), f.Base("upcoming"), g.layoutOf("slot").size}
}

// place is the slot whose number lies at an address.
func (w workArea) place(slot simd.Address) simd.Address {
	return simd.Address{Base: w.start, Index: w.LoadInt32(slot), Scale: slotBytes / slotStep}
}

// both is place for a pair.
func (w workArea) both(slots simd.Address) [2]simd.Address {
	return [2]simd.Address{w.place(slots), w.place(slots.Plus(w.slotSize))}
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
	w.Advance(w.upcoming, cacheLine)
}

// totals is a variable for each vector of a slot.
type totals []simd.Vector

func (w workArea) newTotals() (all totals) {
	for range slotBytes / w.Bytes {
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
	all, partial, column := w.newTotals(), w.placeAt(layout.field(script, "firstPartial")), f.LoadWord(layout.field(script, "ascending"))
	f.EachRecord("column", column, lengthOf(f, layout.field(script, "ascending")), w.slotSize, func() {
		w.prefetchLine()
		reach := w.place(simd.At(column, 0))
		for i, total := range all {
			f.Set(total, f.Add(total, f.Load(reach.Plus(i*f.Bytes))))
		}
		w.storeTotals(simd.At(partial, 0), all)
		f.Advance(partial, slotBytes)
	})
	w.storeTotals(simd.At(w.start, totalPlace*slotBytes), all)
}

func (g *generator) sumTiers() {
	f, scriptLayout, tierLayout, handLayout := g.Function("sumTiers", summing, ""), g.layoutOf("script"), g.layoutOf("tier"), g.layoutOf("handSlots")
	w, script := g.workArea(f), f.Word("s")
	all, tier := w.newTotals(), f.LoadWord(scriptLayout.field(script, "tiers"))
	rows, columns := f.LoadWord(scriptLayout.field(script, "rows")), f.LoadWord(scriptLayout.field(script, "columns"))
	eachHand := func(name string, hand simd.Int, prefetches bool, step func(own simd.Address, cards [2]simd.Address, total simd.Vector, offset int)) {
		f.EachRecord(name, hand, f.LoadInt32(tierLayout.field(tier, name)), handLayout.size, func() {
			if prefetches {
				w.prefetchLine()
			}
			own, cards := w.place(handLayout.field(hand, "own")), w.both(handLayout.field(hand, "cards"))
			for i, total := range all {
				step(own.Plus(i*f.Bytes), cards, total, i*f.Bytes)
			}
		})
	}
	f.EachRecord("tier", tier, lengthOf(f, scriptLayout.field(script, "tiers")), tierLayout.size, func() {
		eachHand("rows", f.Pointer(simd.At(rows, 0)), true, func(partial simd.Address, cards [2]simd.Address, total simd.Vector, offset int) {
			f.Store(partial, w.lessBoth(total, cards, offset))
		})
		eachHand("columns", columns, true, func(column simd.Address, cards [2]simd.Address, total simd.Vector, offset int) {
			reach := f.Load(column)
			for _, sum := range cards {
				f.Store(sum.Plus(offset), f.Add(reach, f.Load(sum.Plus(offset))))
			}
			f.Set(total, f.Add(total, reach))
		})
		eachHand("rows", rows, false, func(partial simd.Address, cards [2]simd.Address, total simd.Vector, offset int) {
			f.Store(partial, f.Add(w.lessBoth(total, cards, offset), f.Load(partial)))
		})
	})
	w.storeTotals(simd.At(w.start, totalPlace*slotBytes), all)
}

// fromLanes has a loop for each choice of the terms that a formula may lack.
func (g *generator) fromLanes() {
	f := g.Function("fromLanes", "loss, work []T, s *sweep[T], b *bundle[T], upcoming []byte", "")
	either := func(slice func() simd.Address, write func(bool)) {
		lacking := f.NewLabel("lacking")
		f.JumpIfNumber(lengthOf(f, slice()), simd.Equal, 0, lacking)
		write(true)
		f.Place(lacking)
		write(false)
	}
	either(func() simd.Address { return g.layoutOf("script").field(f.Word("s"), "rows") }, func(partials bool) {
		either(func() simd.Address { return g.layoutOf("sweep").field(f.Word("s"), "factors") }, func(twins bool) {
			g.addResults(f, partials, twins)
		})
	})
}

// addResults relies on a sweep's starting with its script.
func (g *generator) addResults(f *simd.Function, partials, twins bool) {
	sweepLayout, scriptLayout, bundleLayout, formulaLayout := g.layoutOf("sweep"), g.layoutOf("script"), g.layoutOf("bundle"), g.layoutOf("formula")
	w, loss, sweep, bundle := g.workArea(f), f.Base("loss"), f.Word("s"), f.Word("b")
	weights, factors := f.LoadWord(sweepLayout.field(sweep, "rowWeights")), f.LoadWord(sweepLayout.field(sweep, "factors"))
	formula, partial := f.LoadWord(scriptLayout.field(sweep, "formulas")), w.placeAt(scriptLayout.field(sweep, "firstPartial"))
	scales, filled := f.Load(bundleLayout.field(bundle, "scales")), f.LoadWord(bundleLayout.field(bundle, "filled"))
	total := f.Load(simd.At(w.start, totalPlace*slotBytes))
	f.EachVector(lengthOf(f, sweepLayout.field(sweep, "rowWeights")), func(hand simd.Int) {
		results := make([]simd.Vector, f.Lanes())
		f.Transpose(func(k int) simd.Vector {
			if k%rowsPerPrefetch == 0 {
				f.Prefetch(simd.At(w.upcoming, k/rowsPerPrefetch*cacheLine))
			}
			result := w.lessBoth(total, w.both(formulaLayout.field(formula, "less").Plus(k*formulaLayout.size)), 0)
			if partials {
				result = f.Sub(result, f.Load(simd.At(partial, k*slotBytes)))
			}
			if twins {
				factor := f.Broadcast(f.Element(factors, hand).Plus(k * f.Size))
				result = f.MulAdd(factor, f.Load(w.place(formulaLayout.field(formula, "twin").Plus(k*formulaLayout.size))), result)
			}
			return f.Mul(result, scales)
		}, func(lane int, row simd.Vector) { results[lane] = row })
		weight, done := f.Load(f.Element(weights, hand)), f.NewLabel("unfilled")
		for lane := range results {
			if lane > 0 {
				f.JumpIfNumber(filled, simd.AtMost, lane, done)
			}
			addScaled(f, f.Element(loss, f.LoadInt32(bundleLayout.field(bundle, "rows").Plus(4*lane))), weight, results[lane:][:1])
		}
		f.Place(done)
		f.Advance(formula, f.Lanes()*formulaLayout.size)
		f.Advance(loss, f.Bytes)
		f.Advance(w.upcoming, f.Lanes()/rowsPerPrefetch*cacheLine)
		if partials {
			f.Advance(partial, f.Lanes()*slotBytes)
		}
	})
	f.Return()
}
