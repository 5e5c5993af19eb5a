package simd

import (
	"fmt"
	"math/bits"
)

// The values of a function. The zero of each type is no value.
type (
	// Vector is a number in each lane.
	Vector value
	// Mask is a truth in each lane.
	Mask value
	// Int is a 64-bit integer or a pointer.
	Int value

	value int32
)

// Address is Base + Index×Scale + Offset, in bytes. Scale is 1, 2, 4 or 8.
type Address struct {
	Base, Index   Int
	Scale, Offset int
	area          area
}

// area is where an address without a base lies.
type area uint8

const (
	inFrame area = 1 + iota
	inConstants
)

// At is an offset from a pointer.
func At(base Int, offset int) Address { return Address{Base: base, Offset: offset} }

// Plus moves an address on by some bytes.
func (a Address) Plus(offset int) Address {
	a.Offset += offset
	return a
}

// Label is a place to jump to.
type Label string

// Condition compares two signed integers.
type Condition uint8

const (
	Equal Condition = iota
	NotEqual
	Less
	AtMost
	More
	AtLeast
)

// Function records the instructions of one routine. It returns at its end.
type Function struct {
	Target
	// Name and Signature declare it in Go.
	Name, Signature string

	file          *File
	offsets       map[string]int // of the arguments
	argumentBytes int
	frameBytes    int
	labels        int
	code          []instruction
	values        []valueInfo
	constants     map[int]Vector // by place in the pool
}

func (f *Function) newValue(c class) value {
	if c == masks && f.ISA != AVX512 {
		c = vectors
	}
	f.values = append(f.values, valueInfo{class: c})
	return value(len(f.values) - 1)
}

func (f *Function) record(in instruction) { f.code = append(f.code, in) }

func (f *Function) compute(c class, in instruction) value {
	in.result = f.newValue(c)
	f.record(in)
	return in.result
}

func (f *Function) integer(in instruction) Int { return Int(f.compute(integers, in)) }

// Comment leaves a line for the reader of the assembly.
func (f *Function) Comment(text string) { f.record(instruction{op: opComment, text: text}) }

// Word loads an argument that is a pointer or an int.
func (f *Function) Word(name string) Int {
	offset, known := f.offsets[name]
	if !known {
		panic(fmt.Sprintf("simd: %s has no argument %s", f.Name, name))
	}
	return f.integer(instruction{op: opArgument, text: name, number: offset})
}

// Base loads the start of an argument that is a slice.
func (f *Function) Base(name string) Int { return f.Word(name + "_base") }

// Len loads the length of an argument that is a slice.
func (f *Function) Len(name string) Int { return f.Word(name + "_len") }

// Local is room on the stack, aligned to a vector.
func (f *Function) Local(size int) Address {
	at := Address{area: inFrame, Offset: f.frameBytes}
	f.frameBytes += (size + f.Bytes - 1) / f.Bytes * f.Bytes
	return at
}

// Element is the address of a number in an array.
func (f *Function) Element(base, index Int) Address {
	return Address{Base: base, Index: index, Scale: f.Size}
}

// Integer is a new value that starts as n.
func (f *Function) Integer(n int) Int { return f.integer(instruction{op: opInteger, number: n}) }

// LoadWord loads 64 bits.
func (f *Function) LoadWord(at Address) Int { return f.integer(instruction{op: opLoadWord, at: at}) }

// LoadInt32 loads an int32 that is not negative.
func (f *Function) LoadInt32(at Address) Int { return f.integer(instruction{op: opLoadInt32, at: at}) }

// LoadInt32s takes two of those with one load. Loads bound most loops, and integer arithmetic none.
func (f *Function) LoadInt32s(at Address) [2]Int {
	pair := f.LoadWord(at)
	low := f.integer(instruction{op: opLowHalf, args: operands(pair)})
	return [2]Int{low, f.integer(instruction{op: opHighHalf, args: operands(pair)})}
}

// LoadByte loads a uint8 or a bool.
func (f *Function) LoadByte(at Address) Int { return f.integer(instruction{op: opLoadByte, at: at}) }

