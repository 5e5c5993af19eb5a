package engine

import (
	"slices"
	"sort"
	"sync/atomic"
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// waves runs one player's side of a trunk with factored payoffs. Threads share
// out the parts of a wave, which touch different sequences, so their order changes nothing.
type waves[T kernel.Float] struct {
	*side[T]
	pool  *pool
	rooms []kernel.Workspace[T] // each thread's
	next  atomic.Int64

	bandEnds []int32
	// children and entries have a link or a product for each band, and last for the port.
	// A band takes its children's values itself, since bands of one wave can share parents.
	children []*kernel.Link[T]
	entries  []*kernel.Product[T]

	blocks *kernel.FactoredProduct[T]
	tasks  [][][]int32
	// exchange is nil in a single process.
	exchange *exchange[T]
}

// newWavePool has a share for each thread, in which it takes parts until none is left.
func newWavePool(threads int) *pool {
	return newPool(slices.Repeat([]share{{cycles: 1}}, threads), threads)
}

func (k *packer[T]) newWaves(s *side[T], threads *pool) *waves[T] {
	f, stage := k.plan.Factored, &k.plan.Stages[trunk]
	k.allocator.bytes += k.packedBytes(stage) + int64(len(f.Chances)+len(f.Payoffs))*int64(unsafe.Sizeof(T(0)))
	if k.allocator.dryRun {
		return nil
	}
	w := &waves[T]{
		side: s, pool: threads, rooms: make([]kernel.Workspace[T], len(threads.threads)), bandEnds: f.BandWaves[k.player],
		blocks: kernel.NewFactoredProduct(k.set, &f.Factors, k.player, k.loss), tasks: f.Waves[k.player],
	}
	children := make([][]kernel.Run, len(s.Bands)+1)
	for _, band := range s.Bands {
		for _, run := range band.Link {
			children[w.holder(run.Parent)] = append(children[w.holder(run.Parent)], run)
		}
	}
	held := make([][]int32, len(children))
	for i, e := range stage.Entries {
		row, _ := oriented(k.player, e.Row, e.Column)
		band := w.holder(row)
		held[band] = append(held[band], int32(i))
	}
	w.children, w.entries = make([]*kernel.Link[T], len(children)), make([]*kernel.Product[T], len(children))
	w.each(0, len(children), func(band, _ int) {
		entries := make([]kernel.Entry, 0, len(held[band]))
		for _, i := range held[band] {
			e := stage.Entries[i]
			row, column := oriented(k.player, e.Row, e.Column)
			entries = append(entries, kernel.Entry{Row: row - w.rowOf(band), Column: column, Value: k.loss(e.Value)})
		}
		product := k.set.NewProduct()
		if len(entries) > 0 {
			product.AddEntries(entries, w.siblingsIn(band))
		}
		w.children[band], w.entries[band], held[band] = k.set.NewLink(children[band]), product, nil
	})
	if len(k.ranks) > 2 {
		w.exchange = newExchange(k.division, k.set, w)
	}
	return w
}

// holder is the band that has a position among its rows, or for the port the number of bands.
func (w *waves[T]) holder(position int32) int {
	return sort.Search(len(w.Bands), func(i int) bool { return position < w.Bands[i].Row+w.Bands[i].Actions*w.Bands[i].Stride })
}

func (w *waves[T]) rowOf(band int) int32 {
	if band == len(w.Bands) {
		return w.RowEnd
	}
	return w.Bands[band].Row
}

// siblingsIn counts rows from the band's first.
func (w *waves[T]) siblingsIn(band int) [][2]int32 {
	if band == len(w.Bands) {
		return nil
	}
	alone := w.Bands[band]
	alone.Row = 0
	return siblings([]plan.Band{alone})
}

// each runs the parts of a wave.
func (w *waves[T]) each(first, end int, run func(part, thread int)) {
	if end-first == 1 {
		run(first, 0)
		return
	}
	w.next.Store(int64(first))
	w.pool.run(func(_, thread int) {
		for part := int(w.next.Add(1)) - 1; part < end; part = int(w.next.Add(1)) - 1 {
			run(part, thread)
		}
	})
}

func (w *waves[T]) descend(rule kernel.Rule, f *kernel.Frame[T], skipCold bool) {
	first := 0
	for _, end := range w.bandEnds {
		w.each(first, int(end), func(band, _ int) {
			if w.links[band].Down(f.Flow, f.Flow); w.Bands[band].Actions > 1 {
				w.play(band, rule, f, skipCold)
			}
		})
		first = int(end)
	}
}

func (w *waves[T]) ascend(rule kernel.Rule, f *kernel.Frame[T], skipCold bool) {
	for wave, end := range slices.Backward(w.bandEnds) {
		first := 0
		if wave > 0 {
			first = int(w.bandEnds[wave-1])
		}
		w.each(first, int(end), func(band, _ int) {
			if w.children[band].Up(f.Flow, f.Flow); w.Bands[band].Actions > 1 {
				w.learn(band, rule, f, skipCold)
			}
		})
	}
	w.children[len(w.Bands)].Up(f.Flow, f.Flow)
}

func (w *waves[T]) multiply(flow, opponent []T, skipCold bool) {
	w.each(0, len(w.entries), func(i, thread int) {
		if i == len(w.Bands) {
			clear(flow[w.RowEnd:w.PortEnd])
		} else if band := &w.Bands[i].Band; band.Actions > 1 {
			clear(actionRows(band, flow))
			clear(flow[band.Parent:][:band.Stride])
		} else {
			clear(actionRows(band, flow))
		}
		w.entries[i].Apply(flow[w.rowOf(i):], opponent, &w.rooms[thread])
	})
	for wave, tasks := range w.tasks {
		first, end := 0, len(tasks)
		if w.exchange != nil {
			first, end = w.exchange.own(wave)
		}
		w.each(first, end, func(task, thread int) {
			w.rooms[thread].SkipCold = skipCold
			w.blocks.Apply(flow, opponent, tasks[task], &w.rooms[thread])
		})
		if w.exchange != nil {
			w.exchange.share(wave, flow)
		}
	}
}

// work counts the arithmetic of multiply, and the bytes of its operands.
func (w *waves[T]) work() (flops, bytes int) {
	for _, product := range w.entries {
		more, moreBytes := product.Work()
		flops, bytes = flops+more, bytes+moreBytes
	}
	for i := range w.blocks.Blocks {
		multiplications, sequences := w.blocks.Work(&w.blocks.Blocks[i], w.player)
		flops, bytes = flops+int(2*multiplications+sequences), bytes+int(sequences)*int(unsafe.Sizeof(T(0)))
	}
	return flops, bytes
}
