package plan

import "github.com/efgc/efgc/kernel"

// The estimates here are cycles of one AVX2 core in float64, for both players' products.
const (
	CyclesPerSequence = 4
	// usesTogether is how many uses of a block the dense and sweep kernels take at once.
	usesTogether = 4
)

func batched(uses int) int64 { return int64((uses + usesTogether - 1) / usesTogether * usesTogether) }

// DenseCycles is the cost of some uses of a dense block.
func DenseCycles(height, width int32, uses int) int64 {
	panels := func(height, width int32) int64 { return int64(kernel.Padded(height)/kernel.Pad) * int64(width+4) }
	return batched(uses) * (panels(height, width) + panels(width, height))
}

// SweepCycles is the cost of some uses of a block in linear form.
func SweepCycles(height, width int32, uses int) int64 {
	return batched(uses) * (2*int64(height+width) + 60)
}

// Extend adds a run to a link, as part of the last if it carries on from that.
func Extend(runs []kernel.Run, next kernel.Run) []kernel.Run {
	if len(runs) > 0 {
		if last := &runs[len(runs)-1]; last.Child+last.Length == next.Child && last.Parent+last.Length == next.Parent {
			last.Length += next.Length
			return runs
		}
	}
	return append(runs, next)
}