// Pointer works an address out. It also serves to add, and to copy, integers.
func (f *Function) Pointer(at Address) Int { return f.integer(instruction{op: opPointer, at: at}) }

// Product multiplies integers.
func (f *Function) Product(x, y Int) Int {
	return f.integer(instruction{op: opProduct, args: operands(x, y)})
}

// Least is the smaller integer.
func (f *Function) Least(x, y Int) Int {
	return f.integer(instruction{op: opLeast, args: operands(x, y)})
}

// InBytes turns a count of numbers into a count of bytes.
func (f *Function) InBytes(count Int) Int {
	return f.integer(instruction{op: opShiftLeft, args: operands(count), number: bits.TrailingZeros(uint(f.Size))})
}

// Advance adds n to x, in place.
func (f *Function) Advance(x Int, n int) {
	f.record(instruction{op: opPointer, result: value(x), at: At(x, n)})
}

// AdvanceBy adds n to x, in place.
func (f *Function) AdvanceBy(x, n Int) {
	f.record(instruction{op: opPointer, result: value(x), at: Address{Base: x, Index: n, Scale: 1}})
}

// NewLabel returns a label that is not yet placed.
func (f *Function) NewLabel(name string) Label {
	f.labels++
	return Label(fmt.Sprint(name, f.labels))
}

// Place puts a label before the next instruction.
func (f *Function) Place(l Label) { f.record(instruction{op: opLabel, text: string(l)}) }

// Here places a new label.
func (f *Function) Here(name string) Label {
	l := f.NewLabel(name)
	f.Place(l)
	return l
}

// JumpIf jumps if x compares so with y.
func (f *Function) JumpIf(x Int, c Condition, y Int, to Label) {
	f.record(instruction{op: opJumpIf, args: operands(x, y), condition: c, text: string(to)})
}

// JumpIfNumber jumps if x compares so with n.
func (f *Function) JumpIfNumber(x Int, c Condition, n int, to Label) {
	f.record(instruction{op: opJumpIf, args: operands(x), number: n, condition: c, text: string(to)})
}

// JumpIfAny jumps if a mask is true in some lane.
func (f *Function) JumpIfAny(m Mask, to Label) {
	f.record(instruction{op: opJumpIfAny, args: operands(m), text: string(to)})
}

// Return leaves the function.
func (f *Function) Return() { f.record(instruction{op: opReturn}) }

// ReturnBool leaves a function that has a result.
func (f *Function) ReturnBool(result bool) {
	in := instruction{op: opResult}
	if result {
		in.number = 1
	}
	f.record(in)
	f.Return()
}

// CountDown runs body while at least step remains of count, which it uses up.
func (f *Function) CountDown(name string, count Int, step int, body func()) {
	done := f.NewLabel("done")
	f.JumpIfNumber(count, Less, step, done)
	again := f.Here(name)
	body()
	f.Advance(count, -step)
	f.JumpIfNumber(count, AtLeast, step, again)
	f.Place(done)
}

// Times runs body a number of times, which is at least one.
func (f *Function) Times(name string, times int, body func()) {
	if times == 1 {
		body()
		return
	}
	count := f.Integer(times)
	again := f.Here(name)
	body()
	f.Advance(count, -1)
	f.JumpIfNumber(count, NotEqual, 0, again)
}

// EachRecord runs body on count records of a size, and leaves the pointer after them.
func (f *Function) EachRecord(name string, record, count Int, size int, body func()) {
	f.CountDown(name, count, 1, func() {
		body()
		f.Advance(record, size)
	})
}

// EachVector runs body at each multiple of the lanes that leaves a whole vector below length, which it uses up.
func (f *Function) EachVector(length Int, body func(index Int)) {
	index := f.Integer(0)
	f.CountDown("vector", length, f.Lanes(), func() {
		body(index)
		f.Advance(index, f.Lanes())
	})
}

// Prefetch asks for the cache line of an address, which need not be valid.
func (f *Function) Prefetch(at Address) { f.record(instruction{op: opPrefetch, at: at}) }
