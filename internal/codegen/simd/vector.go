package simd

import "math"

func (f *Function) vector(in instruction) Vector { return Vector(f.compute(vectors, in)) }

func (f *Function) apply(op operation, args ...Vector) Vector {
	return f.vector(instruction{op: op, args: operands(args...)})
}

// Constant has x in every lane. It is read from memory where it is used; a Copy of it stays in a register.
func (f *Function) Constant(x float64) Vector {
	home := operand{kind: isZero}
	if math.Float64bits(x) != 0 {
		home = operand{kind: inMemory, at: Address{area: inConstants, Offset: f.file.constant(x)}}
		if f.ISA == AVX512 {
			home.kind = inEveryLane
		}
	} else {
		home.at.Offset = -1
	}
	if f.constants == nil {
		f.constants = map[int]Vector{}
	}
	if f.constants[home.at.Offset] == 0 {
		v := f.newValue(vectors)
		f.values[v].home, f.values[v].constant, f.constants[home.at.Offset] = home, true, Vector(v)
	}
	return f.constants[home.at.Offset]
}

// Numbers is a Constant with a number for each lane.
func (f *Function) Numbers(lanes []float64) Vector {
	return f.Unchanging(Address{area: inConstants, Offset: f.file.pooled(lanes)})
}

// Copy is a new value that starts as x.
func (f *Function) Copy(x Vector) Vector { return f.apply(opCopy, x) }

// Zero is a new value that starts as zero.
func (f *Function) Zero() Vector { return f.Copy(f.Constant(0)) }

// Set changes a value, which must not be a Constant.
func (f *Function) Set(variable, x Vector) {
	f.record(instruction{op: opCopy, result: value(variable), args: operands(x)})
}

// Load reads a vector, which need not be aligned.
func (f *Function) Load(at Address) Vector { return f.vector(instruction{op: opLoad, at: at}) }

// Unchanging is Load for memory that stays as it is, at an address that does too,
// while the value is in use. It is read where it is used, and again if need be.
func (f *Function) Unchanging(at Address) Vector {
	v := f.newValue(vectors)
	f.values[v].home, f.values[v].constant = operand{kind: inMemory, at: at}, true
	return Vector(v)
}

// Store writes a vector.
func (f *Function) Store(at Address, x Vector) { f.StoreFirst(at, x, f.Lanes()) }

// LoadFirst reads some lanes, a power of two of them, and leaves zeros in the rest.
func (f *Function) LoadFirst(at Address, lanes int) Vector {
	if lanes == f.Lanes() {
		return f.Load(at)
	}
	return f.vector(instruction{op: opLoadFirst, at: at, number: lanes * f.Size})
}

// StoreFirst writes some lanes, a power of two of them.
func (f *Function) StoreFirst(at Address, x Vector, lanes int) {
	f.record(instruction{op: opStore, at: at, args: operands(x), number: lanes * f.Size})
}

// AddNumber adds the one number at from to that at to.
func (f *Function) AddNumber(to, from Address) {
	f.StoreFirst(to, f.PlusNumber(f.LoadFirst(from, 1), to), 1)
}

// PlusNumber adds one number to the first lane of x, whose others are zero.
func (f *Function) PlusNumber(x Vector, at Address) Vector {
	return f.vector(instruction{op: opAddNumber, args: operands(x), at: at})
}

// MinusNumber is PlusNumber that subtracts.
func (f *Function) MinusNumber(x Vector, at Address) Vector {
	return f.vector(instruction{op: opSubNumber, args: operands(x), at: at})
}

// Broadcast reads one number into every lane.
func (f *Function) Broadcast(at Address) Vector {
	return f.vector(instruction{op: opBroadcast, at: at})
}

// BroadcastInt32 reads an int32 into every lane, as a number.
func (f *Function) BroadcastInt32(at Address) Vector {
	return f.vector(instruction{op: opBroadcastInt32, at: at})
}

// LoadHalf reads an IEEE half-precision number for each lane of float32. On x86 it needs F16C.
func (f *Function) LoadHalf(at Address) Vector { return f.vector(instruction{op: opLoadHalf, at: at}) }

// StoreHalf writes the lanes of float32 in half precision, rounded to the nearest and ties to even.
func (f *Function) StoreHalf(at Address, x Vector) {
	f.record(instruction{op: opStoreHalf, at: at, args: operands(x)})
}

// Widen copies half a vector of float32 to a whole one of float64.
func (f *Function) Widen(to, from Address) {
	f.Store(to, f.vector(instruction{op: opLoadWide, at: from}))
}

// FirstLanes is true in as many lanes as count, or in all. Only AVX-512 has it, and the two methods below.
func (f *Function) FirstLanes(count Int) Mask {
	bits := f.integer(instruction{op: opLowBits, args: operands(f.Integer(-1), f.Least(count, f.Integer(f.Lanes())))})
	return Mask(f.compute(masks, instruction{op: opMaskOf, args: operands(bits)}))
}

// LoadWhere reads the lanes of a mask, and leaves zeros in the rest.
func (f *Function) LoadWhere(m Mask, at Address) Vector {
	return f.vector(instruction{op: opLoadWhere, at: at, args: operands(m)})
}

// StoreWhere writes the lanes of a mask.
func (f *Function) StoreWhere(m Mask, at Address, x Vector) {
	f.record(instruction{op: opStoreWhere, at: at, args: operands(x, Vector(m))})
}

