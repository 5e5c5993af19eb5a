package laws

import (
	"path/filepath"
	"testing"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/solver"
)

// smallTurn has units, which are all that 16 bits apply to, and two suits that are alike.
func smallTurn() *solver.Game {
	return must(efgc.Load("holdem.efg", "board=KsTs7h4h", "bets=[1]", "stack=150", "range1=TT+,AQs+", "range2=JJ-77,KQs,98s"))
}

func TestHalvesGiveTrueAnswersWithEveryMethod(t *testing.T) {
	g := smallTurn()
	for _, o := range append(everyMethod(1), solver.Options{}, solver.Options{Algorithm: "mmd", Temperature: 0.1}) {
		o.Iterations, o.Precision, o.Threads = 30, 32, 1
		single := solve(g, o)
		o.Precision = 16
		half := solve(g, o)
		checkSameEvaluation(t, describe(o), half.Evaluation, must(g.Evaluate(half.Strategy, half.Strategy)), 1e-10)
		if half.Evaluation == single.Evaluation || !fixture.Close(half.Gap, single.Gap, 0.2) {
			t.Errorf("%s: a gap of %v, and %v in float32", describe(o), half.Gap, single.Gap)
		}

		o.Checkpoint, o.Threads, o.Iterations = filepath.Join(t.TempDir(), "run"), 3, 11
		solve(g, o)
		o.Iterations = 30
		checkSameEvaluation(t, "resumed, "+describe(o), solve(g, o).Evaluation, half.Evaluation, 0)
	}
}

func TestANarrowStrategyIsJudgedExactly(t *testing.T) {
	g := smallTurn()
	for _, precision := range []int{16, 32} {
		r, path := solve(g, solver.Options{Iterations: 7, Precision: precision}), filepath.Join(t.TempDir(), "strategy.bin")
		if err := r.Strategy.Save(path); err != nil {
			t.Fatal(err)
		}
		saved := must(g.LoadStrategy(path))
		checkSameEvaluation(t, "the saved strategy", must(g.Evaluate(saved, saved)), r.Evaluation, 1e-11)
	}
}

func TestHalvesServeForPlayAndSayWhereTheyEnd(t *testing.T) {
	g := smallTurn()
	single, half := solve(g, solver.Options{Precision: 32}), solve(g, solver.Options{Precision: 16})
	if half.Stop != solver.ReachedGap || 10*half.Iterations > 12*single.Iterations {
		t.Errorf("%v after %d iterations, against %d in float32", half.Stop, half.Iterations, single.Iterations)
	}
	warned := false
	if r := solve(g, solver.Options{Precision: 16, Gap: 1e-7, Warn: func(string) { warned = true }}); r.Stop != solver.AtPrecision || !warned || r.Gap > 0.02 {
		t.Errorf("%v at %+v; warned: %v", r.Stop, r.Status, warned)
	}
}
