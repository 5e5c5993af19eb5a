package ranks

// Files go through the decisions in order, so reads run ahead and writes lag
// behind by a batch. Any other order is slow, but right.

import (
	"slices"

	"github.com/efgc/efgc/solver/internal/engine"
)

// view is a way to read one player's part of a vector.
type view struct {
	vector     engine.Vector
	asStrategy bool
	player     int
}

// window is a view's entries at the decisions from first to end. Those before next are out of date.
type window struct {
	first, next, end int
	starts           []int
	numbers          []float64
}

// row is where some of a batch's numbers go.
type row struct {
	Vector                   engine.Vector
	Player, Decision, Length int
}

func (s *distributed) Read(v engine.Vector, player, decision int, dst []float64) {
	if decision == engine.Root {
		s.flush()
		s.team.engine.Read(v, player, decision, dst)
		return
	}
	s.read(view{v, false, player}, decision, dst)
}

func (s *distributed) Strategy(profile engine.Vector, player, decision int, dst []float64) {
	s.read(view{profile, true, player}, decision, dst)
}

func (s *distributed) read(v view, decision int, dst []float64) {
	t, w := s.team, s.windows[v]
	if w == nil {
		w = &window{}
		s.windows[v] = w
	}
	if decision < w.next || decision >= w.end {
		s.flush()
		w.first, w.next, w.end = decision, decision, t.batchEnd(v.player, decision)
		w.starts = t.command(order{Verb: fetch, Vector: v.vector, Choice: v.asStrategy, Player: v.player, First: w.first, End: w.end}).starts
		w.numbers, t.batch = t.batch, w.numbers
	}
	copy(dst, w.numbers[w.starts[decision-w.first]:][:t.length(v.player, decision)])
}

func (s *distributed) Write(v engine.Vector, player, decision int, src []float64) {
	// Vectors can be one and the same, as Centre and Current are under Euclidean OMD.
	for view, w := range s.windows {
		if view.player == player && decision < w.end {
			w.next = max(w.next, decision+1)
		}
	}
	s.rows, s.numbers = append(s.rows, row{v, player, decision, len(src)}), append(s.numbers, src...)
	if len(s.numbers) >= s.team.batchNumbers {
		s.flush()
	}
}

func (s *distributed) flush() {
	if len(s.rows) == 0 {
		return
	}
	s.team.batch = append(s.team.batch[:0], s.numbers...)
	s.team.command(order{Verb: deliver, Rows: s.rows})
	s.rows, s.numbers = s.rows[:0], s.numbers[:0]
}

// length is the number of a vector's entries at a decision.
func (t *Team) length(player, decision int) int {
	treeplex := &t.plan.Form.Players[player]
	return len(treeplex.Hands) * int(treeplex.Decision(decision).Actions)
}

func (t *Team) batchEnd(player, first int) int {
	end := first
	for numbers := 0; numbers < t.batchNumbers && end < t.plan.Form.Players[player].Len(); end++ {
		numbers += t.length(player, end)
	}
	return end
}

func (t *Team) resizeBatch(numbers int) { t.batch = slices.Grow(t.batch[:0], numbers)[:numbers] }

// fetch brings decisions into rank 0's batch, grouped by owner, and returns where each one starts.
func (t *Team) fetch(v view, first, end int) (starts []int) {
	owned := make([][]int, t.Size())
	for decision := first; decision < end; decision++ {
		owner := max(t.engine.Owner(v.player, decision), leader)
		owned[owner] = append(owned[owner], decision)
	}
	starts, bounds, numbers := make([]int, end-first), []int{0}, 0
	for _, decisions := range owned {
		for _, decision := range decisions {
			starts[decision-first], numbers = numbers, numbers+t.length(v.player, decision)
		}
		bounds = append(bounds, 8*numbers)
	}
	t.resizeBatch(numbers)
	read := t.engine.Read
	if v.asStrategy {
		read = t.engine.Strategy
	}
	for _, decision := range owned[t.link.Rank()] {
		read(v.vector, v.player, decision, t.batch[starts[decision-first]:][:t.length(v.player, decision)])
	}
	t.link.Gather(engine.BytesOf(t.batch), bounds)
	return starts
}

// deliver writes rank 0's batch wherever its rows are held.
func (t *Team) deliver(rows []row) {
	total := 0
	for _, r := range rows {
		total += r.Length
	}
	t.resizeBatch(total)
	t.link.Broadcast(engine.BytesOf(t.batch))
	numbers := t.batch
	for _, r := range rows {
		if owner := t.engine.Owner(r.Player, r.Decision); owner < 0 || owner == t.link.Rank() {
			t.engine.Write(r.Vector, r.Player, r.Decision, numbers[:r.Length])
		}
		numbers = numbers[r.Length:]
	}
}
