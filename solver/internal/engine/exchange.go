package engine

import (
	"slices"

	"github.com/efgc/efgc/kernel"
)

// exchange lets ranks divide a factored product. Each holds the whole game, does
// its part of a wave's tasks, and gives the others the cache lines that it added to.
type exchange[T kernel.Float] struct {
	*division
	rank   int
	waves  []exchangedWave[T]
	buffer []T
}

type exchangedWave[T kernel.Float] struct {
	// Rank r does the tasks from tasks[r] up to tasks[r+1], whose lines start at starts[r] in the buffer.
	tasks, starts []int
	send, receive *kernel.Link[T]
}

func newExchange[T kernel.Float](d *division, set *kernel.Set[T], w *waves[T]) *exchange[T] {
	e, ranks, longest := &exchange[T]{division: d, rank: d.cluster.Rank()}, len(d.ranks)-1, 0
	touched := make([]bool, w.Size/kernel.Pad)
	for _, tasks := range w.tasks {
		wave := exchangedWave[T]{tasks: []int{0}, starts: []int{0}}
		var own, others []kernel.Run
		for rank := range ranks {
			first, end := len(tasks)*rank/ranks, len(tasks)*(rank+1)/ranks
			for _, block := range slices.Concat(tasks[first:end]...) {
				for line := range w.blocks.Lines(&w.blocks.Blocks[block][w.player]) {
					touched[line] = true
				}
			}
			runs, length := takeLines(touched, int32(wave.starts[rank]))
			if wave.tasks, wave.starts = append(wave.tasks, end), append(wave.starts, int(length)); rank == e.rank {
				own = runs
			} else {
				others = append(others, runs...)
			}
		}
		wave.send, wave.receive = set.NewLink(own), set.NewLink(reversed(others))
		e.waves, longest = append(e.waves, wave), max(longest, wave.starts[ranks])
	}
	e.buffer = allocate[T](d.allocator, longest)
	return e
}

// takeLines covers the marked lines with runs whose children are numbered from next, and clears the marks.
func takeLines(marked []bool, next int32) (runs []kernel.Run, end int32) {
	for line := range marked {
		if !marked[line] {
			continue
		}
		if line == 0 || !marked[line-1] {
			runs = append(runs, kernel.Run{Child: next, Parent: int32(line) * kernel.Pad})
		}
		runs[len(runs)-1].Length, next = runs[len(runs)-1].Length+kernel.Pad, next+kernel.Pad
	}
	clear(marked)
	return runs, next
}

func (e *exchange[T]) own(wave int) (first, end int) {
	return e.waves[wave].tasks[e.rank], e.waves[wave].tasks[e.rank+1]
}

func (e *exchange[T]) share(wave int, flow []T) {
	w := &e.waves[wave]
	w.send.Down(e.buffer, flow)
	allGather(e.division, e.buffer[:w.starts[len(w.starts)-1]], func(rank int) int { return w.starts[rank] })
	w.receive.Down(flow, e.buffer)
}
