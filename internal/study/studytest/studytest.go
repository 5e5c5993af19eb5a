// Package studytest serves the tests of studies and reports with
// the plain walk of a tree against which reaches and expected values are checked.
package studytest

import (
	"github.com/efgc/efgc/internal/game"
)

// Key names an infoset of player 0 or 1.
type Key struct {
	Player  int
	Infoset string
}

// Infoset holds the figures of one infoset, as a study.Row does.
type Infoset struct {
	Reach, Value float64
	Actions      []Action
	// Mass is the reach without the player's own moves.
	Mass float64
}

// Action holds the figures of one action of an Infoset.
type Action struct{ Probability, Value float64 }

// Policy gives the probabilities of an infoset's actions.
type Policy func(key Key, actions int) []float64

// Walk visits every node, and returns the reaches and values at every infoset.
func Walk(tree *game.Tree, policy Policy) map[Key]Infoset {
	w := walker{tree: tree, policy: policy, left: tree.Nodes, found: map[Key]Infoset{}}
	w.visit([3]float64{1, 1, 1})
	for key, infoset := range w.found {
		for i := range infoset.Actions {
			action := &infoset.Actions[i]
			action.Value /= infoset.Mass
			infoset.Value += action.Probability * action.Value
		}
		w.found[key] = infoset
	}
	return w.found
}

type walker struct {
	tree   *game.Tree
	policy Policy
	left   []game.Node
	found  map[Key]Infoset
}

// visit takes the probability of each player's and of chance's moves so far,
// and returns the first player's expected payoff.
func (w *walker) visit(reaches [3]float64) (value float64) {
	node := w.left[0]
	w.left = w.left[1:]
	if node.Kind == game.Leaf {
		return node.Payoff
	}
	var key Key
	var mix, values []float64
	if node.Kind == game.Chance {
		mix = w.tree.Lotteries[node.Index].Probabilities
	} else {
		key = Key{int(node.Kind), w.tree.Words.Key(w.tree.Infosets[node.Kind][node.Index].History, "")}
		mix = w.policy(key, w.tree.Branches(node))
	}
	for branch, probability := range mix {
		next := reaches
		next[node.Kind] *= probability
		values = append(values, w.visit(next))
		value += probability * values[branch]
	}
	if node.Kind != game.Chance {
		w.record(key, reaches, mix, values)
	}
	return value
}

func (w *walker) record(key Key, reaches [3]float64, mix, values []float64) {
	infoset, mass := w.found[key], reaches[1-key.Player]*reaches[game.Chance]
	if infoset.Actions == nil {
		infoset.Actions = make([]Action, len(mix))
	}
	for action, value := range values {
		if key.Player == 1 {
			value = w.tree.Sum - value
		}
		infoset.Actions[action].Probability = mix[action]
		infoset.Actions[action].Value += mass * value
	}
	infoset.Reach += mass * reaches[key.Player]
	infoset.Mass += mass
	w.found[key] = infoset
}
