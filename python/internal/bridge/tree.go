package bridge

import (
	"fmt"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang"
)

// treeRequest is a game that Python has walked and checked. The call's numbers
// are its nodes in preorder, two for each: the kind, and the index or payoff.
type treeRequest struct {
	Name        string
	Parameters  []game.Param
	Sum         float64
	Keys        [2][]string
	ActionLists [][]string
	// Actions is the list that each infoset offers.
	Actions   [2][]int32
	Lotteries []game.Lottery
}

// nodeBytes is the most that a listed node takes until it is compiled.
const nodeBytes = 160

func loadTree(c *call, r treeRequest) (description, error) {
	nodes := len(c.numbers) / 2
	if err := admit(fmt.Sprintf("%s: compiling its %d nodes", r.Name, nodes), float64(nodes)*nodeBytes, 0); err != nil {
		return description{}, err
	}
	tree := &game.Tree{
		Header:    game.Header{Name: r.Name, Players: [2]string{"p1", "p2"}, Params: r.Parameters, Sum: r.Sum},
		Words:     game.Words{ActionLists: r.ActionLists},
		Nodes:     make([]game.Node, nodes),
		Lotteries: r.Lotteries,
	}
	for player, keys := range r.Keys {
		for i, key := range keys {
			tree.AddInfoset(player, key, r.Actions[player][i])
		}
	}
	for i := range tree.Nodes {
		if kind, number := game.NodeKind(c.numbers[2*i]), c.numbers[2*i+1]; kind == game.Leaf {
			tree.Nodes[i] = game.Node{Kind: kind, Payoff: number}
		} else {
			tree.Nodes[i] = game.Node{Kind: kind, Index: int32(number)}
		}
	}
	c.numbers = nil
	return (&loaded{source: lang.FromTree(tree)}).compile(c)
}
