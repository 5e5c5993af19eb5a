package spots

import (
	"maps"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/game"
)

// Infer finds the spots of a game from its tree alone. form is that of the tree.
//
// It groups the nodes of each depth that a spectator cannot tell apart: those
// in one infoset, the parents of any that are grouped, and a group's children
// by the same move. A move is secret when its alternatives all lead to one
// group, and it then stays within its spot. An infoset with nodes at several
// depths can appear in several spots.
func Infer(t *game.Tree, form *game.Form) *Tree {
	g := newGrouping(t)
	g.joinInfosets()
	b := &builder{spots: []*Spot{{}}, edges: map[edge]int{}}
	g.spots = make([]int, len(t.Nodes))
	for _, level := range g.levels[1:] {
		g.descend(b, level)
	}
	for n, node := range t.Nodes {
		if node.Kind == game.Player1 || node.Kind == game.Player2 {
			entries := &b.spots[g.spots[g.group(int32(n))]].entries[node.Kind]
			*entries = append(*entries, node.Index)
		}
	}
	return &Tree{Root: b.finish(form), Named: true, form: form, focus: newFocus(form, nil)}
}

// grouping is a union-find structure over a tree's nodes.
type grouping struct {
	*game.Tree
	parents, branches, leaders []int32
	levels                     [][]int32 // the nodes of each depth, in preorder
	spots                      []int     // by leader
}

func newGrouping(t *game.Tree) *grouping {
	size := len(t.Nodes)
	g := &grouping{Tree: t, parents: make([]int32, size), branches: make([]int32, size), leaders: make([]int32, size)}
	type arrival struct{ parent, branch, depth int32 }
	pending := []arrival{{}}
	for n, node := range t.Nodes {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		g.parents[n], g.branches[n], g.leaders[n] = at.parent, at.branch, int32(n)
		if int(at.depth) == len(g.levels) {
			g.levels = append(g.levels, nil)
		}
		g.levels[at.depth] = append(g.levels[at.depth], int32(n))
		for branch := t.Branches(node) - 1; branch >= 0; branch-- {
			pending = append(pending, arrival{int32(n), int32(branch), at.depth + 1})
		}
	}
	return g
}

func (g *grouping) group(n int32) int32 {
	for g.leaders[n] != n {
		n, g.leaders[n] = g.leaders[n], g.leaders[g.leaders[n]]
	}
	return n
}

// join groups two nodes of one depth, and so their ancestors.
func (g *grouping) join(a, b int32) {
	for ; g.group(a) != g.group(b); a, b = g.parents[a], g.parents[b] {
		g.leaders[g.group(b)] = g.group(a)
	}
}

func (g *grouping) joinInfosets() {
	for _, level := range g.levels {
		first := map[game.Node]int32{}
		for _, n := range level {
			if node := g.Nodes[n]; node.Kind == game.Player1 || node.Kind == game.Player2 {
				joinFirst(g, first, game.Node{Kind: node.Kind, Index: node.Index}, n)
			}
		}
	}
}

// joinFirst joins a node to the first that had the same key, and reports whether there was one.
func joinFirst[K comparable](g *grouping, first map[K]int32, key K, n int32) bool {
	earlier, known := first[key]
	if known {
		g.join(earlier, n)
	} else {
		first[key] = n
	}
	return known
}

// move is what leads to a node.
func (g *grouping) move(n int32) game.Event {
	parent := g.Nodes[g.parents[n]]
	if parent.Kind == game.Chance {
		return game.Event{Kind: game.Signal, Text: g.Lotteries[parent.Index].Labels[g.branches[n]]}
	}
	labels := g.Words.ActionLists[g.Infosets[parent.Kind][parent.Index].ActionList]
	return game.Event{Kind: game.Move1 + game.EventKind(parent.Kind), Text: labels[g.branches[n]]}
}

// descend completes the groups of a level, and gives each its spot.
func (g *grouping) descend(b *builder, level []int32) {
	var distinct []int32 // one node for each move out of each group above
	first := map[edge]int32{}
	for _, n := range level {
		if !joinFirst(g, first, edge{int(g.group(g.parents[n])), g.move(n)}, n) {
			distinct = append(distinct, n)
		}
	}
	var groups []int32
	moves, siblings := map[int32][]game.Event{}, map[int32]int{}
	for _, n := range distinct {
		group := g.group(n)
		if moves[group] == nil {
			groups = append(groups, group)
			siblings[g.group(g.parents[n])]++
		}
		moves[group] = append(moves[group], g.move(n))
	}
	for _, group := range groups {
		above, ways := g.group(g.parents[group]), moves[group]
		g.spots[group] = g.spots[above]
		if forced := len(ways) == 1 && ways[0].Kind != game.Signal; siblings[above] > 1 || forced {
			g.spots[group] = b.after(g.spots[above], anyOf(ways))
		}
	}
}

// anyOf is the event that one of some moves was made.
func anyOf(moves []game.Event) game.Event {
	const mostNamed = 6
	var names []string
	kind := moves[0].Kind
	for i, move := range moves {
		if move.Kind != kind {
			kind = game.Signal
		}
		if i < mostNamed {
			names = append(names, move.Text)
		} else if i == mostNamed {
			names = append(names, "…")
		}
	}
	return game.Event{Kind: kind, Text: strings.Join(names, " or ")}
}

// builder lists spots, each after its parent, with all of their own decisions for entries.
type builder struct {
	spots []*Spot
	edges map[edge]int
}

type edge struct {
	from  int
	event game.Event
}

// after returns the spot that follows another by an event.
func (b *builder) after(from int, event game.Event) int {
	to, known := b.edges[edge{from, event}]
	if !known {
		to = len(b.spots)
		b.spots, b.edges[edge{from, event}] = append(b.spots, b.spots[from].addChild(event)), to
	}
	return to
}

// finish drops the spots that lead to no decision, and opens the rest.
func (b *builder) finish(form *game.Form) (root *Spot) {
	depths := [2][]int{depths(&form.Players[0]), depths(&form.Players[1])}
	for _, s := range slices.Backward(b.spots) {
		s.Children = slices.DeleteFunc(s.Children, func(child *Spot) bool { return len(child.Tables)+len(child.Children) == 0 })
		s.arrange([2][][]int32{byDepth(s.entries[0], depths[0]), byDepth(s.entries[1], depths[1])})
	}
	return b.spots[0]
}

// depths counts the player's own moves before each decision.
func depths(t *game.Treeplex) []int {
	depths, lengths := make([]int, t.Len()), make([]int, t.Rows())
	for i, d := range t.All() {
		depths[i] = lengths[d.Parent]
		for action := range d.Actions {
			lengths[d.First+action] = depths[i] + 1
		}
	}
	return depths
}

func byDepth(decisions []int32, depths []int) (rounds [][]int32) {
	slices.Sort(decisions)
	groups := map[int][]int32{}
	for _, decision := range slices.Compact(decisions) {
		groups[depths[decision]] = append(groups[depths[decision]], decision)
	}
	for _, depth := range slices.Sorted(maps.Keys(groups)) {
		rounds = append(rounds, groups[depth])
	}
	return rounds
}
