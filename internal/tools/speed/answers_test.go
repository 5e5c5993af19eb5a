package speed

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/efgc/efgc/internal/testkit/fixture"
)

// BenchmarkAnswer reports what the default method takes to reach a gap, in a built solver.
func BenchmarkAnswer(b *testing.B) {
	w := newWorkshop(b)
	for _, c := range [][2]string{
		{"leduc", "--gap 1e-12"}, {"leduc13", "--gap 1e-12"},
		{"river-typed", "--gap 0.1% --precision 32"}, {"river-full", "--gap 0.1% --precision 32"},
		{"turn-full", "--gap 0.1% --precision 32"}, {"flop", "--gap 0.5% --precision 32"},
	} {
		for _, threads := range []string{"1", "2"} {
			b.Run(fmt.Sprintf("game=%s/threads=%s", c[0], threads), func(b *testing.B) {
				command := slices.Concat(w.built(b, c[0]), strings.Fields(c[1]), []string{"--json", "--threads", threads})
				var result struct{ Seconds, Iterations float64 }
				if err := json.Unmarshal(output(b, command), &result); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(1e9*min(result.Seconds, seconds(b, command), seconds(b, command)), "ns/op")
				b.ReportMetric(result.Iterations, "iterations")
				b.ReportMetric(peak(b, nil, command), "MiB")
			})
		}
	}
}

// BenchmarkWaiting reports the whole time and the memory of efgc solve for one
// iteration, and of efgc build with Go's cache warm for all but the game itself.
func BenchmarkWaiting(b *testing.B) {
	w := newWorkshop(b)
	for _, game := range []string{"leduc", "liars_dice6", "battleship3", "irregular100k", "irregular1M", "river-full", "turn-full", "flop"} {
		b.Run("solve/game="+game, func(b *testing.B) {
			command := append(w.interpreted(b, game), "--iters", "1")
			reportWaiting(b, func() []string { return command })
		})
		b.Run("build/game="+game, func(b *testing.B) {
			w.built(b, "kuhn")
			reportWaiting(b, func() []string {
				return append([]string{w.efgc(b), "build", "-o", filepath.Join(w.folder, "solver")}, w.renamed(b, game)...)
			})
		})
	}
}

// renamed is gameArguments for a copy under a name that no cache has seen.
func (w *workshop) renamed(b *testing.B, game string) []string {
	arguments := w.gameArguments(b, game)
	path := arguments[0]
	if !filepath.IsAbs(path) {
		path = filepath.Join(fixture.Root(b), "games", path+".efg")
	}
	source, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	title := regexp.MustCompile(`(?m)^(game |EFG 2 R ")`).FindIndex(source)
	arguments[0] = filepath.Join(w.folder, "renamed.efg")
	if err := os.WriteFile(arguments[0], slices.Insert(source, title[1], fmt.Append(nil, "g", time.Now().UnixNano())...), 0o666); err != nil {
		b.Fatal(err)
	}
	return arguments
}

func reportWaiting(b *testing.B, command func() []string) {
	least, mebibytes := time.Duration(math.MaxInt64), 0.0
	for range 3 {
		program := command()
		began := time.Now()
		mebibytes = peak(b, nil, program)
		least = min(least, time.Since(began))
	}
	b.ReportMetric(float64(least), "ns/op")
	b.ReportMetric(mebibytes, "MiB")
}
