package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
)

// lockSome locks a third of a tree's infosets, and returns the tree in which they are chance moves.
func lockSome(tree *game.Tree, random *rand.Rand) (locks []Lock, restricted *game.Tree) {
	restricted = &game.Tree{Words: tree.Words, Nodes: slices.Clone(tree.Nodes), Lotteries: slices.Clone(tree.Lotteries)}
	var replacements [2][]game.Node
	for player, infosets := range tree.Infosets {
		for i, infoset := range infosets {
			node := game.Node{Kind: game.NodeKind(player), Index: int32(len(restricted.Infosets[player]))}
			if labels := tree.Words.ActionLists[infoset.ActionList]; random.IntN(3) == 0 {
				mix := make([]float64, len(labels))
				for range 3 {
					mix[random.IntN(len(mix))] += 1.0 / 3
				}
				locks, node = append(locks, Lock{player, i, 0, mix}), game.Node{Kind: game.Chance, Index: int32(len(restricted.Lotteries))}
				restricted.Lotteries = append(restricted.Lotteries, game.Lottery{Labels: labels, Probabilities: mix})
			} else {
				restricted.Infosets[player] = append(restricted.Infosets[player], infoset)
			}
			replacements[player] = append(replacements[player], node)
		}
	}
	for i, node := range tree.Nodes {
		if node.Kind <= game.Player2 {
			restricted.Nodes[i] = replacements[node.Kind][node.Index]
		}
	}
	return locks, restricted
}

func TestALockedInfosetIsAChanceMove(t *testing.T) {
	for seed := range 12 {
		tree := randomgame.Tree(uint64(seed), 60+40*seed)
		locks, restricted := lockSome(tree, rand.New(rand.NewPCG(uint64(seed), 3)))
		plain, p := reference.FromTree(restricted), inUnits(t, tree.Form())
		uniform := newEngine(t, p, Config{Locks: locks}).Measure(Average)
		near(t, fmt.Sprint("seed ", seed, ": the uniform gap"), uniform.Gap(), plain.Gap(plain.Uniform()), 1e-12)
		near(t, fmt.Sprint("seed ", seed, ": the uniform value"), uniform.Value, plain.Value(plain.Uniform()), 1e-12)

		solved := reference.New(plain, reference.Method{Algorithm: "cfr+"})
		solved.Run(300)
		lower, upper := plain.Bounds(solved.Average())
		for _, method := range []Method{{Algorithm: DCFR}, {Algorithm: PCFRPlus}, {Algorithm: OFTRL, Weighting: ScaledWeights, Eta: 0.5}} {
			method.Alternating, method.Average = true, 2
			e := newEngine(t, p, Config{Method: method, Locks: locks})
			e.Run(1000)
			if m := e.Measure(Average); m.Gap() > uniform.Gap()/100+1e-12 || m.Lower > upper+1e-12 || m.Upper < lower-1e-12 {
				t.Errorf("seed %d, algorithm %d: got %+v, and the value lies in [%v, %v]", seed, method.Algorithm, m, lower, upper)
			}
		}
	}
}
