package engine

// The shares' results reach the trunk in the shares' order, so that every rank
// ends with the same bits as a single process. Ranks bring that about in
// whichever of two ways moves less. A few take turns to add their own partial sums
// to the trunk and pass it on. Many add up a slice of the trunk each.

import (
	"unsafe"

	"github.com/efgc/efgc/kernel"
)

// collector is one player's links from the partial sums to the trunk, in one precision.
type collector[T kernel.Float] struct {
	toTrunk *kernel.Link[T]
	// These serve a slicing, in the order of their use.
	send, add, offer, adopt *kernel.Link[T]
}

func newCollector[T kernel.Float](a *allocator, set *kernel.Set[T], o *partialSums) collector[T] {
	s := o.slicing
	if s == nil {
		return collector[T]{toTrunk: set.NewLink(o.toTrunk)}
	}
	for _, b := range s.buffers() {
		if b.memory == nil {
			b.memory = allocate[float64](a, b.length())
		}
	}
	return collector[T]{
		send: set.NewLink(s.sent.runs), add: set.NewLink(s.received.runs),
		offer: set.NewLink(s.summed.runs), adopt: set.NewLink(reversed(s.summed.runs)),
	}
}

func (s *slicing) buffers() []*buffer { return []*buffer{&s.sent, &s.received, &s.summed} }

// collect adds one kind of result from every share to the trunk's flow.
func (w *walker[T]) collect(player, kind int, flow []T) {
	c, results := &w.collectors[player], w.results(player, kind)
	if s := w.partials[player].slicing; s != nil {
		sent, received, summed := viewAs[T](s.sent.memory), viewAs[T](s.received.memory), viewAs[T](s.summed.memory)
		c.send.Down(sent, results)
		w.cluster.AllToAll(int(unsafe.Sizeof(T(0))), BytesOf(sent), s.sent.bounds, BytesOf(received), s.received.bounds)
		c.add.Up(received, flow)
		c.offer.Down(summed, flow)
		allGather(w.division, summed, func(rank int) int { return s.summed.bounds[rank] })
		c.adopt.Down(flow, summed)
		return
	}
	sums := flow[:w.sides[trunk][player].PortEnd]
	for turn, first := range w.ranks[:len(w.ranks)-1] {
		if first == w.first {
			c.toTrunk.Up(results, flow)
		}
		// Only the rank whose turn it is has anything to give.
		allGather(w.division, sums, func(rank int) int { return len(sums) * min(max(rank-turn, 0), 1) })
	}
}

func (w *walker[T]) collectSums(player int) (total float64) {
	allGather(w.division, w.sums[player], func(rank int) int { return w.ranks[rank] })
	for _, sum := range w.sums[player] {
		total += sum
	}
	return total
}

// allGather brings in the other ranks' parts of a vector.
func allGather[T kernel.Float](d *division, v []T, start func(rank int) int) {
	if len(d.ranks) == 2 || len(v) == 0 {
		return
	}
	d.bounds = d.bounds[:0]
	for rank := range d.ranks {
		d.bounds = append(d.bounds, int(unsafe.Sizeof(v[0]))*start(rank))
	}
	d.cluster.AllGather(BytesOf(v), d.bounds)
}

// viewAs lets memory hold as many numbers of either precision.
func viewAs[T kernel.Float](memory []float64) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(memory))), len(memory))
}
