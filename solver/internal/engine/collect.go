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
	toTrunk []*kernel.Link[T] // from each of this rank's shares
	// These serve a slicing, in the order of their use.
	send, add, offer, adopt *kernel.Link[T]
}

func newCollector[T kernel.Float](d *division, set *kernel.Set[T], o *partialSums) (c collector[T]) {
	s := o.slicing
	if s == nil {
		for _, runs := range o.toTrunk[d.first:d.end] {
			c.toTrunk = append(c.toTrunk, set.NewLink(runs))
		}
		return c
	}
	for _, b := range s.buffers() {
		if b.memory == nil {
			b.memory = allocate[float64](d.allocator, b.length())
		}
	}
	return collector[T]{
		send: set.NewLink(s.sent.runs), add: set.NewLink(s.received.runs),
		offer: set.NewLink(s.summed.runs), adopt: set.NewLink(reversed(s.summed.runs)),
	}
}

func (s *slicing) buffers() []*buffer { return []*buffer{&s.sent, &s.received, &s.summed} }

// results is a share's partial sums of one kind: 0 for the losses as observed, then one for each ascent.
func (w *walker[T]) results(player, kind, share int) []T {
	o := &w.partials[player]
	start := o.start[share]
	if w.queued {
		start = w.queue.place(share) * o.longest
	}
	return viewAs[T](o.memory[kind])[start:][:o.start[share+1]-o.start[share]]
}

// openPartialSums makes room for a pass. It needs that for every share at once only
// if the trunk must see the losses before the ascents, or other ranks' come first.
func (w *walker[T]) openPartialSums(p *pass[T]) {
	first, end := p.resultKinds()
	if w.current, w.queued = p, w.queue != nil && first > 0; w.queued {
		w.queue.taken, w.queue.added = 0, 0
	}
	for player := range w.partials {
		o := &w.partials[player]
		length := o.start[len(w.shares)]
		if w.queued {
			length = len(w.queue.finished) * o.longest
		}
		for kind := first; kind < end; kind++ {
			if o.lengths[kind] < length {
				o.memory[kind], o.lengths[kind] = allocate[float64](w.allocator, length), length
			}
		}
	}
}

// collectShare adds all that one share's ascents found to the trunk's flows.
func (w *walker[T]) collectShare(share int) {
	for player, learns := range w.current.learns {
		for i := 0; learns && i < len(w.current.ascents); i++ {
			w.collectors[player].toTrunk[share].Up(w.results(player, 1+i, share), w.top.flows[player][i])
		}
	}
}

// collect adds one kind of result from every share to the trunk's flow, unless the queue has.
func (w *walker[T]) collect(player, kind int, flow []T) {
	if len(w.shares) == 0 || w.queued {
		return
	}
	c := &w.collectors[player]
	if s := w.partials[player].slicing; s != nil {
		sent, received, summed := viewAs[T](s.sent.memory), viewAs[T](s.received.memory), viewAs[T](s.summed.memory)
		c.send.Down(sent, viewAs[T](w.partials[player].memory[kind]))
		w.cluster.AllToAll(int(unsafe.Sizeof(T(0))), BytesOf(sent), s.sent.bounds, BytesOf(received), s.received.bounds)
		c.add.Up(received, flow)
		c.offer.Down(summed, flow)
		allGather(w.division, summed, func(rank int) int { return s.summed.bounds[rank] })
		c.adopt.Down(flow, summed)
		return
	}
	sums := flow[:w.sides[trunk][player].PortEnd]
	for turn, first := range w.ranks[:len(w.ranks)-1] {
		for share := first; first == w.first && share < w.end; share++ {
			c.toTrunk[share-first].Up(w.results(player, kind, share), flow)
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
