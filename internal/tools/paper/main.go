// Paper repeats the experiments of Farina, Kroer and Sandholm, "Optimistic Regret
// Minimization for Extensive-Form Games via Dilated Distance-Generating Functions"
// (2019). It draws their figures into a folder, and prints each claim beside what
// it measured. make paper runs it, and docs/paper.md shows the results.
package main

import (
	"bufio"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/efgc/efgc"
	"github.com/efgc/efgc/games"
	"github.com/efgc/efgc/internal/compare"
	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/solver"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: paper FOLDER")
	}
	check(os.MkdirAll(os.Args[1], 0o777))
	var l lab
	for name, plot := range l.figures() {
		check(safefile.Write(filepath.Join(os.Args[1], "paper-"+name+".svg"), func(w *bufio.Writer) error { return plot.WriteSVG(w) }))
	}
	for _, c := range l.measure().claims() {
		fmt.Printf("claim     %s\nmeasured  %s\nholds     %s\n\n", c.text, c.measured, map[bool]string{true: "yes", false: "NO"}[c.holds])
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// method is a way to solve, and its name in a legend.
type method struct {
	label string
	solver.Options
}

var (
	cfr     = method{"CFR", solver.Options{Algorithm: "cfr"}}
	cfrPlus = method{"CFR+", solver.Options{Algorithm: "cfr+"}}

	// steps are the paper's, for each game.
	steps = map[string]float64{"smallmatrix": 0.1, "kuhn": 2, "leduc": 200}
)

func oftrl(game string) method {
	return method{fmt.Sprint("OFTRL, η = ", steps[game]), solver.Options{Algorithm: "oftrl", Eta: steps[game]}}
}

func lastIterate(algorithm, game string) method {
	return method{strings.ToUpper(algorithm) + ", last iterate", solver.Options{Algorithm: algorithm, Eta: steps[game], Average: "last"}}
}

// tuned has scaled weights, restarts, alternation and the automatic step.
func tuned(label, algorithm, dgf string) method {
	return method{label, solver.Options{Algorithm: algorithm, DGF: dgf, Weights: "scaled", Restart: true, Updates: "alternating"}}
}

func adaptive(algorithm string) method {
	return method{strings.ToUpper(algorithm) + ", adaptive", solver.Options{Algorithm: algorithm, Weights: "adaptive"}}
}

var tunedMethods = []method{
	tuned("OMD", "omd", "euclidean"), tuned("OMD, entropy", "omd", "entropy"),
	tuned("OFTRL", "oftrl", "euclidean"), tuned("OOMD, entropy", "oomd", "entropy"), tuned("OOMD", "oomd", "euclidean"),
}

// lab runs methods on one kernel, by default the fastest.
type lab struct{ kernel string }

func shipped(name string) *solver.Game {
	return must(efgc.Parse(name, must(games.Files.ReadFile(name+".efg"))))
}

func (l lab) solve(game string, m method, iterations int64) *solver.Result {
	m.Iterations, m.Kernel, m.Regret = iterations, l.kernel, true
	return must(shipped(game).Solve(context.Background(), m.Options))
}

// figures are the paper's four, and one of what it leaves open.
func (l lab) figures() map[string]compare.Plot {
	plot := func(title, game string, y compare.Measure, iterations int64, methods ...method) compare.Plot {
		c := &compare.Comparison{Title: title, Regret: true}
		for _, m := range methods {
			m.Trace = true
			c.Add(m.label, l.solve(game, m, iterations))
		}
		return compare.Plot{Comparison: c, X: compare.Iterations, Y: y}
	}
	shallow := func(title, game string) compare.Plot {
		return plot(fmt.Sprintf("%s, η = %v", title, steps[game]), game, compare.Gap, shallowIterations,
			cfr, cfrPlus, lastIterate("oftrl", game), lastIterate("oomd", game))
	}
	return map[string]compare.Plot{
		"smallmatrix":  shallow("Smallmatrix", "smallmatrix"),
		"kuhn":         shallow("Kuhn poker", "kuhn"),
		"leduc":        plot("Leduc poker", "leduc", compare.Gap, longIterations, cfr, cfrPlus, oftrl("leduc")),
		"leduc-regret": plot("Leduc poker: cumulative regret", "leduc", compare.RegretSum, longIterations, cfr, cfrPlus, oftrl("leduc")),
		"leduc-scaled": plot("Leduc poker: scaled weights and adaptive steps", "leduc", compare.Gap, 100_000,
			method{"the paper's OFTRL", oftrl("leduc").Options}, cfrPlus, tuned("OFTRL, scaled", "oftrl", "euclidean"), tuned("OMD, scaled", "omd", "euclidean"),
			adaptive("oomd"), adaptive("omd")),
	}
}
