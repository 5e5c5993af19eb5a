package store

// A key in a text file may be a wildcard key, which stands for many infosets:
// [*] for any private event, [QQ+,AKs] or [J,Q] for some, and * for any public
// outcome. Where several fit an infoset, the one of least breadth holds.

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/internal/game"
)

// term is one word of a wildcard key.
type term struct {
	fits func(game.Event) bool
	// breadth is about how many events it could fit.
	breadth float64
}

// anyBreadth is more than that of any range or list.
const anyBreadth = 1e6

// termWord also takes a range with bracketed weights for one word, so that it can be refused by name.
var termWord = regexp.MustCompile(`\[(?:[^\[\]"]|\[[^\[\]"]*\])*\]|(?:"(?:[^"\\]|\\.)*"|\S)+`)

func (ix *Index) term(player int, word string) (term, error) {
	for _, spelling := range []string{word, respellCards(word, false), respellCards(word, true)} {
		if slices.Contains(ix.histories().words, spelling) || slices.Contains(ix.handWords(player), spelling) {
			return term{func(e game.Event) bool { return e.Key() == spelling }, 1}, nil
		}
	}
	inside, private := strings.CutPrefix(word, "[")
	inside = strings.TrimSpace(strings.TrimSuffix(inside, "]"))
	switch {
	case inside == "*":
		return term{func(e game.Event) bool { return e.Private == private && (private || e.Kind == game.Signal) }, anyBreadth}, nil
	case !private:
		return term{fits: func(game.Event) bool { return false }}, nil
	case ix.dealsPairs(player):
		return rangeTerm(inside)
	}
	var items []string
	for item := range strings.SplitSeq(inside, ",") {
		item = "[" + strings.TrimSpace(item) + "]"
		if !slices.Contains(ix.histories().words, item) && !slices.Contains(ix.handWords(player), item) {
			return term{fits: func(game.Event) bool { return false }}, nil
		}
		items = append(items, item)
	}
	return term{func(e game.Event) bool { return slices.Contains(items, e.Key()) }, float64(len(items))}, nil
}

func pairOf(label string) (pair []cards.Card, ok bool) {
	pair, err := cards.ParseCards(label)
	return pair, err == nil && len(pair) == 2
}

// dealsPairs reports whether the player can be dealt two playing cards.
func (ix *Index) dealsPairs(player int) bool {
	_, ok := pairOf(ix.Form.Players[player].Hands[0].Label)
	return ok || slices.ContainsFunc(ix.Form.Words.Events, func(e game.Event) bool {
		_, ok := pairOf(e.Text)
		return ok && e.Private && e.Kind == game.Signal
	})
}

func rangeTerm(text string) (term, error) {
	hands, err := cards.ParseRange(text)
	if err != nil {
		return term{}, err
	}
	t := term{fits: func(e game.Event) bool {
		pair, ok := pairOf(e.Text)
		return ok && e.Private && hands.Weight(pair[0], pair[1]) > 0
	}}
	for high := range cards.Card(cards.PackSize) {
		for low := range high {
			weight := hands.Weight(high, low)
			if t.breadth += weight; weight != 0 && weight != 1 {
				return t, fmt.Errorf("a hand is either locked or not, so %v%v cannot have the weight %v", high, low, weight)
			}
		}
	}
	return t, nil
}

// wildcard is a wildcard key, with what a file says of it.
type wildcard struct {
	key     string
	breadth float64
	matches []Infoset
	// labels and probabilities go together.
	labels        []string
	probabilities []float64
}

// wildcard finds the infosets that a key fits, if there are any.
func (ix *Index) wildcard(player int, key string) (*wildcard, error) {
	w := &wildcard{key: key, breadth: 1}
	var terms []term
	for _, word := range termWord.FindAllString(key, -1) {
		t, err := ix.term(player, word)
		if err != nil {
			return nil, fmt.Errorf("player %d has no infoset %s: %w", player+1, quote(key), err)
		}
		terms, w.breadth = append(terms, t), w.breadth*t.breadth
	}
	ix.match(w, player, 0, terms, nil)
	return w, nil
}

