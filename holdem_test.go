package efgc_test

import (
	"strings"
	"testing"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/solver"
)

// The intervals are those that postflop-solver found for the same spots.
func TestHoldemValues(t *testing.T) {
	for _, spot := range []struct {
		settings       string
		options        solver.Options
		least, highest float64
	}{
		{"", solver.Options{Gap: 2e-4}, 10.25554, 10.25589},
		{"range1=random range2=random", solver.Options{Gap: 2e-3}, -3.19208, -3.19164},
		{"range1=random range2=random board=KsTd7h4c bets=[1]", solver.Options{Gap: 0.03, Precision: 32}, -4.44415, -4.44215},
	} {
		game, err := efgc.Load("holdem", strings.Fields(spot.settings)...)
		if err != nil {
			t.Fatal(err)
		}
		got, err := game.Solve(t.Context(), spot.options)
		if err != nil {
			t.Fatal(err)
		}
		if got.Stop != solver.ReachedGap || got.Value < spot.least || got.Value > spot.highest {
			t.Errorf("%q: got %+v, want a value from %v to %v", spot.settings, got.Status, spot.least, spot.highest)
		}
	}
}
