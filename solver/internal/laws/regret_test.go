package laws

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/internal/theory"
	"github.com/efgc/efgc/solver"
)

// infeasibility is the most by which x breaks a constraint of the treeplex. It is NaN if x has one.
func infeasibility(t reference.Treeplex, x []float64) float64 {
	most := max(math.Abs(x[0]-1), -slices.Min(x))
	for _, j := range t.Infosets {
		excess := -x[j.Parent]
		for _, reach := range j.Of(x) {
			excess += reach
		}
		most = max(most, math.Abs(excess))
	}
	return most
}

func observe(t *testing.T, l *solver.Learner, loss, prediction []float64) {
	t.Helper()
	if err := l.Observe(loss, prediction); err != nil {
		t.Fatal(err)
	}
}

func TestIteratesAreFeasible(t *testing.T) {
	for seed := range uint64(8) {
		s, player := randomSubject(seed), int(seed/2%2)
		for _, o := range inBothPrecisions(onEveryKernel(everyMethod(0.7)...)...) {
			random, l := rand.New(rand.NewPCG(seed, 1)), must(s.NewLearner(player+1, o))
			for round := range 10 {
				x := l.Next()
				if off := infeasibility(s.plain.Players[player], x); !(off <= map[int]float64{64: 1e-14, 32: 2e-6}[o.Precision]) {
					t.Fatalf("seed %d, %s, round %d: a constraint is off by %g", seed, describe(o), round, off)
				}
				observe(t, l, randomVector(random, len(x), math.Pow10(round%5-2)), nil)
			}
		}
	}
}

// The RVU bound has γ = 1/(4η) for OFTRL, and 1/(8η) for OOMD.
func TestRegretIsBoundedByVariation(t *testing.T) {
	for seed := range uint64(8) {
		s, player := randomSubject(seed), int(seed/2%2)
		constants := theoryOf(s.Game)
		for algorithm, gamma := range map[string]float64{"oftrl": 1.0 / 4, "oomd": 1.0 / 8} {
			for name, d := range map[string]theory.DGF{"euclidean": constants.Euclidean, "entropy": constants.Entropy} {
				for _, eta := range []float64{0.05, 1, 20} {
					for _, o := range onEveryKernel(solver.Options{Algorithm: algorithm, DGF: name, Eta: eta}) {
						l := must(s.NewLearner(player+1, o))
						surprise, movement := playDriftingLosses(t, l, rand.New(rand.NewPCG(seed, 3)))
						if bound := d.Diameter[player]/eta + eta*surprise - gamma/eta*movement; !(l.Regret() <= bound+1e-9) {
							t.Errorf("seed %d, %s: the regret is %v, above the bound of %v", seed, describe(o), l.Regret(), bound)
						}
					}
				}
			}
		}
	}
}

// playDriftingLosses returns Σ‖ℓ − m‖² and Σ‖x − the x before‖². The losses swing
// widely and are predicted well, so a learner that ignores predictions breaks the bound.
func playDriftingLosses(t *testing.T, l *solver.Learner, random *rand.Rand) (surprise, movement float64) {
	x := l.Next()
	drift, prediction := randomVector(random, len(x), 0.1), make([]float64, len(x))
	for round := range 60 {
		loss := plus(prediction, 1, randomVector(random, len(x), 0.001))
		surprise += squaredDistance(loss, prediction)
		next := l.Next()
		movement, x = movement+squaredDistance(next, x), next
		prediction = plus(drift, float64(round%2*2-1), randomVector(random, len(x), 5))
		observe(t, l, loss, prediction)
	}
	return surprise, movement
}

func TestGapIsTheMeanRegret(t *testing.T) {
	for seed := range uint64(8) {
		g := randomSubject(seed).Game
		for _, o := range onEveryKernel(everyMethod(0.7)...) {
			o.Updates, o.Average, o.Regret, o.Iterations = "simultaneous", "uniform", true, int64(1+seed*9)
			r := solve(g, o)
			if mean := (r.Regrets[0] + r.Regrets[1]) / float64(r.Iterations); !fixture.Close(r.Gap, mean, 1e-12) {
				t.Errorf("seed %d, %s: the gap is %v, and the mean regret %v", seed, describe(o), r.Gap, mean)
			}
		}
	}
}
