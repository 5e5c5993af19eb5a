// Package reference is the plain solver against which the fast one is tested.
//
// It follows the definitions, allocates freely, and shares no code with the
// compiler, the kernels or the engine. Vectors have one entry a sequence:
// sequence 0 is the empty one, and each infoset's actions follow in order. A
// strategy is in sequence form unless it is called behavioural. Both players
// minimise a loss, which is −Ay for the first and Aᵀx for the second.
package reference

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// Game is two treeplexes and the matrix A.
type Game struct {
	Players [2]Treeplex
	Entries []Entry
}

// Entry is a term of A. Terms at the same place add up.
type Entry struct {
	Sequences [2]int
	Value     float64
}

// FromTree builds the sequence form of a tree, with the tree's order of infosets.
func FromTree(t *game.Tree) *Game {
	g := new(Game)
	for p, infosets := range t.Infosets {
		for _, infoset := range infosets {
			g.Players[p].add(0, len(t.Words.ActionLists[infoset.ActionList]))
		}
	}
	nodes := t.Nodes
	var visit func(sequences [2]int, chance float64)
	visit = func(sequences [2]int, chance float64) {
		node := nodes[0]
		nodes = nodes[1:]
		switch node.Kind {
		case game.Leaf:
			g.Entries = append(g.Entries, Entry{sequences, chance * node.Payoff})
		case game.Chance:
			for _, probability := range t.Lotteries[node.Index].Probabilities {
				visit(sequences, chance*probability)
			}
		default:
			infoset := &g.Players[node.Kind].Infosets[node.Index]
			infoset.Parent = sequences[node.Kind]
			for action := range infoset.Actions {
				sequences[node.Kind] = infoset.First + action
				visit(sequences, chance)
			}
		}
	}
	visit([2]int{}, 1)
	return g
}

// FromForm builds the game of a form, with the infosets and sequences of Enumerate.
func FromForm(f *game.Form) *Game {
	f = Enumerate(f)
	g := new(Game)
	for p, treeplex := range f.Players {
		for _, d := range treeplex.Decisions {
			g.Players[p].add(int(d.Parent), int(d.Actions))
		}
	}
	for _, t := range f.Terminals {
		g.Entries = append(g.Entries, Entry{[2]int{int(t.Sequences[0]), int(t.Sequences[1])}, t.Payoff})
	}
	return g
}

// Uniform is the profile in which both players choose uniformly.
func (g *Game) Uniform() [2][]float64 {
	return [2][]float64{g.Players[0].Uniform(), g.Players[1].Uniform()}
}

// Loss is a player's loss against the opponent's vector.
func (g *Game) Loss(player int, opponent []float64) []float64 {
	loss := make([]float64, g.Players[player].Sequences())
	for _, e := range g.Entries {
		loss[e.Sequences[player]] += lossSign[player] * e.Value * opponent[e.Sequences[1-player]]
	}
	return loss
}

// lossSign turns the first player's payoff into a player's loss.
var lossSign = [2]float64{-1, 1}

// Value is xᵀAy.
func (g *Game) Value(profile [2][]float64) float64 {
	return dot(g.Loss(1, profile[0]), profile[1])
}

// Bounds returns the first player's payoff when the second responds best, and
// when the first does. The value of the game lies between them.
func (g *Game) Bounds(profile [2][]float64) (lower, upper float64) {
	_, first := g.Players[0].BestResponse(g.Loss(0, profile[1]))
	_, second := g.Players[1].BestResponse(g.Loss(1, profile[0]))
	return second, -first
}

// Gap is the sum of what the players gain by best responses.
func (g *Game) Gap(profile [2][]float64) float64 {
	lower, upper := g.Bounds(profile)
	return upper - lower
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

// plus returns a + scale × b.
func plus(a []float64, scale float64, b []float64) []float64 {
	sum := slices.Clone(a)
	for i := range sum {
		sum[i] += scale * b[i]
	}
	return sum
}

func times(scale float64, a []float64) []float64 {
	return plus(make([]float64, len(a)), scale, a)
}
