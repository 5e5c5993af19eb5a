package game

// Rounds is a public tree factored by board, as a Form is by hand.
//
// A Round is all that happens between one public chance move and the next, on
// every line of play. Boards that do not steer the play share their round, and
// differ only in the hands that they rule out and in their blocks. A form that
// has Rounds numbers its decisions board by board, each board's in its round's
// order, and has no Terminals or Blocks of its own.
type Rounds struct {
	Rounds []Round
	// Boards is indexed by Board. Each is followed by all those that extend it.
	Boards []BoardRound
	// Blocks may have weights for hands that a board rules out, so that boards can share them. BlockOn has none.
	Blocks []Block
	// Swaps has every exchange of two suits that leaves the game as it is.
	Swaps []Swap
	// Once says that each round was expanded once, and not on each of its boards.
	Once bool
}

// Round is the decisions and the ends of play on one board.
type Round struct {
	Choices [2][]Choice
	Endings []Ending
}

// Choice is a decision of a round. The round's rows are the actions of its choices, in order.
type Choice struct {
	Parent  Row
	Actions int32
}

// Row is a sequence: an action on this board or on one that it extends. The zero Row is the empty sequence.
type Row struct {
	// Depth counts the public chance moves before the action's round, and Number that round's rows, from 1.
	Depth, Number int32
}

// Ending is a terminal of a round: Payoff times one of the board's multiples.
type Ending struct {
	Rows     [2]Row
	Multiple int32
	Payoff   float64
}

// Multiple is a block times a factor.
type Multiple struct {
	Block  int32
	Factor float64
}

// BoardRound is a board and the round that is played on it.
type BoardRound struct {
	Parent       Board
	Depth, Round int32
	// First is the number of each player's first decision here, and Excluded is as for each of those decisions.
	First, Excluded [2]int32
	// Multiples is empty unless no swaps lead to an earlier board.
	Multiples []Multiple
}

// Route is a way to expand a public tree. Each numbers the decisions in its own order.
type Route uint8

const (
	BoardsListed Route = iota + 1 // every board in turn
	BoardsSorted                  // the same, and then sorted into rounds
	RoundsOnce                    // each round once, for all of its boards
)

// Route is the one by which the form came.
func (f *Form) Route() Route {
	switch {
	case f.Rounds == nil:
		return BoardsListed
	case f.Rounds.Once:
		return RoundsOnce
	}
	return BoardsSorted
}

// Round is the one that is played on a board.
func (r *Rounds) Round(b Board) *Round { return &r.Rounds[r.Boards[b].Round] }

// Rows counts a player's.
func (r *Round) Rows(player int) (rows int32) {
	for _, choice := range r.Choices[player] {
		rows += choice.Actions
	}
	return rows
}

// Ancestor is the board at some depth that a board extends, or is.
func (r *Rounds) Ancestor(b Board, depth int32) Board {
	for r.Boards[b].Depth > depth {
		b = r.Boards[b].Parent
	}
	return b
}

// Sequence numbers a row, as seen from a board, among the player's sequences.
func (f *Form) Sequence(player int, b Board, row Row) int32 {
	if row.Number == 0 {
		return 0
	}
	first := f.Rounds.Boards[f.Rounds.Ancestor(b, row.Depth)].First[player]
	return f.Players[player].Decision(int(first)).First + row.Number - 1
}

// AbsentOn lists the hands that a board rules out.
func (f *Form) AbsentOn(b Board) (absent [2][]int32) {
	for player := range absent {
		absent[player] = f.Players[player].Absent(Decision{Excluded: f.Rounds.Boards[b].Excluded[player]})
	}
	return absent
}

// BlockOn returns the block of one of a board's multiples.
func (f *Form) BlockOn(b Board, m Multiple) *Block {
	block := f.Rounds.Blocks[m.Block]
	for player, absent := range f.AbsentOn(b) {
		if f.Rounds.Once {
			block.Weights[player] = Masked(nil, block.Weights[player], absent)
		}
	}
	return &block
}

// Masked copies weights, if there are any, over dst, with zeros for some hands.
func Masked(dst, weights []float64, absent []int32) []float64 {
	dst = append(dst[:0], weights...)
	for i := 0; len(dst) > 0 && i < len(absent); i++ {
		dst[absent[i]] = 0
	}
	return dst
}

// Listed returns the same game with Terminals and Blocks in place of any Rounds.
func (f *Form) Listed() *Form {
	if f.Rounds == nil {
		return f
	}
	listed, classes := *f, f.Classes(0)
	listed.Rounds = nil
	for player := range listed.Players {
		listed.Players[player].ByBoard, listed.Players[player].Decisions = nil, nil
		for _, d := range f.Players[player].All() {
			listed.Players[player].Decisions = append(listed.Players[player].Decisions, d)
		}
	}
	for b, board := range f.Rounds.Boards {
		model, hands := classes.OfBoard(Board(b))
		multiples, first := f.Rounds.Boards[model].Multiples, int32(len(listed.Blocks))
		for _, m := range multiples {
			listed.Blocks = append(listed.Blocks, f.BlockOn(model, m).Relabelled(hands))
		}
		for _, e := range f.Rounds.Rounds[board.Round].Endings {
			listed.Terminals = append(listed.Terminals, Terminal{
				Sequences: [2]int32{f.Sequence(0, Board(b), e.Rows[0]), f.Sequence(1, Board(b), e.Rows[1])},
				Block:     first + e.Multiple, Board: Board(b), Payoff: e.Payoff * multiples[e.Multiple].Factor,
			})
		}
	}
	return &listed
}

// CountTerminals is the number of Terminals that Listed has.
func (f *Form) CountTerminals() int {
	count := len(f.Terminals)
	for i := 0; f.Rounds != nil && i < len(f.Rounds.Boards); i++ {
		count += len(f.Rounds.Rounds[f.Rounds.Boards[i].Round].Endings)
	}
	return count
}

// Relabelled returns the block whose entry (i, j) is this one's for hands[0][i] and hands[1][j].
// The relabelling must come from one of the cards.
func (b *Block) Relabelled(hands [2][]int32) Block {
	r := Block{Twins: Pick(b.Twins, hands[0])}
	for p := range hands {
		r.Weights[p], r.Strengths[p] = Pick(b.Weights[p], hands[p]), Pick(b.Strengths[p], hands[p])
	}
	for i := 0; len(b.Dense) > 0 && i < len(hands[0]); i++ {
		r.Dense = append(r.Dense, Pick(b.Dense[int(hands[0][i])*len(hands[1]):], hands[1])...)
	}
	return r
}

// Pick returns the items at some places, or nil if there are no items.
func Pick[T any](items []T, places []int32) []T {
	if len(items) == 0 {
		return nil
	}
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = items[place]
	}
	return picked
}
