package game

import (
	"iter"
	"slices"
	"sort"
)

// DecisionRun is decisions that offer the same moves, and whose histories and
// parents are evenly spaced. The histories of one belief make a few such runs,
// so a treeplex of millions of infosets needs no entry for each.
type DecisionRun struct {
	Decision // the first
	// Number is that of the first decision.
	Number, Length int32
	// ParentStride is the distance from one decision's parent to the next one's.
	ParentStride int32
}

func (r *DecisionRun) at(i int32) Decision {
	d := r.Decision
	d.History, d.Parent, d.First = d.History+History(i), d.Parent+i*r.ParentStride, d.First+i*d.Actions
	return d
}

// Len is the number of decisions.
func (t *Treeplex) Len() int {
	if t.ByBoard != nil {
		return int(t.ByBoard.end().Decision)
	}
	if len(t.Runs) == 0 {
		return len(t.Decisions)
	}
	last := &t.Runs[len(t.Runs)-1]
	return int(last.Number + last.Length)
}

// Decision returns a decision by its number.
func (t *Treeplex) Decision(number int) Decision {
	if t.ByBoard != nil {
		return t.ByBoard.decision(number)
	}
	if len(t.Runs) == 0 {
		return t.Decisions[number]
	}
	run := &t.Runs[sort.Search(len(t.Runs), func(i int) bool { return int(t.Runs[i].Number) > number })-1]
	return run.at(int32(number) - run.Number)
}

// All yields the decisions in order, with their numbers.
func (t *Treeplex) All() iter.Seq2[int, Decision] {
	if t.ByBoard != nil {
		return t.ByBoard.all
	}
	return func(yield func(int, Decision) bool) {
		for number, d := range t.Decisions {
			if !yield(number, d) {
				return
			}
		}
		for r := range t.Runs {
			run := &t.Runs[r]
			for i := range run.Length {
				if !yield(int(run.Number+i), run.at(i)) {
					return
				}
			}
		}
	}
}

// AllRuns yields the Runs, or where there are none, each decision as a run of its own.
func (t *Treeplex) AllRuns() (count int, runs iter.Seq[DecisionRun]) {
	if len(t.Runs) > 0 {
		return len(t.Runs), slices.Values(t.Runs)
	}
	return t.Len(), func(yield func(DecisionRun) bool) {
		for number, d := range t.All() {
			if !yield(DecisionRun{Decision: d, Number: int32(number), Length: 1}) {
				return
			}
		}
	}
}

// Holder is the number of the decision that has a sequence among its actions, or -1 for the empty one.
func (t *Treeplex) Holder(sequence int32) int {
	if t.ByBoard != nil && sequence > 0 {
		return t.ByBoard.holder(sequence)
	}
	if len(t.Runs) == 0 || sequence == 0 {
		return sort.Search(len(t.Decisions), func(i int) bool { return t.Decisions[i].First > sequence }) - 1
	}
	run := &t.Runs[sort.Search(len(t.Runs), func(i int) bool { return t.Runs[i].First > sequence })-1]
	return int(run.Number + (sequence-run.First)/run.Actions)
}

// StepRun is consecutive histories, from First, that extend as many consecutive ones by one event.
type StepRun struct {
	Step
	First  History
	Length int32
}

// Step returns the last step of a history that is not empty.
func (w *Words) Step(h History) Step {
	if len(w.Runs) == 0 {
		return w.Steps[h-1]
	}
	run := &w.Runs[sort.Search(len(w.Runs), func(i int) bool { return w.Runs[i].First > h })-1]
	return Step{run.Before + h - run.First, run.Event}
}
