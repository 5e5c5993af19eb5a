package simd

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// x86 spells AVX2 and AVX-512. BP points into the frame, at a multiple of a vector.
type x86 struct {
	*Function
	listing
}

var x86Integers = []string{"AX", "CX", "DX", "BX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}

func (x *x86) registers(c class) int {
	return [...]int{vectors: x.Registers, masks: 7, integers: len(x86Integers)}[c]
}

// x86Binary names the instructions of two vectors. In a name, # stands for D
// or S by the precision, and @ for Q or D, the integer of the same size.
var x86Binary = map[operation]string{
	opAdd: "VADDP#", opSub: "VSUBP#", opMul: "VMULP#", opDiv: "VDIVP#", opMax: "VMAXP#", opMin: "VMINP#",
	opAddBits: "VPADD@", opSubBits: "VPSUB@", opAnd: "VANDP#", opAndNot: "VANDNP#", opOr: "VORP#", opXor: "VXORP#",
}

func commutes(op operation) bool {
	return op == opAdd || op == opMul || op == opAddBits || op == opAnd || op == opOr || op == opXor
}

func (x *x86) folds(op operation, arg int) bool {
	switch op {
	case opMulAdd, opMulSub, opGreater, opUnequal:
		return true
	case opSelect:
		return arg == 1
	}
	return x86Binary[op] != "" && (arg == 1 || commutes(op))
}

func (x *x86) function() []byte {
	if x.frameBytes == 0 {
		return append(x.header(0), x.listing...)
	}
	text := x.header(x.frameBytes + x.Bytes)
	text.line("LEAQ", fmt.Sprintf("%d(SP)", x.Bytes-1), "BP")
	text.line("ANDQ", immediate(-x.Bytes), "BP")
	return append(text, x.listing...)
}

func (x *x86) address(at Address) string {
	offset := ""
	if at.Offset != 0 {
		offset = strconv.Itoa(at.Offset)
	}
	switch {
	case at.area == inConstants:
		return fmt.Sprintf("constants<>+%d(SB)", at.Offset)
	case at.area == inFrame:
		offset += "(BP)"
	default:
		offset += "(" + x86Integers[at.Base-1] + ")"
	}
	if at.Index != 0 {
		offset += "(" + x86Integers[at.Index-1] + "*" + strconv.Itoa(at.Scale) + ")"
	}
	return offset
}

// part names the first bytes of a vector register, or else an address.
func (x *x86) part(o operand, bytes int) string {
	if o.kind != inRegister {
		return x.address(o.at)
	}
	return "XYZ"[bytes/32:][:1] + strconv.Itoa(o.register)
}

func (x *x86) whole(o operand) string { return x.part(o, x.Bytes) }

func (x *x86) mask(o operand) string {
	if x.ISA == AVX512 {
		return "K" + strconv.Itoa(1+o.register)
	}
	return x.whole(o)
}

// op writes an instruction, filling in its name by the precision.
func (x *x86) op(name string, operands ...string) {
	float, integer := "D", "Q"
	if x.Size == 4 {
		float, integer = "S", "D"
	}
	x.line(strings.Replace(strings.Replace(name, "#", float, 1), "@", integer, 1), operands...)
}

// reading marks an instruction that broadcasts its operand.
func reading(name string, o operand) string {
	if o.kind == inEveryLane {
		return name + ".BCST"
	}
	return name
}

func (x *x86) copy(d, from operand) {
	switch {
	case from.kind == isZero:
		x.op("VXORPS", slices.Repeat([]string{x.part(d, 16)}, 3)...)
	case from.kind == inEveryLane:
		x.op("VBROADCASTS#", x.whole(from), x.whole(d))
	case from != d:
		x.op("VMOVUP#", x.whole(from), x.whole(d))
	}
}

// move names the instruction that loads or stores some bytes.
func move(bytes int) string {
	if bytes < 16 {
		return map[int]string{4: "VMOVSS", 8: "VMOVSD"}[bytes]
	}
	return "VMOVUP#"
}

func (x *x86) write(p placed) {
	switch {
	case x.writeCommon(p.instruction):
	case p.op < opPrefetch:
		x.writeScalar(p)
	case p.op < opAdd:
		x.writeMemory(p)
	default:
		x.writeArithmetic(p)
	}
}

func (x *x86) writeScalar(p placed) {
	d, a, b := x86Integers[p.d.register%len(x86Integers)], x86Integers[p.a.register%len(x86Integers)], x86Integers[p.b.register]
	// inPlace brings one of the arguments, which commute, into the destination.
	inPlace := func() {
		if p.b.kind == inRegister && d == b {
			a, b = b, a
		}
		if d != a {
			x.line("MOVQ", a, d)
		}
	}
	switch p.op {
	case opJumpIf:
		if p.b.kind == nowhere {
			b = immediate(p.number)
		}
		x.line("CMPQ", a, b)
		x.line([...]string{Equal: "JEQ", NotEqual: "JNE", Less: "JLT", AtMost: "JLE", More: "JGT", AtLeast: "JGE"}[p.condition], p.text)
	case opJumpIfAny:
		x.line(map[ISA]string{AVX2: "VTESTPS", AVX512: "KORTESTW"}[x.ISA], x.mask(p.a), x.mask(p.a))
		x.line("JNE", p.text)
	case opResult:
		x.line("MOVB", immediate(p.number), argument("ret", x.offsets["ret"]))
	case opReturn:
		x.line("VZEROUPPER")
		x.line("RET")
	case opArgument:
		x.line("MOVQ", argument(p.text, p.number), d)
	case opInteger:
		x.line("MOVQ", immediate(p.number), d)
	case opLoadWord, opLoadInt32, opLoadByte:
		x.line(map[operation]string{opLoadWord: "MOVQ", opLoadInt32: "MOVL", opLoadByte: "MOVBLZX"}[p.op], x.whole(p.memory), d)
	case opPointer:
		if at := p.memory.at; int(at.Base) == 1+p.d.register && at.Index == 0 {
			x.line("ADDQ", immediate(at.Offset), d)
		} else {
			x.line("LEAQ", x.address(at), d)
		}
	case opProduct:
		inPlace()
		x.line("IMULQ", b, d)
	case opLeast:
		inPlace()
		x.line("CMPQ", d, b)
		x.line("CMOVQGT", b, d)
	case opShiftLeft:
		inPlace()
		x.line("SHLQ", immediate(p.number), d)
	case opLowHalf:
		x.line("MOVL", a, d)
	case opHighHalf:
		inPlace()
		x.line("SHRQ", immediate(32), d)
	case opLowBits:
		x.line("BZHIQ", b, a, d)
	case opMaskOf:
		x.line("KMOVW", a, x.mask(p.d))
	}
}

func (x *x86) writeMemory(p placed) {
	if p.op == opCopy {
		x.copy(p.d, p.a)
		return
	}
	memory, d := x.whole(p.memory), ""
	if p.result != 0 {
		d = x.whole(p.d)
	}
	switch p.op {
	case opPrefetch:
		x.line("PREFETCHT0", memory)
	case opLoad:
		x.op("VMOVUP#", memory, d)
	case opLoadFirst:
		x.op(move(p.number), memory, x.part(p.d, p.number))
	case opLoadWhere:
		x.op("VMOVUP#.Z", memory, x.mask(p.a), d)
	case opLoadLane:
		if x.Size == 8 {
			x.line("VMOVHPD", memory, x.part(p.a, 16), x.part(p.d, 16))
		} else {
			x.line("VINSERTPS", immediate(p.number<<4), memory, x.part(p.a, 16), x.part(p.d, 16))
		}
	case opLoadHalf:
		x.line("VCVTPH2PS", memory, d)
	case opLoadWide:
		x.line("VCVTPS2PD", memory, d)
	case opBroadcast:
		x.op("VBROADCASTS#", memory, d)
	case opBroadcastInt32:
		x.line("VPBROADCASTD", memory, d)
		x.op("VCVTDQ2P#", x.part(p.d, 4*x.Lanes()), d)
	case opStore:
		x.op(move(p.number), x.part(p.a, p.number), memory)
	case opStoreWhere:
		x.op("VMOVUP#", x.whole(p.a), x.mask(p.b), memory)
	case opStoreHalf:
		x.line("VCVTPS2PH", immediate(0), x.whole(p.a), memory)
	}
}

// The predicates of VCMP. The first two are quiet, and false for a NaN.
const x86Greater, x86Less, x86Unequal = 0x1e, 0x11, 0x04

func (x *x86) writeArithmetic(p placed) {
	a, b, d := p.a, p.b, x.whole(p.d)
	if name := x86Binary[p.op]; name != "" {
		if a.kind != inRegister {
			a, b = b, a
		}
		x.op(reading(name, b), x.whole(b), x.whole(a), d)
		return
	}
	switch p.op {
	case opAddNumber, opSubNumber:
		x.op(map[operation]string{opAddNumber: "VADDS#", opSubNumber: "VSUBS#"}[p.op], x.whole(p.memory), x.part(a, 16), x.part(p.d, 16))
	case opMulAdd:
		x.multiplyAdd("VFMADD", p)
	case opMulSub:
		x.multiplyAdd("VFNMADD", p)
	case opShiftLanesLeft:
		x.op("VPSLL@", immediate(p.number), x.whole(a), d)
	case opShiftLanesRight:
		x.op("VPSRL@", immediate(p.number), x.whole(a), d)
	case opGreater, opUnequal:
		predicate := x86Greater
		if a.kind != inRegister {
			a, b, predicate = b, a, x86Less
		}
		if p.op == opUnequal {
			predicate = x86Unequal
		}
		x.op(reading("VCMPP#", b), immediate(predicate), x.whole(b), x.whole(a), x.mask(p.d))
	case opSelect:
		if x.ISA == AVX512 {
			x.op(reading("VBLENDMP#", b), x.whole(b), x.whole(a), x.mask(p.c), d)
		} else {
			x.op("VBLENDVP#", x.mask(p.c), x.whole(b), x.whole(a), d)
		}
	case opJoin:
		name := "VINSERTF128"
		if x.ISA == AVX512 {
			name = map[int]string{16: "VINSERTF32X4", 32: "VINSERTF32X8"}[p.number]
		}
		x.line(name, immediate(1), x.part(b, p.number), x.part(a, 2*p.number), x.part(p.d, 2*p.number))
	case opShuffle:
		x.line(map[ISA]string{AVX2: "VPERM2F128", AVX512: "VSHUFF32X4"}[x.ISA], immediate(p.number), x.whole(b), x.whole(a), d)
	case opInterleaveLow, opInterleaveHigh:
		name := map[operation]string{opInterleaveLow: "VUNPCKLP", opInterleaveHigh: "VUNPCKHP"}[p.op]
		x.line(name+map[int]string{8: "D", 4: "S"}[p.number], x.whole(b), x.whole(a), d)
	}
}

// multiplyAdd picks the form that overwrites the destination, and has any memory operand first.
func (x *x86) multiplyAdd(family string, p placed) {
	a, b, c := p.a, p.b, p.c
	if a.kind != inRegister || b == p.d && c != p.d {
		a, b = b, a
	}
	switch {
	case a != p.d || c == p.d:
		x.copy(p.d, c)
		x.op(reading(family+"231P#", b), x.whole(b), x.whole(a), x.whole(p.d))
	case b.kind == inRegister:
		x.op(reading(family+"213P#", c), x.whole(c), x.whole(b), x.whole(p.d))
	default:
		x.op(reading(family+"132P#", b), x.whole(b), x.whole(c), x.whole(p.d))
	}
}
