package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/study/spots"
	"github.com/efgc/efgc/internal/study/studytest"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/fixture/load"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

// randomPolicy leaves some actions out, and makes others so rare that they are lost in a sum.
func randomPolicy(seed uint64) studytest.Policy {
	random, mixes := rand.New(rand.NewPCG(seed, 0)), map[studytest.Key][]float64{}
	return func(key studytest.Key, actions int) []float64 {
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

// studyOf has adopted a policy.
func studyOf(t *testing.T, source *lang.Source, policy studytest.Policy) *study.Study {
	t.Helper()
	compiled := load.Must(t, func() (*plan.Plan, error) { return compiler.Compile(load.Must(t, source.Form)) })
	s := load.Must(t, func() (*study.Study, error) { return study.New(source, solver.FromPlan(compiled), study.Options{}) })
	strategy := s.Game.NewStrategy()
	for player, treeplex := range s.Form.Players {
		for _, d := range treeplex.All() {
			for hand := range treeplex.Present(d) {
				key, mix := s.Form.Words.Key(d.History, treeplex.Hands[hand].Label), map[string]float64{}
				for action, probability := range policy(studytest.Key{Player: player, Infoset: key}, int(d.Actions)) {
					mix[s.Form.Words.ActionLists[d.ActionList][action]] = probability
				}
				if err := strategy.Set(player+1, key, mix); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
	if err := s.Adopt(strategy); err != nil {
		t.Fatal(err)
	}
	return s
}

func alike(got, want float64) bool {
	return fixture.Close(got, want, 1e-6) || math.IsNaN(got) && math.IsNaN(want)
}

// compare checks every infoset against a walk of the tree.
func compare(t *testing.T, source *lang.Source, policy studytest.Policy) {
	t.Helper()
	wanted, s := studytest.Walk(load.Must(t, source.Tree), policy), studyOf(t, source, policy)
	all := []*spots.Spot{s.Spots.Root}
	for i := 0; i < len(all); i++ {
		all = append(all, s.Spots.Open(all[i]).Children...)
	}
	load.Must(t, func() (solver.Evaluation, error) { return s.Compute(all, false) })
	met := map[studytest.Key]bool{}
	for _, spot := range all {
		for _, table := range s.Tables(spot) {
			for _, got := range table.Rows {
				key := studytest.Key{Player: table.Player, Infoset: s.Key(table.Player, got)}
				met[key] = true
				want := wanted[key]
				// A mass that is lost in the rounding of others may have no figures, but never wrong ones.
				if hands := len(s.Form.Players[0].Hands); hands > 12 && want.Mass < 1e-11 && got.Reach == 0 && math.IsNaN(got.Value) {
					continue
				}
				if !(math.Abs(got.Reach-want.Reach) <= 1e-6*want.Reach) || !alike(got.Value, want.Value) ||
					!slices.EqualFunc(got.Options, want.Actions, func(a study.Option, b studytest.Action) bool {
						return a.Probability == b.Probability && alike(a.Value, b.Value)
					}) {
					t.Fatalf("at %v:\n got %+v\nwant %+v", key, got, want)
				}
			}
		}
	}
	if len(met) != len(wanted) {
		t.Fatalf("the spots have %d infosets, and the tree %d", len(met), len(wanted))
	}
}

func TestRandomTreesAgreeWithAWalk(t *testing.T) {
	for seed := range uint64(60) {
		tree := randomgame.Tree(seed, 1+10*int(seed))
		tree.Sum = float64(seed % 3)
		var file strings.Builder
		if err := lang.WriteGambit(&file, tree); err != nil {
			t.Fatal(err)
		}
		compare(t, load.Read(t, "random", file.String()), randomPolicy(seed))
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
			if form := load.Must(t, source.Form); form.Enumerated != "" {
				t.Fatalf("the game was enumerated: %s", form.Enumerated)
			}
			for seed := range uint64(4) {
				compare(t, source, randomPolicy(seed))
			}
		})
	}
}

func TestSecretMovesAgreeWithAWalk(t *testing.T) {
	compare(t, load.Read(t, "goofspiel", "", "cards=3", "shuffled=true"), randomPolicy(1))
}

// Every hand of the first range holds the ace of spades, and the second player bets only with it.
func TestAHandThatBlocksEverythingHasNoValue(t *testing.T) {
	source := load.Read(t, "holdem", "", "stack=50", "bets=[]",
		"range1=AsKh,AsKd,AsKc,AsQs,AsQh,AsQd,AsQc,AsJs,AsJh,AsJd,AsJc,As9s,As9h,As9d,As9c,As8s,As8h,As8d,As8c,6c5c:0.3", "range2=A2+:0.7,KK,QQ,65")
	for _, spared := range []string{"[6c5c]", "nothing"} {
		random := randomPolicy(1)
		compare(t, source, func(key studytest.Key, actions int) []float64 {
			if key.Player == 1 && !strings.Contains(key.Infoset, "[As") || strings.HasPrefix(key.Infoset, spared) {
				return append([]float64{1}, make([]float64, actions-1)...)
			}
			return random(key, actions)
		})
	}
}

// The first mover's EV is the value of the profile, and so is the mean over a chance move's outcomes.
func TestSummariesAgreeWithTheReferenceSolver(t *testing.T) {
	for _, source := range []*lang.Source{load.Read(t, "leduc", "", "ranks=3"), load.Read(t, "goofspiel", "", "cards=3", "shuffled=true")} {
		tree := load.Must(t, source.Tree)
		game := reference.FromTree(tree)
		run := reference.New(game, reference.Method{Algorithm: "cfr+"})
		run.Run(20)
		mixes := map[studytest.Key][]float64{}
		for player, average := range run.Average() {
			behavioural := game.Players[player].Behavioural(average)
			for i, infoset := range game.Players[player].Infosets {
				mixes[studytest.Key{Player: player, Infoset: tree.Words.Key(tree.Infosets[player][i].History, "")}] = infoset.Of(behavioural)
			}
		}
		s := studyOf(t, source, func(key studytest.Key, _ int) []float64 { return mixes[key] })
		evaluation := load.Must(t, func() (solver.Evaluation, error) { return s.Compute(s.NextSpots(s.Spots.Root), true) })
		first, ok := s.Next(s.Spots.Root)
		if !ok || !fixture.Close(first.Reach, 1, 1e-12) || !fixture.Close(first.Value, run.Value(), 1e-12) || !fixture.Close(evaluation.Gap, run.Gap(), 1e-12) {
			t.Errorf("%s: got %+v and %+v, want a value of %v and a gap of %v", s.Form.Name, first, evaluation, run.Value(), run.Gap())
		}
	}
}

// A river that starts from the ranges of a turn's line is that line's own subgame.
func TestRangesGiveTheSubgame(t *testing.T) {
	const line = `p1:"bet 50" p2:call Qs`
	random := randomPolicy(2)
	turn := studyOf(t, load.Read(t, "holdem", "", "board=KsTd7h4c", "stack=150", "bets=[0.5]", "raises=[]", "range1=AQs,QQ:0.5,77", "range2=AQ:0.25,JJ"), random)
	spot := load.Must(t, func() (*spots.Spot, error) { return turn.Spots.Find(line) })
	ranges := load.Must(t, func() ([2]lang.Setting, error) { return turn.Ranges(spot) })
	source := load.Read(t, "holdem", "", "board=KsTd7h4cQs", "pot=200", "stack=100", "bets=[0.5]", "raises=[]",
		ranges[0].Name+"="+ranges[0].Value, ranges[1].Name+"="+ranges[1].Value)
	river := studyOf(t, source, func(key studytest.Key, actions int) []float64 {
		key.Infoset = strings.Replace(key.Infoset, "]", "] "+line, 1)
		return random(key, actions)
	})
	load.Must(t, func() (solver.Evaluation, error) { return turn.Compute([]*spots.Spot{spot}, false) })
	got := load.Must(t, func() (solver.Evaluation, error) { return river.Compute(nil, true) })
	if want := turn.Tables(spot)[0].Value; !fixture.Close(got.Value, want, 1e-5) || strings.Contains(ranges[0].Value+ranges[1].Value, "Qs") {
		t.Errorf("with %v the river is worth %v, and the line %v", ranges, got.Value, want)
	}
}
