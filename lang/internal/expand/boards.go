package expand

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/value"
)

// boardLister lists the boards of rounds that were expanded once.
type boardLister struct {
	*roundBuilder
	boardTree
	situations []*situation
	items      [][]value.Value // of each board's last draw
	exclusions [2]map[string]int32
}

func (b *roundBuilder) listBoards() (*game.Form, error) {
	b.rounds[0].close()
	if err := b.admitBoards(); err != nil {
		return nil, err
	}
	// The boards have been held to their limit, and each draw has the steps of one move.
	b.charge, b.affords = func(float64) error { return nil }, func(steps float64) bool { return steps <= float64(b.Limits.Steps) }
	l := &boardLister{roundBuilder: b, exclusions: [2]map[string]int32{{}, {}}}
	l.boardTree = boardTree{Rounds: game.Rounds{Once: true}, source: b.publicBuilder, payoffs: l.blocksOf, keeps: l.isSureToKeep}
	for _, r := range b.rounds {
		l.Rounds.Rounds = append(l.Rounds.Rounds, r.Round)
	}
	if err := l.add(b.rounds[0], 0, &outcome{situation: b.dealt}, 1); err != nil {
		return nil, err
	}
	form := b.finish()
	histories, err := l.spell(&form.Words)
	if err != nil {
		return nil, err
	}
	l.numberDecisions(form)
	for player := range form.Players {
		form.Players[player].ByBoard = l.decisionsOf(player, histories)
	}
	if form.Symmetry, err = l.findSwaps(); err != nil {
		return nil, err
	}
	return form, l.attach(form)
}

func (l *boardLister) decisionsOf(player int, histories *boardHistories) *game.ByBoard {
	t := &game.ByBoard{Rounds: make([][]game.RoundDecision, len(l.rounds)), Boards: make([]game.BoardStart, 0, len(l.Boards)+1)}
	rows := make([]int32, len(l.rounds))
	for number, r := range l.rounds {
		for i, choice := range r.Choices[player] {
			infoset := r.infosets[player][i]
			d := game.RoundDecision{Choice: choice, Before: rows[number], ActionList: infoset.ActionList}
			if infoset.History != 0 {
				d.History = game.Row{Depth: histories.depths[infoset.History], Number: 1 + histories.places[infoset.History]}
			}
			t.Rounds[number], rows[number] = append(t.Rounds[number], d), rows[number]+choice.Actions
		}
	}
	next := game.BoardStart{Sequence: 1}
	for b, board := range l.Boards {
		next.History, next.Parent, next.Depth, next.Round, next.Excluded = histories.first[b], board.Parent, board.Depth, board.Round, board.Excluded[player]
		t.Boards = append(t.Boards, next)
		next = game.BoardStart{Decision: next.Decision + int32(len(t.Rounds[board.Round])), Sequence: next.Sequence + rows[board.Round]}
	}
	t.Boards = append(t.Boards, next)
	return t
}

// admitBoards refuses a game that is too large, before any board is listed.
func (b *roundBuilder) admitBoards() error {
	const decisionBytes, boardBytes, handBytes = 12, 2500, 6
	nodes, bytes := 0.0, 0.0
	hands := len(b.dealt.holdings[0].present) + len(b.dealt.holdings[1].present)
	for open := []*openRound{b.rounds[0]}; len(open) > 0; open = append(open[1:], open[0].children...) {
		r := open[0]
		decisions := len(r.Choices[0]) + len(r.Choices[1])
		nodes += r.boards(0) * float64(1+decisions+len(r.Endings))
		bytes += r.boards(0) * float64(decisions*decisionBytes+boardBytes+hands*handBytes)
	}
	if nodes > float64(min(b.Limits.Nodes, math.MaxInt32/8)) {
		return b.refuse("--max-nodes", "the public tree has %.2g nodes, which is more than %d", nodes, b.Limits.Nodes)
	}
	return b.reserve(int64(bytes))
}

