package reference

import (
	"fmt"
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// Multiply is a player's loss in a factored form, entry by entry. Unlike the
// package's other vectors, these are indexed by row × hands + hand, so the empty
// sequence has one entry a hand, and the player's loss there is their sum.
func Multiply(f *game.Form, player int, opponent []float64) []float64 {
	hands := f.Hands()
	loss := make([]float64, int(f.Players[player].Rows())*len(hands[player]))
	forEachEntry(f, func(rows [2]int32, held [2]int, value float64) {
		at := func(p int) int { return int(rows[p])*len(hands[p]) + held[p] }
		loss[at(player)] += lossSign[player] * value * opponent[at(1-player)]
	})
	return loss
}

// forEachEntry visits the terms of A that are not zero.
func forEachEntry(f *game.Form, visit func(rows [2]int32, held [2]int, value float64)) {
	for term := range f.Terms() {
		visit(term.Sequences, term.Hands, term.Value)
	}
}

// Absent is the sequence of a hand that cannot be held.
const Absent = -1

// SequenceNumbers gives, for each row and hand of a factored treeplex, its
// sequence after Enumerate, or Absent.
func SequenceNumbers(t *game.Treeplex) [][]int32 {
	numbers := [][]int32{make([]int32, len(t.Hands))}
	next := int32(1)
	for _, d := range t.All() {
		for range d.Actions {
			numbers = append(numbers, slices.Repeat([]int32{Absent}, len(t.Hands)))
		}
		for hand := range t.Present(d) {
			for action := range d.Actions {
				numbers[d.First+action][hand] = next
				next++
			}
		}
	}
	return numbers
}

// Enumerate spells a form out into one with a single nameless hand, no boards,
// and the same infoset keys. Each decision becomes one for each hand that can
// be held there, in order of hand. It panics if a hand that cannot be held is
// paid, or moves again.
func Enumerate(f *game.Form) *game.Form {
	plain := &game.Form{
		Header:     f.Header,
		Words:      game.Words{ActionLists: f.Words.ActionLists},
		Blocks:     []game.Block{{Dense: []float64{1}}},
		Enumerated: "the reference solver lists every pair of hands",
	}
	numbers := [2][][]int32{SequenceNumbers(&f.Players[0]), SequenceNumbers(&f.Players[1])}
	sequence := func(player int, row int32, hand int) int32 {
		if numbers[player][row][hand] == Absent {
			panic(fmt.Sprintf("reference: player %d cannot hold hand %d at sequence %d", player, hand, row))
		}
		return numbers[player][row][hand]
	}
	for p := range f.Players {
		factored := &f.Players[p]
		plain.Players[p].Hands = []game.Hand{{}}
		for _, d := range factored.All() {
			for hand := range factored.Present(d) {
				history := record(&plain.Words, f.Words.Seen(d.History, factored.Hands[hand].Label))
				plain.Players[p].Add(game.Decision{
					Infoset: game.Infoset{History: history, ActionList: d.ActionList},
					Parent:  sequence(p, d.Parent, hand), Actions: d.Actions,
				})
			}
		}
	}
	forEachEntry(f, func(rows [2]int32, held [2]int, value float64) {
		sequences := [2]int32{sequence(0, rows[0], held[0]), sequence(1, rows[1], held[1])}
		plain.Terminals = append(plain.Terminals, game.Terminal{Sequences: sequences, Payoff: value})
	})
	return plain
}

// record adds a history that shares no steps with any other.
func record(w *game.Words, events []game.Event) (history game.History) {
	for _, event := range events {
		w.Steps = append(w.Steps, game.Step{Before: history, Event: int32(len(w.Events))})
		w.Events = append(w.Events, event)
		history = game.History(len(w.Steps))
	}
	return history
}
