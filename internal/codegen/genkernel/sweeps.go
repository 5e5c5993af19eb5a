package main

import (
	"strings"

	"github.com/dave/jennifer/jen"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/efgc/efgc/internal/codegen/codelet"
)

// Offsets in kernel.cardSum, kernel.difference, kernel.formula and kernel.batch.
const (
	slotSize, slotStep = 4, 8

	cardSumColumns, cardSumPrevious, cardSumTotal, cardSumSize = 0, 16, 20, 24

	differenceSize, formulaTwin, formulaSize = 12, 12, 16

	batchRows, batchColumns, batchFilled, batchScales = 0, 64, 128, 136
)

// sweeps writes the steps of the linear-time products, which follow their plain twins in package kernel.
func (a *assembler) sweeps() jen.Dict {
	a.toLanes()
	a.accumulate()
	a.sumCards()
	a.balance()
	a.fromLanes()
	sweeper := func(level isa) jen.Code {
		fields := jen.Dict{jen.Id("lanes"): jen.Lit(level.bytes / a.size)}
		for step := range strings.FieldsSeq("toLanes accumulate sumCards balance fromLanes") {
			fields[jen.Id(step)] = jen.Id(a.symbol(step, level))
		}
		return jen.Id("sweeper").Types(jen.Id(a.float())).Values(fields)
	}
	return jen.Dict{jen.Id("wide"): sweeper(a.isa), jen.Id("narrow"): sweeper(avx2)}
}

// slot is the place in the work area that a field of a record names.
func (a *assembler) slot(work, record reg.Register, field int) operand.Mem {
	return operand.Mem{Base: work, Index: a.int32At(record, field), Scale: uint8(a.bytes / slotStep)}
}

// subtract works out the difference that starts at a field of a record.
func (a *assembler) subtract(work, record reg.Register, field int) reg.Register {
	result := a.compute("VMOVUP#", a.slot(work, record, field))
	for k := range 2 {
		a.op("VSUBP#", a.slot(work, record, field+(1+k)*slotSize), result, result)
	}
	return result
}

func (a *assembler) toLanes() {
	a.function("toLanes",
		parameter{"slots", "[]T"}, parameter{"reach", "[]T"}, parameter{"weights", "[]T"}, parameter{"b", "*batch[T]"})
	slots, reach, weights, batch := a.base("slots"), a.base("reach"), a.base("weights"), a.word("b")
	a.eachVector("weights", a.lanes(), func(hand reg.Register) {
		weight := a.compute("VMOVUP#", a.element(weights, hand))
		a.transpose(func(lane int) reg.Register {
			return a.compute("VMULP#", a.element(reach, a.int32At(batch, batchColumns+4*lane)), weight)
		}, func(k int, reaches reg.Register) {
			a.op("VMOVUP#", reaches, at(slots, k*a.bytes))
		})
		a.ADDQ(operand.U32(a.lanes()*a.bytes), slots)
		a.ADDQ(operand.U8(a.bytes), reach)
	})
	a.finish()
}

// step writes a function that fills a slot of the results for each record.
func (a *assembler) step(name string, records parameter, size int, result func(work, record, total reg.Register) reg.Register) {
	a.function(name, parameter{"results", "[]T"}, parameter{"work", "[]T"}, records)
	results, work, record, total := a.base("results"), a.base("work"), a.base(records.name), a.zero()
	a.eachRecord(name, record, a.length(records.name), size, func() {
		a.op("VMOVUP#", result(work, record, total), at(results, 0))
		a.ADDQ(operand.U8(a.bytes), results)
	})
	a.finish()
}

func (a *assembler) accumulate() {
	a.step("accumulate", parameter{"ascending", "[]slot"}, slotSize, func(work, column, total reg.Register) reg.Register {
		a.op("VADDP#", a.slot(work, column, 0), total, total)
		return total
	})
}

func (a *assembler) sumCards() {
	a.step("sumCards", parameter{"cardSums", "[]cardSum"}, cardSumSize, func(work, cardSum, total reg.Register) reg.Register {
		pair := func(field int) reg.Register {
			return a.compute("VADDP#", a.slot(work, cardSum, field+slotSize), a.compute("VMOVUP#", a.slot(work, cardSum, field)))
		}
		sum := a.compute("VADDP#", pair(cardSumColumns), pair(cardSumColumns+2*slotSize))
		a.op("VADDP#", a.compute("VMULP#", a.constant(codelet.Number{Double: 0.5, Single: 0.5}), sum), total, total)
		result := a.compute("VADDP#", a.slot(work, cardSum, cardSumPrevious), sum)
		a.op("VMOVUP#", total, a.slot(work, cardSum, cardSumTotal))
		return result
	})
}

