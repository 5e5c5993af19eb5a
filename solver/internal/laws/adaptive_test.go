package laws

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/solver"
)

var largerGoofspiel = fixture.Game{Name: "goofspiel6", File: "goofspiel.efg", Settings: []string{"cards=6"}}

func TestAutoReachesTwelveDigitsSoon(t *testing.T) {
	for iterations, known := range map[int64]fixture.Game{
		2000: fixture.Named(t, "leduc"), 4000: fixture.Named(t, "leduc13"), 1600: fixture.Named(t, "liars_dice6"), 3000: largerGoofspiel,
	} {
		r := solve(load(known), solver.Options{Gap: 1e-12, Iterations: iterations})
		if r.Stop != solver.ReachedGap || math.Abs(r.Value-known.Value) > 1e-11 {
			t.Errorf("%s: %+v", known.Name, r.Status)
		}
	}
}

func TestAdaptiveOptimismOutdoesDCFR(t *testing.T) {
	for _, name := range []string{"leduc", "leduc13", "liars_dice6", "goofspiel5"} {
		g := load(fixture.Named(t, name))
		ours, theirs := solve(g, solver.Options{Algorithm: "oomd", Weights: "adaptive", Iterations: 3000}), solve(g, solver.Options{Algorithm: "dcfr", Iterations: 3000})
		if ours.Gap > theirs.Gap/5 {
			t.Errorf("%s: a gap of %g against %g", name, ours.Gap, theirs.Gap)
		}
	}
}

// awkwardGame has plain payoffs, shifted ones, or ones spread over twelve orders of magnitude, by turns.
func awkwardGame(seed uint64) (s subject, largestPayoff float64) {
	tree, random := randomgame.Tree(seed, 50+int(seed*131%2000)), rand.New(rand.NewPCG(seed, 2))
	for i := range tree.Nodes {
		if node := &tree.Nodes[i]; node.Kind == game.Leaf {
			switch seed % 4 {
			case 1:
				node.Payoff += 1000
			case 2:
				node.Payoff *= math.Pow(10, 12*random.Float64()-6)
			}
			largestPayoff = max(largestPayoff, math.Abs(node.Payoff))
		}
	}
	return newSubject(tree.Form()), largestPayoff
}

func TestAutoSolvesRandomGames(t *testing.T) {
	for precision, share := range map[int]float64{64: 1e-12, 32: 1e-6} {
		for seed := range uint64(200) {
			s, scale := awkwardGame(seed)
			r := solve(s.Game, solver.Options{Gap: share * scale, Iterations: 20_000, Precision: precision})
			lower, upper := s.plain.Bounds(s.profile(r.Strategy))
			if slack := 1.01 * share * scale; upper-lower > slack || math.Abs(r.Value-lower) > slack {
				t.Errorf("seed %d, precision %d: the value is from %v to %v, of payoffs up to %g, after %+v", seed, precision, lower, upper, scale, r.Status)
			}
		}
	}
}

func TestAdaptiveLearnersConverge(t *testing.T) {
	g := load(fixture.Named(t, "leduc3"))
	for _, algorithm := range []string{"omd", "oomd"} {
		t.Run(algorithm, func(t *testing.T) {
			learner := must(g.NewLearner(1, solver.Options{Algorithm: algorithm, Weights: "adaptive", Average: "last"}))
			opponent := solve(g, solver.Options{Algorithm: "cfr", Iterations: 3}).Strategy
			loss := must(learner.Loss(opponent))
			for range 2000 {
				learner.Next()
				if err := learner.Observe(loss, nil); err != nil {
					t.Fatal(err)
				}
			}
			if gain := must(g.Evaluate(learner.Average(), opponent)).Gains[0]; gain > 1e-9 {
				t.Errorf("it is %g short of a best response", gain)
			}
		})
	}
}
