package expand

import (
	"fmt"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// words keeps what each player has seen on the current line of play, and
// builds the game's Words from it.
type words struct {
	game.Words
	logs [2][]sighting

	sights  value.Numbering // the values seen
	eventOf map[sight]int32
	events  map[game.Event]int32
	steps   map[game.Step]game.History
	// sightAt[h-1] has, for each player, the value that the last step of history h stands for, or -1.
	sightAt   [][2]int32
	moveLists value.Numbering // parallel to ActionLists
}

// sighting is an entry in a player's log. Most come after the player's last
// decision, so they are given a history only when a decision needs one.
type sighting struct {
	value   value.Value
	kind    game.EventKind
	private bool
	history game.History // up to and including this, or 0 if not yet known
}

// sight is an event before it is spelled.
type sight struct {
	value   int32
	kind    game.EventKind
	private bool
}

func (w *words) see(audience value.Players, kind game.EventKind, v value.Value) {
	for p := range w.logs {
		if audience.Has(p) {
			w.logs[p] = append(w.logs[p], sighting{value: v, kind: kind, private: audience != value.Both})
		}
	}
}

// history returns all that a player has seen.
func (w *words) history(player int) (h game.History, err error) {
	log := w.logs[player]
	known := len(log)
	for known > 0 && log[known-1].history == 0 {
		known--
	}
	if known > 0 {
		h = log[known-1].history
	}
	for i := known; i < len(log) && err == nil; i++ {
		h, err = w.extend(player, h, log[i])
		log[i].history = h
	}
	return h, err
}

func (w *words) extend(player int, before game.History, s sighting) (game.History, error) {
	if w.steps == nil {
		w.eventOf, w.events, w.steps = map[sight]int32{}, map[game.Event]int32{}, map[game.Step]game.History{}
	}
	number, _ := w.sights.Add(s.value)
	step := game.Step{Before: before, Event: w.event(sight{int32(number), s.kind, s.private})}
	h, known := w.steps[step]
	if !known {
		w.Steps, w.sightAt = append(w.Steps, step), append(w.sightAt, [2]int32{-1, -1})
		h = game.History(len(w.Steps))
		w.steps[step] = h
	}
	if other := &w.sightAt[h-1][player]; *other < 0 {
		*other = int32(number)
	} else if *other != int32(number) {
		return h, fmt.Errorf("the player may have seen %s or %s at the same point, and the two read alike: give them different names",
			w.sights.Values[*other].Brief(), s.value.Brief())
	}
	return h, nil
}

func (w *words) event(s sight) int32 {
	number, known := w.eventOf[s]
	if known {
		return number
	}
	event := game.Event{Kind: s.kind, Private: s.private, Text: w.sights.Values[s.value].Text()}
	if number, known = w.events[event]; !known {
		number, w.Events = int32(len(w.Events)), append(w.Events, event)
		w.events[event] = number
	}
	w.eventOf[s] = number
	return number
}

// actionList returns the number of a list of moves.
func (w *words) actionList(labels []value.Value) (int32, error) {
	number, added := w.moveLists.Add(value.OfList(labels))
	if !added {
		return int32(number), nil
	}
	texts, taken := make([]string, len(labels)), map[string]bool{}
	for i, label := range labels {
		if texts[i] = label.Text(); taken[texts[i]] {
			return 0, vm.SameName(texts[i])
		}
		taken[texts[i]] = true
	}
	w.ActionLists = append(w.ActionLists, texts)
	return int32(number), nil
}

// infoset describes the decision at a junction.
func (w *words) infoset(j *junction) (infoset game.Infoset, err error) {
	if infoset.History, err = w.history(j.Player); err == nil {
		infoset.ActionList, err = w.actionList(j.Labels)
	}
	return infoset, err
}
