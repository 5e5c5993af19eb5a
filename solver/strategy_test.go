package solver_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/solver"
)

func TestBestResponsesEarnTheGains(t *testing.T) {
	for seed := range uint64(20) {
		g := compile(randomgame.Form(seed, 30))
		rough := must(g.Solve(t.Context(), solver.Options{Iterations: 3}))
		response := must(g.BestResponse(rough.Strategy, rough.Strategy))
		first, second := must(g.Evaluate(response, rough.Strategy)), must(g.Evaluate(rough.Strategy, response))
		if !fixture.Close(first.Value, rough.Value+rough.Gains[0], 1e-12) || !fixture.Close(second.Value, rough.Value-rough.Gains[1], 1e-12) {
			t.Errorf("seed %d: %+v, but the responses earn %v and %v", seed, rough.Evaluation, first.Value, second.Value)
		}
	}
}

// With all of one player locked, solving is finding a best response.
func TestLockingAPlayer(t *testing.T) {
	g := shipped(t, "leduc3")
	rough := must(g.Solve(t.Context(), solver.Options{Iterations: 5}))
	lock := shipped(t, "leduc3").NewStrategy() // of another Game value, as a generated package gives
	for infoset := range rough.Strategy.All(2) {
		mix := map[string]float64{}
		for _, action := range infoset.Actions {
			mix[action] = infoset.Probability(action)
		}
		must(0, lock.Set(2, infoset.Key, mix))
	}
	for _, algorithm := range []string{"auto", "cfr+", "oomd"} {
		r := must(g.Solve(t.Context(), solver.Options{Algorithm: algorithm, Lock: lock, Gap: 1e-4}))
		if r.Stop != solver.ReachedGap || math.Abs(r.Value-rough.Value-rough.Gains[0]) > 1e-4 {
			t.Errorf("%s: got %+v against %+v", algorithm, r.Status, rough.Status)
		}
		if !reflect.DeepEqual(infosets(r.Strategy)[1], infosets(lock)[1]) {
			t.Errorf("%s: the locked player moved", algorithm)
		}
	}
	if _, err := g.Evaluate(lock, lock); err == nil {
		t.Error("a strategy without player 1 was evaluated")
	}
}

func TestEditingAResult(t *testing.T) {
	s := must(shipped(t, "kuhn").Solve(t.Context(), solver.Options{})).Strategy
	before, _ := s.At(1, "[K]")
	if s.Set(1, "[J]", map[string]float64{"bet": 0.5}) == nil || s.Set(3, "[J]", nil) == nil || s.Set(1, "[J]", map[string]float64{"bet": math.NaN()}) == nil {
		t.Error("nonsense was accepted")
	}
	must(0, s.Set(1, "[J]", map[string]float64{"bet": 1}))
	jack, _ := s.At(1, "[J]")
	if king, _ := s.At(1, "[K]"); jack.Probability("bet") != 1 || !reflect.DeepEqual(king, before) {
		t.Errorf("got %v and %v", jack, king)
	}
	if _, ok := s.At(2, "[J]"); ok {
		t.Error("player 2 has player 1's infoset")
	}
}

