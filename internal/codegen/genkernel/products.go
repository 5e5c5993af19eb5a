package main

import (
	"fmt"

	"github.com/dave/jennifer/jen"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A panel of a dense block and a slice of sparse rows are both this high.
const panelRows = 8

// Offsets in kernel.quad, kernel.Use and kernel.rowSlice.
const (
	quadPanel, quadWidth, quadRows, quadColumns, quadScales = 0, 4, 16, 32, 48

	useRow, useColumn, useScale, useSize = 0, 4, 8, 16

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

// widestResident leaves two panels six of AVX-512's registers to work with.
const widestResident = 13

// residents writes a function for each small size of block, which loads a
// block once for all its uses. Loads are what bounds a quad.
func (a *assembler) residents() jen.Dict {
	if a.isa != avx512 || a.precision != double {
		return nil
	}
	var table [2][]jen.Code
	for panels := range table {
		for width := range widestResident {
			table[panels] = append(table[panels], jen.Line().Add(a.resident(1+panels, 1+width)))
		}
	}
	return jen.Dict{jen.Id("residents"): jen.Id("residentTable").Types(jen.Id(a.float())).Values(jen.Values(table[0]...), jen.Values(table[1]...))}
}

func (a *assembler) resident(panels, width int) jen.Code {
	name := a.function(fmt.Sprintf("resident%dx%d", panels*panelRows, width), parameter{"loss", "[]T"}, parameter{"reach", "[]T"},
		parameter{"panels", "[]T"}, parameter{"counts", "[]int32"}, parameter{"uses", "[]Use"})
	loss, reach, stored, count, use := a.base("loss"), a.base("reach"), a.base("panels"), a.base("counts"), a.base("uses")
	a.eachRecord("block", count, a.length("counts"), 4, func() {
		var block []reg.Register
		for i := range panels * width {
			block = append(block, a.compute("VMOVUPD", at(stored, i*a.bytes)))
		}
		a.ADDQ(operand.U32(len(block)*a.bytes), stored)
		a.eachRecord("use", use, a.int32At(count, 0), useSize, func() {
			sums := a.multiplyResident(block, width, a.element(reach, a.int32At(use, useColumn)))
			output, scale := a.element(loss, a.int32At(use, useRow)), a.compute("VBROADCASTSD", at(use, useScale))
			for panel, sum := range sums {
				a.VFMADD213PD(output.Offset(panel*a.bytes), scale, sum)
				a.VMOVUPD(sum, output.Offset(panel*a.bytes))
			}
		})
	})
	a.finish()
	return name
}

// multiplyResident gives each panel's product with the input. It splits a long sum in two, to halve its latency.
func (a *assembler) multiplyResident(block []reg.Register, width int, input operand.Mem) []reg.Register {
	panels, chains := len(block)/width, 1+width/7
	sums := make([]reg.Register, panels*chains)
	for column := range width {
		x := a.compute("VBROADCASTSD", input.Offset(column*a.size))
		for panel := range panels {
			if sum := &sums[column%chains*panels+panel]; *sum == nil {
				*sum = a.compute("VMULPD", x, block[panel*width+column])
			} else {
				a.VFMADD231PD(x, block[panel*width+column], *sum)
			}
		}
	}
	for panel, second := range sums[panels:] {
		a.VADDPD(second, sums[panel], sums[panel])
	}
	return sums[:panels]
}

func (a *assembler) sparse() jen.Dict {
	if a.lanes() > panelRows {
		return a.fromAVX2("singleRows", "pairedRows")
	}
	return jen.Dict{jen.Id("singleRows"): a.slicedRows("singleRows", 1), jen.Id("pairedRows"): a.slicedRows("pairedRows", 2)}
}

// slicedRows sums eight lanes at once, of height rows each.
func (a *assembler) slicedRows(name string, height int) jen.Code {
	symbol := a.function(name, parameter{"loss", "[]T"}, parameter{"reach", "[]T"},
		parameter{"slices", "[]rowSlice"}, parameter{"columns", "[]int32"}, parameter{"coefficients", "[]T"})
	loss, reach, slice := a.base("loss"), a.base("reach"), a.base("slices")
	columns, coefficients := a.base("columns"), a.base("coefficients")
	parts, spill := panelRows/a.lanes(), a.AllocLocal(height*panelRows*a.size)
	gather := a.gatherer()
	a.eachRecord("slice", slice, a.length("slices"), sliceSize, func() {
		var sums []reg.Register
		for range height * parts {
			sums = append(sums, a.zero())
		}
		a.eachRecord("step", columns, a.int32At(slice, sliceSteps), 4*panelRows, func() {
			for part := range parts {
				x := gather(reach, at(columns, 4*part*a.lanes()))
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
	return symbol
}

// gatherer returns what loads a vector from the int32 indices at an address, two
// indices a load. It broadcasts and blends, since the gather instruction is
// microcoded on many processors.
func (a *assembler) gatherer() func(base reg.Register, indices operand.Mem) reg.Register {
	masks := make([]reg.Register, a.lanes())
	for lane := 1; lane < len(masks) && a.isa == avx512; lane++ {
		bit := a.GP32()
		masks[lane] = a.K()
		a.MOVL(operand.U32(1<<lane), bit)
		a.KMOVW(bit, masks[lane])
	}
	return func(base reg.Register, indices operand.Mem) (result reg.Register) {
		for pair := range a.lanes() / 2 {
			low, high := a.GP64(), a.GP64()
			a.MOVQ(indices.Offset(8*pair), high)
			a.MOVL(high.As32(), low.As32())
			a.SHRQ(operand.U8(32), high)
			for k, index := range []reg.Register{low, high} {
				switch lane, number := 2*pair+k, a.element(base, index); {
				case lane == 0:
					result = a.compute("VBROADCASTS#", number)
				case a.isa == avx512:
					a.op("VBROADCASTS#", number, masks[lane], result)
				default:
					a.op("VBLENDP#", operand.U8(1<<lane), a.compute("VBROADCASTS#", number), result, result)
				}
			}
		}
		return result
	}
}
