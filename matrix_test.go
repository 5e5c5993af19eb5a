package efgc_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/solver"
)

func randomTable(height, width int) (rows [][]float64, csv []byte) {
	random := rand.New(rand.NewPCG(uint64(height), uint64(width)))
	rows = make([][]float64, height)
	for i := range rows {
		for range width {
			rows[i] = append(rows[i], 1000*random.NormFloat64())
			csv = fmt.Append(csv, rows[i][len(rows[i])-1], ",")
		}
		csv[len(csv)-1] = '\n'
	}
	return rows, csv
}

// The largest is cut into several panels.
func TestMatrixHasTheGapOfItsEntries(t *testing.T) {
	for _, size := range [][2]int{{53, 51}, {1, 2600}, {2600, 1}, {601, 499}} {
		rows, csv := randomTable(size[0], size[1])
		game, err := efgc.Parse("m.csv", csv)
		if err != nil {
			t.Fatal(err)
		}
		for _, options := range []solver.Options{{Iterations: 200, Threads: 2}, {Iterations: 200, Precision: 32}} {
			got, err := game.Solve(t.Context(), options)
			if err != nil {
				t.Fatal(err)
			}
			x, _ := got.Strategy.At(1, "strategy")
			y, _ := got.Strategy.At(2, "strategy")
			byRow, byColumn := make([]float64, size[0]), make([]float64, size[1])
			for i, row := range rows {
				for j, entry := range row {
					byRow[i] += entry * y.Probabilities[j]
					byColumn[j] += entry * x.Probabilities[i]
				}
			}
			if gap := slices.Max(byRow) - slices.Min(byColumn); math.Abs(gap-got.Gap) > 1e-6 || gap > 10 {
				t.Errorf("%v, %+v: the gap is %v, and %v is reported", size, options, gap, got.Gap)
			}
		}
	}
}

func TestLoaderTakesWarnings(t *testing.T) {
	var warnings []string
	loader := efgc.Loader{Warn: func(message string) { warnings = append(warnings, message) }}
	if _, err := loader.Load("holdem", "bets=33"); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "33 pots") {
		t.Errorf("got %q and %v", warnings, err)
	}
}

func BenchmarkLoadMatrix(b *testing.B) {
	_, csv := randomTable(2000, 2000)
	b.SetBytes(int64(len(csv)))
	for b.Loop() {
		if _, err := efgc.Parse("m.csv", csv); err != nil {
			b.Fatal(err)
		}
	}
}
