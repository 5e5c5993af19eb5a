package plan

import (
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/kernel"
)

// Quotient locates the decisions of a form that has rounds. Package quotient makes it.
//
// Only the model of each class of boards has room. A lane there stands for all
// the infosets that the swaps in use exchange, and hands that the board rules out
// have no lane. A lane's reach is that of each of its infosets, and its loss is
// the sum of theirs, so the plan is an ordinary game with the same value.
type Quotient struct {
	Classes *game.Classes
	// Boards is indexed by game.Board, and nil but for the models.
	Boards []*Model
	// Units is indexed as the stages are.
	Units []Unit
	// Under returns the plan of the same game that does without some swaps.
	Under func(broken game.Swaps) *Plan
}

// Unit is what a stage of a quotient has beside its Stage.
type Unit struct {
	*Model
	// A side's port i is only a corner, from which Patterns[Depths[i]] ties its lanes to the trunk's.
	Patterns [2][][]kernel.Run
	Depths   [2][]int32
	// Factors scales each of the stage's Sweeps, whose blocks are by hand and not by lane.
	Factors []float64
}

// Under returns a plan of the same game that does without some swaps.
func (p *Plan) Under(broken game.Swaps) *Plan {
	if p.quotient == nil {
		return p
	}
	return p.quotient.Under(broken)
}

// Model is a board that stands for its class.
type Model struct {
	Stage int32
	Seats [2]Seats
	// Boards is the size of the class.
	Boards int32
	// Block takes each hand to the one for which the board's blocks were made.
	Block [2][]int32
}

// Seats is where one player's decisions and hands lie on a board.
type Seats struct {
	*Lanes
	// Places has one for each choice of the round. Its Band counts from
	// FirstBand, and its Lane counts whole rows of lanes.
	Places    []Place
	FirstBand int32
}

// Lanes sorts a player's hands into lanes.
type Lanes struct {
	// Of is each hand's lane, or -1.
	Of    []int32
	Count int32
}

// OwnLanes gives each of a number of hands its own.
func OwnLanes(hands int) *Lanes { return &Lanes{game.UpTo[int32](hands), int32(hands)} }

// Stride is the room that one decision's action takes.
func (l *Lanes) Stride() int32 { return kernel.Padded(l.Count) }

// Members returns the first hand of each lane, and the number of its hands.
func (l *Lanes) Members() (firsts, sizes []int32) {
	firsts, sizes = make([]int32, l.Count), make([]int32, l.Count)
	for hand, lane := range l.Of {
		if lane >= 0 {
			if sizes[lane]++; sizes[lane] == 1 {
				firsts[lane] = int32(hand)
			}
		}
	}
	return firsts, sizes
}

// Seating says how the hands of one decision lie after its Place. The zero value has them all, in order.
type Seating struct {
	lanes  *Lanes
	hands  []int32 // on the model, of each hand here
	boards int32
}

// Seating returns that of a decision.
func (p *Plan) Seating(player, decision int) Seating {
	if p.quotient == nil {
		return Seating{}
	}
	return p.quotient.seating(player, p.Form.Players[player].Decision(decision).Board)
}

// RootSeating is the Seating of the empty sequence.
func (p *Plan) RootSeating(player int) Seating {
	if p.quotient == nil {
		return Seating{}
	}
	return p.quotient.seating(player, 0)
}

func (m *Quotient) seating(player int, b game.Board) Seating {
	first, hands := m.Classes.OfBoard(b)
	return Seating{m.Boards[first].Seats[player].Lanes, hands[player], m.Boards[first].Boards}
}

// InOrder reports whether every hand has the lane of its own number.
func (s Seating) InOrder() bool { return s.lanes == nil }

// Lanes counts those of a number of hands.
func (s Seating) Lanes(hands int) int {
	if s.lanes == nil {
		return hands
	}
	return int(s.lanes.Count)
}

// Lane returns a hand's, or -1 if it has none.
func (s Seating) Lane(hand int) int {
	if s.lanes == nil {
		return hand
	}
	return int(s.lanes.Of[s.hands[hand]])
}

// Infosets returns, for each of a number of hands, how many infosets share its lane.
func (s Seating) Infosets(hands int) []float64 {
	counts := make([]float64, hands)
	var sizes []int32
	if s.lanes != nil {
		_, sizes = s.lanes.Members()
	}
	for hand := range counts {
		if counts[hand] = 1; s.lanes != nil && s.Lane(hand) >= 0 {
			counts[hand] = float64(s.boards * sizes[s.Lane(hand)])
		}
	}
	return counts
}

func (m *Quotient) place(f *game.Form, player, decision int) Place {
	board := f.Players[player].Decision(decision).Board
	first, _ := m.Classes.OfBoard(board)
	model := m.Boards[first]
	seats := &model.Seats[player]
	place := seats.Places[decision-int(f.Rounds.Boards[board].First[player])]
	return Place{model.Stage, seats.FirstBand + place.Band, place.Lane * seats.Stride()}
}

// Quotient is nil unless the form has rounds.
func (p *Plan) Quotient() *Quotient { return p.quotient }

// SetQuotient is for the maker of the plan.
func (p *Plan) SetQuotient(m *Quotient) { p.quotient = m }
