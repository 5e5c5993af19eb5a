package simd

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
)

// neon spells arm64. R16 and V31 are its own, for addresses and for
// instructions that overwrite an operand, and R17 points to the constants.
//
// Go's assembler has few of the vector instructions, so they are encoded here,
// with Arm's name for each in a comment.
type neon struct {
	*Function
	listing
	readsConstants bool
}

var (
	neonIntegers = []string{
		"R0", "R1", "R2", "R3", "R4", "R5", "R6", "R7", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15",
		"R19", "R20", "R21", "R22", "R23", "R24", "R25", "R26",
	}
	neonSpare = register(31)
)

// neonFrame is where locals start, above the saved link register.
const neonFrame = 16

func (n *neon) registers(c class) int {
	return [...]int{vectors: n.Registers, masks: 0, integers: len(neonIntegers)}[c]
}

func (n *neon) folds(operation, int) bool { return false }

func (n *neon) function() []byte {
	frame := 0
	if n.frameBytes > 0 {
		frame = neonFrame + n.frameBytes
	}
	text := n.header(frame)
	if n.readsConstants {
		text.line("MOVD", "$constants<>(SB)", "R17")
	}
	return append(text, n.listing...)
}

// parts reduces an address to a register and an offset.
func (n *neon) parts(at Address) (base string, offset int) {
	switch base, offset = "RSP", at.Offset; at.area {
	case inFrame:
		offset += neonFrame
	case inConstants:
		base, n.readsConstants = "R17", true
	default:
		base = neonIntegers[at.Base-1]
	}
	if at.Index != 0 {
		n.line("ADD", fmt.Sprintf("%s<<%d", neonIntegers[at.Index-1], bits.TrailingZeros(uint(at.Scale))), base, "R16")
		base = "R16"
	}
	return base, offset
}

func (n *neon) address(at Address) string {
	base, offset := n.parts(at)
	return fmt.Sprintf("%d(%s)", offset, base)
}

// pointer is address for the instructions that take no offset.
func (n *neon) pointer(at Address) string {
	base, offset := n.parts(at)
	if offset != 0 {
		n.line("ADD", immediate(offset), base, "R16")
		base = "R16"
	}
	return "(" + base + ")"
}

func scalar(o operand) string { return "F" + strconv.Itoa(o.register) }

// arranged names a register as lanes of a size.
func arranged(o operand, size int) string {
	return "V" + strconv.Itoa(o.register) + map[int]string{1: ".B16", 4: ".S4", 8: ".D2"}[size]
}

func (n *neon) lane(o operand, lane int) string {
	return fmt.Sprintf("V%d.%s[%d]", o.register, map[int]string{4: "S", 8: "D"}[n.Size], lane)
}

// encoding is an instruction on float32 or on bytes, without its registers.
type encoding struct {
	name string
	word uint32
	// sized says that one more bit makes it an instruction on float64.
	sized bool
}

var neonBinary = map[operation]encoding{
	opAdd: {"fadd", 0x4e20d400, true}, opSub: {"fsub", 0x4ea0d400, true},
	opMul: {"fmul", 0x6e20dc00, true}, opDiv: {"fdiv", 0x6e20fc00, true},
	opMax: {"fmax", 0x4e20f400, true}, opMin: {"fmin", 0x4ea0f400, true},
	opMulAdd: {"fmla", 0x4e20cc00, true}, opMulSub: {"fmls", 0x4ea0cc00, true},
	opGreater: {"fcmgt", 0x6ea0e400, true}, opUnequal: {"fcmeq", 0x4e20e400, true},
	opAddBits: {"add", 0x4ea08400, true}, opSubBits: {"sub", 0x6ea08400, true},
	opAnd: {"and", 0x4e201c00, false}, opAndNot: {"bic", 0x4e601c00, false},
	opOr: {"orr", 0x4ea01c00, false}, opXor: {"eor", 0x6e201c00, false},
}

func (n *neon) encode(e encoding, registers ...operand) {
	word, text := e.word, e.name
	if e.sized && n.Size == 8 {
		word |= 1 << 22
	}
	for i, r := range registers {
		word |= uint32(r.register) << [...]int{0, 5, 16}[i]
		text += fmt.Sprintf("%s v%d", ","[:min(i, 1)], r.register)
	}
	n.line(fmt.Sprintf("WORD $%#08x // %s", word, text))
}

func (n *neon) copy(d, from operand) {
	switch {
	case from.kind == isZero:
		n.line("VMOVI", immediate(0), arranged(d, 1))
	case from.kind == inMemory:
		n.line("FMOVQ", n.address(from.at), scalar(d))
	case from != d:
		n.line("VMOV", arranged(from, 1), arranged(d, 1))
	}
}

var neonMoves = map[int]string{4: "FMOVS", 8: "FMOVD", 16: "FMOVQ"}

func (n *neon) write(p placed) {
	switch {
	case n.writeCommon(p.instruction):
	case p.op < opPrefetch:
		n.writeScalar(p)
	case p.op < opAdd:
		n.writeMemory(p)
	default:
		n.writeArithmetic(p)
	}
}

