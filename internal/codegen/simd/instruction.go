package simd

// operation is the kind of an instruction. Each back end spells every one that its instruction set is asked for.
type operation uint8

const (
	opNothing operation = iota // what is left of an instruction that another took over
	opComment
	opLabel
	opJumpIf
	opJumpIfAny
	opResult
	opReturn

	opArgument
	opInteger
	opLoadWord
	opLoadInt32
	opLoadByte
	opPointer
	opProduct
	opLeast
	opShiftLeft
	opLowHalf
	opHighHalf
	opLowBits // as many of a's as b
	opMaskOf

	opPrefetch
	opCopy
	opLoad
	opLoadFirst // number bytes
	opLoadWhere
	opLoadLane // a's first 16 bytes, with lane number from memory
	opLoadHalf
	opLoadWide
	opBroadcast
	opBroadcastInt32
	opStore // number bytes
	opStoreWhere
	opStoreHalf

	opAdd
	opAddNumber // a's first lane, plus the number in memory
	opSubNumber
	opSub
	opMul
	opDiv
	opMax
	opMin
	opMulAdd
	opMulSub
	opAddBits
	opSubBits
	opAnd
	opAndNot // b without a's bits
	opOr
	opXor
	opShiftLanesLeft
	opShiftLanesRight
	opGreater
	opUnequal
	opSelect // b where c, else a
	opJoin   // number bytes of a, then as many of b
	opShuffle
	opInterleaveLow // of elements of number bytes
	opInterleaveHigh
)

// instruction is an operation on values. Which fields it uses depends on the operation.
type instruction struct {
	op        operation
	condition Condition
	result    value
	args      [3]value
	at        Address
	number    int
	text      string
}

func operands[V Vector | Mask | Int](values ...V) (args [3]value) {
	for i, v := range values {
		args[i] = value(v)
	}
	return args
}

func (in *instruction) jumps() bool { return in.op == opJumpIf || in.op == opJumpIfAny }

// endsBlock says that control may come or go here.
func (in *instruction) endsBlock() bool { return in.jumps() || in.op == opLabel || in.op == opReturn }

func (in *instruction) stores() bool {
	return in.op == opStore || in.op == opStoreWhere || in.op == opStoreHalf
}

// class is a bank of registers.
type class uint8

const (
	vectors class = iota
	masks
	integers
	classes
)

// operand is where an instruction finds a value.
type operand struct {
	kind     operandKind
	register int
	// at has registers for its base and index once the instruction is placed.
	at Address
}

type operandKind uint8

const (
	nowhere operandKind = iota
	inRegister
	inMemory
	inEveryLane // one number in memory
	isZero
)

func register(number int) operand { return operand{kind: inRegister, register: number} }

// placed is an instruction whose values have been given registers.
type placed struct {
	*instruction
	d, a, b, c operand
	// memory is the instruction's address.
	memory operand
}

// backEnd spells instructions for one architecture.
type backEnd interface {
	// registers counts those of a class that the allocator may use.
	registers(class) int
	// folds says whether an argument may be in memory, when no other is.
	folds(op operation, arg int) bool
	write(placed)
	// function puts the header and prologue before what was written.
	function() []byte
}
