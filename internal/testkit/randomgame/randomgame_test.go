package randomgame

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/game"
)

func TestSameSeedSameGame(t *testing.T) {
	if !reflect.DeepEqual(Tree(7, 500), Tree(7, 500)) || !reflect.DeepEqual(Form(7, 80), Form(7, 80)) {
		t.Error("one seed gave two games")
	}
	if reflect.DeepEqual(Tree(7, 500).Nodes, Tree(8, 500).Nodes) {
		t.Error("two seeds gave one tree")
	}
}

func TestTreesAreValid(t *testing.T) {
	for seed := range uint64(200) {
		nodes := 1 + int(seed*seed/10)
		tree := Tree(seed, nodes)
		form := tree.Form()
		checkForm(t, form)
		if end := checkRecall(t, tree, form, 0, [2]int32{}); end != nodes || len(tree.Nodes) != nodes {
			t.Fatalf("seed %d: the tree ends at %d of %d nodes, want %d", seed, end, len(tree.Nodes), nodes)
		}
		for _, lottery := range tree.Lotteries {
			sum := 0.0
			for _, p := range lottery.Probabilities {
				sum += p
			}
			if math.Abs(sum-1) > 1e-15 || len(lottery.Labels) != len(lottery.Probabilities) {
				t.Fatalf("seed %d: bad lottery %v", seed, lottery)
			}
		}
	}
}

// checkRecall walks the subtree at a node, and returns the node after it.
func checkRecall(t *testing.T, tree *game.Tree, form *game.Form, at int, sequences [2]int32) int {
	node := tree.Nodes[at]
	at++
	for branch := range int32(tree.Branches(node)) {
		next := sequences
		if node.Kind != game.Chance {
			d := form.Players[node.Kind].Decisions[node.Index]
			if d.Parent != sequences[node.Kind] {
				t.Fatalf("%s: imperfect recall at %+v", tree.Name, node)
			}
			next[node.Kind] = d.First + branch
		}
		at = checkRecall(t, tree, form, at, next)
	}
	return at
}

func TestTreesShareInfosets(t *testing.T) {
	for seed := range uint64(10) {
		tree, moves := Tree(seed, 20_000), 0
		for _, node := range tree.Nodes {
			if node.Kind < game.Chance {
				moves++
			}
		}
		if infosets := len(tree.Infosets[0]) + len(tree.Infosets[1]); moves < infosets*5/4 {
			t.Errorf("seed %d: %d moves lie in %d infosets", seed, moves, infosets)
		}
	}
}

// extends reports whether board b is the given one or comes after it.
func extends(f *game.Form, b, before game.Board) bool {
	for b > before {
		b = f.Boards[b-1]
	}
	return b == before
}

// owners returns the decision that holds each row.
func owners(treeplex game.Treeplex) []game.Decision {
	rows := []game.Decision{{}}
	for _, d := range treeplex.Decisions {
		rows = append(rows, slices.Repeat([]game.Decision{d}, int(d.Actions))...)
	}
	return rows
}

func checkForm(t *testing.T, f *game.Form) {
	t.Helper()
	for p, treeplex := range f.Players {
		rows, keys := owners(treeplex), map[string]bool{}
		for _, d := range treeplex.Decisions {
			if d.Parent >= d.First || !extends(f, d.Board, rows[d.Parent].Board) ||
				len(f.Words.ActionLists[d.ActionList]) != int(d.Actions) || !slices.IsSorted(treeplex.Absent(d)) {
				t.Fatalf("%s: bad decision %+v", f.Name, d)
			}
			for hand := range treeplex.Present(d) {
				key := f.Words.Key(d.History, treeplex.Hands[hand].Label)
				if keys[key] || slices.Contains(treeplex.Absent(rows[d.Parent]), int32(hand)) {
					t.Fatalf("%s: %q is repeated, or was excluded earlier", f.Name, key)
				}
				keys[key] = true
			}
		}
		for _, terminal := range f.Terminals {
			last := rows[terminal.Sequences[p]]
			if !extends(f, terminal.Board, last.Board) || paysAny(f, terminal, p, treeplex.Absent(last)) {
				t.Fatalf("%s: bad terminal %+v", f.Name, terminal)
			}
		}
	}
}

func paysAny(f *game.Form, terminal game.Terminal, player int, hands []int32) bool {
	for _, hand := range hands {
		for other := range f.Players[1-player].Hands {
			var pair [2]int
			pair[player], pair[1-player] = int(hand), other
			if f.Blocks[terminal.Block].Entry(f.Hands(), pair[0], pair[1]) != 0 {
				return true
			}
		}
	}
	return false
}

func TestFormsAreValidAndVaried(t *testing.T) {
	found := map[string]bool{}
	note := func(feature string, present bool) { found[feature] = found[feature] || present }
	for seed := range uint64(100) {
		f := Form(seed, 1+int(seed))
		checkForm(t, f)
		hands, rows := f.Hands(), [2][]game.Decision{owners(f.Players[0]), owners(f.Players[1])}
		if len(hands[0]) == len(hands[1]) {
			t.Errorf("seed %d: both players have %d hands", seed, len(hands[0]))
		}
		note("one hand", len(hands[0]) == 1)
		note("over 64 hands", max(len(hands[0]), len(hands[1])) > 64)
		note("one card", len(hands[0][0].Cards) == 1)
		note("two cards", len(hands[0][0].Cards) == 2)
		note("exclusions", len(f.Players[1].Exclusions) > 0)
		for _, terminal := range f.Terminals {
			b := f.Blocks[terminal.Block]
			note("a run-out", terminal.Board > max(rows[0][terminal.Sequences[0]].Board, rows[1][terminal.Sequences[1]].Board))
			note("dense", b.Dense != nil)
			note("a fold", b.Dense == nil && b.Strengths[0] == nil)
			note("a tie", b.Strengths[0] != nil && slices.Contains(b.Strengths[1], b.Strengths[0][0]))
			note("twins", b.Twins != nil)
			note("a zero weight", terminal.Board == 0 && slices.Contains(b.Weights[0], 0))
		}
	}
	for feature, present := range found {
		if !present {
			t.Errorf("no form has %s", feature)
		}
	}
}

func BenchmarkMillionNodeTree(b *testing.B) {
	for b.Loop() {
		tree := Tree(1, 1_000_000)
		b.ReportMetric(float64(len(tree.Infosets[0])+len(tree.Infosets[1])), "infosets")
	}
}
