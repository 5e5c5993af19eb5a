package emit

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/codegen/simd"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// The top's payoffs seldom have a pattern for the lanes to follow. Its routines then take one
// number at a time, but at fixed offsets, where the kernel would load an index for each.

// topLosses writes the routine that sets a player's flow, by whichever way has the fewer instructions, and returns its name.
func topLosses(file *simd.File, name string, fusion *fuse.Result, player int) string {
	program, size := &fusion.TopLosses[player], int(fusion.Top.Stages[0].Sides[player].Size)
	vectors, terms := columnsByVector(fusion.Top, player, file.Lanes())
	switch {
	case 2*terms+len(vectors) <= 2*(program.Operations()+len(program.Lines)):
		lossesByColumn(newRoutine(file, name), vectors)
	case file.ISA == simd.AVX512: // whose scalars are those of AVX2
		return simd.Target{ISA: simd.AVX2, Size: file.Size}.Symbol(name)
	default:
		lossesByRow(newRoutine(file, name), program, size)
	}
	return file.Symbol(name)
}

// columnsByVector has, for each vector of a player's flow, the parts of the columns of its losses that are not zero.
func columnsByVector(top *plan.Plan, player, lanes int) (vectors []map[int][]float64, terms int) {
	vectors = make([]map[int][]float64, (int(top.Stages[0].Sides[player].Size-kernel.Slack)+lanes-1)/lanes)
	for i := range vectors {
		vectors[i] = map[int][]float64{}
	}
	for e := range top.Entries(0) {
		at := [2]int{int(e.Row), int(e.Column)}
		columns, column := vectors[at[player]/lanes], at[1-player]
		if columns[column] == nil {
			columns[column], terms = make([]float64, lanes), terms+1
		}
		columns[column][at[player]%lanes] += float64(2*player-1) * e.Value
	}
	return vectors, terms
}

// lossesByColumn stores whole vectors, which the rules can then load without a stall.
func lossesByColumn(r routine, vectors []map[int][]float64) {
	flow, reaches := r.operand("Flow"), r.operand("Opponent")
	for i, columns := range vectors {
		// Two sums halve the wait.
		sums := [2]simd.Vector{r.Constant(0)}
		for k, column := range slices.Sorted(maps.Keys(columns)) {
			if reach, part := r.Broadcast(simd.At(reaches, column*r.Size)), r.Numbers(columns[column]); k < len(sums) {
				sums[k] = r.Mul(reach, part)
			} else {
				sums[k%2] = r.MulAdd(reach, part, sums[k%2])
			}
		}
		if sums[1] != 0 {
			sums[0] = r.Add(sums[0], sums[1])
		}
		r.Store(simd.At(flow, i*r.Bytes), sums[0])
	}
}

// summand is a multiple of a number in memory.
type summand struct {
	at       simd.Address
	multiple float64
}

// storeSum multiplies once for each size of multiple.
func (r routine) storeSum(to simd.Address, summands []summand) {
	slices.SortStableFunc(summands, func(a, b summand) int {
		return cmp.Or(cmp.Compare(math.Abs(a.multiple), math.Abs(b.multiple)), cmp.Compare(b.multiple, a.multiple))
	})
	var total simd.Vector
	for len(summands) > 0 {
		multiple, sum := summands[0].multiple, r.LoadFirst(summands[0].at, 1)
		for summands = summands[1:]; len(summands) > 0 && math.Abs(summands[0].multiple) == math.Abs(multiple); summands = summands[1:] {
			if summands[0].multiple == multiple {
				sum = r.PlusNumber(sum, summands[0].at)
			} else {
				sum = r.MinusNumber(sum, summands[0].at)
			}
		}
		switch {
		case total != 0:
			total = r.MulAdd(sum, r.Constant(multiple), total)
		case multiple != 1:
			total = r.Mul(sum, r.Constant(multiple))
		default:
			total = sum
		}
	}
	if total != 0 {
		r.StoreFirst(to, total, 1)
	}
}

// lossesByRow clears a flow of some size, and runs a program on it.
func lossesByRow(r routine, program *fuse.Program, size int) {
	flow, reaches, zero := r.operand("Flow"), r.operand("Opponent"), r.Zero()
	cleared := r.Pointer(simd.At(flow, 0))
	r.Times("clear", size/kernel.Pad, func() {
		for at := 0; at < kernel.Pad; at += r.Lanes() {
			r.Store(simd.At(cleared, at*r.Size), zero)
		}
		r.Advance(cleared, kernel.Pad*r.Size)
	})
	r.Comment(fmt.Sprintf("%d payoffs in %d operations", program.Entries, program.Operations()))
	for _, line := range program.Lines {
		var summands []summand
		if line.From >= 0 {
			summands = append(summands, summand{simd.At(flow, line.From*r.Size), line.Ratio.Signed()})
		}
		for _, term := range line.Terms {
			summands = append(summands, summand{simd.At(reaches, term.Column*r.Size), term.Signed()})
		}
		r.storeSum(simd.At(flow, line.Row*r.Size), summands)
	}
}

// mostSpelledReturns bounds the code for topReturns.
const mostSpelledReturns = 1 << 10

// topReturns adds each entry's column of the ports to its row of the flow.
func topReturns(r routine, entries []kernel.Entry) {
	flow, ports := r.operand("Flow"), r.operand("Ports")
	slices.SortStableFunc(entries, func(a, b kernel.Entry) int { return cmp.Compare(a.Row, b.Row) })
	var summands []summand
	for i, e := range entries {
		summands = append(summands, summand{simd.At(ports, int(e.Column)*r.Size), 1})
		if row := simd.At(flow, int(e.Row)*r.Size); i+1 == len(entries) || entries[i+1].Row != e.Row {
			r.storeSum(row, append(summands, summand{row, 1}))
			summands = nil
		}
	}
}
