package spots_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/study/spots"
	"github.com/efgc/efgc/internal/testkit/fixture/load"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/lang"
)

// all opens every spot, and lists each before its children.
func all(tree *spots.Tree) []*spots.Spot {
	list := []*spots.Spot{tree.Root}
	for i := 0; i < len(list); i++ {
		list = append(list, tree.Open(list[i]).Children...)
	}
	return list
}

func decisionsAt(spot *spots.Spot) (decisions [2][]int32) {
	for _, table := range spot.Tables {
		decisions[table.Player] = append(decisions[table.Player], table.Decisions...)
	}
	return decisions
}

// outline counts each player's decisions at each public history.
func outline(tree *spots.Tree) map[string][2]int {
	counts := map[string][2]int{}
	for _, spot := range all(tree) {
		counts[spots.Spell(spot.Line())] = [2]int{len(decisionsAt(spot)[0]), len(decisionsAt(spot)[1])}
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
		if got, want := outline(spots.Infer(exported, exported.Form())), outline(spots.Of(tree.Form())); !maps.Equal(got, want) {
			t.Errorf("%s:\n got %v\nwant %v", name, got, want)
		}
	}
}

func TestEveryDecisionCanBeReached(t *testing.T) {
	for seed := range uint64(100) {
		tree, form := randomgame.Tree(seed, 1+5*int(seed)), randomgame.Form(seed, 1+int(seed))
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			checkCover(t, spots.Of(tree.Form()), tree.Form())
			checkCover(t, spots.Infer(tree, tree.Form()), tree.Form())
			checkCover(t, spots.Of(form), form)
		})
	}
}

func checkCover(t *testing.T, tree *spots.Tree, form *game.Form) {
	t.Helper()
	var met [2][]int32
	for _, spot := range all(tree) {
		for player, decisions := range decisionsAt(spot) {
			met[player] = append(met[player], decisions...)
		}
		if slices.ContainsFunc(spot.Children, func(child *spots.Spot) bool { return child.Parent != spot }) {
			t.Fatalf("a child of %v has another parent", spot.Line())
		}
		if spot != tree.Root && len(spot.Children)+len(spot.Tables) == 0 {
			t.Fatalf("%v leads nowhere", spot.Line())
		}
	}
	for player, decisions := range met {
		slices.Sort(decisions)
		if got, want := len(slices.Compact(decisions)), form.Players[player].Len(); got != want {
			t.Errorf("the spots have %d of player %d's %d decisions", got, player+1, want)
		}
	}
}

func TestEverySpotIsFoundByItsLine(t *testing.T) {
	for seed := range uint64(40) {
		tree := spots.Of(randomgame.Tree(seed, 1+5*int(seed)).Form())
		for _, spot := range all(tree) {
			if found, err := tree.Find(spots.Spell(spot.Line())); err != nil || !slices.Equal(found.Line(), spot.Line()) {
				t.Fatalf("seed %d: looking for %v gave %v, %v", seed, spot.Line(), found, err)
			}
		}
	}
}

func TestLinesAsPeopleTypeThem(t *testing.T) {
	tree := spots.Of(load.Must(t, load.Read(t, "holdem", "", "board=KsTd7h4c", "range1=AA", "range2=QQ").Form))
	for typed, want := range map[string]string{
		"":                           "",
		`p1:"bet 50" p2:call 2c`:     `p1:"bet 50" p2:call 2c`,
		"p1:bet 50  p2:call 2C":      `p1:"bet 50" p2:call 2c`,
		"Check bet50 allin":          `p1:check p2:"bet 50" p1:all-in`,
		"check check as all in fold": "p1:check p2:check As p1:all-in p2:fold",
		"[Ah as] check check 10♣":    "p1:check p2:check Tc",
		"p2:check":                   `there is no p2:check at the start; the line can go on with p1:check p1:"bet 50" p1:"bet 100" p1:all-in`,
		"all-in check":               "there is no check after p1:all-in; the line can go on with p2:fold p2:call",
		"all-in call 2c":             "there is no 2c after p1:all-in p2:call: no decision follows there that such an event leads to",
		"[KhKd] all-in":              "there is no [KhKd] at the start; the line can go on with [AsAh] [QsQh]",
	} {
		spot, err := tree.Find(typed)
		got := fmt.Sprint(err)
		if err == nil {
			got = spots.Spell(spot.Line())
		}
		if got != want {
			t.Errorf("%q gave\n%s, want\n%s", typed, got, want)
		}
	}
}

func TestPrivateEventsNarrowASpot(t *testing.T) {
	form := load.Must(t, load.Read(t, "goofspiel", "", "cards=4").Form)
	tree := spots.Of(form)
	spot, err := tree.Find("[p1:3] p1")
	if err != nil || len(spot.Tables) != 1 || len(spot.Tables[0].Decisions) != 1 {
		t.Fatalf("got %+v, %v", spot, err)
	}
	if key := form.Words.Key(form.Players[0].Decision(int(spot.Tables[0].Decisions[0])).History, ""); key != "[p1:3] p1" {
		t.Errorf("the infoset is %q", key)
	}
}
