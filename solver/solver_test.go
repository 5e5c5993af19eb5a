package solver_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/solver"
)

// must ends the test binary on an error that no test expects.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func compile(form *game.Form) *solver.Game { return solver.FromPlan(must(compiler.Compile(form))) }

func shipped(t *testing.T, name string) *solver.Game {
	known := fixture.Named(t, name)
	return must(efgc.Load(known.File, known.Settings...))
}

func infosets(s *solver.Strategy) [2][]solver.Infoset {
	return [2][]solver.Infoset{slices.Collect(s.All(1)), slices.Collect(s.All(2))}
}

// timeless is everything in a result that must repeat bit for bit.
func timeless(r *solver.Result) string {
	statuses := append([]solver.Status{r.Status}, r.Trace...)
	for i := range statuses {
		statuses[i].Elapsed = 0
	}
	return fmt.Sprint(statuses, r.Eta, r.Stop, infosets(r.Strategy))
}

// methods has every algorithm, and every other choice at least once.
var methods = []solver.Options{
	{},
	{Precision: 32, Regret: true},
	{Algorithm: "cfr", Updates: "simultaneous", Regret: true},
	{Algorithm: "cfr+", Regret: true},
	{Algorithm: "dcfr", Average: "last"},
	{Algorithm: "pcfr+", Restart: true},
	{Algorithm: "omd", Weights: "scaled", Updates: "alternating", Restart: true},
	{Algorithm: "oomd", DGF: "entropy", EtaRule: "theory", Precision: 32},
	{Algorithm: "ftrl", DGF: "entropy", Weights: "unit", Eta: 0.5, Average: "linear"},
	{Algorithm: "oftrl", Eta: 2, Updates: "alternating", Restart: true, Regret: true},
}

func TestAutoReachesMachinePrecision(t *testing.T) {
	for _, name := range []string{"smallmatrix", "kuhn", "leduc", "goofspiel4"} {
		r := must(shipped(t, name).Solve(t.Context(), solver.Options{Gap: 1e-12, Iterations: 15000}))
		if r.Stop != solver.ReachedGap || r.Gap > 1e-12 || math.Abs(r.Value-fixture.Named(t, name).Value) > 1e-11 {
			t.Errorf("%s: %v at %+v", name, r.Stop, r.Status)
		}
	}
}

func TestTheGapIsThatOfTheStrategy(t *testing.T) {
	for i, options := range methods {
		g := compile(randomgame.Form(uint64(i), 30))
		for _, options.Iterations = range []int64{1, 20, 21, 137} {
			r := must(g.Solve(t.Context(), options))
			e := must(g.Evaluate(r.Strategy, r.Strategy))
			if r.Iterations != options.Iterations || !fixture.Close(e.Gap, r.Gap, 1e-12) || !fixture.Close(e.Value, r.Value, 1e-12) {
				t.Errorf("%+v: reported %+v, evaluated %+v", options, r.Status, e)
			}
		}
	}
}

func TestRestartsReturnTheBestMeasured(t *testing.T) {
	r := must(shipped(t, "leduc").Solve(t.Context(), solver.Options{Iterations: 2000, Trace: true, TraceEvery: 20}))
	if len(r.Trace) != 100 || !slices.IsSortedFunc(r.Trace, func(a, b solver.Status) int { return cmp.Compare(b.Gap, a.Gap) }) {
		t.Errorf("the gap rose, or points are missing: %v", r.Trace)
	}
}

func TestLookingOnChangesNothing(t *testing.T) {
	for i, options := range methods {
		g := compile(randomgame.Form(uint64(i), 30))
		options.Iterations = 150
		want := must(g.Solve(t.Context(), options))

		watched, calls := options, 0
		watched.Trace, watched.ProgressEvery, watched.Threads = true, time.Nanosecond, 2
		watched.Progress = func(solver.Status, time.Duration) { calls++ }
		got := must(g.Solve(t.Context(), watched))
		if got.Trace = nil; timeless(got) != timeless(want) || calls == 0 {
			t.Errorf("%+v: watching (%d calls) changed the result", options, calls)
		}

		stepped := must(g.NewSolver(t.Context(), options))
		for _, n := range []int{1, 0, 19, 77, 53} {
			must(0, stepped.Step(n))
			must(stepped.Status())
		}
		if must(stepped.Status()).Evaluation != want.Evaluation || !reflect.DeepEqual(infosets(must(stepped.Strategy())), infosets(want.Strategy)) {
			t.Errorf("%+v: stepping changed the result", options)
		}
	}
}

