package store

import (
	"strings"

	"github.com/efgc/efgc/internal/game"
)

// histories finds decisions by walking forward from the empty history.
type histories struct {
	*game.Outline
	// words spells each event as a key does.
	words []string
}

func newHistories(form *game.Form) *histories {
	h := &histories{Outline: game.NewOutline(form)}
	for _, event := range form.Words.Events {
		h.words = append(h.words, event.Key())
	}
	return h
}

// follow finds the decision of a player without hands whose key, after a history, goes on with rest.
func (h *histories) follow(player int, history game.History, rest string) (decision int, ok bool) {
	if rest == "" {
		return h.Decision(player, history)
	}
	if history != 0 {
		if rest, ok = strings.CutPrefix(rest, " "); !ok {
			return 0, false
		}
	}
	for event, next := range h.Next(history) {
		if after, fits := strings.CutPrefix(rest, h.words[event]); fits {
			if decision, ok = h.follow(player, next, after); ok {
				return decision, true
			}
		}
	}
	return 0, false
}
