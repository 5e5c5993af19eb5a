package vm

import (
	"github.com/efgc/efgc/lang/internal/builtin"
	"github.com/efgc/efgc/lang/internal/value"
)

// Drawn stands for the item at a place in the outcome of a public draw, for
// all of its outcomes at once. The caller numbers the draws.
func (ts *Terms) Drawn(draw, place int) value.Value {
	v, _ := ts.intern(term{kind: drawn, args: []value.Value{value.OfInt(int64(draw)), value.OfInt(int64(place))}})
	return v
}

// Reveal says which items a draw took, for Evaluate.
func (ts *Terms) Reveal(draw int, items []value.Value) {
	for len(ts.draws) <= draw {
		ts.draws = append(ts.draws, nil)
	}
	ts.draws[draw] = items
	ts.change(value.Board)
}

var pokerRank = builtin.Lookup("poker_rank")

// Ranked returns the cards of which a value is the poker_rank, if it is that.
// Such a value depends neither on their order nor on the names of the suits.
func (ts *Terms) Ranked(v value.Value) (cards []value.Value, ok bool) {
	if v.Kind() != value.Hidden {
		return nil, false
	}
	t := ts.of(v)
	if t.f != pokerRank || t.args[0].Kind() != value.List {
		return nil, false
	}
	return t.args[0].Items(), true
}

// holders are the players on whose hands a value depends.
func holders(v value.Value) value.Players { return v.Owners() & value.Both }
