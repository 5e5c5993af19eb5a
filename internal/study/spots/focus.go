package spots

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// focus narrows the spots to the infosets whose private events begin with the
// given words, which are spelled as in a key.
type focus struct {
	words []string
	// met counts the most words that any infoset has fitted, and instead has
	// what such infosets saw in place of the next word.
	met     int
	instead []string
}

// holeLabel stands for whichever hand the player holds.
const holeLabel = "\x00"

// fit is how a decision lies to a focus.
type fit uint8

const (
	apart  fit = iota
	before     // it may lead to decisions within
	within
)

func (f *focus) fit(t *game.Treeplex, seen []game.Event) fit {
	fitted := 0
	for _, event := range seen {
		if fitted == len(f.words) {
			break
		}
		if isPublic(event) {
			continue
		}
		if event.Text == holeLabel {
			event.Text = t.Hands[max(f.hand(t, fitted), 0)].Label
		}
		if !sameWord(f.words[fitted], event.Key()) {
			if fitted == f.met && len(f.instead) <= mostListed && !slices.Contains(f.instead, event.Key()) {
				f.instead = append(f.instead, event.Key())
			}
			return apart
		}
		if fitted++; fitted > f.met {
			f.met, f.instead = fitted, nil
		}
	}
	if fitted < len(f.words) {
		return before
	}
	return within
}

// hand finds the hand that one of the words names, or returns -1.
func (f *focus) hand(t *game.Treeplex, word int) int {
	return slices.IndexFunc(t.Hands, func(hand game.Hand) bool {
		return sameWord(f.words[word], game.Event{Private: true, Text: hand.Label}.Key())
	})
}

// Hand returns the one hand of a player to which the line has narrowed the spots, or -1.
func (t *Tree) Hand(player int) int {
	for word := range t.focus.words {
		if hand := t.focus.hand(&t.form.Players[player], word); hand >= 0 && len(t.form.Players[player].Hands) > 1 {
			return hand
		}
	}
	return -1
}

// Private returns the private events of the line that was last found, as a key spells them.
func (t *Tree) Private() []string { return t.focus.words }