func TestResumingChangesNothing(t *testing.T) {
	for i, options := range methods {
		g := compile(randomgame.Form(uint64(i), 30))
		options.Iterations, options.Gap, options.Trace = 150, 1e-14, true
		want := must(g.Solve(t.Context(), options))
		options.Checkpoint = filepath.Join(t.TempDir(), "run")
		var got *solver.Result
		for _, options.Iterations = range []int64{1, 7, 40, 41, 150, 150} {
			got = must(g.Solve(t.Context(), options))
		}
		if timeless(got) != timeless(want) || got.Resumed != want.Iterations {
			t.Errorf("%+v: resumed at %d to %+v, want %+v", options, got.Resumed, got.Status, want.Status)
		}
	}
}

func TestCheckpointsCrossExpansions(t *testing.T) {
	for i, options := range methods {
		form := randomgame.FormWithHands(uint64(i), 20, [2]int{3, 5})
		factored, enumerated := compile(form), compile(reference.Enumerate(form))
		options.Checkpoint, options.Iterations = filepath.Join(t.TempDir(), "run"), 30
		want := must(factored.Solve(t.Context(), options))
		for _, g := range []*solver.Game{enumerated, factored} {
			if got := must(g.Solve(t.Context(), options)); got.Resumed != 30 || !fixture.Close(got.Gap, want.Gap, 1e-12) {
				t.Errorf("%+v: got %+v, want %+v", options, got.Status, want.Status)
			}
		}
	}
}

func TestForeignCheckpoints(t *testing.T) {
	form := randomgame.Tree(1, 200).Form()
	g, path := compile(form), filepath.Join(t.TempDir(), "run")
	must(g.Solve(t.Context(), solver.Options{Algorithm: "cfr", Iterations: 5, Checkpoint: path}))
	lock := must(g.Solve(t.Context(), solver.Options{Iterations: 1})).Strategy
	for flag, options := range map[string]solver.Options{
		"--algo": {}, "--precision": {Algorithm: "cfr", Precision: 32}, "--lock": {Algorithm: "cfr", Lock: lock},
	} {
		options.Checkpoint = path
		if _, err := g.Solve(t.Context(), options); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("another %s: %v", flag, err)
		}
	}
	edited := randomgame.Tree(1, 200).Form()
	edited.Terminals[0].Payoff += 1e-3
	if _, err := compile(edited).Solve(t.Context(), solver.Options{Algorithm: "cfr", Checkpoint: path}); !errors.Is(err, solver.ErrOtherGame) {
		t.Errorf("an edited payoff: %v", err)
	}
}

func TestHopelessRunsEnd(t *testing.T) {
	g := shipped(t, "leduc3")
	for _, c := range []struct {
		options solver.Options
		want    solver.Stop
		warns   bool
	}{
		{solver.Options{Gap: 1e-30}, solver.AtPrecision, true},
		{solver.Options{Gap: 1e-30, Algorithm: "cfr"}, solver.AtPrecision, true},
		{solver.Options{Gap: 1e-12, Precision: 32}, solver.AtPrecision, true},
		{solver.Options{Gap: 1e-3, Algorithm: "omd", Eta: 1e-9}, solver.Stalled, false},
	} {
		warned := false
		c.options.Warn = func(string) { warned = true }
		if r := must(g.Solve(t.Context(), c.options)); r.Stop != c.want || warned != c.warns {
			t.Errorf("%+v: %v at %+v, warned %v", c.options, r.Stop, r.Status, warned)
		}
	}
}

func TestDefaultsSuitThePayoffs(t *testing.T) {
	for _, scale := range []float64{0, 1e-9, 1, 1e9} {
		form := randomgame.Tree(5, 300).Form()
		for i := range form.Terminals {
			form.Terminals[i].Payoff *= scale
		}
		g := compile(form)
		for _, options := range []solver.Options{{}, {Precision: 32}, {Algorithm: "cfr+"}, {Algorithm: "oftrl"}} {
			if r := must(g.Solve(t.Context(), options)); r.Stop != solver.ReachedGap || r.Gap > r.Target || r.Target > 1e-2*scale {
				t.Errorf("scale %g, %+v: %v at %+v", scale, options, r.Stop, r.Status)
			}
		}
	}
}

