package factor

import (
	"cmp"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/kernel"
)

// history is one of a player's, with the position of their last sequence.
// Where no decision lies ahead, that position stands for its lane too.
type history struct {
	game.Lane
	sequence int32
}

// past is the plays into a state. Each entry pairs two of the players' histories, with chance's probability.
type past struct {
	histories [2][]history // by belief, then by lane
	entries   []kernel.Entry
}

// arrival is a branch of a decision or a chance move, with whatever is shown after it.
type arrival struct{ from, branch int32 }

// opening stands for a state before the start.
const opening = -1

// leavesPerPlay is the most that a state at the cut has below it, for each play into it.
const leavesPerPlay = 10

func (f *factoring) findCut() {
	f.leaves, f.arrivals = make([]float64, len(f.States)), make([][]arrival, len(f.States))
	for s := range f.States {
		state := &f.States[s]
		if state.Kind == game.Leaf && f.Payoffs[state.Index] != 0 {
			f.leaves[s] = 1
		}
		for _, edge := range f.Out(state) {
			f.leaves[s] += f.leaves[edge.To]
		}
	}
	plays, above := f.Plays(), make([]float64, len(f.States))
	arrive := func(to int32, by arrival, count float64) {
		for f.States[to].Kind == game.Shown {
			to = f.Edges[f.States[to].First].To
		}
		if f.leaves[to] > 0 {
			f.arrivals[to], above[to] = append(f.arrivals[to], by), above[to]+count
		}
	}
	arrive(f.Start(), arrival{from: opening}, 1)
	f.pasts = make([]*past, len(f.States))
	for s := f.Start(); s >= 0; s-- {
		switch state := &f.States[s]; {
		case above[s] == 0:
		case state.Kind == game.Leaf || f.leaves[s] <= leavesPerPlay*plays[s]:
			f.cut, f.steps = append(f.cut, s), f.steps+above[s]+f.leaves[s]
		default:
			f.pasts[s] = new(past)
			for branch, edge := range f.Out(state) {
				arrive(edge.To, arrival{s, int32(branch)}, above[s])
			}
		}
	}
}

// findPasts goes down to the cut.
func (f *factoring) findPasts() error {
	// Classes and shared lists keep far fewer numbers than there are steps, but not so many times fewer.
	const mostStepsPerNode, statesPerReport = 16, 1 << 10
	var t tracer
	for s := f.Start(); s >= 0; s-- {
		if (f.Start()-s)%statesPerReport == 0 {
			if err := f.Watch("tracing the plays", int64(f.Start()-s), int64(len(f.States)), int64(min(f.steps/mostStepsPerNode, 1<<62))); err != nil {
				return err
			}
		}
		if kept := f.pasts[s]; kept != nil {
			p := t.trace(f, s)
			*kept = past{[2][]history{slices.Clone(p.histories[0]), slices.Clone(p.histories[1])}, slices.Clone(p.entries)}
		}
	}
	return nil
}

// tracer finds the past of a state from those before it.
type tracer struct {
	past
	// extended has the histories of each arrival in turn, and numbers their places in the past.
	extended []numbered
	numbers  [2][]int32
}

type numbered struct {
	history
	number int32
}

// trace returns a past that lasts until the next call.
func (t *tracer) trace(f *factoring, s int32) *past {
	for p := range t.histories {
		t.extended = t.extended[:0]
		for _, by := range f.arrivals[s] {
			first := len(t.extended)
			for _, h := range f.before(by).histories[p] {
				t.extended = append(t.extended, numbered{h, int32(len(t.extended))})
			}
			f.extend(p, by, t.extended[first:])
		}
		slices.SortFunc(t.extended, func(a, b numbered) int {
			return cmp.Compare(int64(a.Belief)<<32|int64(a.Lane.Lane), int64(b.Belief)<<32|int64(b.Lane.Lane))
		})
		t.histories[p], t.numbers[p] = t.histories[p][:0], resize(t.numbers[p], len(t.extended))
		for i, h := range t.extended {
			if i == 0 || h.Lane != t.extended[i-1].Lane {
				t.histories[p] = append(t.histories[p], h.history)
			}
			t.numbers[p][h.number] = int32(len(t.histories[p]) - 1)
		}
	}
	t.entries = t.entries[:0]
	rows, columns := t.numbers[0], t.numbers[1]
	for _, by := range f.arrivals[s] {
		before, chance := f.before(by), 1.0
		if by.from != opening {
			chance = f.Probability(&f.States[by.from], int(by.branch))
		}
		for _, e := range before.entries {
			t.entries = append(t.entries, kernel.Entry{Row: rows[e.Row], Column: columns[e.Column], Value: e.Value * chance})
		}
		rows, columns = rows[len(before.histories[0]):], columns[len(before.histories[1]):]
	}
	return &t.past
}

func (f *factoring) before(by arrival) *past {
	if by.from != opening {
		return f.pasts[by.from]
	}
	start := &past{entries: []kernel.Entry{{Value: 1}}}
	for p, l := range f.layouts {
		start.histories[p] = []history{{l.Start(), l.root}}
	}
	return start
}

// extend takes a player's histories through an arrival.
func (f *factoring) extend(p int, by arrival, histories []numbered) {
	l, s := &f.layouts[p], by.from
	if s == opening {
		s = f.Start()
	}
	for branch, moved := by.branch, by.from != opening; moved || f.States[s].Kind == game.Shown; branch, moved = 0, false {
		state := &f.States[s]
		edge := f.Out(state)[branch]
		for i := 0; i < len(histories) && state.SeenBy(p); i++ {
			h := &histories[i]
			if state.Kind == game.NodeKind(p) {
				h.sequence = l.position(h.Lane, branch)
			}
			h.Lane = l.Follow(h.Lane, edge.Event)
		}
		s = edge.To
	}
	for i := range histories {
		if h := &histories[i]; h.Belief < 0 {
			h.Lane.Lane = h.sequence
		}
	}
}

func resize[T any](list []T, length int) []T { return slices.Grow(list[:0], length)[:length] }
