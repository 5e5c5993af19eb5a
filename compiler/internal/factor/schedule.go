package factor

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// A task has as many sequences to read and add to as so many units, unless that makes more than so many tasks.
const unitsPerTask, mostTasks = 3, 1 << 11

// schedule orders the blocks of a player's product so that neighbours add to much
// the same sequences, cuts them into tasks, and puts each task in the first wave
// that adds to none of its cache lines.
func schedule(p *plan.Plan, player int, beliefs [][2]int32, unitSize int64) (waves [][][]int32) {
	f := &p.Factored.Factors
	tasks := cutIntoTasks(f, player, beliefs, unitsPerTask*unitSize)
	taken := make([]uint64, p.Stages[0].Sides[player].Size/kernel.Pad) // the waves that add to each line
	var lines []int32
	last := make([]int32, len(taken)) // one more than the last task to list each line
	for listed := int32(0); len(tasks) > 0; clear(taken) {
		first, left := len(waves), tasks[:0]
		for _, task := range tasks {
			lines, listed = lines[:0], listed+1
			busy := uint64(0)
			for _, block := range task {
				for line := range f.Lines(&f.Blocks[block][player]) {
					if last[line] != listed {
						last[line], lines, busy = listed, append(lines, line), busy|taken[line]
					}
				}
			}
			wave := bits.TrailingZeros64(^busy)
			if wave == 64 {
				left = append(left, task)
				continue
			}
			for _, line := range lines {
				taken[line] |= 1 << wave
			}
			if first+wave == len(waves) {
				waves = append(waves, nil)
			}
			waves[first+wave] = append(waves[first+wave], task)
		}
		tasks = left
	}
	return waves
}

func cutIntoTasks(f *kernel.Factors, player int, beliefs [][2]int32, fewestSequences int64) (tasks [][]int32) {
	order, total := make([]int32, len(f.Blocks)), int64(0)
	for i := range f.Blocks {
		_, sequences := f.Work(&f.Blocks[i], player)
		order[i], total = int32(i), total+sequences
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(beliefs[a][player], beliefs[b][player]), cmp.Compare(beliefs[a][1-player], beliefs[b][1-player]))
	})
	goal := max(fewestSequences, total/mostTasks)
	for len(order) > 0 {
		count := 0
		for taken := int64(0); count < len(order) && taken < goal; count++ {
			_, sequences := f.Work(&f.Blocks[order[count]], player)
			taken += sequences
		}
		tasks, order = append(tasks, order[:count:count]), order[count:]
	}
	return tasks
}