func (f *Function) Add(x, y Vector) Vector { return f.apply(opAdd, x, y) }
func (f *Function) Sub(x, y Vector) Vector { return f.apply(opSub, x, y) }
func (f *Function) Mul(x, y Vector) Vector { return f.apply(opMul, x, y) }
func (f *Function) Div(x, y Vector) Vector { return f.apply(opDiv, x, y) }
func (f *Function) Max(x, y Vector) Vector { return f.apply(opMax, x, y) }
func (f *Function) Min(x, y Vector) Vector { return f.apply(opMin, x, y) }

// MulAdd is x×y + z, rounded once.
func (f *Function) MulAdd(x, y, z Vector) Vector { return f.apply(opMulAdd, x, y, z) }

// MulSub is z − x×y, rounded once.
func (f *Function) MulSub(x, y, z Vector) Vector { return f.apply(opMulSub, x, y, z) }

// These take each lane's bits for an integer.

func (f *Function) AddBits(x, y Vector) Vector { return f.apply(opAddBits, x, y) }
func (f *Function) SubBits(x, y Vector) Vector { return f.apply(opSubBits, x, y) }
func (f *Function) And(x, y Vector) Vector     { return f.apply(opAnd, x, y) }
func (f *Function) Or(x, y Vector) Vector      { return f.apply(opOr, x, y) }
func (f *Function) Xor(x, y Vector) Vector     { return f.apply(opXor, x, y) }

func (f *Function) ShiftLeft(x Vector, bits int) Vector {
	return f.vector(instruction{op: opShiftLanesLeft, args: operands(x), number: bits})
}

func (f *Function) ShiftRight(x Vector, bits int) Vector {
	return f.vector(instruction{op: opShiftLanesRight, args: operands(x), number: bits})
}

// Greater is false for a NaN.
func (f *Function) Greater(x, y Vector) Mask {
	return Mask(f.compute(masks, instruction{op: opGreater, args: operands(x, y)}))
}

// Unequal is true for a NaN.
func (f *Function) Unequal(x, y Vector) Mask {
	return Mask(f.compute(masks, instruction{op: opUnequal, args: operands(x, y)}))
}

// Select takes then where the mask is true. It is cheaper when either is Constant(0).
func (f *Function) Select(m Mask, then, otherwise Vector) Vector {
	if f.ISA != AVX512 && otherwise == f.Constant(0) {
		return f.And(Vector(m), then)
	}
	if f.ISA != AVX512 && then == f.Constant(0) {
		return f.apply(opAndNot, Vector(m), otherwise)
	}
	return f.apply(opSelect, otherwise, then, Vector(m))
}

// Gather reads a lane from an array for each int32 index at an address. It takes
// two indices a load, fills 16 bytes at a time and joins those, since x86's own
// gather is microcoded on many processors.
func (f *Function) Gather(array Int, indices Address) Vector {
	return f.gather(array, indices, f.Bytes)
}

func (f *Function) gather(array Int, indices Address, bytes int) (result Vector) {
	if half := bytes / 2; bytes > 16 {
		low := f.gather(array, indices, half)
		return f.vector(instruction{op: opJoin, args: operands(low, f.gather(array, indices.Plus(half/f.Size*4), half)), number: half})
	}
	for lane := 0; lane < bytes/f.Size; lane += 2 {
		for k, index := range f.LoadInt32s(indices.Plus(4 * lane)) {
			if at := f.Element(array, index); lane+k == 0 {
				result = f.LoadFirst(at, 1)
			} else {
				result = f.vector(instruction{op: opLoadLane, args: operands(result), at: at, number: lane + k})
			}
		}
	}
	return result
}

// shuffle picks stretches of 16 bytes from two x86 vectors.
func (f *Function) shuffle(choice int, x, y Vector) Vector {
	return f.vector(instruction{op: opShuffle, args: operands(x, y), number: choice})
}

// Transpose asks for the rows of a square and yields its columns. It turns the
// small squares of 16 bytes a side, and then trades their places.
func (f *Function) Transpose(row func(int) Vector, yield func(int, Vector)) {
	interleave := func(size int, x, y Vector) []Vector {
		return []Vector{
			f.vector(instruction{op: opInterleaveLow, args: operands(x, y), number: size}),
			f.vector(instruction{op: opInterleaveHigh, args: operands(x, y), number: size}),
		}
	}
	side := 16 / f.Size
	columns := make([][]Vector, side)
	for r := 0; r < f.Lanes(); r += side {
		turned := interleave(f.Size, row(r), row(r+1))
		if f.Size == 4 {
			lower := interleave(4, row(r+2), row(r+3))
			turned = append(interleave(8, turned[0], lower[0]), interleave(8, turned[1], lower[1])...)
		}
		for c := range columns {
			columns[c] = append(columns[c], turned[c])
		}
	}
	even, odd := 0x20, 0x31
	if f.ISA == AVX512 {
		even, odd = 0x88, 0xdd
	}
	for c, parts := range columns {
		for traded := 1; traded < len(parts); traded *= 2 {
			var evens, odds []Vector
			for i := 0; i < len(parts); i += 2 {
				evens, odds = append(evens, f.shuffle(even, parts[i], parts[i+1])), append(odds, f.shuffle(odd, parts[i], parts[i+1]))
			}
			parts = append(evens, odds...)
		}
		for i, column := range parts {
			yield(i*side+c, column)
		}
	}
}
