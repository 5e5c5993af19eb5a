// Package kernel holds the vector primitives of a solver: the local rules, the
// links between an infoset and its parent, and the payoff products.
//
// Each primitive comes in plain Go, AVX2, AVX-512 and NEON, for float64 and float32.
// A Set is one such choice. The plain form is the definition, and the others
// differ from it only by rounding. Within a Set a lane's result does not
// depend on its position or its neighbours.
//
// A player's quantities are flat vectors with an entry a sequence. Infosets
// with the same number of actions lie side by side in a Band, so that a rule
// runs along contiguous rows. Lengths are checked here, in Go; the assembly
// trusts them.
//
// The package serves the solver and generated code. Programs that solve games
// need only package solver.
package kernel

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"
)

//go:generate go run ../internal/codegen/genkernel

// Float is a precision.
type Float interface{ float32 | float64 }

// Pad is the number of lanes to which rows are padded.
const Pad = 8

// Slack is the room that a vector needs after its last row. A primitive may
// read, and add zero to, fewer than Slack entries past the end of a row.
const Slack = widestSweep

// Padded rounds a number of lanes up to a multiple of Pad.
func Padded[N int | int32](lanes N) N { return (lanes + Pad - 1) / Pad * Pad }

// Set is the primitives for one instruction set and precision.
type Set[T Float] struct {
	name  string
	rules ruleTable[T]

	copyRuns, addRuns func(children, parents []T, runs []Run)
	extrapolate       func(loss, next, last []T)
	allZero           func(v []T) bool
	widen             func(dst []float64, src []T)
	widenHalves       func(dst []float32, src []Half, c *Conversion)
	narrowHalves      func(dst []Half, src []float32, c *Conversion)

	dense                  func(loss, reach, panels []T, quads []quad[T])
	residents              residentTable[T] // empty where registers are too few to gain by it
	singleRows, pairedRows func(loss, reach []T, slices []rowSlice, columns []int32, coefficients []T)

	rowRoutines[T]
	sweepRoutines[T]

	spin      func(rounds int)
	spinFlops int
}

// Available names the instruction sets that this CPU has, the fastest last.
func Available() []string { return append([]string{"go"}, vectorNames()...) }

// Choose returns the named Set: "go", "avx2", "avx512", "neon", or "" for the fastest.
func Choose[T Float](name string) (*Set[T], error) {
	available := Available()
	switch {
	case name == "":
		return Choose[T](available[len(available)-1])
	case name == "go":
		return plainSet[T](), nil
	case slices.Contains(available, name):
		return vectorSet[T](name), nil
	}
	return nil, fmt.Errorf("this CPU cannot run the %s kernel; it can run %s", name, strings.Join(available, ", "))
}

// namedSet is a Set of either precision.
type namedSet interface{ Name() string }

func vectorSet[T Float](name string) *Set[T] {
	for _, set := range vectorSets {
		if set, ok := set.(*Set[T]); ok && set.name == name {
			return set
		}
	}
	return nil
}

func plainSet[T Float]() *Set[T] {
	return &Set[T]{
		name: "go", rules: plainRules[T](),
		copyRuns: copyRunsGo[T], addRuns: addRunsGo[T],
		extrapolate: extrapolateGo[T], allZero: allZeroGo[T], widen: widenGo[T],
		widenHalves: widenHalvesGo, narrowHalves: narrowHalvesGo,
		dense: denseGo[T], singleRows: singleRowsGo[T], pairedRows: pairedRowsGo[T],
		rowRoutines: plainRowRoutines[T](), sweepRoutines: plainSweepRoutines[T](),
		spin: spinGo, spinFlops: spinGoFlops,
	}
}

// Name is the name that Choose takes.
func (s *Set[T]) Name() string { return s.name }

// NewVector returns zeros that start on a cache line.
func NewVector[T Float](length int) []T {
	const line = 64
	size := unsafe.Sizeof(T(0))
	v := make([]T, length+int(line/size))
	skip := int(-uintptr(unsafe.Pointer(&v[0])) % line / size)
	return v[skip : skip+length : skip+length]
}

func byPrecision[T Float](double, single float64) T {
	if unsafe.Sizeof(T(0)) == 4 {
		return T(single)
	}
	return T(double)
}

func need(ok bool, what string) {
	if !ok {
		panic("kernel: " + what)
	}
}
