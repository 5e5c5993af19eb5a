package solver_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/solver"
)

// mixed has the value shift + 1/7, and pure has shift + 1. Each player has a move that the penalty rules out.
const mixed, pure = "[[3, -1], [-2, 1]]", "[[2, 1], [3, -1]]"

func penalised(matrix string, penalty, shift float64) *solver.Game {
	return must(efgc.Parse("penalised.efg", fmt.Appendf(nil, `
param penalty = %g
param shift = %g
play {
  let row = p1 picks [0, 1, 2] secretly
  let column = p2 picks [2, 0, 1] secretly
  if row == 2 { p1 wins shift - penalty }
  if column == 2 { p1 wins shift + penalty }
  p1 wins shift + %s[row][column]
}`, penalty, shift, matrix)))
}

func TestAutoShrugsOffPenalties(t *testing.T) {
	for matrix, value := range map[string]float64{mixed: 1.0 / 7, pure: 1} {
		for power := 1; power <= 12; power++ {
			for _, gap := range []float64{0, 1e-3, 1e-10} {
				options := solver.Options{Gap: gap, Warn: func(message string) { t.Errorf("penalty 1e%d: %s", power, message) }}
				r := must(penalised(matrix, math.Pow10(power), 0).Solve(t.Context(), options))
				if r.Stop != solver.ReachedGap || math.Abs(r.Value-value) > max(gap, 1e-8) || r.Iterations > 5000 {
					t.Errorf("%s, penalty 1e%d, gap %g: %v at %+v", matrix, power, gap, r.Stop, r.Status)
				}
			}
		}
	}
}

func TestDefaultTargetIgnoresShiftsAndUnplayedMoves(t *testing.T) {
	for matrix, value := range map[string]float64{mixed: 1.0 / 7, pure: 1} {
		for algorithm, target := range map[string]float64{"auto": 1e-9, "cfr+": 1e-3, "pcfr+": 1e-3} {
			for _, penalty := range []float64{10, 999} {
				for _, shift := range []float64{0, -value, 1000, -1e5} {
					r := must(penalised(matrix, penalty, shift).Solve(t.Context(), solver.Options{Algorithm: algorithm}))
					if r.Stop != solver.ReachedGap || r.Target != target || math.Abs(r.Value-shift-value) > target {
						t.Errorf("%s, %s, penalty %g, shift %g: aimed for %g, and %v at %+v", matrix, algorithm, penalty, shift, r.Target, r.Stop, r.Status)
					}
				}
			}
		}
	}
}

func TestAnAverageRuinedByAPenaltyDoesNotPassForConverged(t *testing.T) {
	for _, algorithm := range []string{"cfr", "dcfr"} {
		if r := must(penalised(mixed, 1e12, 0).Solve(t.Context(), solver.Options{Algorithm: algorithm})); r.Stop != solver.Stalled {
			t.Errorf("%s: %v at %+v", algorithm, r.Stop, r.Status)
		}
	}
}