// add lists a board and all those that extend it.
func (l *boardLister) add(r *openRound, parent game.Board, o *outcome, odds float64) error {
	board, s := game.Board(len(l.Boards)), o.situation
	l.Boards = append(l.Boards, game.BoardRound{Parent: parent, Depth: r.depth, Round: r.number, Excluded: [2]int32{l.excluded(s, 0), l.excluded(s, 1)}})
	l.arrivals = append(l.arrivals, arrival{outcome: o.value, draw: r.number, odds: odds})
	l.situations, l.items = append(l.situations, s), append(l.items, o.items)
	l.machine.Work += int64(len(s.holdings[0].present) + len(s.holdings[1].present))
	if err := l.count(1); err != nil {
		return err
	}
	for _, next := range r.children {
		outcomes, err := l.outcomesOf(next, s)
		if err != nil {
			return l.blame(next.draw.Pos, err)
		}
		for _, o := range outcomes {
			if o.situation == nil {
				o.situation = s
			}
			if err := l.add(next, board, &o, odds*o.probability); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *boardLister) outcomesOf(r *openRound, s *situation) (outcomes []outcome, err error) {
	if l.at.situation = s; r.holder >= 0 {
		return l.reveal(&r.draw, s.holdings[r.holder].stock)
	}
	_, outcomes, err = l.lottery(r.draw.Draw)
	return outcomes, err
}

// excluded is exclusion, with one number for equal lists.
func (l *boardLister) excluded(s *situation, p int) int32 {
	lists := &l.form.Players[p].Exclusions
	known := len(*lists)
	if l.at.situation = s; int(l.exclusion(p)) > known {
		key, _ := binary.Append(nil, binary.LittleEndian, (*lists)[known])
		if earlier := l.exclusions[p][string(key)]; earlier != 0 {
			s.holdings[p].exclusion, *lists = earlier, (*lists)[:known]
		}
		l.exclusions[p][string(key)] = s.holdings[p].exclusion
	}
	return s.holdings[p].exclusion
}

// blocksOf works out the multiples of a board.
func (l *boardLister) blocksOf(board game.Board) (blocks []scaledBlock, err error) {
	for b := board; b != 0; b = l.Boards[b].Parent {
		l.machine.Terms().Reveal(int(l.Boards[b].Round), l.items[b])
	}
	r, s := l.rounds[l.Boards[board].Round], l.situations[board]
	defer func() { s.marginals = [2][]float64{} }()
	for _, form := range r.forms {
		var block game.Block
		var strengths [2][]int32
		switch l.at.situation = s; {
		case form.through != nil:
			block, err = l.runOut(r, &form)
		case !form.isConstant():
			strengths, err = l.sides(&form)
		}
		if err == nil {
			err = l.count(0)
		}
		if err != nil {
			return nil, l.onBoard(err, board)
		}
		if form.through == nil {
			block = l.linear(strengths)
		}
		blocks = append(blocks, scaledBlock{block, l.arrivals[board].odds})
	}
	return blocks, nil
}

// sides returns the strengths of a showdown in the current situation.
func (b *roundBuilder) sides(form *payoffForm) ([2][]int32, error) {
	strengths, ok, err := b.strengths(form.contest())
	if err == nil && !ok {
		err = errSteered
	}
	if form.tiesLose && err == nil {
		loseTies(strengths)
	}
	return strengths, err
}

// isSureToKeep reports whether a swap is known to keep every block, without
// any being made. It is, if it keeps the law of the deal and each side is a
// ranking of whole hands, whole draws and cards that it keeps.
func (l *boardLister) isSureToKeep(s *suitSwap) bool {
	for p, h := range l.dealt.holdings {
		if !slices.EqualFunc(h.weights, game.Pick(h.weights, s.Hands[p]), nearlyEqual) || h.stock != nil && !s.keeps(h.stock.cards.Items()) {
			return false
		}
	}
	for _, r := range l.rounds {
		for _, form := range r.forms {
			for p := 0; p < 2 && !form.isConstant(); p++ {
				if fixed, _, ok := l.wholeRanking(form.sides[p], p); !ok || !s.keeps(fixed) {
					return false
				}
			}
		}
	}
	return true
}

// wholeRanking takes a side apart if it ranks a player's whole hand, all the cards of some draws, and fixed cards.
func (b *roundBuilder) wholeRanking(side value.Value, p int) (fixed []value.Value, draws []*openRound, ok bool) {
	if fixed, ok = b.rankedBeside(side, p); !ok {
		return nil, nil, false
	}
	for _, r := range b.rounds[1:] {
		if left, missing := value.Remove(fixed, r.open.items...); missing < 0 {
			fixed, draws = left, append(draws, r)
		}
	}
	return fixed, draws, value.OfList(fixed).Owners() == 0
}

// boardHistories numbers the histories of every board. Each has a copy of its round's.
type boardHistories struct {
	boards *game.Rounds
	// depths and places are by open history: that of its round, and its place among the round's.
	depths, places []int32
	first          []game.History // of each board
}

func (h *boardHistories) on(board game.Board, open game.History) game.History {
	if open == 0 {
		return 0
	}
	return h.first[h.boards.Ancestor(board, h.depths[open])] + game.History(h.places[open])
}

func isOpen(e game.Event) bool { return e.Kind == game.HandDealt && !e.Private }

// stepsByRound lists the open histories that end in each round.
func (l *boardLister) stepsByRound(words *game.Words) [][]game.History {
	owners, steps := make([]*openRound, len(words.Steps)+1), make([][]game.History, len(l.rounds))
	for _, r := range l.rounds {
		for _, infoset := range slices.Concat(r.infosets[:]...) {
			for h, owner := infoset.History, r; h != 0 && owners[h] == nil; h = words.Steps[h-1].Before {
				if owners[h] = owner; isOpen(words.Events[words.Steps[h-1].Event]) {
					owner = owner.parent
				}
			}
		}
	}
	for h, owner := range owners[1:] {
		steps[owner.number] = append(steps[owner.number], game.History(h+1))
	}
	return steps
}

// spell replaces the open histories by those of every board.
func (l *boardLister) spell(words *game.Words) (*boardHistories, error) {
	open, steps := *words, l.stepsByRound(words)
	h := &boardHistories{&l.Rounds, make([]int32, len(open.Steps)+1), make([]int32, len(open.Steps)+1), make([]game.History, len(l.Boards))}
	for number, list := range steps {
		for place, history := range list {
			h.depths[history], h.places[history] = l.rounds[number].depth, int32(place)
		}
	}
	total := 0
	for _, board := range l.Boards {
		total += len(steps[board.Round])
	}
	words.Events, words.Steps = nil, make([]game.Step, 0, total)
	events := map[game.Event]int32{}
	number := func(e game.Event) int32 {
		if _, known := events[e]; !known {
			events[e], words.Events = int32(len(words.Events)), append(words.Events, e)
		}
		return events[e]
	}
	renumbered, drawn := make([]int32, len(open.Events)), slices.IndexFunc(open.Events, isOpen)
	for i, e := range open.Events {
		if i != drawn {
			renumbered[i] = number(e)
		}
	}
	seen := map[[3]int32]bool{}
	for b, board := range l.Boards {
		if h.first[b] = game.History(len(words.Steps) + 1); b > 0 && len(steps[board.Round]) > 0 {
			renumbered[drawn] = number(game.Event{Kind: game.Signal, Text: l.arrivals[b].outcome.Text()})
			sight := [3]int32{int32(board.Parent), board.Round, renumbered[drawn]}
			if seen[sight] {
				return nil, errSteered // two outcomes read alike
			}
			seen[sight] = true
		}
		for _, history := range steps[board.Round] {
			step := open.Steps[history-1]
			words.Steps = append(words.Steps, game.Step{Before: h.on(game.Board(b), step.Before), Event: renumbered[step.Event]})
		}
	}
	return h, nil
}
