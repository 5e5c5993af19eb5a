package expand

import (
	"errors"
	"fmt"
	"math"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/parallel"
	"github.com/efgc/efgc/lang/internal/vm"
)

// Form returns the sequence form from the public tree, or if the game has none, from its graph of states.
func Form(job Job) (*game.Form, error) {
	if job.Route == 0 || job.Route == game.RoundsOnce {
		if form, err := roundsForm(job); form != nil || err != nil {
			return form, err
		}
	}
	form, err := publicForm(job)
	obstacle, blocked := errors.AsType[*vm.Obstacle](err)
	if !blocked {
		return form, err
	}
	why := fmt.Sprintf("%s:%d: %s", job.File.Path, job.File.Line(obstacle.Pos), obstacle.Reason)
	form, err = graphForm(job)
	if _, tooLarge := errors.AsType[*sizeError](err); tooLarge {
		return nil, fmt.Errorf("%w\n  the game has no public tree, because of %s", err, why)
	} else if err != nil {
		return nil, err
	}
	form.Enumerated = why
	return form, nil
}

// Listed payoffs fall into units that stay in cache, so they are faster unless merging saves much.
const (
	fewestMergedNodes = 1 << 23
	leastMergedSaving = 8
)

func graphForm(job Job) (*game.Form, error) {
	merged, err := mergeOrExplain(job, firstTrial)
	if listing, ok := err.(*unmerged); ok {
		if tree, err := Tree(listing.Job); err == nil {
			return tree.Form(), nil
		}
		// Whatever has stopped the listing is for the graph to overcome, or to explain.
		merged, err = Merge(job)
	}
	if err == errTooDeep {
		tree, err := Tree(job)
		if err != nil {
			return nil, err
		}
		return tree.Form(), nil
	} else if err != nil {
		return nil, err
	}
	nodes := merged.Nodes()
	if nodes > job.mostListed() || nodes > max(fewestMergedNodes, leastMergedSaving*float64(len(merged.Edges))) {
		return merged.Form(), nil
	}
	return merged.Listed(), nil
}

// mostListed is the most nodes that the limits allow a list of every play.
func (job Job) mostListed() float64 {
	return float64(min(job.Limits.Nodes, job.Limits.Memory/nodeBytes))
}

// Merge returns a game's graph of states, with the players' beliefs.
func Merge(job Job) (*game.Merged, error) { return mergeOrExplain(job, 0) }

func mergeOrExplain(job Job, trialAt int) (*game.Merged, error) {
	merged, err := merge(job, trialAt)
	if err != nil {
		return nil, explain(job, err)
	}
	// Only now, so that the states merge as they do with the game's own payoffs.
	for i := 0; job.PayOne && i < len(merged.Payoffs); i++ {
		merged.Payoffs[i] = 1
	}
	return merged, nil
}

func merge(job Job, trialAt int) (*game.Merged, error) {
	e, err := explore(job, trialAt)
	if err != nil {
		return nil, err
	}
	merged := &game.Merged{Watch: job.watch(e.baseline)}
	if merged.Graph, err = e.graph(); err != nil {
		return nil, err
	}
	var errs [2]error
	parallel.For(2, 2, func(player, _ int) { merged.Beliefs[player], errs[player] = merged.FindBeliefs(player, merged.Watch) })
	allHistories := 0.0
	for player, beliefs := range merged.Beliefs {
		if errs[player] != nil {
			return nil, errs[player]
		}
		histories, sequences := beliefs.Size()
		if err := job.admitSequences(player, sequences, "has"); err != nil {
			return nil, err
		}
		if allHistories += histories; max(allHistories, 2*sequences) > math.MaxInt32 {
			return nil, &sizeError{job.File.Path, errors.New("the players have more histories than efgc can number, which is two billion")}
		}
	}
	return merged, nil
}
