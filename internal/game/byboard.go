package game

import "sort"

// ByBoard is a treeplex whose rounds were expanded once. Each board repeats the
// decisions of its round, so that thousands of boards need no entry for each of theirs.
type ByBoard struct {
	Rounds [][]RoundDecision
	// Boards is indexed by Board, and has one more entry, for the end.
	Boards []BoardStart
}

// RoundDecision is a decision on every board of a round.
type RoundDecision struct {
	Choice
	// Before counts the round's rows before its actions.
	Before, ActionList int32
	// History counts the histories that end in a round, as Parent does its rows.
	History Row
}

// BoardStart has the numbers of a board's first decision, sequence and history.
type BoardStart struct {
	Decision, Sequence     int32
	History                History
	Parent                 Board
	Depth, Round, Excluded int32
}

func (t *ByBoard) end() *BoardStart { return &t.Boards[len(t.Boards)-1] }

// at finds a board by one of its numbers.
func (t *ByBoard) at(number int32, first func(*BoardStart) int32) Board {
	return Board(sort.Search(len(t.Boards), func(b int) bool { return first(&t.Boards[b]) > number }) - 1)
}

func (t *ByBoard) ancestor(b Board, depth int32) *BoardStart {
	for t.Boards[b].Depth > depth {
		b = t.Boards[b].Parent
	}
	return &t.Boards[b]
}

// on returns one of a board's decisions.
func (t *ByBoard) on(b Board, choice int) Decision {
	board := &t.Boards[b]
	r := &t.Rounds[board.Round][choice]
	d := Decision{First: board.Sequence + r.Before, Actions: r.Actions, Excluded: board.Excluded, Board: b}
	if d.ActionList = r.ActionList; r.History.Number > 0 {
		d.History = t.ancestor(b, r.History.Depth).History + History(r.History.Number) - 1
	}
	if r.Parent.Number > 0 {
		d.Parent = t.ancestor(b, r.Parent.Depth).Sequence + r.Parent.Number - 1
	}
	return d
}

func (t *ByBoard) decision(number int) Decision {
	b := t.at(int32(number), func(s *BoardStart) int32 { return s.Decision })
	return t.on(b, number-int(t.Boards[b].Decision))
}

func (t *ByBoard) all(yield func(int, Decision) bool) {
	for b, board := range t.Boards[:len(t.Boards)-1] {
		for choice := range t.Rounds[board.Round] {
			if !yield(int(board.Decision)+choice, t.on(Board(b), choice)) {
				return
			}
		}
	}
}

func (t *ByBoard) holder(sequence int32) int {
	board := &t.Boards[t.at(sequence, func(s *BoardStart) int32 { return s.Sequence })]
	round := t.Rounds[board.Round]
	return int(board.Decision) + sort.Search(len(round), func(i int) bool { return board.Sequence+round[i].Before > sequence }) - 1
}
