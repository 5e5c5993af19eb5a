package game

// Form is a game in sequence form, factored by hand.
type Form struct {
	Header
	Words   Words
	Players [2]Treeplex
	// A is the sum over Terminals of Payoff × Blocks[Block], placed at the
	// terminal's two sequences.
	Terminals []Terminal
	Blocks    []Block
	// Matrix, unless nil, gives A in their place where each player has one
	// decision and one hand: a row for each action of the first, in order.
	Matrix []float64
	// Merged, unless nil, gives A in their place.
	Merged *Merged
	// Rounds, unless nil, gives it in their place too.
	Rounds   *Rounds
	Symmetry Symmetry
	// Boards[b-1] is the board that Board b extends.
	Boards []Board
	// Enumerated says why the game has no public tree, with the place in the
	// game that rules it out. It is empty after a public-tree expansion.
	Enumerated string
}

// Board identifies the outcomes of the public chance moves so far, whatever
// the players did between them. Zero is the board before any, and the only
// one of an enumerated game.
type Board int32

// Treeplex is one player's decisions. Sequence 0 is the empty one, and the
// actions of the decisions follow in order.
type Treeplex struct {
	Hands []Hand
	// Decisions come after the decision that holds their parent. A treeplex from beliefs has Runs
	// in their place, and one from rounds may have ByBoard. Len, Decision and All read any of them.
	Decisions []Decision
	Runs      []DecisionRun
	ByBoard   *ByBoard
	// Exclusions[e-1] lists, in ascending order, the hands that cannot be
	// held at a decision whose Excluded is e.
	Exclusions [][]int32
}

// Hand is a private state.
type Hand struct {
	Label string
	// Cards are the distinct kinds of card in the hand, ascending, numbered
	// from 0 alike for both players. Only blocks without Dense read them.
	Cards []int32
}

// Decision is one infoset for each hand that can be held there.
type Decision struct {
	Infoset
	Parent   int32 // the player's last sequence before it
	First    int32 // the sequence of its first action
	Actions  int32
	Excluded int32 // see Treeplex.Exclusions; 0 when every hand can be held
	Board    Board
}

// Terminal is the end of a play, for every pair of hands.
type Terminal struct {
	Sequences [2]int32
	Block     int32
	Board     Board
	Payoff    float64
}

// Add appends a decision, numbers its actions and returns the first of them.
func (t *Treeplex) Add(d Decision) int32 {
	d.First = t.Rows()
	t.Decisions = append(t.Decisions, d)
	return d.First
}

// Rows is the number of sequences when hands are not told apart.
func (t *Treeplex) Rows() int32 {
	if t.Len() == 0 {
		return 1
	}
	last := t.Decision(t.Len() - 1)
	return last.First + last.Actions
}

// Absent lists the hands that cannot be held at a decision, ascending.
func (t *Treeplex) Absent(d Decision) []int32 {
	if d.Excluded == 0 {
		return nil
	}
	return t.Exclusions[d.Excluded-1]
}

// Present yields the hands that can be held at a decision, ascending.
func (t *Treeplex) Present(d Decision) func(yield func(hand int) bool) {
	return func(yield func(int) bool) {
		absent := t.Absent(d)
		for hand := range t.Hands {
			if len(absent) > 0 && int(absent[0]) == hand {
				absent = absent[1:]
			} else if !yield(hand) {
				return
			}
		}
	}
}

// Size counts infosets and sequences, the empty one included.
func (t *Treeplex) Size() (infosets, sequences int) {
	if len(t.Runs) > 0 {
		return t.Len(), int(t.Rows())
	}
	sequences = 1
	for _, d := range t.All() {
		held := len(t.Hands) - len(t.Absent(d))
		infosets += held
		sequences += held * int(d.Actions)
	}
	return infosets, sequences
}
