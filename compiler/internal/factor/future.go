package factor

import (
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/kernel"
)

// future is the plays from a state. Each entry pairs two of the players'
// continuations, with chance's probability times the payoff.
type future struct {
	tries   [2]trie
	entries []kernel.Entry
}

// trie is the lists of events that a player can see after a state. A continuation
// is one that ends in the player's last move of a play, or the empty one.
type trie struct {
	nodes         []trieNode
	continuations []int32 // their nodes
}

type trieNode struct {
	parent, event, action int32
	// A node's children are a ring, in which child is the last that was visited.
	child, sibling int32
	continuation   int32 // or -1
}

// follow returns a node's child. Children come back in the order in which they first came, so it is mostly the next.
func (t *trie) follow(node, event, action int32) int32 {
	last := t.nodes[node].child
	for child := last; child != 0; {
		if child = t.nodes[child].sibling; t.nodes[child].event == event {
			t.nodes[node].child = child
			return child
		} else if child == last {
			break
		}
	}
	child := int32(len(t.nodes))
	t.nodes = append(t.nodes, trieNode{parent: node, event: event, action: action, sibling: child, continuation: -1})
	if last != 0 {
		t.nodes[child].sibling, t.nodes[last].sibling = t.nodes[last].sibling, child
	}
	t.nodes[node].child = child
	return child
}

func (t *trie) continuation(node int32) int32 {
	if t.nodes[node].continuation < 0 {
		t.nodes[node].continuation, t.continuations = int32(len(t.continuations)), append(t.continuations, node)
	}
	return t.nodes[node].continuation
}

// onward is a point after the state: for each player, the node of all that they saw and that of their last move.
type onward struct{ seen, moved [2]int32 }

func (u *future) find(f *factoring, s int32) {
	for p := range u.tries {
		t := &u.tries[p]
		t.nodes, t.continuations = append(t.nodes[:0], trieNode{action: -1, continuation: -1}), t.continuations[:0]
	}
	u.entries = u.entries[:0]
	u.walk(f, s, &onward{}, 1)
}

func (u *future) walk(f *factoring, s int32, at *onward, chance float64) {
	state := &f.States[s]
	if state.Kind == game.Leaf {
		row, column := u.tries[0].continuation(at.moved[0]), u.tries[1].continuation(at.moved[1])
		u.entries = append(u.entries, kernel.Entry{Row: row, Column: column, Value: chance * f.Payoffs[state.Index]})
		return
	}
	next := *at
	for branch, edge := range f.Out(state) {
		if f.leaves[edge.To] == 0 {
			continue
		}
		for p := range u.tries {
			if state.Kind == game.NodeKind(p) {
				next.seen[p] = u.tries[p].follow(at.seen[p], edge.Event, int32(branch))
				next.moved[p] = next.seen[p]
			} else if state.SeenBy(p) {
				next.seen[p] = u.tries[p].follow(at.seen[p], edge.Event, -1)
			}
		}
		u.walk(f, edge.To, &next, chance*f.Probability(state, branch))
	}
}

// offsets finds, for the first lane of a belief, the position of the sequence at each node of a move.
func (t *trie) offsets(l *layout, belief int32, lanes []game.Lane, positions []int32) {
	lanes[0] = game.Lane{Belief: belief}
	for i := 1; i < len(t.nodes); i++ {
		node := &t.nodes[i]
		if node.action >= 0 {
			positions[i] = l.position(lanes[node.parent], node.action)
		}
		if node.child != 0 {
			lanes[i] = l.Follow(lanes[node.parent], node.event)
		}
	}
}
