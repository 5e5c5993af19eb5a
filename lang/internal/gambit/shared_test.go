package gambit

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/internal/system/text"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/reference"
)

func readBytes(t testing.TB, data []byte) (*game.Tree, error) {
	t.Helper()
	decoded, _, err := text.Decode(data)
	if err != nil || !Is(decoded) {
		t.Fatalf("not recognised as a Gambit file: %v", err)
	}
	return Read("g.efg", decoded, limit.Limits{}, nil)
}

func referenceTree(t testing.TB, name string) *game.Tree {
	t.Helper()
	tree, err := readBytes(t, fixture.Tree(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func checkSizes(t *testing.T, tree *game.Tree, infosets, sequences [2]int) {
	t.Helper()
	for p, treeplex := range tree.Form().Players {
		if i, s := treeplex.Size(); i != infosets[p] || s != sequences[p] {
			t.Errorf("player %d has %d infosets and %d sequences, want %d and %d", p+1, i, s, infosets[p], sequences[p])
		}
	}
}

func TestCorpus(t *testing.T) {
	refusals := map[string]string{
		"players": "only games of two players", "not-constant-sum": "general-sum", "imperfect-recall": "imperfect recall",
	}
	for _, file := range fixture.Corpus(t) {
		t.Run(filepath.Base(file.Path), func(t *testing.T) {
			data, err := os.ReadFile(file.Path)
			if err != nil {
				t.Fatal(err)
			}
			tree, err := readBytes(t, data)
			if want, refused := refusals[file.Class]; refused {
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want %q", err, want)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			checkSizes(t, tree, file.Infosets, file.Sequences)
			checkValue(t, tree, file.Value)
			checkRoundTrip(t, tree)
		})
	}
}

// checkValue brackets the value between best responses to a solution.
func checkValue(t *testing.T, tree *game.Tree, want float64) {
	t.Helper()
	g, scale := reference.FromTree(tree), max(1, math.Abs(want))
	solver := reference.New(g, reference.Method{Algorithm: "dcfr"})
	// Beside a payoff of 10¹⁹, float64 cannot resolve a value of 1.
	width := 1e-4 * scale
	for _, node := range tree.Nodes {
		width = max(width, 1e-13*math.Abs(node.Payoff))
	}
	lower, upper := math.Inf(-1), math.Inf(1)
	for iterations := 0; upper-lower > width; iterations += 500 {
		if iterations > 50_000 {
			t.Fatalf("the value is still only known to lie in [%v, %v]", lower, upper)
		}
		solver.Run(500)
		lower, upper = g.Bounds(solver.Average())
	}
	if slack := 1e-11 * scale; !(lower-slack <= want && want <= upper+slack) {
		t.Errorf("the value lies in [%v, %v], want %v", lower, upper, want)
	}
}

func TestReferenceGames(t *testing.T) {
	for _, known := range fixture.Games {
		t.Run(known.Name, func(t *testing.T) {
			tree := referenceTree(t, known.Name)
			checkSizes(t, tree, known.Infosets, known.Sequences)
			g := reference.FromTree(tree)
			if gap := g.Gap(g.Uniform()); !fixture.Close(gap, known.UniformGap, 1e-11) {
				t.Errorf("the uniform gap is %v, want %v", gap, known.UniformGap)
			}
			checkRoundTrip(t, tree)
		})
	}
}

// The traces are checked here because their games are Gambit files.
func TestReferenceSolverMatchesTraces(t *testing.T) {
	games := map[string]*reference.Game{}
	for _, trace := range fixture.Traces(t) {
		if games[trace.Game] == nil {
			games[trace.Game] = reference.FromTree(referenceTree(t, trace.Game))
		}
		method, err := reference.ParseFlags(trace.Flags)
		if err != nil {
			t.Fatal(err)
		}
		solver := reference.New(games[trace.Game], method)
		solver.Run(trace.Iterations)
		trace.Check(t, solver.Gap(), solver.RegretSum())
	}
}
