package laws

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/solver"
)

// regularisedGain is a strategy's regularised loss, less the least that any strategy has.
func regularisedGain(t reference.Treeplex, strategy, loss []float64, temperature float64) float64 {
	own, least := dot(strategy, loss), slices.Clone(loss)
	for _, j := range slices.Backward(t.Infosets) {
		best, odds := slices.Min(j.Of(least)), 0.0
		for action, reach := range j.Of(strategy) {
			odds += math.Exp((best - j.Of(least)[action]) / temperature)
			if reach > 0 {
				own += temperature * reach * math.Log(reach/strategy[j.Parent])
			}
		}
		least[j.Parent] += best - temperature*math.Log(odds)
	}
	return own - least[0]
}

func (s subject) regularisedGap(strategy *solver.Strategy, temperature float64) (gap float64) {
	profile := s.profile(strategy)
	for player, treeplex := range s.plain.Players {
		gap += regularisedGain(treeplex, profile[player], s.plain.Loss(player, profile[1-player]), temperature)
	}
	return gap
}

func TestTheRegularisedGapFollowsItsDefinitionToZero(t *testing.T) {
	for seed := range uint64(24) {
		s, temperature := randomSubject(seed), []float64{1, 0.1, 0.01}[seed%3]
		for _, o := range inBothPrecisions(onEveryKernel(solver.Options{Iterations: 1}, solver.Options{Iterations: 4, Threads: 2}, solver.Options{Gap: 1e-8})...) {
			o.Algorithm, o.Temperature = "mmd", temperature
			r := solve(s.Game, o)
			if want := s.regularisedGap(r.Strategy, temperature); !fixture.Close(r.RegularisedGap, want, 1e-11) {
				t.Errorf("seed %d, %s: reported %g, want %g", seed, describe(o), r.RegularisedGap, want)
			}
			if o.Gap > 0 && (r.Stop != solver.ReachedGap || r.RegularisedGap > o.Gap) {
				t.Errorf("seed %d, %s: %v at %+v", seed, describe(o), r.Stop, r.Status)
			}
		}
	}
}

func TestALowTemperatureComesCloseToNash(t *testing.T) {
	known := fixture.Named(t, "kuhn")
	r := solve(load(known), solver.Options{Algorithm: "mmd", Temperature: 1e-5})
	if r.Stop != solver.ReachedGap || r.Gap > 1e-4 || math.Abs(r.Value-known.Value) > 1e-4 {
		t.Errorf("%v at %+v", r.Stop, r.Status)
	}
}

func TestTheRegularisedEquilibriumSurvivesSymmetryLocksAndCheckpoints(t *testing.T) {
	cardGames(t, 16, func(t *testing.T, seed uint64, merged, listed *solver.Game) {
		for _, lock := range []*solver.Strategy{nil, randomLock(listed, seed)} {
			o := solver.Options{Algorithm: "mmd", Temperature: 0.01, Iterations: 3, Lock: lock}
			if got, want := solve(merged, o).RegularisedGap, solve(listed, o).RegularisedGap; !fixture.Close(got, want, 1e-10) {
				t.Errorf("the regularised gap is %g, want %g", got, want)
			}
			o.Iterations, o.Gap = 5000, 1e-20
			whole := solve(merged, o)
			checkSameEvaluation(t, "the equilibrium", whole.Evaluation, solve(listed, o).Evaluation, 1e-8)

			o.Checkpoint, o.Threads = filepath.Join(t.TempDir(), "run"), 2
			for _, o.Iterations = range []int64{15, 5000} {
				if r := solve(merged, o); o.Iterations > 15 && (r.Evaluation != whole.Evaluation || r.Eta != whole.Eta) {
					t.Errorf("resumed to %+v, want %+v", r.Status, whole.Status)
				}
			}
		}
	})
}
