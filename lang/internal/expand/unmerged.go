package expand

// Where few states merge, a listing takes half the time and memory of the graph.
// So the search for states gives up if it has seen a fair part of such a game.

// unmerged ends the search. Job is the one to list by, with a limit on the nodes that are worth it.
type unmerged struct{ Job }

func (*unmerged) Error() string { return "few states merge" }

const (
	// firstTrial is the branches at which merging is first judged, and trialGrowth how many times as many there are at the next.
	firstTrial, trialGrowth = 1 << 13, 8
	// nodesPerBranchTried is the most that the game may have for each of them, unless it is small anyway.
	nodesPerBranchTried = 256
)

// tryListing reports unmerged, if that is so. Once states do merge, it stops asking.
func (e *explorer) tryListing() error {
	branches := len(e.targets)
	if e.trialAt == 0 || branches < e.trialAt {
		return nil
	}
	if e.trialAt = branches * trialGrowth; !e.seldomMerges() {
		e.trialAt = 0
		return nil
	}
	listing := e.Job
	listing.Game = new(*e.Job.Game)
	listing.Limits.Nodes = min(e.Limits.Nodes, max(fewestMergedNodes, nodesPerBranchTried*int64(branches)))
	if newTreeBuilder(listing).foresee(estimateEffort) != nil {
		return nil
	}
	return &unmerged{listing}
}

// seldomMerges says that under a tenth of the branches so far have come to a state that another had.
func (e *explorer) seldomMerges() bool {
	reached, branches, repeats := make([]bool, len(e.states)), 0, 0
	for _, target := range e.targets {
		if e.keys.List(target)[0] != payoffKey {
			if branches++; reached[target] {
				repeats++
			}
			reached[target] = true
		}
	}
	return 10*repeats < branches
}
