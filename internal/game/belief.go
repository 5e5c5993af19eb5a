package game

import (
	"cmp"
	"slices"

	"github.com/efgc/efgc/internal/system/intern"
)

// Belief is the set of states that fit what a player has seen. The histories
// with one belief, its lanes, have the same subtree, so a treeplex is the
// unfolding of a graph of beliefs. Sets with the same subtree count as one belief.
type Belief struct {
	// ActionList is -1 unless the player can be asked to move here.
	ActionList, Actions int32
	// Links are in order of event. Each leads to an earlier belief, and on to a decision.
	Links []Link
	// Height is the most decisions that the player can make from here.
	Height int32

	Lanes int32
	// These number the first lane's history, decision and first sequence.
	History         History
	Decision, First int32
}

// Link extends each of a belief's histories by an event.
type Link struct {
	Event int32
	// Action is -1 unless the event is the player's own move.
	Action int32
	// The longer histories are consecutive lanes of Belief, from Lane.
	Belief, Lane int32
}

// Beliefs is one player's. The last is that of the empty history.
type Beliefs []Belief

// Lane is one of a player's histories. Its Belief is -1 when no decision lies ahead.
type Lane struct{ Belief, Lane int32 }

// Start is the empty history.
func (b Beliefs) Start() Lane { return Lane{Belief: int32(len(b) - 1)} }

// Follow extends a history by an event that the player sees.
func (b Beliefs) Follow(at Lane, event int32) Lane {
	if at.Belief < 0 {
		return at
	}
	links := b[at.Belief].Links
	for len(links) > 1 {
		if half := len(links) / 2; links[half].Event <= event {
			links = links[half:]
		} else {
			links = links[:half]
		}
	}
	if len(links) == 0 || links[0].Event != event {
		return Lane{Belief: -1}
	}
	return Lane{links[0].Belief, links[0].Lane + at.Lane}
}

// believer is the subset construction for one player.
type believer struct {
	*Graph
	player int
	watch  Watch
	// alike[e] is the first event that reads as e does.
	alike []int32

	sets     intern.Table
	beliefOf []int32 // by set
	subtrees intern.Table
	beliefs  Beliefs

	seen    []int32 // the events on the way to the current belief
	visited []int32 // by state, the last closure that reached it
	closure int32
	covered int64 // states that some closure has reached
	pending []int32
	key     []int32
	// steps is a stack, with a part for each belief on the way to the current one.
	steps []step
}

// step is an edge that the player sees.
type step struct{ event, action, to int32 }

// FindBeliefs returns a player's beliefs, with their lanes not yet counted.
// The error is a *Conflict or the watch's.
func (g *Graph) FindBeliefs(player int, watch Watch) (Beliefs, error) {
	b := &believer{Graph: g, player: player, watch: watch, visited: make([]int32, len(g.States))}
	first := map[Event]int32{}
	for e, event := range g.Words.Events {
		if _, known := first[event]; !known {
			first[event] = int32(e)
		}
		b.alike = append(b.alike, first[event])
	}
	_, err := b.believe([]step{{to: g.Start()}})
	return b.beliefs, err
}

// believe returns the belief after some steps, or -1 if no decision lies ahead.
func (b *believer) believe(after []step) (int32, error) {
	set, added := b.sets.Add(b.close(after))
	if !added {
		return b.beliefOf[set], nil
	}
	b.beliefOf = append(b.beliefOf, -1)
	const setsPerReport, itemsPerNode = 1 << 12, 8
	if set%setsPerReport == setsPerReport-1 {
		if err := b.watch("finding beliefs", b.covered, int64(len(b.States)), int64(b.sets.Len()+b.sets.Items()/itemsPerNode)); err != nil {
			return 0, err
		}
	}
	base := len(b.steps)
	defer func() { b.steps = b.steps[:base] }()
	belief, err := b.branch(b.sets.List(set))
	if err != nil {
		return 0, err
	}
	for steps := b.steps[base:]; len(steps) > 0; {
		same := 1
		for same < len(steps) && steps[same].event == steps[0].event {
			same++
		}
		b.seen = append(b.seen, steps[0].event)
		next, err := b.believe(steps[:same])
		if b.seen = b.seen[:len(b.seen)-1]; err != nil {
			return 0, err
		}
		if next >= 0 {
			belief.Links = append(belief.Links, Link{Event: steps[0].event, Action: steps[0].action, Belief: next})
		}
		steps = steps[same:]
	}
	if err := b.checkNames(belief.Links); err != nil {
		return 0, err
	}
	b.beliefOf[set] = b.keep(belief)
	return b.beliefOf[set], nil
}

// close lists, in order, the states at which the player can next see something after some steps.
func (b *believer) close(after []step) []int32 {
	b.closure++
	b.key, b.pending = b.key[:0], b.pending[:0]
	for _, s := range after {
		b.reach(s.to)
	}
	for i := 0; i < len(b.pending); i++ {
		state := &b.States[b.pending[i]]
		if state.SeenBy(b.player) {
			b.key = append(b.key, b.pending[i])
			continue
		}
		for _, edge := range b.Out(state) {
			b.reach(edge.To)
		}
	}
	slices.Sort(b.key)
	return b.key
}

func (b *believer) reach(state int32) {
	switch b.visited[state] {
	case b.closure:
		return
	case 0:
		b.covered++
	}
	b.visited[state], b.pending = b.closure, append(b.pending, state)
}

// branch pushes the steps from a set of states in order of event, and finds the player's moves there.
func (b *believer) branch(states []int32) (Belief, error) {
	belief, base, decided := Belief{ActionList: -1}, len(b.steps), int32(-1)
	for _, s := range states {
		state := &b.States[s]
		moves := state.Kind == NodeKind(b.player)
		if moves && decided < 0 {
			belief.ActionList, belief.Actions, decided = state.Index, state.End-state.First, s
		} else if moves && state.Index != belief.ActionList {
			return belief, b.movesDiffer(decided, s)
		}
		for branch, edge := range b.Out(state) {
			action := int32(-1)
			if moves {
				action = int32(branch)
			}
			b.steps = append(b.steps, step{edge.Event, action, edge.To})
		}
	}
	slices.SortFunc(b.steps[base:], func(x, y step) int { return cmp.Compare(x.event, y.event) })
	return belief, nil
}

// keep returns the number of the belief that has this one's subtree.
func (b *believer) keep(belief Belief) int32 {
	if belief.Actions == 0 && len(belief.Links) == 0 {
		return -1
	}
	b.key = append(b.key[:0], belief.ActionList)
	belief.Height = min(belief.Actions, 1)
	for _, link := range belief.Links {
		b.key = append(b.key, link.Event, link.Belief)
		belief.Height = max(belief.Height, b.beliefs[link.Belief].Height+min(belief.Actions, 1))
	}
	number, added := b.subtrees.Add(b.key)
	if added {
		b.beliefs = append(b.beliefs, belief)
	}
	return number
}
