package expand

import (
	"fmt"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/vm"
)

// Tree lists every play.
func Tree(job Job) (*game.Tree, error) {
	b := newTreeBuilder(job)
	if err := b.walk(); err != nil {
		return nil, err
	}
	tree := b.tree
	tree.Header, tree.Words = job.Header, b.Words
	return &tree, nil
}

type treeBuilder struct {
	*walker
	tree game.Tree
	// infosetOf[p][h] is one more than the number of the infoset with history h, or 0.
	infosetOf [2][]int32
	// sought, unless nil, interrupts the walk on its first visit to an infoset.
	sought *game.Node
	// lines, unless nil, are the only plays to visit.
	lines [][]int
}

func newTreeBuilder(job Job) *treeBuilder {
	b := &treeBuilder{}
	b.walker = newWalker(job, b, func() *walker { return newTreeBuilder(job).walker })
	return b
}

func (b *treeBuilder) decision(j *junction) error {
	infoset, err := b.infoset(j)
	if err != nil {
		return err
	}
	numbers, infosets := &b.infosetOf[j.Player], &b.tree.Infosets[j.Player]
	*numbers = append(*numbers, make([]int32, len(b.Steps)+1-len(*numbers))...)
	if (*numbers)[infoset.History] == 0 {
		*infosets = append(*infosets, infoset)
		(*numbers)[infoset.History] = int32(len(*infosets))
	}
	node := game.Node{Kind: game.NodeKind(j.Player), Index: (*numbers)[infoset.History] - 1}
	if b.sought != nil && *b.sought == node {
		return interruption{}
	}
	if (*infosets)[node.Index] != infoset {
		return b.unseenDifference(j, node, infoset)
	}
	b.tree.Nodes = append(b.tree.Nodes, node)
	return nil
}

// unseenDifference is the mistake of two nodes of an infoset with different moves.
func (b *treeBuilder) unseenDifference(j *junction, node game.Node, here game.Infoset) error {
	player, there := b.Header.Players[j.Player], b.tree.Infosets[j.Player][node.Index]
	moves := [2]string{}
	for i, infoset := range []game.Infoset{here, there} {
		moves[i] = diag.Shorten(strings.Join(b.ActionLists[infoset.ActionList], ", "), 200)
	}
	if moves[0] == moves[1] {
		moves = [2]string{b.moveLists.Values[here.ActionList].Brief(), b.moveLists.Values[there.ActionList].Brief()}
	}
	// Walking again is cheaper than keeping a line of play for every infoset.
	again := newTreeBuilder(b.Job)
	again.sought, again.lines, again.Progress = &node, b.lines, nil
	_ = again.visit()
	err := b.File.Errorf(j.Pos, "the legal moves depend on something that %s cannot see", player)
	err.Notes = []string{
		"  offers: " + moves[0],
		"another line: " + again.line(),
		"  offers: " + moves[1],
		fmt.Sprintf("%s's view of both: %s", player, diag.Shorten(b.Phrase(here.History, ""), 200)),
	}
	return err
}

func (b *treeBuilder) chance(j *junction) error {
	number, outcomes, err := b.lottery(j.Draw)
	if err != nil {
		return err
	}
	if number == len(b.tree.Lotteries) {
		lottery := game.Lottery{Labels: make([]string, len(outcomes)), Probabilities: make([]float64, len(outcomes))}
		for i, o := range outcomes {
			lottery.Labels[i], lottery.Probabilities[i] = o.value.Text(), o.probability
		}
		b.tree.Lotteries = append(b.tree.Lotteries, lottery)
	}
	j.outcomes = outcomes
	b.tree.Nodes = append(b.tree.Nodes, game.Node{Kind: game.Chance, Index: int32(number)})
	return nil
}

func (b *treeBuilder) arrive(*junction) {}
func (b *treeBuilder) leave(*junction)  {}

func (b *treeBuilder) signal(stop *vm.Stop) { b.see(stop.Audience, game.Signal, stop.Value) }

func (b *treeBuilder) payoff(stop *vm.Stop) error {
	b.tree.Nodes = append(b.tree.Nodes, game.Node{Kind: game.Leaf, Payoff: stop.Value.Float()})
	return nil
}
