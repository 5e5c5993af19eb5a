// Package store reads and writes strategies and checkpoints.
//
// A file names an infoset by its key and an action by its label. It can be read
// whatever the layout, the order of decisions, or which expansion ran, so it
// outlives changes to the compiler. docs/files.md specifies the formats.
//
// Numbers move one decision at a time, indexed by action × hands + hand, as
// they do in the engine. In a strategy, NaN marks an infoset that is not listed.
package store

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/efgc/efgc/internal/game"
)

// Source fills dst with a vector's entries at one decision.
type Source func(player, decision int, dst []float64)

// Infoset locates an infoset in a game's Form.
type Infoset struct{ Player, Decision, Hand int }

// Index translates between infosets and their keys. It holds at most one pattern for
// each decision, never a key for each hand, and is safe for concurrent use.
type Index struct {
	Form *game.Form
	// SameGame, unless nil, tells parameters that are only spelled otherwise than the form's.
	SameGame  func(params map[string]string) bool
	histories func() *histories
	lookups   [2]func() lookup
}

type lookup struct {
	decisions map[string]int // by pattern
	hands     map[string]int // by word
}

// A pattern is a key with hole in place of the word for the player's hand.
// A player with only one hand has plain keys for patterns.
const holeLabel = "\x00"

var hole = handWord(holeLabel)

func handWord(label string) string {
	return game.Event{Kind: game.Signal, Private: true, Text: label}.Key()
}

// NewIndex does no work until a key is first looked up.
func NewIndex(form *game.Form) *Index {
	ix := &Index{Form: form, histories: sync.OnceValue(func() *histories { return newHistories(form) })}
	for player := range ix.lookups {
		ix.lookups[player] = sync.OnceValue(func() lookup {
			l := lookup{make(map[string]int, ix.decisions(player)), map[string]int{}}
			for decision := range ix.decisions(player) {
				l.decisions[ix.pattern(player, decision)] = decision
			}
			for hand, word := range ix.handWords(player) {
				l.hands[word] = hand
			}
			return l
		})
	}
	return ix
}

func (ix *Index) decisions(player int) int { return ix.Form.Players[player].Len() }

func (ix *Index) decision(player, number int) game.Decision {
	return ix.Form.Players[player].Decision(number)
}

// Hands is the number of a player's hands.
func (ix *Index) Hands(player int) int { return len(ix.Form.Players[player].Hands) }

// Actions returns the labels of a decision's actions.
func (ix *Index) Actions(player, decision int) []string {
	return ix.Form.Words.ActionLists[ix.decision(player, decision).ActionList]
}

// Row returns buffer, resized to hold a vector's entries at a decision.
func (ix *Index) Row(buffer []float64, player, decision int) []float64 {
	return resize(buffer, ix.Hands(player)*int(ix.decision(player, decision).Actions))
}

func resize[T any](buffer []T, size int) []T { return slices.Grow(buffer[:0], size)[:size] }

// Present yields the hands that can be held at a decision.
func (ix *Index) Present(player, decision int) func(func(hand int) bool) {
	return ix.Form.Players[player].Present(ix.decision(player, decision))
}

func (ix *Index) absent(player, decision int) []int32 {
	return ix.Form.Players[player].Absent(ix.decision(player, decision))
}

func (ix *Index) handWords(player int) []string {
	words := make([]string, ix.Hands(player))
	for hand, held := range ix.Form.Players[player].Hands {
		words[hand] = handWord(held.Label)
	}
	return words
}

func (ix *Index) pattern(player, decision int) string {
	if ix.Hands(player) == 1 {
		return ix.Key(Infoset{player, decision, 0})
	}
	return ix.Form.Words.Key(ix.decision(player, decision).History, holeLabel)
}

// spell turns a pattern into the key of one hand.
func spell(pattern string, handWords []string, hand int) string {
	if len(handWords) == 1 {
		return pattern
	}
	return strings.ReplaceAll(pattern, hole, handWords[hand])
}

// Key returns an infoset's key.
func (ix *Index) Key(at Infoset) string { return ix.Form.Words.Key(ix.seen(at)) }

// Phrase describes an infoset to a reader.
func (ix *Index) Phrase(at Infoset) string { return ix.Form.Words.Phrase(ix.seen(at)) }

func (ix *Index) seen(at Infoset) (history game.History, hand string) {
	return ix.decision(at.Player, at.Decision).History, ix.Form.Players[at.Player].Hands[at.Hand].Label
}

// Name is how an error names an infoset.
func (ix *Index) Name(at Infoset) string {
	return fmt.Sprintf("player %d's infoset %s", at.Player+1, quote(ix.Key(at)))
}

func quote(s string) string { return strconv.Quote(s) }

// Find returns the player's infoset with the given key.
func (ix *Index) Find(player int, key string) (Infoset, bool) {
	if ix.Hands(player) == 1 {
		decision, ok := ix.findPattern(player, key)
		return Infoset{player, decision, 0}, ok
	}
	l := ix.lookups[player]()
	for start, end := range bracketed(key) {
		hand, ok := l.hands[key[start:end]]
		if !ok {
			continue
		}
		decision, ok := l.decisions[key[:start]+hole+key[end:]]
		if !ok {
			decision, ok = l.decisions[strings.ReplaceAll(key, key[start:end], hole)]
		}
		if ok && !ix.isAbsent(Infoset{player, decision, hand}) {
			return Infoset{player, decision, hand}, true
		}
	}
	return Infoset{}, false
}

func (ix *Index) findPattern(player int, pattern string) (decision int, ok bool) {
	// A treeplex that has no entry for each decision has no room for a key for each.
	if len(ix.Form.Players[player].Runs) > 0 {
		return ix.histories().follow(player, 0, pattern)
	}
	decision, ok = ix.lookups[player]().decisions[pattern]
	return decision, ok
}

func (ix *Index) isAbsent(at Infoset) bool {
	_, absent := slices.BinarySearch(ix.absent(at.Player, at.Decision), int32(at.Hand))
	return absent
}

// bracketed yields every span of a key that runs from a [ to a ].
func bracketed(key string) func(func(start, end int) bool) {
	return func(yield func(int, int) bool) {
		for start := range len(key) {
			for end := start; key[start] == '[' && end < len(key); end++ {
				if key[end] == ']' && !yield(start, end+1) {
					return
				}
			}
		}
	}
}

// Entry is the strategy at one infoset. Its slices must not be kept or changed.
type Entry struct {
	Infoset
	Key           string
	Actions       []string
	Probabilities []float64
}

// Entries yields the infosets that a strategy lists for one player.
func (ix *Index) Entries(strategy Source, player int) func(func(Entry) bool) {
	return func(yield func(Entry) bool) {
		words := ix.handWords(player)
		var row, mix []float64
		for decision := range ix.decisions(player) {
			row = ix.Row(row, player, decision)
			strategy(player, decision, row)
			if !slices.ContainsFunc(row[:len(words)], func(x float64) bool { return !math.IsNaN(x) }) {
				continue
			}
			pattern, actions := ix.pattern(player, decision), ix.Actions(player, decision)
			for hand := range ix.Present(player, decision) {
				if math.IsNaN(row[hand]) {
					continue
				}
				mix = Column(mix[:0], row, hand, len(words))
				if !yield(Entry{Infoset{player, decision, hand}, spell(pattern, words, hand), actions, mix}) {
					return
				}
			}
		}
	}
}

// Column appends to dst one hand's entries of a decision's row.
func Column(dst, row []float64, hand, hands int) []float64 {
	for i := hand; i < len(row); i += hands {
		dst = append(dst, row[i])
	}
	return dst
}
