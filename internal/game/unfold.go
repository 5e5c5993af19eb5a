package game

import (
	"cmp"
	"slices"
)

// Size counts a player's histories that lead to a decision, and sequences.
func (b Beliefs) Size() (histories, sequences float64) {
	lanes := make([]float64, len(b))
	for i, belief := range slices.Backward(b) {
		lanes[i] = max(lanes[i], 1)
		for _, link := range belief.Links {
			lanes[link.Belief] += lanes[i]
		}
		histories, sequences = histories+lanes[i], sequences+lanes[i]*float64(belief.Actions)
	}
	return histories, sequences + 1
}

// Deciding lists the beliefs that have actions, in the order of their decisions:
// from the highest down, and then by their number of actions.
func (b Beliefs) Deciding() (order []int32) {
	for i := range slices.Backward(b) {
		if b[i].Actions > 0 {
			order = append(order, int32(i))
		}
	}
	slices.SortStableFunc(order, func(i, j int32) int {
		return cmp.Or(cmp.Compare(b[j].Height, b[i].Height), cmp.Compare(b[i].Actions, b[j].Actions))
	})
	return order
}

// number counts the lanes, numbers the decisions and sequences, and numbers the histories after those that words has.
func (b Beliefs) number(words *Words) {
	if len(b) == 0 {
		return
	}
	b[len(b)-1].Lanes = 1
	runs := make([]int32, len(b)+1)
	for i := range slices.Backward(b) {
		for l := range b[i].Links {
			link := &b[i].Links[l]
			link.Lane = b[link.Belief].Lanes
			b[link.Belief].Lanes += b[i].Lanes
			runs[link.Belief+1]++
		}
	}
	next := History(1)
	if len(words.Runs) > 0 {
		last := words.Runs[len(words.Runs)-1]
		next = last.First + History(last.Length)
	}
	runs[0] = int32(len(words.Runs))
	for i := range b[:len(b)-1] {
		b[i].History, next, runs[i+1] = next, next+History(b[i].Lanes), runs[i+1]+runs[i]
	}
	words.Runs = append(words.Runs, make([]StepRun, int(runs[len(b)-1])-len(words.Runs))...)
	for _, belief := range slices.Backward(b) {
		for _, link := range belief.Links {
			words.Runs[runs[link.Belief]] = StepRun{Step{belief.History, link.Event}, b[link.Belief].History + History(link.Lane), belief.Lanes}
			runs[link.Belief]++
		}
	}
	decision, sequence := int32(0), int32(1)
	for _, i := range b.Deciding() {
		b[i].Decision, b[i].First = decision, sequence
		decision, sequence = decision+b[i].Lanes, sequence+b[i].Lanes*b[i].Actions
	}
}

// Move is an action of a belief, which is one sequence for each of its lanes.
// That of belief -1 is the empty sequence.
type Move struct{ Belief, Action int32 }

// LastMoves lists for each belief the player's moves that come last before it.
// Their lanes, one move's after another's, are the belief's own.
func (b Beliefs) LastMoves() [][]Move {
	moves := make([][]Move, len(b))
	for i, belief := range slices.Backward(b) {
		if i == len(b)-1 {
			moves[i] = []Move{{Belief: -1}}
		}
		for _, link := range belief.Links {
			if link.Action < 0 {
				moves[link.Belief] = append(moves[link.Belief], moves[i]...)
			} else {
				moves[link.Belief] = append(moves[link.Belief], Move{int32(i), link.Action})
			}
		}
		if belief.Actions == 0 {
			moves[i] = nil
		}
	}
	return moves
}

func (b Beliefs) runs() (runs []DecisionRun) {
	lastMoves := b.LastMoves()
	for _, i := range b.Deciding() {
		belief, lane := &b[i], int32(0)
		for _, move := range lastMoves[i] {
			run := DecisionRun{Number: belief.Decision + lane, Length: 1, Decision: Decision{
				Infoset: Infoset{belief.History + History(lane), belief.ActionList}, First: belief.First + lane*belief.Actions, Actions: belief.Actions,
			}}
			if move.Belief >= 0 {
				above := &b[move.Belief]
				run.Parent, run.ParentStride, run.Length = above.First+move.Action, above.Actions, above.Lanes
			}
			runs, lane = append(runs, run), lane+run.Length
		}
	}
	return runs
}

func (m *Merged) emptyForm() *Form {
	form := &Form{Header: m.Header, Words: m.Words}
	for p, beliefs := range m.Beliefs {
		form.Players[p].Hands = []Hand{{}}
		beliefs.number(&form.Words)
	}
	return form
}

// Form returns the sequence form as runs, with the graph for its payoffs. It
// uses the beliefs up, and their sizes must fit in 31 bits.
func (m *Merged) Form() *Form {
	form := m.emptyForm()
	for p, beliefs := range m.Beliefs {
		form.Players[p].Runs = beliefs.runs()
	}
	form.Merged = m
	return form
}
