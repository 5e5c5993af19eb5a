package main

import (
	"github.com/dave/jennifer/jen"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A panel of a dense block and a slice of sparse rows are both this high.
const panelRows = 8

// Offsets in kernel.quad and kernel.rowSlice.
const (
	quadPanel, quadWidth, quadRows, quadColumns, quadScales = 0, 4, 16, 32, 48

	sliceRows, sliceSteps, sliceSize = 0, 64, 68
)

// dense multiplies a panel by four vectors at once, so that each load of the
// panel feeds four independent sums.
func (a *assembler) dense() jen.Dict {
	if a.lanes() > panelRows {
		return a.fromAVX2("dense")
	}
	name := a.function("dense",
		parameter{"loss", "[]T"}, parameter{"reach", "[]T"}, parameter{"panels", "[]T"}, parameter{"quads", "[]quad[T]"})
	loss, reach, panels, quad := a.base("loss"), a.base("reach"), a.base("panels"), a.base("quads")
	a.eachRecord("quad", quad, a.length("quads"), quadScales+4*a.size, func() {
		var inputs [4]reg.Register
		for use := range inputs {
			inputs[use] = a.int32At(quad, quadColumns+4*use)
			a.LEAQ(a.element(reach, inputs[use]), inputs[use])
		}
		panel, column, width := a.int32At(quad, quadPanel), a.GP64(), a.int32At(quad, quadWidth)
		a.LEAQ(a.element(panels, panel), panel)
		a.MOVQ(operand.U32(0), column)
		var sums [4][]reg.Register
		step := func() {
			var parts []reg.Register
			for part := range panelRows / a.lanes() {
				parts = append(parts, a.compute("VMOVUP#", at(panel, part*a.bytes)))
			}
			for use, input := range inputs {
				x := a.compute("VBROADCASTS#", a.element(input, column))
				for part := range parts {
					if part == len(sums[use]) {
						sums[use] = append(sums[use], a.compute("VMULP#", x, parts[part]))
					} else {
						a.op("VFMADD231P#", x, parts[part], sums[use][part])
					}
				}
			}
			a.ADDQ(operand.U8(panelRows*a.size), panel)
			a.INCQ(column)
			a.CMPQ(column, width)
		}
		done := a.newLabel("done")
		step()
		a.JGE(done)
		again := a.here("column")
		step()
		a.JL(again)
		a.Label(string(done))
		for use := range sums {
			row, scale := a.int32At(quad, quadRows+4*use), a.compute("VBROADCASTS#", at(quad, quadScales+use*a.size))
			for part, sum := range sums[use] {
				target := a.element(loss, row).Offset(part * a.bytes)
				a.op("VFMADD213P#", target, scale, sum)
				a.op("VMOVUP#", sum, target)
			}
		}
	})
	a.finish()
	return jen.Dict{jen.Id("dense"): name}
}

func (a *assembler) sparse() jen.Dict {
	if a.isa == avx2 {
		a.slicedRows("singleRows", 1)
		a.slicedRows("pairedRows", 2)
	}
	return a.fromAVX2("singleRows", "pairedRows")
}

// slicedRows sums eight lanes at once, of height rows each.
func (a *assembler) slicedRows(name string, height int) {
	a.function(name, parameter{"loss", "[]T"}, parameter{"reach", "[]T"},
		parameter{"slices", "[]rowSlice"}, parameter{"columns", "[]int32"}, parameter{"coefficients", "[]T"})
	loss, reach, slice := a.base("loss"), a.base("reach"), a.base("slices")
	columns, coefficients := a.base("columns"), a.base("coefficients")
	parts, spill := panelRows/a.lanes(), a.AllocLocal(height*panelRows*a.size)
	a.eachRecord("slice", slice, a.length("slices"), sliceSize, func() {
		var sums []reg.Register
		for range height * parts {
			sums = append(sums, a.zero())
		}
		a.eachRecord("step", columns, a.int32At(slice, sliceSteps), 4*panelRows, func() {
			for part := range parts {
				x := a.gather(reach, at(columns, 4*part*a.lanes()))
				for i := part; i < len(sums); i += parts {
					a.op("VFMADD231P#", at(coefficients, i*a.bytes), x, sums[i])
				}
			}
			a.ADDQ(operand.U32(len(sums)*a.bytes), coefficients)
		})
		for i, sum := range sums {
			a.op("VMOVUP#", sum, spill.Offset(i*a.bytes))
		}
		for i := range height * panelRows {
			target, sum := a.element(loss, a.int32At(slice, sliceRows+4*i)), a.XMM()
			a.op("VMOVS#", spill.Offset(i*a.size), sum)
			a.op("VADDS#", target, sum, sum)
			a.op("VMOVS#", sum, target)
		}
	})
	a.finish()
}

// gather loads a vector from the int32 indices at an address, two indices a
// load. It broadcasts and blends, since the gather instruction is microcoded on
// many processors.
func (a *assembler) gather(base reg.Register, indices operand.Mem) reg.Register {
	var result reg.Register
	for pair := range a.lanes() / 2 {
		low, high := a.GP64(), a.GP64()
		a.MOVQ(indices.Offset(8*pair), high)
		a.MOVL(high.As32(), low.As32())
		a.SHRQ(operand.U8(32), high)
		for k, index := range []reg.Register{low, high} {
			x := a.compute("VBROADCASTS#", a.element(base, index))
			if result == nil {
				result = x
			} else {
				a.op("VBLENDP#", operand.U8(1<<(2*pair+k)), x, result, result)
			}
		}
	}
	return result
}