// The files in testdata/v1 stand for users' files: never write them again.
// The gap beside each checkpoint is that of an uninterrupted run, five iterations later.
func TestVersion1Files(t *testing.T) {
	g := must(efgc.Load("testdata/v1/toy.efg"))
	for _, name := range []string{"strategy.json", "strategy.csv", "strategy.bin"} {
		s := must(g.LoadStrategy(filepath.Join("testdata/v1", name)))
		if e := must(g.Evaluate(s, s)); !fixture.Close(e.Gap, 0.06818797096422227, 1e-12) {
			t.Errorf("%s: %+v", name, e)
		}
	}
	for name, run := range map[string]struct {
		options solver.Options
		saved   int64
		gap     float64
	}{
		"auto":  {solver.Options{}, 45, 4.9401166e-06},
		"cfr+":  {solver.Options{Algorithm: "cfr+", Precision: 32}, 30, 0.0031975522},
		"pcfr+": {solver.Options{Algorithm: "pcfr+", Regret: true}, 30, 0.00024161564},
		"oomd":  {solver.Options{Algorithm: "oomd", DGF: "entropy", Eta: 2}, 30, 0.28758778},
		"oftrl": {solver.Options{Algorithm: "oftrl", Eta: 2}, 30, 0.11466332},
	} {
		run.options.Iterations, run.options.Checkpoint = run.saved+5, filepath.Join(t.TempDir(), "run")
		must(0, os.WriteFile(run.options.Checkpoint, must(os.ReadFile("testdata/v1/"+name+".checkpoint")), 0o666))
		if got := must(g.Solve(t.Context(), run.options)); got.Resumed != run.saved || math.Abs(got.Gap/run.gap-1) > 1e-4 {
			t.Errorf("%s: resumed at %d to %+v", name, got.Resumed, got.Status)
		}
	}
}

func TestLearnerAgreesWithTheReference(t *testing.T) {
	for seed, algorithm := range slices.Concat(reference.Algorithms, reference.Algorithms) {
		form, player := randomgame.FormWithHands(uint64(seed), 25, [2]int{3, 4}), seed/len(reference.Algorithms)
		treeplex, method := reference.FromForm(form).Players[player], reference.Method{Algorithm: algorithm}
		if method.Dilated() {
			method.Eta = 0.7
		}
		plain := reference.NewLearner(treeplex, method)
		fast := must(compile(form).NewLearner(player+1, solver.Options{Algorithm: algorithm, Eta: method.Eta}))
		for _, infoset := range treeplex.Infosets {
			if got := fast.Sequences()[infoset.First].Parent; got != infoset.Parent {
				t.Fatalf("%s: a parent is %d, want %d", algorithm, got, infoset.Parent)
			}
		}
		compareLearners(t, algorithm, fast, plain, treeplex)
	}
}

func compareLearners(t *testing.T, algorithm string, fast *solver.Learner, plain reference.Learner, treeplex reference.Treeplex) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() []float64 {
		vector := make([]float64, treeplex.Sequences())
		for i := range vector {
			vector[i] = random.NormFloat64()
		}
		return vector
	}
	total, suffered := make([]float64, treeplex.Sequences()), 0.0
	for round := range 20 {
		x, loss, prediction := fast.Next(), draw(), draw()
		if !slices.EqualFunc(x, plain.Strategy(), func(a, b float64) bool { return fixture.Close(a, b, 1e-9) }) {
			t.Fatalf("%s: round %d differs", algorithm, round)
		}
		for i := range loss {
			total[i], suffered = total[i]+loss[i], suffered+loss[i]*x[i]
		}
		if fast.Observe(loss, prediction) != nil {
			prediction = loss
			must(0, fast.Observe(loss, nil))
		}
		plain.Observe(loss, prediction)
	}
	if _, least := treeplex.BestResponse(total); !fixture.Close(fast.Regret(), suffered-least, 1e-9) {
		t.Errorf("%s: the regret is %v, want %v", algorithm, fast.Regret(), suffered-least)
	}
	if fast.Observe(total[1:], nil) == nil {
		t.Errorf("%s: a short loss was accepted", algorithm)
	}
}

func TestLearnersLossGivesTheValue(t *testing.T) {
	for seed := range uint64(10) {
		g := compile(randomgame.Form(seed, 30))
		opponent := must(g.Solve(t.Context(), solver.Options{Iterations: 4})).Strategy
		learner := must(g.NewLearner(2, solver.Options{}))
		loss, value := must(learner.Loss(opponent)), 0.0
		for i, reach := range learner.Next() {
			value += reach * loss[i]
		}
		must(0, learner.Observe(loss, nil))
		if want := must(g.Evaluate(opponent, learner.Average())).Value; !fixture.Close(value, want, 1e-12) {
			t.Errorf("seed %d: got %v, want %v", seed, value, want)
		}
	}
}
