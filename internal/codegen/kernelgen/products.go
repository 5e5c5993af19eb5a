package kernelgen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/efgc/efgc/internal/codegen/simd"
)

// A panel of a dense block and a slice of sparse rows are both this high.
const panelRows = 8

// dense multiplies a panel by four vectors at once, so that each load of the
// panel feeds four independent sums.
func (g *generator) dense() jen.Dict {
	if g.Lanes() > panelRows {
		return g.borrowed("dense")
	}
	f, layout := g.Function("dense", "loss, reach, panels []T, quads []quad[T]", ""), g.layoutOf("quad")
	loss, reach, panels, quad := f.Base("loss"), f.Base("reach"), f.Base("panels"), f.Base("quads")
	f.EachRecord("quad", quad, f.Len("quads"), layout.size, func() {
		var inputs [4]simd.Int
		for use := range inputs {
			inputs[use] = f.Pointer(f.Element(reach, f.LoadInt32(layout.field(quad, "columns").Plus(4*use))))
		}
		panel := f.Pointer(f.Element(panels, f.LoadInt32(layout.field(quad, "panel"))))
		column, width := f.Integer(0), f.LoadInt32(layout.field(quad, "width"))
		var sums [4][]simd.Vector
		step := func() {
			var parts []simd.Vector
			for part := range panelRows / f.Lanes() {
				parts = append(parts, f.Load(simd.At(panel, part*f.Bytes)))
			}
			for use, input := range inputs {
				x := f.Broadcast(f.Element(input, column))
				for part, entries := range parts {
					if part == len(sums[use]) {
						sums[use] = append(sums[use], f.Mul(entries, x))
					} else {
						f.Set(sums[use][part], f.MulAdd(entries, x, sums[use][part]))
					}
				}
			}
			f.Advance(panel, panelRows*f.Size)
			f.Advance(column, 1)
		}
		done := f.NewLabel("done")
		step()
		f.JumpIf(column, simd.AtLeast, width, done)
		again := f.Here("column")
		step()
		f.JumpIf(column, simd.Less, width, again)
		f.Place(done)
		for use := range sums {
			row := f.LoadInt32(layout.field(quad, "rows").Plus(4 * use))
			addScaled(f, f.Element(loss, row), f.Broadcast(layout.field(quad, "scales").Plus(use*f.Size)), sums[use])
		}
	})
	return g.own("dense")
}

// addScaled adds a multiple of some vectors to as many in memory.
func addScaled(f *simd.Function, to simd.Address, scale simd.Vector, sums []simd.Vector) {
	for i, sum := range sums {
		at := to.Plus(i * f.Bytes)
		f.Store(at, f.MulAdd(sum, scale, f.Load(at)))
	}
}

// widestResident leaves two panels six of AVX-512's registers to work with.
const widestResident = 13

// residents writes a function for each small size of block, which loads a
// block once for all its uses. Loads are what bounds a quad.
func (g *generator) residents() jen.Dict {
	if g.ISA != simd.AVX512 || g.Size != 8 {
		return nil
	}
	var table [2][]jen.Code
	for panels := range table {
		for width := range widestResident {
			table[panels] = append(table[panels], jen.Line().Id(g.resident(1+panels, 1+width)))
		}
	}
	return jen.Dict{jen.Id("residents"): jen.Id("residentTable").Types(jen.Id(g.Float())).Values(jen.Values(table[0]...), jen.Values(table[1]...))}
}

func (g *generator) resident(panels, width int) string {
	f := g.Function(fmt.Sprintf("resident%dx%d", panels*panelRows, width), "loss, reach, panels []T, counts []int32, uses []Use", "")
	loss, reach, stored, count, use := f.Base("loss"), f.Base("reach"), f.Base("panels"), f.Base("counts"), f.Base("uses")
	layout := g.layoutOf("Use")
	f.EachRecord("block", count, f.Len("counts"), 4, func() {
		var block []simd.Vector
		for i := range panels * width {
			block = append(block, f.Load(simd.At(stored, i*f.Bytes)))
		}
		f.Advance(stored, len(block)*f.Bytes)
		f.EachRecord("use", use, f.LoadInt32(simd.At(count, 0)), layout.size, func() {
			sums := multiplyResident(f, block, width, f.Element(reach, f.LoadInt32(layout.field(use, "Column"))))
			addScaled(f, f.Element(loss, f.LoadInt32(layout.field(use, "Row"))), f.Broadcast(layout.field(use, "Scale")), sums)
		})
	})
	return f.Name
}

// multiplyResident gives each panel's product with the input. It splits a long sum in two, to halve its latency.
func multiplyResident(f *simd.Function, block []simd.Vector, width int, input simd.Address) []simd.Vector {
	panels, chains := len(block)/width, 1+width/7
	sums := make([]simd.Vector, panels*chains)
	for column := range width {
		x := f.Broadcast(input.Plus(column * f.Size))
		for panel := range panels {
			if sum := &sums[column%chains*panels+panel]; *sum == 0 {
				*sum = f.Mul(block[panel*width+column], x)
			} else {
				*sum = f.MulAdd(block[panel*width+column], x, *sum)
			}
		}
	}
	for panel, second := range sums[panels:] {
		sums[panel] = f.Add(sums[panel], second)
	}
	return sums[:panels]
}

func (g *generator) sparse() jen.Dict {
	if g.Lanes() > panelRows {
		return g.borrowed("singleRows", "pairedRows")
	}
	g.slicedRows("singleRows", 1)
	g.slicedRows("pairedRows", 2)
	return g.own("singleRows", "pairedRows")
}

// slicedRows sums eight lanes at once, of height rows each.
func (g *generator) slicedRows(name string, height int) {
	f, layout := g.Function(name, "loss, reach []T, slices []rowSlice, columns []int32, coefficients []T", ""), g.layoutOf("rowSlice")
	loss, reach, slice := f.Base("loss"), f.Base("reach"), f.Base("slices")
	columns, coefficients := f.Base("columns"), f.Base("coefficients")
	parts, spill := panelRows/f.Lanes(), f.Local(height*panelRows*f.Size)
	f.EachRecord("slice", slice, f.Len("slices"), layout.size, func() {
		var sums []simd.Vector
		for range height * parts {
			sums = append(sums, f.Zero())
		}
		f.EachRecord("step", columns, f.LoadInt32(layout.field(slice, "steps")), 4*panelRows, func() {
			for part := range parts {
				x := f.Gather(reach, simd.At(columns, 4*part*f.Lanes()))
				for i := part; i < len(sums); i += parts {
					f.Set(sums[i], f.MulAdd(x, f.Load(simd.At(coefficients, i*f.Bytes)), sums[i]))
				}
			}
			f.Advance(coefficients, len(sums)*f.Bytes)
		})
		for i, sum := range sums {
			f.Store(spill.Plus(i*f.Bytes), sum)
		}
		for i := range height * panelRows {
			f.AddNumber(f.Element(loss, f.LoadInt32(layout.field(slice, "rows").Plus(4*i))), spill.Plus(i*f.Size))
		}
	})
}
