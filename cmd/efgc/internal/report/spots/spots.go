// Package spots arranges a game's decisions by what a spectator sees.
//
// A spot is a history of public events: moves and chance outcomes that both
// players see. It holds the decisions that are made there, of which there can
// be several when moves are secret. Spots form a tree, and every leaf of it
// has a decision.
//
// A game in the language says what is public. For a file that only names its
// infosets, infer.go works it out from the tree.
package spots

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// Spot is a point in the public play.
type Spot struct {
	// Event leads here from the Parent. It is a Signal, a Move1 or a Move2.
	Event    game.Event
	Parent   int
	Children []int
	// Decisions holds indices into each player's Decisions, ascending.
	Decisions [2][]int
}

// Tree lists spots, each after its parent. The first is the start of the game.
type Tree []Spot

// Named reports whether a game's infosets have names in place of histories.
// Its spots then come from Infer, and otherwise from Of.
func Named(form *game.Form) bool {
	return slices.ContainsFunc(form.Words.Events, func(e game.Event) bool { return e.Kind == game.Opaque })
}

// Of finds the spots of a game whose infosets are histories.
func Of(form *game.Form) Tree {
	b := newBuilder()
	words := &form.Words
	spotAfter := make([]int, len(words.Steps)+1)
	for i, step := range words.Steps {
		spotAfter[i+1] = spotAfter[step.Before]
		if event := words.Events[step.Event]; !event.Private && event.Kind != game.HandDealt {
			spotAfter[i+1] = b.after(spotAfter[step.Before], event)
		}
	}
	for player := range form.Players {
		for decision, d := range form.Players[player].Decisions {
			b.place(spotAfter[d.History], player, decision)
		}
	}
	return b.finish()
}

type builder struct {
	tree  Tree
	edges map[edge]int
}

type edge struct {
	from  int
	event game.Event
}

func newBuilder() *builder { return &builder{tree: Tree{{}}, edges: map[edge]int{}} }

// after returns the spot that follows another by an event.
func (b *builder) after(from int, event game.Event) int {
	to, known := b.edges[edge{from, event}]
	if !known {
		to = len(b.tree)
		b.tree, b.edges[edge{from, event}] = append(b.tree, Spot{Event: event, Parent: from}), to
	}
	return to
}

func (b *builder) place(spot, player, decision int) {
	b.tree[spot].Decisions[player] = append(b.tree[spot].Decisions[player], decision)
}

// finish drops the spots that lead to no decision, and links the rest to their parents.
func (b *builder) finish() Tree {
	wanted := make([]bool, len(b.tree))
	for i, spot := range slices.Backward(b.tree) {
		if wanted[i] || len(spot.Decisions[0])+len(spot.Decisions[1]) > 0 || i == 0 {
			wanted[i], wanted[spot.Parent] = true, true
		}
	}
	var kept Tree
	numbers := make([]int, len(b.tree))
	for i, spot := range b.tree {
		if !wanted[i] {
			continue
		}
		for player, decisions := range spot.Decisions {
			slices.Sort(decisions)
			spot.Decisions[player] = slices.Compact(decisions)
		}
		numbers[i], spot.Parent = len(kept), numbers[spot.Parent]
		if kept = append(kept, spot); i > 0 {
			kept[spot.Parent].Children = append(kept[spot.Parent].Children, numbers[i])
		}
	}
	return kept
}
