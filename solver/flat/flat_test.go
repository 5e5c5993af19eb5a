package flat_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/flat"
)

// must is for the errors that would be faults of the test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eachGame covers each expansion and each form of payoffs. The hold'em spot has alike suits.
func eachGame(t *testing.T, test func(*testing.T, *flat.Game, *game.Form)) {
	for _, written := range []string{
		"smallmatrix", "leduc ranks=3", "goofspiel cards=4", "battleship shots=2", "phantom_ttt size=2",
		"holdem board=KsTs7s4s range1=AA,QJs range2=KK,AQs bets=[] stack=100",
	} {
		words := strings.Fields(written)
		t.Run(words[0], func(t *testing.T) {
			var options lang.Options
			for _, setting := range words[1:] {
				options.Settings = append(options.Settings, must(gamefile.Setting(setting)))
			}
			file := must(gamefile.Open(words[0], 0))
			source := must(lang.Read(file.Path, file.Data, options))
			test(t, must(flat.New(solver.FromPlan(must(compiler.Compile(must(source.Form())))))), must(source.Form()))
		})
	}
}

func random(g *flat.Game, player int, seed uint64) []float64 {
	source, vector := rand.New(rand.NewPCG(seed, 0)), make([]float64, g.Treeplex(player).Len())
	for i := range vector {
		vector[i] = source.NormFloat64()
	}
	return vector
}

func wantClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-9*max(1, math.Abs(want[i]))) {
			t.Fatalf("entry %d of %s is %v, want %v", i, what, got[i], want[i])
		}
	}
}

func TestNumbersAreTheLearnersAndEventsSpellKeys(t *testing.T) {
	eachGame(t, func(t *testing.T, g *flat.Game, _ *game.Form) {
		for player := range 2 {
			sequences, treeplex := must(g.NewLearner(player+1, solver.Options{})).Sequences(), g.Treeplex(player)
			from, to := len(treeplex.Parents)/3, len(treeplex.Parents)
			keys, actions := g.Keys(player, from, to), g.ActionNumbers(player, from, to)
			seen, width := g.Seen(player, from, to)
			for i, key := range keys {
				var words []string
				for _, event := range seen[i*width:][:width] {
					if event != flat.NoEvent {
						words = append(words, g.Events()[event])
					}
				}
				if spelled := strings.Join(words, " "); spelled != key {
					t.Fatalf("the events of %q spell %q", key, spelled)
				}
				for s := treeplex.First[from+i]; s < treeplex.First[from+i+1]; s++ {
					got := solver.Sequence{Infoset: key, Action: g.Actions()[actions[s-treeplex.First[from]]], Parent: int(treeplex.Parents[from+i])}
					if got != sequences[s] {
						t.Fatalf("sequence %d is %+v, want %+v", s, got, sequences[s])
					}
				}
			}
		}
	})
}

func TestGradientsAreProductsWithTheTerms(t *testing.T) {
	eachGame(t, func(t *testing.T, g *flat.Game, form *game.Form) {
		x, y := random(g, 0, 1), random(g, 1, 2)
		want := [2][]float64{make([]float64, len(x)), make([]float64, len(y))}
		terms := must(g.Terms(t.Context(), form))
		for _, term := range terms {
			want[0][term.Row] -= term.Value * y[term.Column]
			want[1][term.Column] += term.Value * x[term.Row]
		}
		if float64(len(terms)) > form.MostTerms() {
			t.Errorf("there are %d terms, and the bound is %v", len(terms), form.MostTerms())
		}
		oracle := must(g.NewOracle())
		for player, opponent := range [][]float64{y, x} {
			got := make([]float64, len(want[player]))
			check(t, oracle.Gradient(player, opponent, got))
			wantClose(t, "the gradient", got, want[player])
		}
	})
}

// The profile tells alike suits apart, as a policy from elsewhere does.
func TestBestResponsesEarnTheGains(t *testing.T) {
	eachGame(t, func(t *testing.T, g *flat.Game, _ *game.Form) {
		oracle, prox, profile := must(g.NewOracle()), must(g.NewProx("entropy", "unit")), g.NewProfile()
		var strategies [2][]float64
		for player := range strategies {
			strategies[player] = random(g, player, 3)
			check(t, prox.Step(player, random(g, player, 4), nil, strategies[player]))
			g.Treeplex(player).ToSequenceForm(strategies[player])
			check(t, profile.SetSequenceForm(player, strategies[player]))
		}
		evaluation := must(g.Evaluate(profile.Strategy(), profile.Strategy()))
		for player, x := range strategies {
			loss, best, gain := slices.Clone(x), slices.Clone(x), 0.0
			check(t, oracle.Gradient(player, strategies[1-player], loss))
			check(t, oracle.BestResponse(player, loss, best))
			for i := range loss {
				gain += loss[i] * (x[i] - best[i])
			}
			wantClose(t, "the gain", []float64{gain}, evaluation.Gains[player:player+1])
		}
	})
}

func TestProxStepsAsMirrorDescentDoes(t *testing.T) {
	eachGame(t, func(t *testing.T, g *flat.Game, _ *game.Form) {
		for i, dgf := range []string{"euclidean", "entropy", "euclidean", "entropy"} {
			player, weights := i/2, []string{"theory", "unit", "scaled", "theory"}[i]
			learner := must(g.NewLearner(player+1, solver.Options{Algorithm: "omd", DGF: dgf, Weights: weights, Eta: 1}))
			prox := must(g.NewProx(dgf, weights))
			var centre []float64
			for round := range uint64(3) {
				loss, next := random(g, player, round), random(g, player, 0)
				check(t, learner.Observe(loss, nil))
				check(t, prox.Step(player, loss, centre, next))
				centre = slices.Clone(next)
				g.Treeplex(player).ToSequenceForm(next)
				wantClose(t, dgf+" prox with "+weights+" weights", next, learner.Next())
			}
		}
	})
}
