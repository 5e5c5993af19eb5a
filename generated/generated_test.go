package generated

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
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

// The opening magnifies rounding, and damping heeds the sign of the least move. So two runs are
// alike only in one step from the same checkpoint, whose energy sums up every move, and in their ends.
func TestGeneratedCodeTakesAdaptiveSteps(t *testing.T) {
	const opening = 80
	for _, generated := range games {
		loaded, err := efgc.Load("../games/" + generated.Name() + ".efg")
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range kernel.Available() {
			options := solver.Options{Algorithm: "omd", Weights: "adaptive", Kernel: name, Gap: 1e-10}
			want := solve(t, loaded, options)
			options.Iterations = 2 * want.Iterations
			if got := solve(t, generated, options); got.Gap > options.Gap || !fixture.Close(got.Value, want.Value, options.Gap) {
				t.Errorf("%s on %s: got %+v, want %+v", generated.Name(), name, got.Status, want.Status)
			}
			options.Gap, options.Iterations = 0, opening
			opened := nextCheckpoint(t, loaded, options, nil)
			options.Iterations++
			if got, want := energyIn(t, nextCheckpoint(t, generated, options, opened)), energyIn(t, nextCheckpoint(t, loaded, options, opened)); !fixture.Close(got/want, 1, 1e-6) {
				t.Errorf("%s on %s: the energy is %g, want %g", generated.Name(), name, got, want)
			}
		}
	}
}

// nextCheckpoint solves from a checkpoint, if there is one.
func nextCheckpoint(t *testing.T, game *solver.Game, options solver.Options, checkpoint []byte) []byte {
	t.Helper()
	if options.Checkpoint = filepath.Join(t.TempDir(), "run"); checkpoint != nil {
		if err := os.WriteFile(options.Checkpoint, checkpoint, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	solve(t, game, options)
	checkpoint, err := os.ReadFile(options.Checkpoint)
	if err != nil {
		t.Fatal(err)
	}
	return checkpoint
}

func energyIn(t *testing.T, checkpoint []byte) (energy float64) {
	t.Helper()
	_, after, _ := strings.Cut(string(checkpoint), `"first_energy":`)
	if _, err := fmt.Sscan(after, &energy); err != nil {
		t.Fatal("the checkpoint has no energy: ", err)
	}
	return energy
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
	methods := []solver.Options{{}, {Algorithm: "omd", Weights: "adaptive"}}
	for i, algorithm := range reference.Algorithms {
		methods = append(methods, solver.Options{Algorithm: algorithm, Eta: float64(i / 4)})
	}
	for _, method := range methods {
		gap := func(steps ...int) float64 {
			run, err := leduc.Game().NewSolver(t.Context(), method)
			for _, n := range steps {
				if err == nil {
					err = run.Step(n)
				}
				if err == nil {
					_, err = run.Strategy()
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
		if whole, pieces := gap(200), gap(1, 1, 79, 119); whole != pieces {
			t.Errorf("%+v: the gap is %v in one stretch and %v in four", method, whole, pieces)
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
