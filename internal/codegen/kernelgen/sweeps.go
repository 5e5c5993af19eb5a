package kernelgen

import (
	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/simd"
)

// slotStep is the kernel's: a slot is a place in the work area, times this.
const slotStep = 8

// cacheLine is how much of what is upcoming a step prefetches for each of its records.
const cacheLine = 64

// sweeps writes the steps of the linear-time products.
func (g *generator) sweeps() jen.Dict {
	g.toLanes()
	g.accumulate()
	g.sumCards()
	g.balance()
	g.fromLanes()
	sweeper := func(t simd.Target) jen.Code {
		fields := functionsOf(t, []string{"toLanes", "accumulate", "sumCards", "balance", "fromLanes"})
		fields[jen.Id("lanes")] = jen.Lit(t.Lanes())
		return jen.Id("sweeper").Types(jen.Id(g.Float())).Values(fields)
	}
	return jen.Dict{jen.Id("wide"): sweeper(g.Target), jen.Id("narrow"): sweeper(g.narrowest())}
}

// workArea reads the slots of a sweep.
type workArea struct {
	*simd.Function
	start      simd.Int
	slotSize   int
	difference layout
}

func (g *generator) workArea(f *simd.Function) workArea {
	return workArea{f, f.Base("work"), g.layoutOf("slot").size, g.layoutOf("difference")}
}

// place is the slot whose number lies at an address.
func (w workArea) place(slot simd.Address) simd.Address {
	return simd.Address{Base: w.start, Index: w.LoadInt32(slot), Scale: w.Bytes / slotStep}
}

func (w workArea) read(slot simd.Address) simd.Vector { return w.Load(w.place(slot)) }

// subtract works out the difference that lies at an address.
func (w workArea) subtract(at simd.Address) simd.Vector {
	result := w.read(w.difference.field(at.Base, "from").Plus(at.Offset))
	for k := range 2 {
		result = w.Sub(result, w.read(w.difference.field(at.Base, "less").Plus(at.Offset+k*w.slotSize)))
	}
	return result
}

func (g *generator) toLanes() {
	f, layout := g.Function("toLanes", "slots, reach, weights []T, b *batch[T]", ""), g.layoutOf("batch")
	slots, reach, weights, batch := f.Base("slots"), f.Base("reach"), f.Base("weights"), f.Word("b")
	f.EachVector(f.Len("weights"), func(hand simd.Int) {
		weight := f.Load(f.Element(weights, hand))
		f.Transpose(func(lane int) simd.Vector {
			return f.Mul(weight, f.Load(f.Element(reach, f.LoadInt32(layout.field(batch, "columns").Plus(4*lane)))))
		}, func(k int, reaches simd.Vector) { f.Store(simd.At(slots, k*f.Bytes), reaches) })
		f.Advance(slots, f.Lanes()*f.Bytes)
		f.Advance(reach, f.Bytes)
	})
}

// step writes a function that fills a slot of the results for each record of a type.
func (g *generator) step(name, recordType string, result func(w workArea, record simd.Int, total simd.Vector) simd.Vector) {
	f := g.Function(name, "results, work []T, records []"+recordType+", upcoming []byte", "")
	results, work, record, total, upcoming := f.Base("results"), g.workArea(f), f.Base("records"), f.Zero(), f.Base("upcoming")
	f.EachRecord(name, record, f.Len("records"), g.layoutOf(recordType).size, func() {
		f.Prefetch(simd.At(upcoming, 0))
		f.Advance(upcoming, cacheLine)
		f.Store(simd.At(results, 0), result(work, record, total))
		f.Advance(results, f.Bytes)
	})
}

func (g *generator) accumulate() {
	g.step("accumulate", "slot", func(w workArea, column simd.Int, total simd.Vector) simd.Vector {
		w.Set(total, w.Add(total, w.read(simd.At(column, 0))))
		return total
	})
}

func (g *generator) sumCards() {
	layout := g.layoutOf("cardSum")
	g.step("sumCards", "cardSum", func(w workArea, cardSum simd.Int, total simd.Vector) simd.Vector {
		column := func(k int) simd.Vector { return w.read(layout.field(cardSum, "columns").Plus(k * w.slotSize)) }
		sum := w.Add(w.Add(column(0), column(1)), w.Add(column(2), column(3)))
		w.Set(total, w.Add(total, w.Mul(sum, w.Constant(0.5))))
		result := w.Add(sum, w.read(layout.field(cardSum, "previous")))
		w.Store(w.place(layout.field(cardSum, "total")), total)
		return result
	})
}

func (g *generator) balance() {
	g.step("balance", "difference", func(w workArea, balance simd.Int, _ simd.Vector) simd.Vector {
		return w.subtract(simd.At(balance, 0))
	})
}

func (g *generator) fromLanes() {
	f := g.Function("fromLanes", "loss, work, weights, factors []T, formulas []formula, b *batch[T], upcoming []byte", "")
	noTwins := f.NewLabel("noTwins")
	f.JumpIfNumber(f.Len("factors"), simd.Equal, 0, noTwins)
	g.addResults(f, true)
	f.Place(noTwins)
	g.addResults(f, false)
}

func (g *generator) addResults(f *simd.Function, twins bool) {
	batchLayout, formulaLayout, work := g.layoutOf("batch"), g.layoutOf("formula"), g.workArea(f)
	loss, weights, factors, formula, batch := f.Base("loss"), f.Base("weights"), f.Base("factors"), f.Base("formulas"), f.Word("b")
	scales, filled := f.Load(batchLayout.field(batch, "scales")), f.LoadWord(batchLayout.field(batch, "filled"))
	upcoming := f.Base("upcoming")
	f.EachVector(f.Len("weights"), func(hand simd.Int) {
		results := make([]simd.Vector, f.Lanes())
		f.Transpose(func(k int) simd.Vector {
			f.Prefetch(simd.At(upcoming, k*cacheLine))
			result := work.subtract(formulaLayout.field(formula, "difference").Plus(k * formulaLayout.size))
			if twins {
				factor := f.Broadcast(f.Element(factors, hand).Plus(k * f.Size))
				result = f.MulAdd(factor, work.read(formulaLayout.field(formula, "twin").Plus(k*formulaLayout.size)), result)
			}
			return f.Mul(result, scales)
		}, func(lane int, row simd.Vector) { results[lane] = row })
		weight, done := f.Load(f.Element(weights, hand)), f.NewLabel("unfilled")
		for lane := range results {
			if lane > 0 {
				f.JumpIfNumber(filled, simd.AtMost, lane, done)
			}
			addScaled(f, f.Element(loss, f.LoadInt32(batchLayout.field(batch, "rows").Plus(4*lane))), weight, results[lane:][:1])
		}
		f.Place(done)
		f.Advance(formula, f.Lanes()*formulaLayout.size)
		f.Advance(loss, f.Bytes)
		f.Advance(upcoming, f.Lanes()*cacheLine)
	})
	f.Return()
}
