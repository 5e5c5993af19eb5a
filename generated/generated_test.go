package generated

import (
	"fmt"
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
				options := solver.Options{Algorithm: algorithm, Kernel: name, Iterations: 30}
				if i >= 4 {
					options.Eta = 3
				}
				got, want := solve(t, generated, options), solve(t, loaded, options)
				for _, pair := range [][2]float64{{got.Gap, want.Gap}, {got.Value, want.Value}} {
					if !fixture.Close(pair[0], pair[1], 1e-9) {
						t.Errorf("%s, %s on %s: got %+v, want %+v", generated.Name(), algorithm, name, got.Status, want.Status)
					}
				}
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
