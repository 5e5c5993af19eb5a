package efgc_test

import (
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/testdata/v1/large"
	"github.com/efgc/efgc/testdata/v1/small"
	"github.com/efgc/efgc/testdata/v1/tiny"
)

// The packages in testdata/v1 stand for those in users' modules, one for each
// kind of generated code: never generate them again.
func TestVersion1Packages(t *testing.T) {
	methods := []solver.Options{{Algorithm: "cfr+"}, {Algorithm: "oftrl", Eta: 2}}
	for game, gaps := range map[*solver.Game][]float64{
		tiny.Game():  {0.2026788346484727, 0.3125},
		small.Game(): {0.27607888956688115, 1.2463314721885927},
		large.Game(): {26.667087030354864, 89.59525591993857},
	} {
		for i, options := range methods {
			for _, options.Kernel = range kernel.Available() {
				options.Iterations = 8
				if got, err := game.Solve(t.Context(), options); err != nil {
					t.Error(err)
				} else if !fixture.Close(got.Gap, gaps[i], 1e-9) {
					t.Errorf("%s, %s on %s: the gap is %v, want %v", game.Name(), options.Algorithm, options.Kernel, got.Gap, gaps[i])
				}
			}
		}
	}
}
