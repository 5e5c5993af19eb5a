package speed

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/efgc/efgc/internal/testkit/fixture"
)

// cost is what a whole command took. Loading is all of its time but the iterations.
type cost struct{ loading, iteration, mebibytes float64 }

// measured runs a command that prints JSON on its last line.
func measured(b *testing.B, command []string, iterations int) cost {
	began := time.Now()
	stdout, mebibytes := outputAndPeak(b, nil, command)
	var result struct{ Seconds float64 }
	if err := json.Unmarshal(stdout[bytes.LastIndexByte(bytes.TrimSpace(stdout), '\n')+1:], &result); err != nil {
		b.Fatalf("%v: %v", command, err)
	}
	return cost{time.Since(began).Seconds() - result.Seconds, result.Seconds / float64(iterations), mebibytes}
}

// leastCosts has the contestants take turns, and keeps the least of each figure.
func leastCosts(b *testing.B, turns, iterations int, contestants ...contestant) []cost {
	least := slices.Repeat([]cost{{math.Inf(1), math.Inf(1), math.Inf(1)}}, len(contestants))
	for range turns {
		for i, contestant := range contestants {
			c := measured(b, contestant(iterations), iterations)
			least[i] = cost{min(least[i].loading, c.loading), min(least[i].iteration, c.iteration), min(least[i].mebibytes, c.mebibytes)}
		}
	}
	b.ReportMetric(1e9*least[0].iteration, "ns/op")
	b.ReportMetric(least[0].loading, "s-loading")
	b.ReportMetric(least[0].mebibytes, "MiB")
	return least
}

// BenchmarkMerged sets games with secret moves beside a plain C++ solver that also merges states.
func BenchmarkMerged(b *testing.B) {
	w := newWorkshop(b)
	for _, c := range [][2]string{
		{"dark_hex", "dark_hex 3 3 0"}, {"phantom_ttt", "phantom_ttt 0"}, {"goofspiel7", "goofspiel 7"}, {"battleship3x3", "battleship 3 3 3"},
	} {
		b.Run("game="+c[0], func(b *testing.B) {
			yardstick := func(iterations int) []string {
				return append([]string{w.yardstick(b, "merged"), strconv.Itoa(iterations)}, strings.Fields(c[1])...)
			}
			program := w.interpreted(b, c[0])
			least := leastCosts(b, 2, 12, withFlags(program, "--algo dcfr --threads 1"), withFlags(program, "--algo dcfr --threads 2"), yardstick)
			b.ReportMetric(least[2].iteration/least[0].iteration, "x-yardstick")
			b.ReportMetric(least[0].iteration/least[1].iteration, "x-two-threads")
			b.ReportMetric(least[1].loading/least[2].loading, "of-its-loading")
			b.ReportMetric(least[0].mebibytes/least[2].mebibytes, "of-its-memory")
		})
	}
}

// BenchmarkLargest reports the cost of the largest shipped games, and checks those that have a known gap under uniform play.
func BenchmarkLargest(b *testing.B) {
	w := newWorkshop(b)
	for _, c := range []struct {
		game, precision string
		uniformGap      float64
	}{
		{"dark_hex", "64", 1.8328042328}, {"dark_hex-abrupt", "64", 1.52520943563},
		{"phantom_ttt", "64", 1.57746362434}, {"phantom_ttt-abrupt", "64", 1.23866843034}, {"goofspiel8", "64", 1.69608134921},
		{"rhode_island", "32", 0}, {"flop_holdem", "32", 0}, {"push_fold", "64", 0},
	} {
		b.Run(fmt.Sprintf("game=%s/precision=%s", c.game, c.precision), func(b *testing.B) {
			contestant := withFlags(w.interpreted(b, c.game), "--algo dcfr --precision "+c.precision)
			leastCosts(b, 1, 5, contestant)
			var uniform struct{ Gap float64 }
			if c.uniformGap > 0 && (json.Unmarshal(output(b, contestant(1)), &uniform) != nil || !fixture.Close(uniform.Gap, c.uniformGap, 1e-9)) {
				b.Errorf("uniform play has a gap of %v, want %v", uniform.Gap, c.uniformGap)
			}
		})
	}
}

// BenchmarkFlops reports the cost of a three-bet pot on one thread, on a flop of each texture.
func BenchmarkFlops(b *testing.B) {
	w := newWorkshop(b)
	for _, board := range []string{"Ks7d2h", "Qs9s4h", "8h8d3c", "Jh8h4h"} {
		for _, precision := range []string{"32", "16"} {
			b.Run(fmt.Sprintf("board=%s/precision=%s", board, precision), func(b *testing.B) {
				program := []string{w.efgc(b), "solve", "holdem"}
				for _, setting := range []string{
					"board=" + board, "pot=225", "stack=890", "bets=[0.5]",
					"range1=@" + fixture.Shared(b, "reference", "ranges", "bb_3bet.txt"), "range2=@" + fixture.Shared(b, "reference", "ranges", "btn_call3.txt"),
				} {
					program = append(program, "--set", setting)
				}
				leastCosts(b, 2, 20, withFlags(program, "--algo dcfr --threads 1 --precision "+precision))
			})
		}
	}
}
