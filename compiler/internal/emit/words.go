package emit

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/efgc/efgc/compiler/internal/fuse"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
)

// words names one player's infosets and actions as the game does.
type words struct {
	plan   *plan.Plan
	player int
	// decisions lists those of each band, by a place whose lane is 0.
	decisions map[plan.Place][]int
}

func newWords(p *plan.Plan, player int) *words {
	w := &words{p, player, map[plan.Place][]int{}}
	for decision, place := range p.Places[player] {
		place.Lane = 0
		w.decisions[place] = append(w.decisions[place], decision)
	}
	return w
}

// at returns what the player has seen at an infoset and the labels of its actions, or nothing if the plan does not say.
func (w *words) at(place plan.Place) (seen []game.Event, phrase string, actions []string) {
	form, treeplex := w.plan.Form, &w.plan.Form.Players[w.player]
	for _, decision := range w.decisions[plan.Place{Stage: place.Stage, Band: place.Band}] {
		if hand := int(place.Lane - w.plan.Place(w.player, decision).Lane); 0 <= hand && hand < len(treeplex.Hands) {
			d, label := treeplex.Decision(decision), treeplex.Hands[hand].Label
			return form.Words.Seen(d.History, label), form.Words.Phrase(d.History, label), form.Words.ActionLists[d.ActionList]
		}
	}
	return nil, "", nil
}

// describe is one line about an infoset.
func (w *words) describe(place plan.Place) string {
	_, phrase, actions := w.at(place)
	return printable(phrase + ": " + strings.Join(actions, ", "))
}

func (w *words) about(subtree *fuse.Subtree) func(infoset int) string {
	return func(i int) string { return "Like " + w.describe(subtree.Infosets[i].Example) }
}

// namer makes distinct Go names from users' text.
type namer map[string]bool

// name joins the letters and digits of some words, each with a capital.
func (n namer) name(prefix string, words ...string) string {
	const longest = 48
	name := prefix
	for _, word := range words {
		for part := range strings.FieldsFuncSeq(word, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			if name != "" && unicode.IsDigit(rune(name[len(name)-1])) && unicode.IsDigit(rune(part[0])) {
				name += "_"
			}
			name += strings.ToUpper(part[:1]) + part[1:]
		}
	}
	if name = name[:min(len(name), longest)]; name == "" || unicode.IsDigit(rune(name[0])) {
		name = "Move" + name
	}
	unique := name
	for i := 2; n[unique]; i++ {
		unique = fmt.Sprint(name, "_", i)
	}
	n[unique] = true
	return unique
}

// sequenceNames spells each of a subtree's sequences as the player's moves from the port.
func (w *words) sequenceNames(subtree *fuse.Subtree) (names []string) {
	var paths [][]string
	taken := namer{}
	for _, set := range subtree.Infosets {
		_, _, actions := w.at(set.Example)
		for action := range set.Actions {
			var path []string
			if set.Parent >= 0 {
				path = append(path, paths[set.Parent]...)
			}
			if action < len(actions) {
				path = append(path, actions[action])
			}
			paths, names = append(paths, path), append(names, taken.name("", path...))
		}
	}
	return names
}

// printable makes a user's text safe for one line of a comment.
func printable(text string) string {
	const longest = 80
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text))
	if len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return string(runes)
}
