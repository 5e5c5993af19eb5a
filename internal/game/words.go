package game

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Words names infosets and actions. An infoset's name is what its player has
// seen, and histories that begin alike share their steps.
type Words struct {
	Events []Event
	// Steps[h-1] is the last step of History h, unless Runs stand in their place. Step reads either.
	Steps []Step
	Runs  []StepRun
	// ActionLists holds the labels of infosets' actions, distinct within a list.
	ActionLists [][]string
}

// History is a sequence of events that one player saw. Zero is the empty one.
type History int32

// Step extends a history by one of Words.Events.
type Step struct {
	Before History
	Event  int32
}

// Event is one thing seen. Two events are the same observation exactly when
// they are equal.
type Event struct {
	Kind EventKind
	// Private is set when the other player does not see the event.
	Private bool
	Text    string
}

// EventKind says where an event came from.
type EventKind uint8

const (
	Signal    EventKind = iota // a chance outcome, or something shown
	Move1                      // a move of the first player
	Move2                      // a move of the second player
	HandDealt                  // a private Signal whose text is the label of the player's hand
	Opaque                     // the whole name of an infoset, from a file that lists infosets
)

// Seen returns the events of a history in order, with the hand filled in.
func (w *Words) Seen(h History, hand string) []Event {
	var seen []Event
	for h != 0 {
		step := w.Step(h)
		event := w.Events[step.Event]
		if event.Kind == HandDealt {
			event = Event{Kind: Signal, Private: true, Text: hand}
		}
		seen, h = append(seen, event), step.Before
	}
	slices.Reverse(seen)
	return seen
}

// Key identifies an infoset among its player's in stored files, as in
// "[K] p1:check p2:bet". Its spelling is part of those formats.
func (w *Words) Key(h History, hand string) string {
	var words []string
	for _, event := range w.Seen(h, hand) {
		words = append(words, event.Key())
	}
	return strings.Join(words, " ")
}

// Key spells the event as it stands in an infoset's key.
func (e Event) Key() string {
	word := e.Text
	if e.Kind == Opaque {
		return word
	}
	if word == "" || strings.ContainsFunc(word, needsQuotes) {
		word = strconv.Quote(word)
	}
	switch e.Kind {
	case Move1:
		word = "p1:" + word
	case Move2:
		word = "p2:" + word
	}
	if e.Private {
		word = "[" + word + "]"
	}
	return word
}

func needsQuotes(r rune) bool {
	return strings.ContainsRune(` "[]:\`, r) || !unicode.IsPrint(r)
}

// Phrase describes an infoset to a reader, as in "K, after check bet".
func (w *Words) Phrase(h History, hand string) string {
	var held, later []string
	for _, event := range w.Seen(h, hand) {
		if len(later) == 0 && (event.Kind == Opaque || event.Kind == Signal && event.Private) {
			held = append(held, event.Text)
		} else {
			later = append(later, event.Text)
		}
	}
	switch {
	case len(held) == 0 && len(later) == 0:
		return "at the start"
	case len(later) == 0:
		return strings.Join(held, " ")
	case len(held) == 0:
		return "after " + strings.Join(later, " ")
	}
	return strings.Join(held, " ") + ", after " + strings.Join(later, " ")
}
