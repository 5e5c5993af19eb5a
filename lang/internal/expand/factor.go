package expand

// Where the public cards steer the play, every board is listed. Boards that
// turn out to have the same round can still be exchanged by a swap of suits.

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// fewestSequencesToMerge is where merging starts to repay a unit for each board, and the loss of generated code.
const fewestSequencesToMerge = 24_000

// factor looks for suits that are alike. It returns the form in rounds if it is
// large enough to gain by those that it finds, or if the job asks for that.
func (b *publicBuilder) factor(form *game.Form) (*game.Form, error) {
	always := b.Route == game.BoardsSorted
	if !always && (b.Route != 0 || len(b.candidates()) == 0) {
		return form, nil
	}
	f := newFactoring(b, form)
	if !f.findRounds() {
		form.Symmetry.Broken = []string{"the hands are dealt differently on two lines of play"}
		return form, nil
	}
	var err error
	if form.Symmetry, err = f.findSwaps(); err != nil {
		return nil, err
	}
	_, first := form.Players[0].Size()
	_, second := form.Players[1].Size()
	if !always && (len(f.Swaps) == 0 || first+second < fewestSequencesToMerge) {
		return form, nil
	}
	factored := *form
	f.listDecisions(&factored)
	return &factored, f.attach(&factored)
}

type factoring struct {
	boardTree
	form     *game.Form
	contents []boardContents
	rows     [2][]game.Row // of each sequence
}

type boardContents struct {
	decisions [2][]game.Decision
	terminals []game.Terminal
	blocks    []scaledBlock
}

// newFactoring sorts a form's parts by board, with each board before those that extend it.
func newFactoring(b *publicBuilder, form *game.Form) *factoring {
	f := &factoring{form: form, contents: make([]boardContents, len(form.Boards)+1)}
	f.boardTree = boardTree{
		source: b, keeps: func(*suitSwap) bool { return false },
		payoffs: func(board game.Board) ([]scaledBlock, error) { return f.contents[board].blocks, nil },
	}
	children, arrivals, numbers := make([][]game.Board, len(f.contents)), make([]arrival, len(f.contents)), make([]game.Board, len(f.contents))
	for i, parent := range form.Boards {
		children[parent] = append(children[parent], game.Board(i+1))
	}
	for step, board := range b.boards {
		arrivals[board].outcome = b.sights.Values[step.outcome]
	}
	var add func(listed game.Board, board game.BoardRound)
	add = func(listed game.Board, board game.BoardRound) {
		numbers[listed] = game.Board(len(f.Boards))
		f.Boards, f.arrivals = append(f.Boards, board), append(f.arrivals, arrivals[listed])
		for _, child := range children[listed] {
			add(child, game.BoardRound{Parent: numbers[listed], Depth: board.Depth + 1})
		}
	}
	add(0, game.BoardRound{})
	for p, treeplex := range form.Players {
		rows := make([]int32, len(f.contents))
		f.rows[p] = make([]game.Row, 1, treeplex.Rows())
		for _, d := range treeplex.Decisions {
			board := numbers[d.Board]
			f.contents[board].decisions[p] = append(f.contents[board].decisions[p], d)
			for range d.Actions {
				rows[board]++
				f.rows[p] = append(f.rows[p], game.Row{Depth: f.Boards[board].Depth, Number: rows[board]})
			}
		}
	}
	for _, t := range form.Terminals {
		if c := &f.contents[numbers[t.Board]]; t.Payoff != 0 {
			c.terminals = append(c.terminals, t)
		}
	}
	return f
}

// listDecisions gives a form the decisions of each board in turn.
func (f *factoring) listDecisions(form *game.Form) {
	f.numberDecisions(form)
	for player := range form.Players {
		for b, board := range f.Boards {
			for i, choice := range f.Rounds.Rounds[board.Round].Choices[player] {
				form.Players[player].Add(game.Decision{
					Infoset: f.contents[b].decisions[player][i].Infoset, Parent: form.Sequence(player, game.Board(b), choice.Parent),
					Actions: choice.Actions, Excluded: board.Excluded[player], Board: game.Board(b),
				})
			}
		}
	}
}

// findRounds fails if the hands that can be held on a board depend on the line of play.
func (f *factoring) findRounds() bool {
	known := map[string]int32{}
	for b := range f.Boards {
		board, c := &f.Boards[b], &f.contents[b]
		round := f.roundOf(c)
		for p, decisions := range c.decisions {
			if len(decisions) == 0 {
				continue
			}
			treeplex := &f.form.Players[p]
			board.Excluded[p] = decisions[0].Excluded
			absent := treeplex.Absent(decisions[0])
			if slices.ContainsFunc(decisions, func(d game.Decision) bool { return !slices.Equal(treeplex.Absent(d), absent) }) ||
				slices.ContainsFunc(c.blocks, func(block scaledBlock) bool { return f.involves(&block.Block, p, absent) }) {
				return false
			}
		}
		key := keyOf(&round, board.Depth)
		if _, ok := known[key]; !ok {
			known[key], f.Rounds.Rounds = int32(len(known)), append(f.Rounds.Rounds, round)
		}
		board.Round = known[key]
	}
	return true
}

// involves reports whether a block may have an entry for any of some hands of a player.
func (f *factoring) involves(block *game.Block, p int, hands []int32) bool {
	for _, hand := range hands {
		if len(block.Dense) == 0 && block.Weights[p][hand] != 0 {
			return true
		}
		for other := 0; len(block.Dense) > 0 && other < len(f.form.Players[1-p].Hands); other++ {
			pair := [2]int{other, other}
			if pair[p] = int(hand); block.Entry(f.form.Hands(), pair[0], pair[1]) != 0 {
				return true
			}
		}
	}
	return false
}

// roundOf takes each block's first payoff for its factor, so that boards of different odds can share a round.
func (f *factoring) roundOf(c *boardContents) (round game.Round) {
	for p, decisions := range c.decisions {
		for _, d := range decisions {
			round.Choices[p] = append(round.Choices[p], game.Choice{Parent: f.rows[p][d.Parent], Actions: d.Actions})
		}
	}
	multiples := map[int32]int32{}
	for _, t := range c.terminals {
		if _, known := multiples[t.Block]; !known {
			multiples[t.Block], c.blocks = int32(len(c.blocks)), append(c.blocks, scaledBlock{f.form.Blocks[t.Block], divisor(t.Payoff)})
		}
		m := multiples[t.Block]
		rows := [2]game.Row{f.rows[0][t.Sequences[0]], f.rows[1][t.Sequences[1]]}
		round.Endings = append(round.Endings, game.Ending{Rows: rows, Multiple: m, Payoff: t.Payoff / c.blocks[m].factor})
	}
	return round
}

// keyOf is equal for rounds whose payoffs differ only by the rounding of a product.
func keyOf(round *game.Round, depth int32) string {
	const droppedBits = 6
	var key []byte
	add := func(numbers ...int32) {
		for _, n := range numbers {
			key = binary.AppendUvarint(key, uint64(n))
		}
	}
	add(depth, int32(len(round.Choices[0])), int32(len(round.Choices[1])))
	for _, choice := range slices.Concat(round.Choices[:]...) {
		add(choice.Parent.Depth, choice.Parent.Number, choice.Actions)
	}
	for _, e := range round.Endings {
		add(e.Rows[0].Depth, e.Rows[0].Number, e.Rows[1].Depth, e.Rows[1].Number, e.Multiple)
		key = binary.AppendUvarint(key, (math.Float64bits(e.Payoff)+1<<(droppedBits-1))>>droppedBits)
	}
	return string(key)
}
