// Package simd is an abstract vector machine, with AVX2, AVX-512 and NEON behind it.
//
// A routine is written once, as Go that calls a Function's methods. Each call
// records an instruction and returns its result, of which there may be any
// number: the allocator gives them registers, folds loads into the
// instructions that use them, and spills what does not fit. A File then prints
// its functions for Go's assembler.
//
// A value that is used across a label or a jump keeps one register throughout,
// or else, if it never changes, lives in the frame. Only Set and the Advance
// methods change a value.
//
// Arithmetic is done in the order written, so a lane's result is the same on
// every instruction set, but for the signs of zeros and for NaNs.
package simd

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// ISA is an instruction set.
type ISA struct {
	// Name is what --kernel calls it, and Arch its GOARCH.
	Name, Arch string
	// Bytes is the width of a vector, and Registers the number of them to allocate.
	Bytes, Registers int
}

var (
	AVX2   = ISA{"avx2", "amd64", 32, 16}
	AVX512 = ISA{"avx512", "amd64", 64, 32}
	NEON   = ISA{"neon", "arm64", 16, 31}
)

// Target is an instruction set and a precision.
type Target struct {
	ISA
	// Size is the bytes of a number: 8 or 4.
	Size int
}

// Targets lists both precisions of each instruction set.
func Targets(sets ...ISA) (targets []Target) {
	for _, set := range sets {
		targets = append(targets, Target{set, 8}, Target{set, 4})
	}
	return targets
}

// Lanes is the numbers in a vector.
func (t Target) Lanes() int { return t.Bytes / t.Size }

// Float is Go's name for a number.
func (t Target) Float() string { return fmt.Sprint("float", 8*t.Size) }

// Symbol tells a function apart from its twins for other targets.
func (t Target) Symbol(name string) string {
	return fmt.Sprint(name, strings.ToUpper(t.Name), "F", 8*t.Size)
}

// FileName names the target's assembly so that Go builds it on the right machines only.
func (t Target) FileName() string { return fmt.Sprintf("%s_%s_gen_%s.s", t.Name, t.Float(), t.Arch) }

// File is the functions for one target, and the constants that they share.
type File struct {
	Target
	functions []*Function
	constants []byte
	places    map[string]int
}

// NewFile returns a file without functions.
func NewFile(t Target) *File { return &File{Target: t, places: map[string]int{}} }

// Function starts a function, whose symbol has the target's suffix. Its
// parameters are as in Go, with T for the number type; each is a slice, a
// pointer or an int. The result is empty or "bool".
func (file *File) Function(name, parameters, result string) *Function {
	f := &Function{Target: file.Target, Name: file.Symbol(name), file: file, offsets: map[string]int{}, values: make([]valueInfo, 1)}
	f.Signature = strings.TrimSpace("(" + typeParameter.ReplaceAllString(parameters, file.Float()) + ") " + result)
	var names []string
	for parameter := range strings.SplitSeq(parameters, ", ") {
		name, goType, typed := strings.Cut(parameter, " ")
		if names = append(names, name); !typed {
			continue
		}
		for _, name := range names {
			if strings.HasPrefix(goType, "[]") {
				f.offsets[name+"_base"], f.offsets[name+"_len"] = f.argumentBytes, f.argumentBytes+8
				f.argumentBytes += 24
			} else {
				f.offsets[name] = f.argumentBytes
				f.argumentBytes += 8
			}
		}
		names = nil
	}
	if result != "" {
		f.offsets["ret"] = f.argumentBytes
		f.argumentBytes++
	}
	file.functions = append(file.functions, f)
	return f
}

var typeParameter = regexp.MustCompile(`\bT\b`)

// Functions lists the functions in the order of their writing.
func (file *File) Functions() []*Function { return file.functions }

// constant returns the offset in the file's pool of a number for every lane. AVX-512 broadcasts as it loads.
func (file *File) constant(x float64) int {
	if file.ISA == AVX512 {
		return file.pooled(slices.Repeat([]float64{x}, 8/file.Size))
	}
	return file.pooled(slices.Repeat([]float64{x}, file.Lanes()))
}

// pooled returns the offset of some numbers in the file's pool.
func (file *File) pooled(numbers []float64) int {
	var data []byte
	for _, x := range numbers {
		if file.Size == 4 {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(x)))
		} else {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		}
	}
	if _, known := file.places[string(data)]; !known {
		file.places[string(data)], file.constants = len(file.constants), append(file.constants, data...)
	}
	return file.places[string(data)]
}

// Source prints the file below a first line of comment.
func (file *File) Source(header string) ([]byte, error) {
	out := fmt.Appendf(nil, "// %s\n\n#include \"textflag.h\"\n", header)
	for _, f := range file.functions {
		text, err := f.assemble()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
		out = append(append(out, '\n'), text...)
	}
	if len(file.constants) > 0 {
		out = append(out, '\n')
		for at := 0; at < len(file.constants); at += 8 {
			out = fmt.Appendf(out, "DATA constants<>+%d(SB)/8, $%#016x\n", at, binary.LittleEndian.Uint64(file.constants[at:]))
		}
		out = fmt.Appendf(out, "GLOBL constants<>(SB), RODATA|NOPTR, $%d\n", (len(file.constants)+31)&^31)
	}
	return out, nil
}
