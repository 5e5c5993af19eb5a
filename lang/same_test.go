package lang

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/reference"
)

// named is a game with every sequence called by its infoset's key and its action.
type named struct {
	parents [2]map[string]string
	actions [2]map[string][]string
	payoffs map[[2]string]float64
}

func name(t testing.TB, form *game.Form) named {
	t.Helper()
	flat, n := reference.Enumerate(form), named{payoffs: map[[2]string]float64{}}
	var names [2][]string
	for p, treeplex := range flat.Players {
		n.parents[p], n.actions[p], names[p] = map[string]string{}, map[string][]string{}, []string{""}
		for _, d := range treeplex.All() {
			key := flat.Words.Key(d.History, "")
			if n.actions[p][key] != nil {
				t.Fatalf("two infosets have the key %q", key)
			}
			n.parents[p][key], n.actions[p][key] = names[p][d.Parent], flat.Words.ActionLists[d.ActionList]
			for _, action := range n.actions[p][key] {
				names[p] = append(names[p], key+" → "+action)
			}
		}
	}
	for _, e := range reference.FromForm(form).Entries {
		n.payoffs[[2]string{names[0][e.Sequences[0]], names[1][e.Sequences[1]]}] += e.Value
	}
	return n
}

// checkSameGame compares keys, parents, actions and payoffs, in whatever order they come.
func checkSameGame(t testing.TB, got, want *game.Form) {
	t.Helper()
	a, b := name(t, got), name(t, want)
	for p := range 2 {
		if !maps.Equal(a.parents[p], b.parents[p]) || !maps.EqualFunc(a.actions[p], b.actions[p], slices.Equal) {
			t.Fatalf("player %d's infosets differ: there are %d, want %d", p+1, len(a.parents[p]), len(b.parents[p]))
		}
	}
	largest := 0.0
	for _, payoff := range b.payoffs {
		largest = max(largest, math.Abs(payoff))
	}
	for _, payoffs := range []map[[2]string]float64{a.payoffs, b.payoffs} {
		for at := range payoffs {
			if !(math.Abs(a.payoffs[at]-b.payoffs[at]) <= 1e-12*largest+1e-15) {
				t.Fatalf("the payoff at %q is %v, want %v", at, a.payoffs[at], b.payoffs[at])
			}
		}
	}
}
