package game

// Tree is a game with every play listed.
type Tree struct {
	Header
	Words Words
	// Nodes are in preorder: a node is followed by one subtree for each of
	// its actions or outcomes.
	Nodes []Node
	// Infosets are in order of first appearance in Nodes.
	Infosets  [2][]Infoset
	Lotteries []Lottery
}

// NodeKind says who acts at a node. The players' kinds are their numbers.
type NodeKind uint8

const (
	Player1 NodeKind = iota
	Player2
	Chance
	Leaf
	// Shown is the showing of one event. Only a Graph has it.
	Shown
)

// Node is a point in a play.
type Node struct {
	Kind NodeKind
	// Index is into the player's Infosets, or into Lotteries.
	Index int32
	// Payoff is the first player's, for the whole play that ends at a Leaf.
	Payoff float64
}

// Infoset is a set of nodes that their player cannot tell apart.
type Infoset struct {
	History History
	// ActionList is an index into Words.ActionLists.
	ActionList int32
}

// Lottery is a chance move. Its probabilities add up to 1.
type Lottery struct {
	Labels        []string
	Probabilities []float64
}

// Branches is the number of children of a node.
func (t *Tree) Branches(n Node) int {
	switch n.Kind {
	case Leaf:
		return 0
	case Chance:
		return len(t.Lotteries[n.Index].Probabilities)
	}
	return len(t.Words.ActionLists[t.Infosets[n.Kind][n.Index].ActionList])
}

// Form returns the sequence form, with one decision for each infoset, in the
// same order, and one terminal for each leaf.
func (t *Tree) Form() *Form {
	return t.form(func(leaf Node) float64 { return leaf.Payoff })
}

// Odds is Form with 1 as the payoff of every play.
func (t *Tree) Odds() *Form {
	return t.form(func(Node) float64 { return 1 })
}

func (t *Tree) form(payoff func(leaf Node) float64) *Form {
	form := &Form{Header: t.Header, Words: t.Words, Blocks: []Block{{Dense: []float64{1}}}}
	for p := range form.Players {
		form.Players[p].Hands = []Hand{{}}
	}
	type arrival struct {
		sequences [2]int32
		chance    float64
	}
	// An explicit stack, because trees from files can be very deep.
	pending := []arrival{{chance: 1}}
	for _, node := range t.Nodes {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if node.Kind == Leaf {
			form.Terminals = append(form.Terminals, Terminal{Sequences: at.sequences, Payoff: at.chance * payoff(node)})
			continue
		}
		branches := t.Branches(node)
		if node.Kind != Chance && int(node.Index) == len(form.Players[node.Kind].Decisions) {
			form.Players[node.Kind].Add(Decision{
				Infoset: t.Infosets[node.Kind][node.Index], Parent: at.sequences[node.Kind], Actions: int32(branches),
			})
		}
		for branch := branches - 1; branch >= 0; branch-- {
			next := at
			if node.Kind == Chance {
				next.chance *= t.Lotteries[node.Index].Probabilities[branch]
			} else {
				next.sequences[node.Kind] = form.Players[node.Kind].Decisions[node.Index].First + int32(branch)
			}
			pending = append(pending, next)
		}
	}
	return form
}