func TestExploitabilityIsHalfTheGap(t *testing.T) {
	form := randomgame.Form(1, 30)
	form.Scale = game.Scale{Name: "pot", Size: 100}
	if r := must(compile(form).Solve(t.Context(), solver.Options{Exploitability: 0.1})); r.Target != 0.2 || r.Gap > 0.2 {
		t.Errorf("aimed for %g and reached %g", r.Target, r.Gap)
	}
}

func TestTheoryEta(t *testing.T) {
	// The matrix is [[5, −1], [0, 1]], so AᵀA has trace 27 and determinant 25.
	norm := math.Sqrt((27 + math.Sqrt(27*27-4*25)) / 2)
	for algorithm, want := range map[string]float64{"oftrl": 1 / (2 * norm), "oomd": 1 / (math.Sqrt(8) * norm)} {
		s := must(shipped(t, "smallmatrix").NewSolver(t.Context(), solver.Options{Algorithm: algorithm, EtaRule: "theory"}))
		if !fixture.Close(s.Eta(), want, 1e-12) {
			t.Errorf("%s: got %v, want %v", algorithm, s.Eta(), want)
		}
	}
	for seed := range uint64(8) {
		form, options := randomgame.FormWithHands(seed, 12, [2]int{4, 3}), solver.Options{Algorithm: "oftrl", EtaRule: "theory"}
		factored := must(compile(form).NewSolver(t.Context(), options)).Eta()
		if enumerated := must(compile(reference.Enumerate(form)).NewSolver(t.Context(), options)).Eta(); !fixture.Close(factored, enumerated, 1e-9) {
			t.Errorf("seed %d: %v factored, %v enumerated", seed, factored, enumerated)
		}
	}
}

func TestCancelReturnsTheResultSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := shipped(t, "kuhn").Solve(ctx, solver.Options{
		Algorithm: "cfr", Time: time.Hour, ProgressEvery: time.Millisecond, Progress: func(solver.Status, time.Duration) { cancel() },
	})
	if !errors.Is(err, context.Canceled) || r.Stop != solver.Interrupted || r.Iterations == 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestSolversShareAGame(t *testing.T) {
	g := shipped(t, "leduc3")
	results := make([]string, 4)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() { results[i] = timeless(must(g.Solve(t.Context(), solver.Options{Iterations: 200}))) })
	}
	group.Wait()
	if len(slices.Compact(results)) != 1 {
		t.Error("solvers disturbed one another")
	}
}

func TestMemoryLimit(t *testing.T) {
	g := shipped(t, "leduc")
	needed := must(g.Memory(solver.Options{}))
	must(g.NewSolver(t.Context(), solver.Options{MaxMemory: needed}))
	_, err := g.Solve(t.Context(), solver.Options{MaxMemory: needed - 1})
	if _, ok := errors.AsType[*limit.Error](err); !ok || !strings.Contains(err.Error(), limit.Bytes(float64(needed))) {
		t.Errorf("got %v", err)
	}
}

func TestOptionErrors(t *testing.T) {
	g := shipped(t, "kuhn")
	for flag, cases := range map[string][]solver.Options{
		"--algo":    {{Algorithm: "CFR"}},
		"--dgf":     {{DGF: "entropy"}, {Algorithm: "omd", DGF: "l1"}},
		"--weights": {{Algorithm: "cfr+", Weights: "theory"}},
		"--eta": {
			{Algorithm: "cfr", EtaRule: "auto"}, {Algorithm: "omd", EtaRule: "theory"}, {Algorithm: "omd", Eta: math.NaN()},
			{Algorithm: "omd", Eta: math.Inf(1)}, {Algorithm: "oomd", Eta: 1, EtaRule: "auto"},
		},
		"--updates":          {{Updates: "alternating"}},
		"--restart":          {{Algorithm: "cfr", Average: "last", Restart: true}},
		"--gap":              {{Gap: -1}, {Exploitability: 1}},
		"--iters":            {{Iterations: -1}},
		"--temperature":      {{Algorithm: "mmd"}, {Algorithm: "mmd", Temperature: -1}, {Temperature: 1}},
		"--threads":          {{Threads: -1}},
		"--precision":        {{Precision: 8}, {Algorithm: "omd", Weights: "adaptive", Precision: 16}},
		"--kernel":           {{Kernel: "sve"}},
		"--checkpoint-every": {{CheckpointEvery: time.Second}},
	} {
		for _, options := range cases {
			_, err := g.Solve(t.Context(), options)
			if refusal, ok := errors.AsType[*solver.OptionError](err); !ok || refusal.Flag != flag {
				t.Errorf("%+v: got %v, want a fault in %s", options, err, flag)
			}
		}
	}
}
