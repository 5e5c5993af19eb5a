package gambit

import (
	"fmt"
	"strings"

	"github.com/efgc/efgc/internal/game"
)

// place is a node, in the tree and in the file.
type place struct{ node, offset int }

// lapse is a failure of perfect recall: two nodes of one infoset that follow
// different moves of its player.
type lapse struct {
	player int
	number int64
	places [2]place
	last   [2]move
}

func (r *reader) refuseSums(a, b leaf) {
	if a.offset > b.offset {
		a, b = b, a
	}
	describe := func(l leaf) string {
		return fmt.Sprintf("%s: %s, the payoffs %v add up to %.15g", r.position(l.offset), r.history(l.node), l.paid, l.paid.sum())
	}
	r.failf(b.offset, "the game is general-sum, and only zero-sum and constant-sum games can be solved\n  %s\n  %s",
		describe(a), describe(b))
}

func (r *reader) refuseLapse(l lapse) {
	describe := func(i int) string {
		last := "has not moved"
		if m := l.last[i]; m.action > 0 {
			set := r.tree.Infosets[l.player][m.infoset]
			last = fmt.Sprintf("last chose %q at %q",
				r.tree.Words.ActionLists[set.ActionList][m.action-1], r.tree.Words.Key(set.History, ""))
		}
		return fmt.Sprintf("%s: %s, where the player %s", r.position(l.places[i].offset), r.history(l.places[i].node), last)
	}
	r.failf(l.places[1].offset, "the game has imperfect recall, and only games of perfect recall can be solved: "+
		"player %d's information set %d joins two histories that the player could tell apart\n  %s\n  %s",
		l.player+1, l.number, describe(0), describe(1))
}

// history spells the play that leads to a node, as in "after King p1:Raise".
func (r *reader) history(target int) string {
	const shownAtEachEnd = 12
	path := pathTo(r.tree, target)
	if len(path) == 0 {
		return "at the start"
	}
	words := []string{"after"}
	for i, step := range path {
		if i < shownAtEachEnd || i >= len(path)-shownAtEachEnd {
			words = append(words, step.event(r.tree).Key())
		} else if i == shownAtEachEnd {
			words = append(words, "("+count(len(path)-2*shownAtEachEnd, "more move")+")")
		}
	}
	return strings.Join(words, " ")
}

// edge is one branch of a node.
type edge struct {
	from   game.Node
	branch int
}

func pathTo(t *game.Tree, target int) []edge {
	var path []edge
	for _, node := range t.Nodes[:target] {
		if node.Kind != game.Leaf {
			path = append(path, edge{from: node})
			continue
		}
		for last := len(path) - 1; ; last-- {
			if path[last].branch++; path[last].branch < t.Branches(path[last].from) {
				path = path[:last+1]
				break
			}
		}
	}
	return path
}

func (e edge) event(t *game.Tree) game.Event {
	if e.from.Kind == game.Chance {
		return game.Event{Kind: game.Signal, Text: t.Lotteries[e.from.Index].Labels[e.branch]}
	}
	actions := t.Words.ActionLists[t.Infosets[e.from.Kind][e.from.Index].ActionList]
	return game.Event{Kind: game.Move1 + game.EventKind(e.from.Kind), Text: actions[e.branch]}
}
