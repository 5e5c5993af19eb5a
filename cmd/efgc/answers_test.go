package main

import (
	"bufio"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/lang"
)

func TestTraces(t *testing.T) {
	traces := fixture.Traces(t)
	for _, known := range fixture.Games {
		rows := slices.DeleteFunc(slices.Clone(traces), func(row fixture.Trace) bool { return row.Game != known.Name })
		if len(rows) == 0 {
			continue
		}
		t.Run(known.Name, func(t *testing.T) {
			t.Parallel()
			for how, solver := range bothSolvers(t, known.File, known.Settings...) {
				for _, name := range kernel.Available() {
					t.Run(how+"/"+name, func(t *testing.T) { checkTraces(t, solver, name, rows) })
				}
			}
		})
	}
}

func checkTraces(t *testing.T, solver solverCommand, kernel string, rows []fixture.Trace) {
	for _, row := range rows {
		got := solver.run(t, append([]string{"--regret", "--kernel", kernel, "--iters", strconv.Itoa(row.Iterations)}, row.Flags...)...)
		if row.Check(t, got.Gap, got.RegretSum); got.Kernel != kernel || got.Iterations != row.Iterations {
			t.Errorf("%v: got %+v", row, got)
		}
	}
}

func TestRandomGamesAgreeWithTheReference(t *testing.T) {
	for seed, nodes := range []int{1, 12, 150, 3000} {
		t.Run(fmt.Sprint(nodes), func(t *testing.T) {
			t.Parallel()
			tree, path := randomgame.Tree(uint64(seed), nodes), filepath.Join(t.TempDir(), "random.efg")
			if err := safefile.Write(path, func(w *bufio.Writer) error { return lang.WriteGambit(w, tree) }); err != nil {
				t.Fatal(err)
			}
			solvers := bothSolvers(t, path)
			for _, flags := range []string{
				"--algo cfr --updates simultaneous", "--algo cfr+", "--algo dcfr", "--algo pcfr+",
				"--algo omd --eta 0.5 --weights unit", "--algo oomd --eta 1 --dgf entropy --updates alternating",
				"--algo ftrl --eta 1 --dgf entropy --average last", "--algo oftrl --eta 2 --average quadratic",
			} {
				compareWithReference(t, reference.FromTree(tree), solvers, strings.Fields(flags))
			}
		})
	}
}

func compareWithReference(t *testing.T, game *reference.Game, solvers map[string]solverCommand, flags []string) {
	const iterations = 12
	method, err := reference.ParseFlags(flags)
	if err != nil {
		t.Fatal(err)
	}
	want := reference.New(game, method)
	want.Run(iterations)
	for how, solver := range solvers {
		got := solver.run(t, append(flags, "--regret", "--iters", strconv.Itoa(iterations))...)
		if !fixture.Close(got.Gap, want.Gap(), 1e-9) || !fixture.Close(got.Value, want.Value(), 1e-9) || !fixture.Close(got.RegretSum, want.RegretSum(), 1e-9) {
			t.Errorf("%s %v: got %+v, want gap %v, value %v and regret %v", how, flags, got, want.Gap(), want.Value(), want.RegretSum())
		}
	}
}
