package main

import (
	"github.com/dave/jennifer/jen"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Offsets in kernel.holder, kernel.tier and kernel.batch.
const (
	holderSlot, holderCards, holderTwin, holderSize = 0, 4, 12, 16

	tierColumns, tierRows, tierSize = 0, 4, 8

	batchRows, batchColumns, batchScales = 0, 32, 64
)

// sweeps writes the linear-time products. Running sums are serial along the
// hands, so the lanes hold different terminals, and a slot of the work area
// holds one hand or card for all of them. A spot has too few terminals on a
// board to fill wider vectors.
func (a *assembler) sweeps() jen.Dict {
	if a.isa == avx2 {
		a.toLanes()
		a.fromLanes()
		a.sweep()
	}
	fields := a.fromAVX2("toLanes", "fromLanes", "sweep")
	fields[jen.Id("sweepLanes")] = jen.Lit(avx2.bytes / a.size)
	return fields
}

// terminalRows points at the vector's row for each terminal of a batch.
func (a *assembler) terminalRows(vector string, batch reg.Register, field int) []reg.Register {
	base, rows := a.base(vector), make([]reg.Register, a.lanes())
	for lane := range rows {
		rows[lane] = a.int32At(batch, field+4*lane)
		a.LEAQ(a.element(base, rows[lane]), rows[lane])
	}
	return rows
}

// transpose yields the columns of a square whose rows are in memory. Loading
// half-rows into place spares the slow shuffles across halves.
func (a *assembler) transpose(row func(int) operand.Mem, yield func(int, reg.Register)) {
	half := a.lanes() / 2
	for side := range 2 {
		var v []reg.Register
		for r := range half {
			joined := a.YMM()
			a.VMOVUPS(row(r).Offset(16*side), joined.AsX())
			a.VINSERTF128(operand.U8(1), row(r+half).Offset(16*side), joined, joined)
			v = append(v, joined)
		}
		interleave := func(kind string, x, y reg.Register) []reg.Register {
			return []reg.Register{a.compute("VUNPCKL"+kind, y, x), a.compute("VUNPCKH"+kind, y, x)}
		}
		if a.precision == single {
			top, bottom := interleave("PS", v[0], v[1]), interleave("PS", v[2], v[3])
			v = append(interleave("PD", top[0], bottom[0]), interleave("PD", top[1], bottom[1])...)
		} else {
			v = interleave("PD", v[0], v[1])
		}
		for c, column := range v {
			yield(side*half+c, column)
		}
	}
}

func (a *assembler) toLanes() {
	a.function("toLanes",
		parameter{"slots", "[]T"}, parameter{"reach", "[]T"}, parameter{"weights", "[]T"}, parameter{"b", "*batch[T]"})
	rows := a.terminalRows("reach", a.word("b"), batchColumns)
	slots, weights := a.base("slots"), a.base("weights")
	a.eachVector("weights", a.lanes(), func(hand reg.Register) {
		a.transpose(func(lane int) operand.Mem { return a.element(rows[lane], hand) }, func(k int, reach reg.Register) {
			weight := a.compute("VBROADCASTS#", a.element(weights, hand).Offset(k*a.size))
			a.op("VMOVUP#", a.compute("VMULP#", weight, reach), at(slots, k*a.bytes))
		})
		a.ADDQ(operand.U32(a.lanes()*a.bytes), slots)
	})
	a.finish()
}

func (a *assembler) fromLanes() {
	a.function("fromLanes",
		parameter{"loss", "[]T"}, parameter{"slots", "[]T"}, parameter{"weights", "[]T"}, parameter{"b", "*batch[T]"})
	rows := a.terminalRows("loss", a.word("b"), batchRows)
	slots, weights := a.base("slots"), a.base("weights")
	a.eachVector("weights", a.lanes(), func(hand reg.Register) {
		weight := a.compute("VMOVUP#", a.element(weights, hand))
		a.transpose(func(k int) operand.Mem { return at(slots, k*a.bytes) }, func(lane int, sum reg.Register) {
			target, product := a.element(rows[lane], hand), a.compute("VMULP#", weight, sum)
			a.op("VADDP#", target, product, product)
			a.op("VMOVUP#", product, target)
		})
		a.ADDQ(operand.U32(a.lanes()*a.bytes), slots)
	})
	a.finish()
}

// sweep follows sweepGo. A holder's fields are slot numbers times four, which
// the address scales by eight.
func (a *assembler) sweep() {
	a.function("sweep", parameter{"work", "[]T"}, parameter{"rows", "[]holder"}, parameter{"columns", "[]holder"},
		parameter{"tiers", "[]tier"}, parameter{"twins", "[]T"}, parameter{"b", "*batch[T]"})
	work, total := a.base("work"), a.zero()
	slot := func(holder reg.Register, field int) operand.Mem {
		return operand.Mem{Base: work, Index: a.int32At(holder, field), Scale: 8}
	}
	add := func(column, count reg.Register) {
		a.eachRecord("add", column, count, holderSize, func() {
			reach := a.compute("VMOVUP#", slot(column, holderSlot))
			a.op("VADDP#", reach, total, total)
			for card := range 2 {
				sum := slot(column, holderCards+4*card)
				a.op("VMOVUP#", a.compute("VADDP#", sum, reach), sum)
			}
		})
	}
	read := func(row, count reg.Register, use func(result operand.Mem, facing reg.Register)) {
		a.eachRecord("read", row, count, holderSize, func() {
			facing := a.compute("VSUBP#", slot(row, holderCards+4), a.compute("VSUBP#", slot(row, holderCards), total))
			use(slot(row, holderSlot), facing)
		})
	}
	finish := func(combine func(result operand.Mem, facing reg.Register) reg.Register) {
		row, twin, scales := a.base("rows"), a.base("twins"), a.compute("VMOVUP#", at(a.word("b"), batchScales))
		read(row, a.length("rows"), func(result operand.Mem, facing reg.Register) {
			sum := combine(result, facing)
			a.op("VFMADD231P#", slot(row, holderTwin), a.compute("VBROADCASTS#", at(twin, 0)), sum)
			a.op("VMOVUP#", a.compute("VMULP#", scales, sum), result)
			a.ADDQ(operand.U8(a.size), twin)
		})
		a.finish()
	}

	column, tiers, showdown := a.base("columns"), a.length("tiers"), a.newLabel("showdown")
	a.TESTQ(tiers, tiers)
	a.JNZ(showdown)
	add(column, a.length("columns"))
	finish(func(_ operand.Mem, facing reg.Register) reg.Register { return facing })

	a.Label(string(showdown))
	tier, row := a.base("tiers"), a.base("rows")
	a.eachRecord("tier", tier, tiers, tierSize, func() {
		first := a.GP64()
		a.MOVQ(row, first)
		read(first, a.int32At(tier, tierRows), func(result operand.Mem, weaker reg.Register) {
			a.op("VMOVUP#", weaker, result)
		})
		add(column, a.int32At(tier, tierColumns))
		read(row, a.int32At(tier, tierRows), func(result operand.Mem, notStronger reg.Register) {
			a.op("VMOVUP#", a.compute("VADDP#", result, notStronger), result)
		})
	})
	finish(func(result operand.Mem, facing reg.Register) reg.Register {
		return a.compute("VSUBP#", facing, a.compute("VMOVUP#", result))
	})
}
