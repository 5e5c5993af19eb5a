package kernelgen

import (
	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/simd"
)

// links writes the functions that move whole stretches of a vector. Memory
// bounds them, so AVX-512 borrows them.
func (g *generator) links() jen.Dict {
	fields := []string{"copyRuns", "addRuns", "extrapolate", "allZero"}
	if g.Size == 4 {
		fields = append(fields, "widen")
	}
	if g.Target != g.narrowest() {
		return g.borrowed(fields...)
	}
	g.runs("copyRuns", func(f *simd.Function, child, parent simd.Address, lanes int) {
		f.StoreFirst(child, f.LoadFirst(parent, lanes), lanes)
	})
	g.runs("addRuns", func(f *simd.Function, child, parent simd.Address, lanes int) {
		f.StoreFirst(parent, f.Add(f.LoadFirst(parent, lanes), f.LoadFirst(child, lanes)), lanes)
	})
	g.extrapolate()
	g.allZero()
	if g.Size == 4 {
		g.widen()
	}
	return g.own(fields...)
}

// runs covers each run exactly, with whole vectors, a half, then single numbers.
func (g *generator) runs(name string, step func(f *simd.Function, child, parent simd.Address, lanes int)) {
	f, layout := g.Function(name, "children, parents []T, runs []Run", ""), g.layoutOf("Run")
	children, parents, run := f.Base("children"), f.Base("parents"), f.Base("runs")
	f.EachRecord("run", run, f.Len("runs"), layout.size, func() {
		child, parent := f.LoadInt32(layout.field(run, "Child")), f.LoadInt32(layout.field(run, "Parent"))
		left := f.LoadInt32(layout.field(run, "Length"))
		for _, lanes := range []int{f.Lanes(), f.Lanes() / 2, 1}[:min(f.Lanes(), 3)] {
			f.CountDown("cover", left, lanes, func() {
				step(f, f.Element(children, child), f.Element(parents, parent), lanes)
				f.Advance(child, lanes)
				f.Advance(parent, lanes)
			})
		}
	})
}

func (g *generator) extrapolate() {
	f := g.Function("extrapolate", "loss, next, last []T", "")
	loss, next, last := f.Base("loss"), f.Base("next"), f.Base("last")
	f.EachVector(f.Len("loss"), func(i simd.Int) {
		predicted := f.Load(f.Element(next, i))
		change := f.Sub(predicted, f.Load(f.Element(last, i)))
		f.Store(f.Element(last, i), predicted)
		f.Store(f.Element(loss, i), f.Add(change, f.Load(f.Element(loss, i))))
	})
}

// allZero takes at least one vector. It tests a block at a time, since a branch at
// each vector would often be mispredicted. Vectors that would pass the end overlap the last.
func (g *generator) allZero() {
	const blockVectors = 6
	f := g.Function("allZero", "v []T", "bool")
	next, zero, found := f.Base("v"), f.Zero(), f.NewLabel("found")
	last := f.Pointer(f.Element(next, f.Len("v")).Plus(-f.Bytes))
	again := f.Here("block")
	var bits simd.Vector
	var address simd.Int
	for i := range blockVectors {
		address = f.Least(f.Pointer(simd.At(next, i*f.Bytes)), last)
		if x := f.Load(simd.At(address, 0)); i == 0 {
			bits = x
		} else {
			bits = f.Or(bits, x)
		}
	}
	f.Advance(next, blockVectors*f.Bytes)
	f.JumpIfAny(f.Unequal(bits, zero), found)
	f.JumpIf(address, simd.NotEqual, last, again)
	f.ReturnBool(true)
	f.Place(found)
	f.ReturnBool(false)
}

func (g *generator) widen() {
	f := g.Function("widen", "dst []float64, src []T", "")
	dst, src := f.Base("dst"), f.Base("src")
	f.CountDown("vector", f.Len("src"), f.Lanes()/2, func() {
		f.Widen(simd.At(dst, 0), simd.At(src, 0))
		f.Advance(dst, f.Bytes)
		f.Advance(src, f.Bytes/2)
	})
}

// peak writes a loop of independent multiply-adds, to measure the machine.
func (g *generator) peak() jen.Dict {
	chains := 12
	if g.ISA == simd.NEON {
		chains = 24 // its fastest cores start four a cycle
	}
	f := g.Function("spin", "rounds int", "")
	half := f.Copy(f.Constant(0.5))
	var sums []simd.Vector
	for range chains {
		sums = append(sums, f.Zero())
	}
	f.CountDown("round", f.Word("rounds"), 1, func() {
		for _, sum := range sums {
			f.Set(sum, f.MulAdd(half, half, sum))
		}
	})
	return jen.Dict{jen.Id("spin"): jen.Id(f.Name), jen.Id("spinFlops"): jen.Lit(2 * chains * f.Lanes())}
}