func (a *assembler) balance() {
	a.step("balance", parameter{"balances", "[]difference"}, differenceSize, func(work, balance, _ reg.Register) reg.Register {
		return a.subtract(work, balance, 0)
	})
}

func (a *assembler) fromLanes() {
	a.function("fromLanes", parameter{"loss", "[]T"}, parameter{"work", "[]T"}, parameter{"weights", "[]T"},
		parameter{"factors", "[]T"}, parameter{"formulas", "[]formula"}, parameter{"b", "*batch[T]"})
	factors, noTwins := a.length("factors"), a.newLabel("noTwins")
	a.TESTQ(factors, factors)
	a.JZ(noTwins)
	a.addResults(true)
	a.Label(string(noTwins))
	a.addResults(false)
}

func (a *assembler) addResults(twins bool) {
	loss, work, weights, factors, formula, batch := a.base("loss"), a.base("work"), a.base("weights"), a.base("factors"), a.base("formulas"), a.word("b")
	scales, filled := a.compute("VMOVUP#", at(batch, batchScales)), a.int32At(batch, batchFilled)
	a.eachVector("weights", a.lanes(), func(hand reg.Register) {
		results := make([]reg.Register, a.lanes())
		a.transpose(func(k int) reg.Register {
			result := a.subtract(work, formula, k*formulaSize)
			if twins {
				factor := a.compute("VBROADCASTS#", a.element(factors, hand).Offset(k*a.size))
				a.op("VFMADD231P#", a.slot(work, formula, k*formulaSize+formulaTwin), factor, result)
			}
			return a.compute("VMULP#", scales, result)
		}, func(lane int, row reg.Register) { results[lane] = row })
		weight, done := a.compute("VMOVUP#", a.element(weights, hand)), a.newLabel("unfilled")
		for lane, row := range results {
			if lane > 0 {
				a.CMPQ(filled, operand.U8(lane))
				a.JLE(done)
			}
			target := a.element(loss, a.int32At(batch, batchRows+4*lane))
			a.op("VFMADD213P#", target, weight, row)
			a.op("VMOVUP#", row, target)
		}
		a.Label(string(done))
		a.ADDQ(operand.U32(a.lanes()*formulaSize), formula)
		a.ADDQ(operand.U8(a.bytes), loss)
	})
	a.finish()
}

// transpose asks for the rows of a square and yields its columns. It turns the
// small squares of 16 bytes a side, and then trades their places.
func (a *assembler) transpose(row func(int) reg.Register, yield func(int, reg.Register)) {
	interleave := func(kind string, x, y reg.Register) []reg.Register {
		return []reg.Register{a.compute("VUNPCKL"+kind, y, x), a.compute("VUNPCKH"+kind, y, x)}
	}
	side := 16 / a.size
	columns := make([][]reg.Register, side)
	for r := 0; r < a.lanes(); r += side {
		turned := interleave("P#", row(r), row(r+1))
		if a.precision == single {
			lower := interleave("PS", row(r+2), row(r+3))
			turned = append(interleave("PD", turned[0], lower[0]), interleave("PD", turned[1], lower[1])...)
		}
		for c := range columns {
			columns[c] = append(columns[c], turned[c])
		}
	}
	shuffle, even, odd := "VPERM2F128", operand.U8(0x20), operand.U8(0x31)
	if a.isa == avx512 {
		shuffle, even, odd = "VSHUFF32X4", 0x88, 0xdd
	}
	for c, parts := range columns {
		for traded := 1; traded < len(parts); traded *= 2 {
			var evens, odds []reg.Register
			for i := 0; i < len(parts); i += 2 {
				evens, odds = append(evens, a.compute(shuffle, even, parts[i+1], parts[i])), append(odds, a.compute(shuffle, odd, parts[i+1], parts[i]))
			}
			parts = append(evens, odds...)
		}
		for i, column := range parts {
			yield(i*side+c, column)
		}
	}
}
