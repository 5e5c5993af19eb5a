package laws

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/gamefile"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/internal/theory"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

var (
	dilatedAlgorithms = []string{"omd", "oomd", "ftrl", "oftrl"}
	dgfs              = []string{"euclidean", "entropy"}
	weightings        = []string{"theory", "unit", "scaled"}
)

// must ends the test binary on an error that no test expects.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// subject is a game as the solver and as the definitions see it. Their sequences are numbered alike.
type subject struct {
	*solver.Game
	plain *reference.Game
}

func newSubject(form *game.Form) subject {
	return subject{solver.FromPlan(must(compiler.CompileInUnits(form, 4))), reference.FromForm(form)}
}

// profile is a strategy in the sequence form of the definitions.
func (s subject) profile(strategy *solver.Strategy) (profile [2][]float64) {
	for player, treeplex := range s.plain.Players {
		behavioural := []float64{1}
		for infoset := range strategy.All(player + 1) {
			behavioural = append(behavioural, infoset.Probabilities...)
		}
		profile[player] = treeplex.SequenceForm(behavioural)
	}
	return profile
}

// randomSubject is an irregular tree or a factored game, by turns.
func randomSubject(seed uint64) subject {
	if seed%2 == 0 {
		return newSubject(randomgame.Tree(seed, 20+int(seed*37%200)).Form())
	}
	return newSubject(randomgame.FormWithHands(seed, 8+int(seed*7%25), [2]int{2 + int(seed%9), 11 - int(seed%7)}))
}

func load(known fixture.Game) *solver.Game { return must(efgc.Load(known.File, known.Settings...)) }

func shippedSubject(known fixture.Game) subject {
	var options lang.Options
	for _, written := range known.Settings {
		options.Settings = append(options.Settings, must(gamefile.Setting(written)))
	}
	file := must(gamefile.Open(known.File, 0))
	return newSubject(must(must(lang.Read(file.Path, file.Data, options)).Form()))
}

// matrixGame leaves out the player who has no rows or no columns to choose from.
func matrixGame(rows, columns int, entry func(row, column int) float64) *game.Form {
	form := &game.Form{Blocks: []game.Block{{Dense: []float64{1}}}}
	for player, actions := range []int{rows, columns} {
		labels := make([]string, actions)
		for i := range labels {
			labels[i] = fmt.Sprint(i)
		}
		form.Words.ActionLists = append(form.Words.ActionLists, labels)
		if form.Players[player].Hands = []game.Hand{{}}; actions > 0 {
			form.Players[player].Add(game.Decision{Infoset: game.Infoset{ActionList: int32(player)}, Actions: int32(actions)})
		}
	}
	for row := min(rows, 1); row <= rows; row++ {
		for column := min(columns, 1); column <= columns; column++ {
			form.Terminals = append(form.Terminals, game.Terminal{Sequences: [2]int32{int32(row), int32(column)}, Payoff: entry(row-1, column-1)})
		}
	}
	return form
}

func randomMatrix(random *rand.Rand, rows, columns int) *game.Form {
	return matrixGame(rows, columns, func(int, int) float64 { return random.NormFloat64() })
}

// centipede gives each player a chain of infosets, along which the theory weights double.
func centipede(depth int) *solver.Game {
	return must(efgc.Parse("centipede.efg", []byte(`
param depth = 1
play {
  for round in 1..depth {
    p1 chooses { stop { p1 loses 1 / round }; go }
    p2 chooses { stop { p1 wins 1 / round }; go }
  }
  tie
}`), fmt.Sprint("depth=", depth)))
}

func theoryOf(g *solver.Game) *theory.Constants {
	return must(must(solver.Prepare(g, solver.Options{})).Theory(context.Background()))
}

func solve(g *solver.Game, o solver.Options) *solver.Result {
	return must(g.Solve(context.Background(), o))
}

// dilatedMethods has every algorithm with every function and weighting.
func dilatedMethods(eta float64) (all []solver.Options) {
	for _, algorithm := range dilatedAlgorithms {
		for _, dgf := range dgfs {
			for _, weights := range weightings {
				all = append(all, solver.Options{Algorithm: algorithm, DGF: dgf, Weights: weights, Eta: eta})
			}
		}
	}
	return all
}

func everyMethod(eta float64) []solver.Options {
	return append(dilatedMethods(eta), []solver.Options{{Algorithm: "cfr"}, {Algorithm: "cfr+"}, {Algorithm: "dcfr"}, {Algorithm: "pcfr+"}}...)
}

func onEveryKernel(methods ...solver.Options) (all []solver.Options) {
	for _, o := range methods {
		for _, o.Kernel = range kernel.Available() {
			all = append(all, o)
		}
	}
	return all
}

func inBothPrecisions(methods ...solver.Options) (all []solver.Options) {
	for _, o := range methods {
		for _, o.Precision = range []int{64, 32} {
			all = append(all, o)
		}
	}
	return all
}

func describe(o solver.Options) string {
	return fmt.Sprint([]string{o.Algorithm, o.DGF, o.Weights, o.Updates, o.Kernel}, " eta ", o.Eta, " restart ", o.Restart, " precision ", o.Precision)
}

func randomVector(random *rand.Rand, length int, size float64) []float64 {
	v := make([]float64, length)
	for i := range v {
		v[i] = size * random.NormFloat64()
	}
	return v
}

// randomStrategy is closer to a pure one the larger the spread, yet plays every action.
func randomStrategy(random *rand.Rand, t reference.Treeplex, spread float64) []float64 {
	odds := randomVector(random, t.Sequences(), spread)
	for i := range odds {
		odds[i] = math.Exp(odds[i])
	}
	return t.SequenceForm(t.Behavioural(odds))
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

// plus returns a + scale × b.
func plus(a []float64, scale float64, b []float64) []float64 {
	sum := make([]float64, len(a))
	for i := range a {
		sum[i] = a[i] + scale*b[i]
	}
	return sum
}

func squaredDistance(a, b []float64) float64 {
	difference := plus(a, -1, b)
	return dot(difference, difference)
}
