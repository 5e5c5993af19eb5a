package spots

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/internal/game"
)

// Spell writes a line of events as a key does.
func Spell(line []game.Event) string {
	words := make([]string, len(line))
	for i, event := range line {
		words[i] = event.Key()
	}
	return strings.Join(words, " ")
}

// Find returns the open spot after a line of events. The line is spelled as in
// a key, but may leave out the players and the quotes, and is read in any case.
// Its private events, in brackets, narrow the tree to the infosets that begin with them.
func (t *Tree) Find(line string) (*Spot, error) {
	var public, private []string
	for _, word := range split(line) {
		if word[0] == '[' && !t.Named {
			private = append(private, word)
		} else {
			public = append(public, word)
		}
	}
	if !t.Named {
		t.restart(private)
	}
	s, err := t.follow(public)
	if f := t.focus; f.met < len(f.words) && (err != nil && len(f.instead) > 0 || err == nil && len(s.Children) == 0) {
		return nil, missing(f.words[f.met], strings.Join(f.words[:f.met], " "), f.instead)
	}
	return s, err
}

func (t *Tree) follow(words []string) (*Spot, error) {
	s := t.Open(t.Root)
	for len(words) > 0 {
		steps := t.steps(s)
		next, taken := match(words, steps)
		if next == nil {
			var known []string
			for _, step := range steps {
				known = append(known, step.Event.Key())
			}
			return nil, missing(words[0], Spell(s.Line()), known)
		}
		s, words = t.Open(next), words[taken:]
	}
	return s, nil
}

// steps lists a spot's children, and its public moves after which nobody decides, with the moves in the game's order.
func (t *Tree) steps(s *Spot) (steps []*Spot) {
	if len(s.Tables) > 0 && !s.Cut {
		last := s.Tables[len(s.Tables)-1]
		for _, event := range t.moves(last) {
			child := slices.IndexFunc(s.Children, func(child *Spot) bool { return child.Event == event })
			if child >= 0 {
				steps = append(steps, s.Children[child])
			} else if t.endsPlay(last, event) {
				steps = append(steps, &Spot{Event: event, Parent: s, Ends: true})
			}
		}
	}
	for _, child := range s.Children {
		if !slices.Contains(steps, child) {
			steps = append(steps, child)
		}
	}
	return steps
}

func (t *Tree) moves(table Table) (moves []game.Event) {
	met := map[string]bool{}
	for _, decision := range table.Decisions {
		for _, label := range t.form.Words.ActionLists[t.form.Players[table.Player].Decision(int(decision)).ActionList] {
			if !met[label] {
				moves, met[label] = append(moves, game.Event{Kind: game.Move1 + game.EventKind(table.Player), Text: label}), true
			}
		}
	}
	return moves
}

// endsPlay tells, of a move that leads to no spot, whether that is because
// nobody decides after it, rather than because it is secret.
func (t *Tree) endsPlay(table Table, move game.Event) bool {
	if len(t.form.Players[table.Player].Hands) > 1 {
		return true
	}
	secret := func(e game.Event) bool { return e.Private && e.Kind == move.Kind }
	return t.spectated && !slices.ContainsFunc(t.form.Words.Events, secret)
}

// match finds the step that some words begin with, and counts the words that it takes.
func match(words []string, steps []*Spot) (step *Spot, taken int) {
	if i := slices.IndexFunc(steps, func(step *Spot) bool { return step.Event.Key() == words[0] }); i >= 0 {
		return steps[i], 1
	}
	for _, alike := range []func(a, b string) bool{func(a, b string) bool { return a == b }, sameWord} {
		for taken = len(words); taken > 0; taken-- {
			kind, text := unspell(words[:taken])
			fits := slices.DeleteFunc(slices.Clone(steps), func(step *Spot) bool {
				return kind != game.Signal && kind != step.Event.Kind || !alike(text, step.Event.Text)
			})
			if len(fits) == 1 {
				return fits[0], taken
			}
		}
	}
	return nil, 0
}

// unspell joins words into the text of one event. Its kind is Signal unless they name a player.
func unspell(words []string) (kind game.EventKind, text string) {
	words = slices.Clone(words)
	for player, prefix := range []string{"p1:", "p2:"} {
		if first := words[0]; len(first) >= len(prefix) && strings.EqualFold(first[:len(prefix)], prefix) {
			kind, words[0] = game.Move1+game.EventKind(player), first[len(prefix):]
			break
		}
	}
	for i, word := range words {
		if unquoted, err := strconv.Unquote(word); err == nil && word[0] == '"' {
			words[i] = unquoted
		}
	}
	return kind, strings.Join(words, " ")
}

// sameWord looks past case, spaces, hyphens within a word, and the order and spelling of playing cards.
func sameWord(a, b string) bool {
	squeeze := func(s string) string {
		var kept []rune
		for _, r := range s {
			// After a letter, a hyphen is no minus sign.
			if r != ' ' && (r != '-' || len(kept) == 0 || !unicode.IsLetter(kept[len(kept)-1])) {
				kept = append(kept, r)
			}
		}
		return string(kept)
	}
	if strings.EqualFold(squeeze(a), squeeze(b)) {
		return true
	}
	first, errFirst := cards.ParseCards(a)
	second, errSecond := cards.ParseCards(b)
	slices.Sort(first)
	slices.Sort(second)
	return errFirst == nil && errSecond == nil && len(first) > 0 && slices.Equal(first, second)
}

// split cuts a line at the spaces outside quotes and brackets.
func split(line string) []string {
	quoted, escaped, bracketed := false, false, false
	return strings.FieldsFunc(line, func(r rune) bool {
		if r == '"' && !escaped {
			quoted = !quoted
		}
		if !quoted && (r == '[' || r == ']') {
			bracketed = r == '['
		}
		escaped = quoted && r == '\\' && !escaped
		return unicode.IsSpace(r) && !quoted && !bracketed
	})
}

// mostListed is room for a pack of cards.
const mostListed = 60

func missing(word, line string, known []string) error {
	where := "at the start"
	if line != "" {
		where = "after " + line
	}
	if len(known) == 0 {
		return fmt.Errorf("there is no %s %s: no decision follows there that such an event leads to", word, where)
	}
	if len(known) > mostListed {
		known = append(known[:mostListed:mostListed], "…")
	}
	return fmt.Errorf("there is no %s %s; the line can go on with %s", word, where, strings.Join(known, " "))
}
