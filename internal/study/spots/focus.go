package spots

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// focus narrows the spots to the infosets whose private events begin with the
// given words, which are spelled as in a key.
type focus struct {
	words []string
	// hands has the hand that one of the words names for each player, or -1.
	hands [2]int
	// met counts the most words that any infoset has fitted, and instead has
	// what such infosets saw in place of the next word.
	met     int
	instead []string
}

// fit is how a decision lies to a focus.
type fit uint8

const (
	apart  fit = iota
	before     // it may lead to decisions within
	within
)

// newFocus spells words as the game does, where only one spelling is like theirs.
func newFocus(form *game.Form, words []string) focus {
	f := focus{words: words, hands: [2]int{-1, -1}}
	if len(words) == 0 {
		return f
	}
	var known []string
	for _, event := range form.Words.Events {
		if event.Private && event.Kind != game.HandDealt {
			known = append(known, event.Key())
		}
	}
	for _, t := range form.Players {
		for _, hand := range t.Hands {
			known = append(known, handEvent(hand).Key())
		}
	}
	for i, word := range words {
		alike := slices.DeleteFunc(slices.Clone(known), func(other string) bool { return !sameWord(word, other) })
		if slices.Sort(alike); len(slices.Compact(alike)) == 1 {
			words[i] = alike[0]
		}
	}
	for player, t := range form.Players {
		if len(t.Hands) > 1 {
			f.hands[player] = slices.IndexFunc(t.Hands, func(hand game.Hand) bool { return slices.Contains(words, handEvent(hand).Key()) })
		}
	}
	return f
}

func handEvent(hand game.Hand) game.Event { return game.Event{Private: true, Text: hand.Label} }

// fit takes the events of a decision with the label of the player's hand in focus, or else of any.
func (f *focus) fit(seen []game.Event) fit {
	fitted := 0
	for _, event := range seen {
		if fitted == len(f.words) {
			break
		}
		if isPublic(event) {
			continue
		}
		if f.words[fitted] != event.Key() {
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

// Hand returns the one hand of a player to which the line has narrowed the spots, or -1.
func (t *Tree) Hand(player int) int { return t.focus.hands[player] }

// Private returns the private events of the line that was last found, as a key spells them.
func (t *Tree) Private() []string { return t.focus.words }
