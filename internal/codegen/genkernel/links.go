package main

import (
	"github.com/dave/jennifer/jen"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/efgc/efgc/internal/codegen/codelet"
)

// Offsets in kernel.Run.
const runChild, runParent, runLength, runSize = 0, 4, 8, 12

const compareUnequal = operand.U8(0x04)

// links writes the functions that move whole stretches of a vector. Memory
// bounds them, so AVX-512 borrows them.
func (a *assembler) links() jen.Dict {
	if a.isa == avx2 {
		a.runs("copyRuns", func(move, _ string, held reg.Register, child, parent operand.Mem) {
			a.op(move, parent, held)
			a.op(move, held, child)
		})
		a.runs("addRuns", func(move, add string, held reg.Register, child, parent operand.Mem) {
			a.op(move, parent, held)
			a.op(add, child, held, held)
			a.op(move, held, parent)
		})
		a.extrapolate()
		a.allZero()
	}
	if a.precision == double {
		return a.fromAVX2("copyRuns", "addRuns", "extrapolate", "allZero")
	}
	if a.isa == avx2 {
		a.widen()
	}
	return a.fromAVX2("copyRuns", "addRuns", "extrapolate", "allZero", "widen")
}

// runs covers each run exactly, with whole vectors, a half, then single numbers.
func (a *assembler) runs(name string, step func(move, add string, held reg.Register, child, parent operand.Mem)) {
	a.function(name, parameter{"children", "[]T"}, parameter{"parents", "[]T"}, parameter{"runs", "[]Run"})
	children, parents, run := a.base("children"), a.base("parents"), a.base("runs")
	a.eachRecord("run", run, a.length("runs"), runSize, func() {
		child, parent, left := a.int32At(run, runChild), a.int32At(run, runParent), a.int32At(run, runLength)
		cover := func(count int, move, add string, held reg.Register) {
			a.countDown("cover", left, count, func() {
				step(move, add, held, a.element(children, child), a.element(parents, parent))
				a.ADDQ(operand.U8(count), child)
				a.ADDQ(operand.U8(count), parent)
			})
		}
		cover(a.lanes(), "VMOVUP#", "VADDP#", a.YMM())
		cover(a.lanes()/2, "VMOVUP#", "VADDP#", a.XMM())
		cover(1, "VMOVS#", "VADDS#", a.XMM())
	})
	a.finish()
}

// eachVector runs body at every multiple of step below the length of a slice.
func (a *assembler) eachVector(slice string, step int, body func(index reg.Register)) {
	index := a.GP64()
	a.MOVQ(operand.U32(0), index)
	a.countDown("vector", a.length(slice), step, func() {
		body(index)
		a.ADDQ(operand.U8(step), index)
	})
}

func (a *assembler) extrapolate() {
	a.function("extrapolate", parameter{"loss", "[]T"}, parameter{"next", "[]T"}, parameter{"last", "[]T"})
	loss, next, last := a.base("loss"), a.base("next"), a.base("last")
	a.eachVector("loss", a.lanes(), func(i reg.Register) {
		predicted := a.compute("VMOVUP#", a.element(next, i))
		change := a.compute("VSUBP#", a.element(last, i), predicted)
		a.op("VMOVUP#", predicted, a.element(last, i))
		a.op("VMOVUP#", a.compute("VADDP#", a.element(loss, i), change), a.element(loss, i))
	})
	a.finish()
}

// inBlocks covers a slice of at least one vector with blocks of vectors, and
// gives body their addresses. Those that would pass the end overlap the last.
func (a *assembler) inBlocks(slice string, vectors int, body func([]operand.Mem)) {
	next, last := a.base(slice), a.length(slice)
	a.LEAQ(a.element(next, last).Offset(-a.bytes), last)
	again := a.here("block")
	var block []operand.Mem
	for range vectors {
		address := a.GP64()
		a.MOVQ(next, address)
		a.CMPQ(address, last)
		a.CMOVQHI(last, address)
		a.ADDQ(operand.U8(a.bytes), next)
		block = append(block, at(address, 0))
	}
	body(block)
	a.CMPQ(block[vectors-1].Base, last)
	a.JNE(again)
}

// allZero tests a block at a time, since a branch at each vector would often be mispredicted.
func (a *assembler) allZero() {
	a.functionReturning("bool", "allZero", parameter{"v", "[]T"})
	result, zero, done := a.GP8(), a.zero(), a.newLabel("found")
	a.inBlocks("v", 6, func(block []operand.Mem) {
		bits := a.compute("VMOVUP#", block[0])
		for _, vector := range block[1:] {
			a.op("VORP#", vector, bits, bits)
		}
		unequal := a.compute("VCMPP#", compareUnequal, bits, zero)
		a.VTESTPS(unequal, unequal)
		a.SETEQ(result)
		a.JNZ(done)
	})
	a.Label(string(done))
	a.Store(result, a.ReturnIndex(0))
	a.finish()
}

func (a *assembler) widen() {
	a.function("widen", parameter{"dst", "[]float64"}, parameter{"src", "[]T"})
	dst, src := a.base("dst"), a.base("src")
	a.eachVector("src", 4, func(i reg.Register) {
		wide := a.compute("VCVTPS2PD", a.element(src, i))
		a.VMOVUPD(wide, operand.Mem{Base: dst, Index: i, Scale: 8})
	})
	a.finish()
}

// peak writes a loop of independent multiply-adds, to measure the machine.
func (a *assembler) peak() jen.Dict {
	const chains = 12
	name := a.function("spin", parameter{"rounds", "int"})
	half := a.compute("VMOVUP#", a.constant(codelet.Number{Double: 0.5, Single: 0.5}))
	var sums []reg.Register
	for range chains {
		sums = append(sums, a.zero())
	}
	a.countDown("round", a.word("rounds"), 1, func() {
		for _, sum := range sums {
			a.op("VFMADD213P#", half, half, sum)
		}
	})
	a.finish()
	return jen.Dict{jen.Id("spin"): name, jen.Id("spinFlops"): jen.Lit(2 * chains * a.lanes())}
}
