package laws

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

// cardGames gives each seed's game twice: in rounds, and with every board listed, which uses no symmetry.
func cardGames(t *testing.T, seeds uint64, check func(t *testing.T, seed uint64, merged, listed *solver.Game)) {
	symmetric := 0
	for seed := range seeds {
		load := func(route game.Route) *solver.Game {
			form := must(must(lang.Read("cards.efg", []byte(randomgame.Cards(seed)), lang.Options{Route: route})).Form())
			if form.Route() != route {
				return nil
			}
			return solver.FromPlan(must(compiler.Compile(form)))
		}
		listed := load(game.BoardsListed)
		if _, sequences := listed.Size(); sequences[0] > 5000 {
			continue
		}
		merged := load(game.RoundsOnce)
		if merged == nil {
			merged = load(game.BoardsSorted)
		}
		if len(solver.PlanOf(merged).Form.Swaps()) > 0 {
			symmetric++
		}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { check(t, seed, merged, listed) })
	}
	if symmetric < int(seeds)/4 {
		t.Errorf("only %d games have suits that are alike", symmetric)
	}
}

func checkSameEvaluation(t *testing.T, what string, got, want solver.Evaluation, tolerance float64) {
	t.Helper()
	if !(math.Abs(got.Value-want.Value) <= tolerance && math.Abs(got.Gains[0]-want.Gains[0]) <= tolerance && math.Abs(got.Gains[1]-want.Gains[1]) <= tolerance) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

// The smooth methods have no ties for rounding to break, so their iterates must agree.
func TestSymmetryKeepsTheIterates(t *testing.T) {
	cardGames(t, 30, func(t *testing.T, seed uint64, merged, listed *solver.Game) {
		for _, options := range []solver.Options{
			{Algorithm: "cfr", Iterations: 1},
			{Algorithm: "oomd", Eta: 2, Iterations: 6, Regret: true},
			{Algorithm: "oftrl", DGF: "entropy", Weights: "unit", Eta: 2, Iterations: 6},
		} {
			want := must(listed.Solve(t.Context(), options))
			for _, options.Symmetry = range []string{"on", "off"} {
				got := must(merged.Solve(t.Context(), options))
				checkSameEvaluation(t, options.Algorithm+" "+options.Symmetry, got.Evaluation, want.Evaluation, 1e-10)
				if math.Abs(got.Regrets[0]-want.Regrets[0]) > 1e-9 {
					t.Errorf("the regrets are %v, want %v", got.Regrets, want.Regrets)
				}
			}
		}
	})
}

// randomLock fixes one infoset, or all of a player's first ones, or those of them that name a suit.
func randomLock(g *solver.Game, seed uint64) *solver.Strategy {
	random, lock := rand.New(rand.NewPCG(seed, 1)), g.NewStrategy()
	player, skipped := 1+random.IntN(2), random.IntN(20)
	for infoset := range must(must(g.NewSolver(context.Background(), solver.Options{Algorithm: "cfr"})).Strategy()).All(player) {
		hand, rest, _ := strings.Cut(infoset.Key, " ")
		early := strings.Count(rest, " ") == 0
		if skipped--; [...]bool{skipped == -1, early, early && strings.Contains(hand, "s")}[seed%3] {
			if err := lock.Set(player, infoset.Key, map[string]float64{infoset.Actions[0]: 0.25, infoset.Actions[len(infoset.Actions)-1]: 0.75}); err != nil && len(infoset.Actions) > 1 {
				panic(err)
			}
		}
	}
	return lock
}

func TestSymmetryKeepsTheAnswer(t *testing.T) {
	cardGames(t, 30, func(t *testing.T, seed uint64, merged, listed *solver.Game) {
		path := filepath.Join(t.TempDir(), "strategy.bin")
		for _, lock := range []*solver.Strategy{nil, randomLock(listed, seed)} {
			uniform := solver.Options{Algorithm: "cfr", Iterations: 1, Lock: lock}
			checkSameEvaluation(t, "uniform play", must(merged.Solve(t.Context(), uniform)).Evaluation, must(listed.Solve(t.Context(), uniform)).Evaluation, 1e-10)

			options := solver.Options{Iterations: 100, Lock: lock}
			got, want := must(merged.Solve(t.Context(), options)), must(listed.Solve(t.Context(), options))
			if math.Abs(got.Value-want.Value) > got.Gap+want.Gap+1e-12 || got.Gap > 0.05 {
				t.Errorf("got %+v, want %+v", got.Evaluation, want.Evaluation)
			}
			if err := got.Strategy.Save(path); err != nil {
				t.Fatal(err)
			}
			saved := must(listed.LoadStrategy(path))
			judged := must(listed.Evaluate(saved, saved))
			if math.Abs(judged.Value-got.Value) > 1e-10 || lock == nil && math.Abs(judged.Gap-got.Gap) > 1e-10 {
				t.Errorf("the saved strategy is worth %+v, and the run said %+v", judged, got.Evaluation)
			}
			// With a lock, the listed game's strategy tells suits apart.
			checkSameEvaluation(t, "another's strategy", must(merged.Evaluate(want.Strategy, saved)), must(listed.Evaluate(want.Strategy, saved)), 1e-10)
			best := must(merged.BestResponse(saved, saved))
			if earned := must(listed.Evaluate(best, saved)).Value; math.Abs(earned-judged.Value-judged.Gains[0]) > 1e-10 {
				t.Errorf("the best response earns %v against %+v", earned, judged)
			}
		}
	})
}

func TestAdaptiveStepsSuitSymmetryAndLocks(t *testing.T) {
	cardGames(t, 30, func(t *testing.T, seed uint64, merged, listed *solver.Game) {
		for _, lock := range []*solver.Strategy{nil, randomLock(listed, seed)} {
			options := solver.Options{Algorithm: "omd", Weights: "adaptive", Gap: 1e-9, Iterations: 10_000, Lock: lock}
			checkSameEvaluation(t, "the equilibrium", solve(merged, options).Evaluation, solve(listed, options).Evaluation, 2e-9)
		}
	})
}

func TestSymmetryAndCheckpoints(t *testing.T) {
	cardGames(t, 30, func(t *testing.T, seed uint64, merged, listed *solver.Game) {
		run := func(g *solver.Game, iterations int64, threads int, checkpoint string) solver.Evaluation {
			return must(g.Solve(t.Context(), solver.Options{Algorithm: "oomd", Eta: 2, Iterations: iterations, Threads: threads, Checkpoint: checkpoint})).Evaluation
		}
		whole := run(merged, 10, 1, "")
		for _, first := range []struct {
			game      *solver.Game
			tolerance float64
		}{{merged, 0}, {listed, 1e-10}} {
			path := filepath.Join(t.TempDir(), "run")
			run(first.game, 4, 1, path)
			checkSameEvaluation(t, "a resumed run", run(merged, 10, 3, path), whole, first.tolerance)
		}
	})
}
