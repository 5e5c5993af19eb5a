package driver

import (
	"iter"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/solver/internal/store"
)

// Sequences numbers one player's sequences in a plain slice: the empty one,
// and then the actions of each infoset, by decision and then by hand.
type Sequences struct {
	Len    int
	ix     *store.Index
	player int
	row    []float64
}

// NewSequences numbers a player's sequences.
func NewSequences(ix *store.Index, player int) *Sequences {
	_, n := ix.Form.Players[player].Size()
	return &Sequences{Len: n, ix: ix, player: player}
}

// each pairs a buffer for every decision with its part of a flat vector.
func (s *Sequences) each(visit func(decision int, row, flat []float64), flat []float64) {
	flat = flat[1:]
	treeplex := &s.ix.Form.Players[s.player]
	for decision, at := range treeplex.All() {
		s.row = s.ix.Row(s.row, s.player, decision)
		size := int(at.Actions) * (len(treeplex.Hands) - len(treeplex.Absent(at)))
		visit(decision, s.row, flat[:size])
		flat = flat[size:]
	}
}

// gather copies a vector's entries at every decision into flat.
func (s *Sequences) gather(from store.Source, flat []float64) {
	s.each(func(decision int, row, part []float64) {
		from(s.player, decision, row)
		part = part[:0]
		for hand := range s.ix.Present(s.player, decision) {
			part = store.Column(part, row, hand, s.ix.Hands(s.player))
		}
	}, flat)
}

// scatter is the reverse of gather.
func (s *Sequences) scatter(to store.Vector, flat []float64) {
	s.each(func(decision int, row, part []float64) {
		clear(row)
		for hand := range s.ix.Present(s.player, decision) {
			for i := hand; i < len(row); i += s.ix.Hands(s.player) {
				row[i], part = part[0], part[1:]
			}
		}
		to.Write(s.player, decision, row)
	}, flat)
}

// Infosets yields the infosets in the order of their sequences, each with the
// number of its parent sequence.
func (s *Sequences) Infosets() iter.Seq2[store.Infoset, int] {
	return func(yield func(store.Infoset, int) bool) {
		treeplex := &s.ix.Form.Players[s.player]
		starts := make([]int, treeplex.Len())
		next := 1
		for decision, at := range treeplex.All() {
			starts[decision] = next
			for hand := range treeplex.Present(at) {
				next += int(at.Actions)
				if !yield(store.Infoset{Player: s.player, Decision: decision, Hand: hand}, number(treeplex, starts, at.Parent, hand)) {
					return
				}
			}
		}
	}
}

// number finds one hand's sequence, given where each decision's sequences start.
func number(treeplex *game.Treeplex, starts []int, sequence int32, hand int) int {
	if sequence == 0 {
		return 0
	}
	holder := treeplex.Holder(sequence)
	at := treeplex.Decision(holder)
	absentBefore, _ := slices.BinarySearch(treeplex.Absent(at), int32(hand))
	return starts[holder] + (hand-absentBefore)*int(at.Actions) + int(sequence-at.First)
}

// SequenceForm multiplies a strategy's probabilities down the treeplex.
func (s *Sequences) SequenceForm(strategy store.Source) []float64 {
	x := make([]float64, s.Len)
	x[0] = 1
	s.gather(strategy, x)
	next := 1
	for at, parent := range s.Infosets() {
		for range s.ix.Actions(s.player, at.Decision) {
			x[next] *= x[parent]
			next++
		}
	}
	return x
}
