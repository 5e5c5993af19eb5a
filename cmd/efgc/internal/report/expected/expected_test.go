package expected_test

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/efgc/efgc/cmd/efgc/internal/report/expected"
	"github.com/efgc/efgc/cmd/efgc/internal/report/reporttest"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/fixture/load"
	"github.com/efgc/efgc/internal/testkit/randomgame"
)

// randomPolicy leaves some actions out, and makes others so rare that they are lost in a sum.
func randomPolicy(seed uint64) reporttest.Policy {
	random, mixes := rand.New(rand.NewPCG(seed, 0)), map[reporttest.Key][]float64{}
	return func(key reporttest.Key, actions int) []float64 {
		if mixes[key] != nil {
			return mixes[key]
		}
		mix, total := make([]float64, actions), 0.0
		for action := range mix {
			mix[action] = random.Float64() * []float64{0, 1e-14, 1, 1}[random.IntN(4)]
		}
		mix[random.IntN(actions)] += 0.1
		for _, weight := range mix {
			total += weight
		}
		for action := range mix {
			mix[action] /= total
		}
		mixes[key] = mix
		return mix
	}
}

type infoset struct {
	reporttest.Key
	decision, hand, actions int
}

func infosets(form *game.Form, player int) (all []infoset) {
	t := &form.Players[player]
	for decision, d := range t.Decisions {
		for hand := range t.Present(d) {
			key := reporttest.Key{Player: player, Infoset: form.Words.Key(d.History, t.Hands[hand].Label)}
			all = append(all, infoset{key, decision, hand, int(d.Actions)})
		}
	}
	return all
}

func compare(t *testing.T, tree *game.Tree, form, odds *game.Form, policy reporttest.Policy) {
	t.Helper()
	wanted := reporttest.Walk(tree, policy)
	var mixes [2][][]float64
	for player := range mixes {
		for _, at := range infosets(form, player) {
			mixes[player] = append(mixes[player], policy(at.Key, at.actions))
		}
	}
	o, err := expected.New(form, odds, expected.NewProfile(form, func(p int) iter.Seq[[]float64] { return slices.Values(mixes[p]) }))
	if err != nil {
		t.Fatal(err)
	}
	all := slices.Concat(infosets(form, 0), infosets(form, 1))
	if len(all) != len(wanted) {
		t.Fatalf("the form has %d infosets, and the tree %d", len(all), len(wanted))
	}
	alike := func(got, want float64) bool {
		return fixture.Close(got, want, 1e-8) || math.IsNaN(got) && math.IsNaN(want)
	}
	for _, at := range all {
		var got expected.Infoset
		o.At(&got, at.Player, at.decision, at.hand)
		want := wanted[at.Key]
		if !(math.Abs(got.Reach-want.Reach) <= 1e-8*want.Reach) || !alike(got.Value, want.Value) ||
			!slices.EqualFunc(got.Actions, want.Actions, func(a, b expected.Action) bool { return a.Probability == b.Probability && alike(a.Value, b.Value) }) {
			t.Fatalf("at %v:\n got %+v\nwant %+v", at.Key, got, want)
		}
	}
}

func TestRandomTreesAgreeWithAWalk(t *testing.T) {
	for seed := range uint64(60) {
		tree := randomgame.Tree(seed, 1+10*int(seed))
		tree.Sum = float64(seed % 3)
		compare(t, tree, tree.Form(), tree.Odds(), randomPolicy(seed))
	}
}

// mostlyZero pays nothing on most plays, so its payoffs do not tell their odds.
const mostlyZero = `
deck pack = 1..3 times 3
play {
  let hand = deal 2 from pack
  p1 chooses {
    quit { tie }
    stay { }
  }
  let table = draw pack
  p2 chooses {
    quit { tie }
    stay { }
  }
  p1 wins if sum(hand[p1]) + sum(hand[p2]) == 3 * table then table else 0
}`

func TestPublicTreesAgreeWithAWalk(t *testing.T) {
	for _, c := range []struct {
		name, text string
		settings   []string
	}{
		{name: "kuhn"},
		{name: "leduc", settings: []string{"ranks=3"}},
		{name: "liars_dice", settings: []string{"sides=3"}},
		{name: "holdem", settings: []string{"range1=AA,AQs:0.3,77", "range2=AQ,AA:0.5,KdQd"}},
		{name: "holdem", settings: []string{"board=KsTd7h4c", "stack=100", "bets=[]", "range1=AQs,AsAh:0.5", "range2=AsQs,AhJh,QsQh"}},
		{name: "zero", text: mostlyZero},
	} {
		t.Run(fmt.Sprint(c.name, c.settings), func(t *testing.T) {
			source := load.Read(t, c.name, c.text, c.settings...)
			tree, form, odds := load.Must(t, source.Tree), load.Must(t, source.Form), load.Must(t, source.Odds)
			if form.Enumerated != "" {
				t.Fatalf("the game was enumerated: %s", form.Enumerated)
			}
			for seed := range uint64(8) {
				compare(t, tree, form, odds, randomPolicy(seed))
			}
		})
	}
}

func TestSecretMovesAgreeWithAWalk(t *testing.T) {
	source := load.Read(t, "goofspiel", "", "cards=3", "shuffled=true")
	compare(t, load.Must(t, source.Tree), load.Must(t, source.Form), load.Must(t, source.Odds), randomPolicy(1))
}
