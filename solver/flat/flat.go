// Package flat shows a game as plain arrays. It serves efgc's Python package,
// and is not part of the stable API.
//
// Players are 0 and 1 here. A player's infosets are numbered so that each comes
// after those that lead to it. Sequence 0 is the empty one, and the actions of
// the infosets follow in order, as in a [solver.Learner]. A vector has an entry
// for each sequence. A strategy is a vector in sequence form, or a behavioural
// one, which holds each action's own probability.
//
// Nothing is kept for an infoset but two numbers, and those only once they are
// asked for. Names are spelled for a range of infosets at a time.
package flat

import (
	"iter"
	"sort"
	"sync"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/internal/store"
)

// Game numbers a game's infosets, sequences, actions and events. It is safe for concurrent use.
type Game struct {
	*solver.Game
	ix         *store.Index
	treeplexes [2]func() *Treeplex
	actions    func() actionNumbers
	events     func() eventNumbers
}

// New does no work until a number is asked for.
func New(g *solver.Game) (*Game, error) {
	spec, err := solver.Prepare(g, solver.Options{})
	if err != nil {
		return nil, err
	}
	ix := spec.Index
	return &Game{
		Game: g, ix: ix,
		treeplexes: [2]func() *Treeplex{
			sync.OnceValue(func() *Treeplex { return newTreeplex(ix, 0) }),
			sync.OnceValue(func() *Treeplex { return newTreeplex(ix, 1) }),
		},
		actions: sync.OnceValue(func() actionNumbers { return numberActions(ix.Form) }),
		events:  sync.OnceValue(func() eventNumbers { return numberEvents(ix.Form) }),
	}, nil
}

// Treeplex is the shape of one player's vectors. It must not be changed.
type Treeplex struct {
	// Infoset i has the sequences from First[i] up to First[i+1], and follows Parents[i].
	First, Parents []int32

	ix     *store.Index
	player int
	// starts is the first infoset of each decision, or nil if each has just one.
	starts []int32
}

// Treeplex returns a player's.
func (g *Game) Treeplex(player int) *Treeplex { return g.treeplexes[player]() }

func newTreeplex(ix *store.Index, player int) *Treeplex {
	decisions := &ix.Form.Players[player]
	infosets, _ := decisions.Size()
	t := &Treeplex{First: append(make([]int32, 0, infosets+1), 1), Parents: make([]int32, 0, infosets), ix: ix, player: player}
	if len(decisions.Hands) > 1 || infosets != decisions.Len() {
		t.starts = make([]int32, decisions.Len()+1)
	}
	for number, d := range decisions.All() {
		for hand := range decisions.Present(d) {
			t.Parents = append(t.Parents, t.sequence(d.Parent, hand))
			t.First = append(t.First, t.First[len(t.First)-1]+d.Actions)
		}
		if t.starts != nil {
			t.starts[number+1] = int32(len(t.Parents))
		}
	}
	return t
}

func (t *Treeplex) decisions() *game.Treeplex { return &t.ix.Form.Players[t.player] }

// Len is the number of sequences.
func (t *Treeplex) Len() int { return int(t.First[len(t.Parents)]) }

// start is the number of a decision's first infoset.
func (t *Treeplex) start(decision int) int {
	if t.starts == nil {
		return decision
	}
	return int(t.starts[decision])
}

// sequence numbers one hand's part of a sequence of the game's form.
func (t *Treeplex) sequence(row int32, hand int) int32 {
	if t.starts == nil || row == 0 {
		return row
	}
	holder := t.decisions().Holder(row)
	d := t.decisions().Decision(holder)
	absent := t.decisions().Absent(d)
	before := sort.Search(len(absent), func(i int) bool { return int(absent[i]) >= hand })
	return t.First[t.start(holder)+hand-before] + row - d.First
}

// at is an infoset's entries of a vector.
func (t *Treeplex) at(vector []float64, infoset int) []float64 {
	return vector[t.First[infoset]:t.First[infoset+1]]
}

// infosets yields the infosets from one number up to another, with their decisions.
func (t *Treeplex) infosets(from, to int) iter.Seq2[int, located] {
	return func(yield func(int, located) bool) {
		decisions := t.decisions()
		first := sort.Search(decisions.Len(), func(decision int) bool { return t.start(decision+1) > from })
		for decision := first; decision < decisions.Len(); decision++ {
			d, number := decisions.Decision(decision), t.start(decision)
			for hand := range decisions.Present(d) {
				if number >= to || number >= from && !yield(number, located{store.Infoset{Player: t.player, Decision: decision, Hand: hand}, d.Infoset}) {
					return
				}
				number++
			}
		}
	}
}

// located is an infoset's place in the form, and what it is called there.
type located struct {
	place store.Infoset
	game.Infoset
}

// name is how an error names an infoset.
func (t *Treeplex) name(infoset int) (name string) {
	for _, at := range t.infosets(infoset, infoset+1) {
		name = t.ix.Name(at.place)
	}
	return name
}
