package store

import (
	"bufio"
	"bytes"
	"math"

	"github.com/efgc/efgc/internal/game"
)

// A binary file names its infosets by an outline of the game: the tree of
// histories, and each player's hands and decisions. It takes a few bytes for
// each run of decisions, where their keys would take dozens for each one.

func encodeOutline(form *game.Form) []byte {
	e, words := &encoder{}, &form.Words
	e.count(len(words.Events))
	for _, event := range words.Events {
		e.count(2*int(event.Kind) + flag(event.Private))
		e.text(event.Text)
	}
	e.count(len(words.ActionLists))
	for _, labels := range words.ActionLists {
		e.texts(labels)
	}
	e.count(len(words.Steps) + len(words.Runs))
	for i, step := range words.Steps {
		e.counts(1, i-int(step.Before), int(step.Event))
	}
	for _, run := range words.Runs {
		e.counts(int(run.Length), int(run.First-1-run.Before), int(run.Event))
	}
	for player := range form.Players {
		e.treeplex(&form.Players[player])
	}
	return e.pending
}

func flag(on bool) int {
	if on {
		return 1
	}
	return 0
}

func (e *encoder) treeplex(t *game.Treeplex) {
	e.count(len(t.Hands))
	for _, hand := range t.Hands {
		e.text(hand.Label)
	}
	e.count(len(t.Exclusions))
	for _, absent := range t.Exclusions {
		e.hands(absent)
	}
	count, runs := t.AllRuns()
	e.count(count)
	for run := range runs {
		e.counts(int(run.Length), int(run.History), int(run.ActionList), int(run.Excluded))
	}
}

// decodeOutline returns a form that has only what keys and labels need.
func decodeOutline(outline []byte) (*game.Form, error) {
	d, form := &decoder{r: bufio.NewReader(bytes.NewReader(outline)), size: int64(len(outline))}, new(game.Form)
	words := &form.Words
	for n := d.count(); n > 0 && d.err == nil; n-- {
		kind := d.below(2*int32(game.Opaque) + 2)
		words.Events = append(words.Events, game.Event{Kind: game.EventKind(kind / 2), Private: kind%2 == 1, Text: d.text()})
	}
	for n := d.count(); n > 0 && d.err == nil; n-- {
		labels := d.texts()
		words.ActionLists = append(words.ActionLists, labels)
		d.require(len(labels) > 0)
	}
	histories := int32(1)
	for n := d.count(); n > 0 && d.err == nil; n-- {
		run := game.StepRun{First: game.History(histories), Length: d.below(math.MaxInt32 - histories)}
		run.Before = run.First - 1 - game.History(d.below(histories))
		run.Event = d.below(int32(len(words.Events)))
		words.Runs, histories = append(words.Runs, run), histories+run.Length
	}
	for player := range form.Players {
		form.Players[player] = d.treeplex(words, histories)
	}
	return form, d.err
}

func (d *decoder) treeplex(words *game.Words, histories int32) (t game.Treeplex) {
	for _, label := range d.texts() {
		t.Hands = append(t.Hands, game.Hand{Label: label})
	}
	d.require(len(t.Hands) > 0)
	for n := d.count(); n > 0 && d.err == nil; n-- {
		absent := d.hands(len(t.Hands))
		for i := 1; i < len(absent); i++ {
			d.require(absent[i-1] < absent[i])
		}
		t.Exclusions = append(t.Exclusions, absent)
	}
	decisions, rows := int64(0), int64(1)
	for n := d.count(); n > 0; n-- {
		run := game.DecisionRun{Number: int32(decisions), Length: d.below(histories + 1)}
		run.History, run.First = game.History(d.below(histories-run.Length+1)), int32(rows)
		run.ActionList, run.Excluded = d.below(int32(len(words.ActionLists))), d.below(int32(len(t.Exclusions)+1))
		if d.err != nil {
			break
		}
		run.Actions = int32(len(words.ActionLists[run.ActionList]))
		decisions, rows = decisions+int64(run.Length), rows+int64(run.Length)*int64(run.Actions)
		d.require(run.Length > 0 && rows <= math.MaxInt32)
		t.Runs = append(t.Runs, run)
	}
	return t
}
