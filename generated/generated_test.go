package generated

import (
	"fmt"
	"math"
	"testing"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/generated/kuhn"
	"github.com/efgc/efgc/generated/leduc"
	"github.com/efgc/efgc/generated/smallmatrix"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver"
)

var games = []*solver.Game{smallmatrix.Game(), kuhn.Game(), leduc.Game()}

func TestGeneratedCodeFollowsTheTables(t *testing.T) {
	for _, generated := range games {
		loaded, err := efgc.Load("../games/" + generated.Name() + ".efg")
		if err != nil {
			t.Fatal(err)
		}
		for i, algorithm := range reference.Algorithms {
			for _, name := range kernel.Available() {
				options := solver.Options{Algorithm: algorithm, Kernel: name, Iterations: 30, Eta: float64(i / 4 * 3)}
				agree(t, generated, loaded, options, 1e-9)
				options.Updates, options.Average = "simultaneous", "last"
				agree(t, generated, loaded, options, 1e-9)
				options.Updates, options.Restart, options.Average = "alternating", true, ""
				agree(t, generated, loaded, options, 1e-9)
				if options.Eta > 0 { // in float32, rounding breaks the exact ties of regret matching
					agree(t, generated, loaded, solver.Options{Algorithm: algorithm, Kernel: name, Iterations: 3, Eta: options.Eta, Precision: 32}, 1e-4)
				}
			}
		}
	}
}

func agree(t *testing.T, generated, loaded *solver.Game, options solver.Options, tolerance float64) {
	t.Helper()
	got, want := solve(t, generated, options), solve(t, loaded, options)
	if !fixture.Close(got.Gap, want.Gap, tolerance) || !fixture.Close(got.Value, want.Value, tolerance) {
		t.Errorf("%s with %+v: got %+v, want %+v", generated.Name(), options, got.Status, want.Status)
	}
}

// Fused routines work on a copy of the state, which each stretch of iterations takes and gives back.
func TestFusedRunsGiveTheSameBitsHoweverTheyAreStepped(t *testing.T) {
	for i, algorithm := range reference.Algorithms {
		gap := func(steps ...int) float64 {
			run, err := leduc.Game().NewSolver(t.Context(), solver.Options{Algorithm: algorithm, Eta: float64(i / 4)})
			for _, n := range steps {
				if err == nil {
					err = run.Step(n)
				}
			}
			if err != nil {
				t.Fatal(err)
			}
			status, err := run.Status()
			if err != nil {
				t.Fatal(err)
			}
			return status.Gap
		}
		if whole, pieces := gap(20), gap(1, 1, 7, 11); whole != pieces {
			t.Errorf("%s: the gap is %v in one stretch and %v in four", algorithm, whole, pieces)
		}
	}
}

// On arm64, this is where NEON solves whole games.
func TestTheDefaultKernelSolvesAsThePlainOneDoes(t *testing.T) {
	river, err := efgc.Load("../games/holdem.efg", "bets=[1]")
	if err != nil {
		t.Fatal(err)
	}
	kernels := kernel.Available()
	for game, gap := range map[*solver.Game]float64{leduc.Game(): 1e-4, river: 0.1} {
		want := solve(t, game, solver.Options{Kernel: "go", Gap: gap})
		for _, precision := range []int{64, 32} {
			got := solve(t, game, solver.Options{Gap: gap, Precision: precision, Iterations: 2 * want.Iterations})
			if got.Kernel != kernels[len(kernels)-1] || got.Gap > gap || math.Abs(got.Value-want.Value) > 2*gap {
				t.Errorf("%s on %s in float%d: got %+v, want %+v", game.Name(), got.Kernel, precision, got.Status, want.Status)
			}
		}
	}
}

func solve(t testing.TB, game *solver.Game, options solver.Options) *solver.Result {
	t.Helper()
	result, err := game.Solve(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func BenchmarkIteration(b *testing.B) {
	for _, game := range games {
		for _, options := range []solver.Options{{Algorithm: "cfr+"}, {Algorithm: "oftrl", Eta: 1}} {
			b.Run(fmt.Sprintf("game=%s/algo=%s", game.Name(), options.Algorithm), func(b *testing.B) {
				run, err := game.NewSolver(b.Context(), options)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportAllocs()
				b.ResetTimer()
				if err := run.Step(b.N); err != nil {
					b.Fatal(err)
				}
			})
		}
	}
}
