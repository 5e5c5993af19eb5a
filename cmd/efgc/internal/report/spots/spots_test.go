package spots_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/cmd/efgc/internal/report/spots"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/fixture/load"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/lang"
)

// outline counts each player's decisions at each public history.
func outline(tree spots.Tree) map[string][2]int {
	counts, names := map[string][2]int{}, make([]string, len(tree))
	for i, spot := range tree {
		if i > 0 {
			names[i] = strings.TrimSpace(names[spot.Parent] + " " + spot.Event.Key())
		}
		counts[names[i]] = [2]int{len(spot.Decisions[0]), len(spot.Decisions[1])}
	}
	return counts
}

func TestSecretMovesShareASpot(t *testing.T) {
	form := load.Must(t, load.Read(t, "goofspiel", "", "cards=3").Form)
	want := map[string][2]int{"": {1, 1}, "p1": {2, 2}, "p2": {2, 2}, "tie": {3, 3}}
	if got := outline(spots.Of(form)); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestInferenceRecoversAnExportedGamesSpots(t *testing.T) {
	for name, settings := range map[string][]string{"kuhn": nil, "leduc": {"ranks=3"}, "liars_dice": {"sides=3"}, "smallmatrix": nil} {
		tree := load.Must(t, load.Read(t, name, "", settings...).Tree)
		var file strings.Builder
		if err := lang.WriteGambit(&file, tree); err != nil {
			t.Fatal(err)
		}
		exported := load.Must(t, load.Read(t, name, file.String()).Tree)
		if spots.Named(tree.Form()) || !spots.Named(exported.Form()) {
			t.Errorf("%s: only the exported game should have named infosets", name)
		}
		if got, want := outline(spots.Infer(exported)), outline(spots.Of(tree.Form())); !maps.Equal(got, want) {
			t.Errorf("%s:\n got %v\nwant %v", name, got, want)
		}
	}
}

func TestEveryDecisionCanBeReached(t *testing.T) {
	for seed := range uint64(100) {
		tree, form := randomgame.Tree(seed, 1+5*int(seed)), randomgame.Form(seed, 1+int(seed))
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			checkCover(t, spots.Of(tree.Form()), tree.Form())
			checkCover(t, spots.Infer(tree), tree.Form())
			checkCover(t, spots.Of(form), form)
		})
	}
}

func checkCover(t *testing.T, tree spots.Tree, form *game.Form) {
	t.Helper()
	var met [2][]int
	for pending := []int{0}; len(pending) > 0; pending = pending[1:] {
		spot := tree[pending[0]]
		for player, decisions := range spot.Decisions {
			met[player] = append(met[player], decisions...)
		}
		for _, child := range spot.Children {
			if child <= pending[0] || tree[child].Parent != pending[0] {
				t.Fatalf("spot %d has child %d, whose parent is %d", pending[0], child, tree[child].Parent)
			}
		}
		if pending[0] > 0 && len(spot.Children)+len(spot.Decisions[0])+len(spot.Decisions[1]) == 0 {
			t.Fatalf("spot %d leads nowhere", pending[0])
		}
		pending = append(pending, spot.Children...)
	}
	for player, decisions := range met {
		slices.Sort(decisions)
		if got, want := len(slices.Compact(decisions)), len(form.Players[player].Decisions); got != want {
			t.Errorf("the spots have %d of player %d's %d decisions", got, player+1, want)
		}
	}
}
