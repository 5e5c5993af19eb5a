package engine

// The shares' results reach the trunk in the shares' order, so that every rank
// ends with the same bits as a single process. Ranks bring that about in
// whichever of two ways moves less: each gets every share's outlet and adds them
// all, or they take turns to add their own to the trunk and pass it on.

import (
	"unsafe"

	"github.com/efgc/efgc/kernel"
)

// collect adds one kind of result from every share to the trunk's flow.
func (w *walker[T]) collect(player, kind int, flow []T) {
	o, results := &w.outlets[player], w.results(player, kind)
	if !o.relayed {
		allGather(w.division, results, func(share int) int { return o.start[share] })
		w.toTrunk[player].Up(results, flow)
		return
	}
	sums := flow[:w.sides[trunk][player].PortEnd]
	for _, first := range w.ranks[:len(w.ranks)-1] {
		if first == w.first {
			w.toTrunk[player].Up(results, flow)
		}
		// Only the rank whose turn it is has anything to give.
		allGather(w.division, sums, func(share int) int { return len(sums) * min(max(share-first, 0), 1) })
	}
}

func (w *walker[T]) collectSums(player int) (total float64) {
	allGather(w.division, w.sums[player], func(share int) int { return share })
	for _, sum := range w.sums[player] {
		total += sum
	}
	return total
}

// allGather brings in the other ranks' shares of a vector.
func allGather[T kernel.Float](d *division, v []T, start func(share int) int) {
	if len(d.ranks) == 2 || len(v) == 0 {
		return
	}
	d.bounds = d.bounds[:0]
	for _, share := range d.ranks {
		d.bounds = append(d.bounds, int(unsafe.Sizeof(v[0]))*start(share))
	}
	d.cluster.AllGather(bytesOf(v), d.bounds)
}