// match adds the infosets whose keys go on, after a history, with some terms.
// Unless it is nil, ruledOut marks the hands that earlier terms did not fit.
func (ix *Index) match(w *wildcard, player int, history game.History, terms []term, ruledOut []bool) {
	if len(terms) == 0 {
		if decision, ok := ix.histories().Decision(player, history); ok {
			for hand := range ix.Present(player, decision) {
				if ruledOut == nil || !ruledOut[hand] {
					w.matches = append(w.matches, Infoset{player, decision, hand})
				}
			}
		}
		return
	}
	for number, next := range ix.histories().Next(history) {
		if event := ix.Form.Words.Events[number]; event.Kind == game.HandDealt {
			fewer := make([]bool, ix.Hands(player))
			for hand, held := range ix.Form.Players[player].Hands {
				fewer[hand] = ruledOut != nil && ruledOut[hand] || !terms[0].fits(game.Event{Private: true, Text: held.Label})
			}
			ix.match(w, player, next, terms[1:], fewer)
		} else if terms[0].fits(event) {
			ix.match(w, player, next, terms[1:], ruledOut)
		}
	}
}

// entry returns where a text file's probabilities for a key go.
func (t *Table) entry(player int, key string) (put func(label, written string) error, err error) {
	w := t.wildcards[player][key]
	if w == nil {
		if at, ok := t.ix.FindTyped(player, key); ok {
			return func(label, written string) error { return t.put(at, label, written) }, nil
		}
		if w, err = t.ix.wildcard(player, key); err != nil {
			return nil, err
		} else if len(w.matches) == 0 {
			return nil, t.ix.unknown(player, key)
		}
		if t.wildcards[player] == nil {
			t.wildcards[player] = map[string]*wildcard{}
		}
		t.wildcards[player][key] = w
	}
	return func(label, written string) error { return t.putAll(w, label, written) }, nil
}

func (t *Table) putAll(w *wildcard, label, written string) error {
	probability, err := readProbability(label, written)
	if err == nil && slices.Contains(w.labels, label) {
		err = fmt.Errorf("the action %s is listed twice", quote(label))
	}
	if err != nil {
		return fmt.Errorf("at %s, %w", quote(w.key), err)
	}
	w.labels, w.probabilities = append(w.labels, label), append(w.probabilities, probability)
	return nil
}

// spread gives each infoset that has no key of its own the strategy of its narrowest wildcard key.
func (t *Table) spread() error {
	var all []*wildcard
	for _, byKey := range t.wildcards {
		for _, w := range byKey {
			all = append(all, w)
		}
	}
	slices.SortFunc(all, func(a, b *wildcard) int { return cmp.Or(cmp.Compare(a.breadth, b.breadth), cmp.Compare(a.key, b.key)) })
	t.wildcards = [2]map[string]*wildcard{}
	for _, w := range all {
		for _, at := range w.matches {
			if err := t.hold(at, w); err != nil {
				return err
			}
		}
		w.matches = nil
	}
	return nil
}

func (t *Table) hold(at Infoset, w *wildcard) error {
	held := t.column(at)
	if held != nil && t.Breadth(at) < w.breadth || len(w.labels) == 0 {
		return nil
	}
	column, err := t.columnOf(at, w.labels, w.probabilities)
	switch {
	case err != nil:
		return fmt.Errorf("under %s: %w", quote(w.key), err)
	case held == nil:
		t.setColumn(at, column)
		t.holders[at] = w
	case !slices.Equal(held, column):
		return fmt.Errorf("%s and %s are equally specific, and differ at %s; give that a key of its own", quote(t.holders[at].key), quote(w.key), t.ix.Name(at))
	}
	return nil
}

// Breadth is that of the wildcard key from which an infoset has its strategy, or 0.
func (t *Table) Breadth(at Infoset) float64 {
	if w := t.holders[at]; w != nil {
		return w.breadth
	}
	return 0
}

// Overlay adds the infosets that another table of the same index lists, unless this one has them from a narrower key.
func (t *Table) Overlay(top *Table) {
	for player := range 2 {
		for entry := range t.ix.Entries(top.Read, player) {
			if at := entry.Infoset; t.column(at) == nil || top.Breadth(at) <= t.Breadth(at) {
				if t.setColumn(at, entry.Probabilities); top.holders[at] != nil {
					t.holders[at] = top.holders[at]
				}
			}
		}
	}
}
