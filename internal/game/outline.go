package game

import (
	"cmp"
	"iter"
	"slices"
	"sort"
)

// Outline follows a form's histories forward, from the empty one to the decisions.
// It has an entry for each run, or for each step and decision of a form without runs.
type Outline struct {
	// Runs that extend one history extend the same ones, and lie side by side in steps.
	steps     []StepRun
	decisions [2][]historyRun
}

// historyRun is consecutive histories, which name as many consecutive decisions.
type historyRun struct {
	first            History
	decision, length int32
}

// NewOutline indexes a form.
func NewOutline(f *Form) *Outline {
	o := &Outline{steps: slices.Clone(f.Words.Runs)}
	for i, step := range f.Words.Steps {
		o.steps = append(o.steps, StepRun{step, History(i + 1), 1})
	}
	slices.SortFunc(o.steps, func(a, b StepRun) int { return cmp.Or(cmp.Compare(a.Before, b.Before), cmp.Compare(a.Event, b.Event)) })
	for player, treeplex := range f.Players {
		_, runs := treeplex.AllRuns()
		for run := range runs {
			o.decisions[player] = append(o.decisions[player], historyRun{run.History, run.Number, run.Length})
		}
		slices.SortFunc(o.decisions[player], func(a, b historyRun) int { return cmp.Compare(a.first, b.first) })
	}
	return o
}

// Next yields each of Words.Events that either player can see after a history, and the
// longer history. After the empty one, an event can come twice, with a history for each player.
func (o *Outline) Next(h History) iter.Seq2[int32, History] {
	return func(yield func(int32, History) bool) {
		first := sort.Search(len(o.steps), func(i int) bool { return o.steps[i].Before+History(o.steps[i].Length) > h })
		for _, run := range o.steps[first:] {
			if run.Before > h || !yield(run.Event, run.First+h-run.Before) {
				return
			}
		}
	}
}

// Decision returns the number of the decision, if any, that a player makes after a history.
func (o *Outline) Decision(player int, h History) (number int, ok bool) {
	runs := o.decisions[player]
	i := sort.Search(len(runs), func(i int) bool { return runs[i].first+History(runs[i].length) > h })
	if i == len(runs) || runs[i].first > h {
		return 0, false
	}
	return int(runs[i].decision + int32(h-runs[i].first)), true
}
