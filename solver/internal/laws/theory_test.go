package laws

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/internal/theory"
	"github.com/efgc/efgc/solver"
)

// exceedsNorm reports whether x > ‖A‖₂, which is when x² − AᵀA has a Cholesky factor.
func exceedsNorm(g *reference.Game, x float64) bool {
	factor := make([][]float64, g.Players[1].Sequences())
	for i := range factor {
		unit := make([]float64, len(factor))
		unit[i] = 1
		row := plus(g.Loss(1, g.Loss(0, unit)), x*x, unit)
		for j := range i {
			row[j] = (row[j] - dot(row[:j], factor[j])) / factor[j][j]
		}
		if row[i] -= dot(row[:i], row); row[i] <= 0 {
			return false
		}
		row[i], factor[i] = math.Sqrt(row[i]), row
	}
	return true
}

func TestOperatorNormIsTight(t *testing.T) {
	subjects := []subject{shippedSubject(fixture.Named(t, "kuhn")), shippedSubject(fixture.Named(t, "leduc3")), shippedSubject(fixture.Named(t, "goofspiel4"))}
	for seed := range uint64(40) {
		subjects = append(subjects, randomSubject(seed))
	}
	for i, s := range subjects {
		if norm := theoryOf(s.Game).OperatorNorm; !exceedsNorm(s.plain, norm*(1+1e-10)) || exceedsNorm(s.plain, norm*(1-1e-10)) {
			t.Errorf("game %d: the norm is not %v", i, norm)
		}
	}
}

func TestOperatorNormOfAwkwardMatrices(t *testing.T) {
	const n = 200
	diagonal := func(entry func(i int) float64) func(i, j int) float64 {
		return func(i, j int) float64 {
			if i != j {
				return 0
			}
			return entry(i)
		}
	}
	for name, c := range map[string]struct {
		entry func(i, j int) float64
		norm  float64
	}{
		"zero":                      {func(i, j int) float64 { return 0 }, 0},
		"rows and columns sum to 0": {func(i, j int) float64 { return float64(1 - (i+j)%2*2) }, n},
		"one singular value":        {diagonal(func(int) float64 { return -3 }), 3},
		"one just above the rest":   {diagonal(func(i int) float64 { return 1 - 1e-7*float64(min(i, 1)) }), 1},
		"crowded at the top":        {diagonal(func(i int) float64 { return math.Cos(float64(i) / n) }), 1},
		"too large to square":       {diagonal(func(i int) float64 { return 1e200 * float64(i+1) }), 1e200 * n},
		"too small to square":       {diagonal(func(i int) float64 { return 1e-200 * float64(i+1) }), 1e-200 * n},
		"one entry dwarfs the rest": {diagonal(func(i int) float64 { return 1 + 1e30*float64(i/(n-1)) }), 1e30},
	} {
		got := theoryOf(newSubject(matrixGame(n, n, c.entry)).Game).OperatorNorm
		if !(math.Abs(got-c.norm) <= 1e-10*c.norm) {
			t.Errorf("%s: the norm is %v, want %v", name, got, c.norm)
		}
	}
}

// plainTheory works out a function's constants with the reference solver.
func plainTheory(g *reference.Game, name string, eta float64) (diameter [2]float64, bound float64) {
	for player, t := range g.Players {
		d := dgf{t, name == "entropy", t.TheoryWeights()}
		first := reference.NewLearner(t, reference.Method{Algorithm: "ftrl", DGF: name, Eta: eta}).Strategy()
		// Among pure strategies, d is linear.
		slope := make([]float64, t.Sequences())
		for _, j := range t.Infosets {
			slope[j.Parent] -= d.weights[j.First]
		}
		farthest, _ := t.BestResponse(slope)
		loss := g.Loss(1-player, first)
		diameter[player] = d.at(farthest) - d.at(first)
		bound += diameter[player]/eta + eta*dot(loss, loss)
	}
	return diameter, bound
}

func TestTheGapFallsAsTheBoundSays(t *testing.T) {
	subjects := []subject{newSubject(randomMatrix(rand.New(rand.NewPCG(1, 5)), 3, 3))}
	for seed := range uint64(10) {
		subjects = append(subjects, randomSubject(seed))
	}
	for i, s := range subjects {
		constants := theoryOf(s.Game)
		for name, d := range map[string]theory.DGF{"euclidean": constants.Euclidean, "entropy": constants.Entropy} {
			diameter, bound := plainTheory(s.plain, name, constants.SafeEta.OFTRL)
			if !fixture.Close(d.Diameter[0], diameter[0], 1e-10) || !fixture.Close(d.Diameter[1], diameter[1], 1e-10) || !fixture.Close(*d.GapBound, bound, 1e-10) {
				t.Errorf("game %d, %s: diameters %v and bound %v, want %v and %v", i, name, d.Diameter, *d.GapBound, diameter, bound)
			}
			for _, o := range onEveryKernel(solver.Options{Algorithm: "oftrl", DGF: name, EtaRule: "theory", Iterations: 2000, Trace: true}) {
				for _, point := range solve(s.Game, o).Trace {
					if !(point.Gap <= bound/float64(point.Iterations)) {
						t.Fatalf("game %d, %s: the gap after %d iterations is %v, above %v / T", i, describe(o), point.Iterations, point.Gap, bound)
					}
				}
			}
		}
	}
}

func TestDeepGamesGetNoBound(t *testing.T) {
	for depth, bounded := range map[int]bool{40: true, 70: false} {
		constants := theoryOf(centipede(depth))
		if (constants.Euclidean.GapBound != nil) != bounded || (constants.Entropy.GapBound != nil) != bounded {
			t.Errorf("depth %d: %+v", depth, constants)
		}
	}
}
