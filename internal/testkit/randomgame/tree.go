package randomgame

import "github.com/efgc/efgc/internal/game"

// Tree returns an irregular game of exactly the given number of nodes, at
// least 1. It has moves of one to nine actions, chance moves with the odd
// impossible outcome, hidden moves, partial signals and real payoffs.
func Tree(seed uint64, nodes int) *game.Tree {
	g := treeGenerator{
		generator: newGenerator(seed),
		tree:      &game.Tree{Header: header("tree", seed), Nodes: make([]game.Node, 0, nodes)},
		infosets:  [2]map[game.History]int32{{}, {}},
		outcomes:  labels("c", maxActions),
	}
	g.subtree(nodes, new(stage), [2]game.History{})
	g.tree.Words = g.words
	return g.tree
}

type treeGenerator struct {
	generator
	tree     *game.Tree
	infosets [2]map[game.History]int32
	outcomes []string
}

// stage is a rule, shared by the plays that look alike in public, for who acts
// and who sees it. Without such rules hardly any two nodes would share an infoset.
type stage struct {
	drawn  bool
	kind   game.NodeKind
	sights [2]sight
	next   map[int]*stage
}

// sight is how much of a move a player sees.
type sight int

const (
	seesNothing sight = iota
	seesParity
	seesAll
)

func (g *treeGenerator) draw(s *stage) {
	kinds := [...]game.NodeKind{game.Player1, game.Player1, game.Player2, game.Player2, game.Chance}
	*s = stage{drawn: true, kind: kinds[g.IntN(len(kinds))], next: map[int]*stage{}}
	for p := range s.sights {
		if s.sights[p] = sight(g.IntN(3)); s.kind == game.NodeKind(p) {
			s.sights[p] = seesAll
		}
	}
}

// after returns the stage that follows a branch, by what both players saw of it.
func (s *stage) after(branch int) *stage {
	public := [...]int{seesNothing: 0, seesParity: branch % 2, seesAll: branch}[min(s.sights[0], s.sights[1])]
	if s.next[public] == nil {
		s.next[public] = new(stage)
	}
	return s.next[public]
}

func (g *treeGenerator) subtree(nodes int, s *stage, seen [2]game.History) {
	if nodes <= 1 {
		g.leaf()
		return
	}
	if !s.drawn {
		g.draw(s)
	}
	node := g.innerNode(s.kind, seen, nodes-1)
	g.tree.Nodes = append(g.tree.Nodes, node)
	for branch, size := range g.split(nodes-1, len(g.branchLabels(node))) {
		if size == 1 {
			g.leaf()
		} else {
			g.subtree(size, s.after(branch), g.observe(seen, s.sights, node.Kind, branch))
		}
	}
}

func (g *treeGenerator) leaf() {
	g.tree.Nodes = append(g.tree.Nodes, game.Node{Kind: game.Leaf, Payoff: g.NormFloat64()})
}

func (g *treeGenerator) branchLabels(node game.Node) []string {
	if node.Kind == game.Chance {
		return g.tree.Lotteries[node.Index].Labels
	}
	return g.words.ActionLists[g.tree.Infosets[node.Kind][node.Index].ActionList]
}

// innerNode makes a node with at most room children. Chance stands in for a
// player whose infoset has more actions than that.
func (g *treeGenerator) innerNode(kind game.NodeKind, seen [2]game.History, room int) game.Node {
	if kind != game.Chance {
		index, known := g.infosets[kind][seen[kind]]
		if !known {
			index = int32(len(g.tree.Infosets[kind]))
			g.infosets[kind][seen[kind]] = index
			infoset := game.Infoset{History: seen[kind], ActionList: actionList(g.branches(room))}
			g.tree.Infosets[kind] = append(g.tree.Infosets[kind], infoset)
		}
		if node := (game.Node{Kind: kind, Index: index}); len(g.branchLabels(node)) <= room {
			return node
		}
	}
	n := g.branches(room)
	probabilities := g.fractions(n)
	if n > 2 && g.oneIn(10) {
		probabilities = append(g.fractions(n-1), 0)
	}
	g.tree.Lotteries = append(g.tree.Lotteries, game.Lottery{Labels: g.outcomes[:n:n], Probabilities: probabilities})
	return game.Node{Kind: game.Chance, Index: int32(len(g.tree.Lotteries) - 1)}
}

func (g *treeGenerator) observe(seen [2]game.History, sights [2]sight, kind game.NodeKind, branch int) [2]game.History {
	for p, sight := range sights {
		event := game.Event{Kind: game.Signal, Text: g.outcomes[branch]}
		switch {
		case sight == seesNothing:
			continue
		case sight == seesParity:
			event.Text = [...]string{"even", "odd"}[branch%2]
		case kind != game.Chance:
			event = g.move(int(kind), branch)
		}
		event.Private = sights[1-p] != sight
		seen[p] = g.extend(seen[p], event)
	}
	return seen
}