func (n *neon) writeScalar(p placed) {
	d, a, b := neonIntegers[p.d.register], neonIntegers[p.a.register%len(neonIntegers)], neonIntegers[p.b.register]
	switch p.op {
	case opJumpIf:
		if p.b.kind == nowhere {
			b = immediate(p.number)
		}
		n.line("CMP", b, a)
		n.line([...]string{Equal: "BEQ", NotEqual: "BNE", Less: "BLT", AtMost: "BLE", More: "BGT", AtLeast: "BGE"}[p.condition], p.text)
	case opJumpIfAny:
		n.encode(encoding{name: "umaxv", word: 0x6eb0a800}, neonSpare, p.a)
		n.line("VMOV", "V31.S[0]", "R16")
		n.line("CBNZW", "R16", p.text)
	case opResult:
		n.line("MOVD", immediate(p.number), "R16")
		n.line("MOVB", "R16", argument("ret", n.offsets["ret"]))
	case opReturn:
		n.line("RET")
	case opArgument:
		n.line("MOVD", argument(p.text, p.number), d)
	case opInteger:
		n.line("MOVD", immediate(p.number), d)
	case opLoadWord, opLoadInt32, opLoadByte:
		n.line(map[operation]string{opLoadWord: "MOVD", opLoadInt32: "MOVWU", opLoadByte: "MOVBU"}[p.op], n.address(p.memory.at), d)
	case opPointer:
		base, offset := n.parts(p.memory.at)
		n.line("ADD", immediate(offset), base, d)
	case opProduct:
		n.line("MUL", b, a, d)
	case opLeast:
		n.line("CMP", b, a)
		n.line("CSEL", "LT", a, b, d)
	case opShiftLeft:
		n.line("LSL", immediate(p.number), a, d)
	case opLowHalf:
		n.line("MOVWU", a, d)
	case opHighHalf:
		n.line("LSR", immediate(32), a, d)
	default:
		panic("simd: NEON has no masks of lanes")
	}
}

func (n *neon) writeMemory(p placed) {
	switch at := p.memory.at; p.op {
	case opPrefetch:
		n.line("PRFM", n.pointer(at), "PLDL1KEEP")
	case opCopy:
		n.copy(p.d, p.a)
	case opLoad:
		n.copy(p.d, p.memory)
	case opLoadFirst:
		n.line(neonMoves[p.number], n.address(at), scalar(p.d))
	case opLoadLane:
		n.copy(p.d, p.a)
		n.line("VLD1", n.pointer(at), n.lane(p.d, p.number))
	case opLoadHalf, opLoadWide:
		n.line("FMOVD", n.address(at), scalar(p.d))
		n.encode(encoding{name: "fcvtl", word: map[operation]uint32{opLoadHalf: 0x0e217800, opLoadWide: 0x0e617800}[p.op]}, p.d, p.d)
	case opBroadcast:
		n.line("VLD1R", n.pointer(at), "["+arranged(p.d, n.Size)+"]")
	case opBroadcastInt32:
		n.line("MOVW", n.address(at), "R16")
		n.line("VDUP", "R16", arranged(p.d, n.Size))
		n.encode(encoding{"scvtf", 0x4e21d800, true}, p.d, p.d)
	case opStore:
		n.line(neonMoves[p.number], scalar(p.a), n.address(at))
	case opStoreHalf:
		n.encode(encoding{name: "fcvtn", word: 0x0e216800}, neonSpare, p.a)
		n.line("FMOVD", scalar(neonSpare), n.address(at))
	default:
		panic("simd: NEON has no masks of lanes")
	}
}

func (n *neon) writeArithmetic(p placed) {
	switch a, b, c, d := p.a, p.b, p.c, p.d; p.op {
	case opAddNumber, opSubNumber:
		n.line(neonMoves[n.Size], n.address(p.memory.at), scalar(neonSpare))
		n.line(map[operation]string{opAddNumber: "FADD", opSubNumber: "FSUB"}[p.op]+map[int]string{4: "S", 8: "D"}[n.Size], scalar(neonSpare), scalar(a), scalar(d))
	case opMulAdd, opMulSub:
		sum := d
		if d != c && slices.Contains([]operand{a, b}, d) {
			sum = neonSpare
		}
		n.copy(sum, c)
		n.encode(neonBinary[p.op], sum, a, b)
		n.copy(d, sum)
	case opShiftLanesLeft:
		n.line("VSHL", immediate(p.number), arranged(a, n.Size), arranged(d, n.Size))
	case opShiftLanesRight:
		n.line("VUSHR", immediate(p.number), arranged(a, n.Size), arranged(d, n.Size))
	case opUnequal:
		n.encode(neonBinary[p.op], d, a, b)
		n.encode(encoding{name: "not", word: 0x6e205800}, d, d)
	case opAndNot:
		n.encode(neonBinary[p.op], d, b, a)
	case opSelect:
		n.choose(d, c, b, a)
	case opInterleaveLow:
		n.line("VZIP1", arranged(b, p.number), arranged(a, p.number), arranged(d, p.number))
	case opInterleaveHigh:
		n.line("VZIP2", arranged(b, p.number), arranged(a, p.number), arranged(d, p.number))
	default:
		n.encode(neonBinary[p.op], d, a, b)
	}
}

// choose picks the form of bitwise selection that overwrites the destination.
func (n *neon) choose(d, mask, then, otherwise operand) {
	switch d {
	case otherwise:
		n.line("VBIT", arranged(mask, 1), arranged(then, 1), arranged(d, 1))
	case then:
		n.line("VBIF", arranged(mask, 1), arranged(otherwise, 1), arranged(d, 1))
	default:
		n.copy(d, mask)
		n.line("VBSL", arranged(otherwise, 1), arranged(then, 1), arranged(d, 1))
	}
}
