package gambit

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/randomgame"
)

func export(t testing.TB, tree *game.Tree) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, tree); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// checkRoundTrip requires the same nodes and payoffs to the bit, and
// probabilities to a rounding or so, with no warning.
func checkRoundTrip(t *testing.T, tree *game.Tree) *game.Tree {
	t.Helper()
	again, warnings := mustRead(t, export(t, tree))
	if len(warnings) > 0 || len(again.Nodes) != len(tree.Nodes) {
		t.Fatalf("%d nodes came back as %d, with warnings %q", len(tree.Nodes), len(again.Nodes), warnings)
	}
	near := func(p, q float64) bool { return math.Abs(p-q) <= 1e-14*p }
	for i, node := range tree.Nodes {
		got := again.Nodes[i]
		if node.Kind == game.Chance && got.Kind == game.Chance {
			before, after := tree.Lotteries[node.Index].Probabilities, again.Lotteries[got.Index].Probabilities
			if !slices.EqualFunc(before, after, near) {
				t.Fatalf("the probabilities %v came back as %v", before, after)
			}
		} else if got != node || again.Branches(got) != tree.Branches(node) {
			t.Fatalf("node %d, %+v, came back as %+v", i, node, got)
		}
	}
	return again
}

func TestExportIsStable(t *testing.T) {
	tree, _ := mustRead(t, pennies)
	tree.Params = []game.Param{{Name: "coins", Value: "[1, 2]"}}
	want := strings.NewReplacer(efg, efg+"\"coins=[1, 2]\"\n\n", "win\" {", "o1\" {", "loss", "o2", "draw", "o3").Replace(pennies)
	if got := export(t, tree); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRandomTreesSurviveExport(t *testing.T) {
	for seed := range uint64(40) {
		tree := randomgame.Tree(seed, 1+30*int(seed))
		tree.Sum = [...]float64{0, 2, 1.0 / 3, math.Pi}[seed%4]
		again := checkRoundTrip(t, tree)
		if math.Abs(again.Sum-tree.Sum) > 1e-14 {
			t.Errorf("seed %d: the sum %v came back as %v", seed, tree.Sum, again.Sum)
		}
		if !slices.EqualFunc(keys(tree, 0), keys(again, 0), func(a, b string) bool { return a == b || a == "" }) {
			t.Errorf("seed %d: the keys %q came back as %q", seed, keys(tree, 0), keys(again, 0))
		}
	}
}

func TestSpellingOfProbabilities(t *testing.T) {
	for want, probabilities := range map[string][]float64{
		"[1/3 2/3 0]":                             {1.0 / 3, math.Nextafter(2.0/3, 1), 0},
		"[1/1326 1325/1326]":                      {1.0 / 1326, 1325.0 / 1326},
		"[0.000000000001 0.999999999999]":         {1e-12, 1 - 1e-12},
		"[0.6816901138162093 0.3183098861837907]": {1 - 1/math.Pi, 1 / math.Pi},
	} {
		if got := fmt.Sprint(spellProbabilities(probabilities)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPayoffsAreExactAndConstantSum(t *testing.T) {
	first := []float64{0, -1.0 / 3, 0.1, 3e9, 1e19, 1e-300, math.Pi, 2147483647.0 / 7}
	for _, sum := range []float64{0, 1, 1.0 / 3, -math.E} {
		var total *big.Rat
		for i, pair := range spellPayoffs(first, sum) {
			mine, theirs, _ := strings.Cut(pair, ", ")
			both := new(big.Rat).Add(exact(mine), exact(theirs))
			if i == 0 {
				total = both
			}
			tooWide := func(word string) bool { return strings.Contains(word, "/") && exact(word).Num().BitLen() > 31 }
			if x, _ := parseNumber(mine); x != first[i] || both.Cmp(total) != 0 || tooWide(mine) || tooWide(theirs) {
				t.Errorf("%v of %v is spelled %s", first[i], sum, pair)
			}
		}
	}
	if got := spellPayoffs([]float64{-1.0 / 3, 5}, 1); !slices.Equal(got, []string{"-1/3, 4/3", "5, -4"}) {
		t.Errorf("got %q", got)
	}
}

func TestExportRespellsWhatReadersRefuse(t *testing.T) {
	tree, _ := mustRead(t, pennies)
	tree.Name, tree.Players = `say "hi"\`, [2]string{"Chance", "}"}
	tree.Words.ActionLists[0] = []string{`"`, `'`}
	tree.Words.ActionLists[1] = []string{" a\n\u00A0 b", `\\neg`}
	again := checkRoundTrip(t, tree)
	const want = `"say 'hi'/" ["player 1" "player 2"] [["' #1" "' #2"] ["a b" "/\\neg"]]`
	if got := fmt.Sprintf("%q %q %q", again.Name, again.Players, again.Words.ActionLists); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func wideLabels(t *testing.T) *game.Tree {
	tree, _ := mustRead(t, pennies)
	tree.Name, tree.Players = "Schere–Stein", [2]string{"Zoë", "石"}
	tree.Words.ActionLists[0] = []string{"K♠\uFE0F", "½ ≠ “é”"}
	tree.Words.ActionLists[1] = []string{"é", "e\u0301"}
	tree.Words.Events[0].Text = "🂡 \u200B"
	tree.Lotteries[0].Labels = []string{"\u0301", "ü"}
	return tree
}

func TestExportIsASCII(t *testing.T) {
	again := checkRoundTrip(t, wideLabels(t))
	const want = `Schere-Stein [Zoe \u77f3] [[Ks 1/2 \u2260 'e'] [e #1 e #2]] [\U0001f0a1 \u200b] [1 u]`
	if got := fmt.Sprint(again.Name, " ", again.Players, again.Words.ActionLists, keys(again, 0), again.Lotteries[0].Labels); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestGambitReadsExports(t *testing.T) {
	if exec.Command("python3", "-c", "import importlib.util as u; assert u.find_spec('pygambit')").Run() != nil {
		t.Skip("pygambit is not installed")
	}
	const script = `import sys, pygambit
for path in sys.argv[1:]:
    game = pygambit.read_efg(path)
    print(len(game.nodes), game.is_const_sum, game.is_perfect_recall)`
	args, want := []string{"-c", script}, ""
	for i, tree := range []*game.Tree{wideLabels(t), randomgame.Tree(1, 50), randomgame.Tree(2, 300)} {
		args, want = append(args, filepath.Join(t.TempDir(), fmt.Sprint(i, ".efg"))), want+fmt.Sprintln(len(tree.Nodes), "True True")
		if err := os.WriteFile(args[len(args)-1], []byte(export(t, tree)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := exec.Command("python3", args...).CombinedOutput(); err != nil || string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}

func TestExportReportsFailure(t *testing.T) {
	tree, _ := mustRead(t, pennies)
	_, closed := io.Pipe()
	closed.Close()
	if err := Write(closed, tree); err != io.ErrClosedPipe {
		t.Errorf("a failed write gave %v", err)
	}
	tree.Nodes[len(tree.Nodes)-1].Payoff = math.NaN()
	if Write(io.Discard, tree) == nil {
		t.Error("a payoff of NaN was written")
	}
}

func BenchmarkMillionNodes(b *testing.B) {
	tree := randomgame.Tree(1, 1_000_000)
	source := export(b, tree)
	b.Run("read", func(b *testing.B) {
		b.SetBytes(int64(len(source)))
		for b.Loop() {
			mustRead(b, source)
		}
	})
	b.Run("write", func(b *testing.B) {
		b.SetBytes(int64(len(source)))
		for b.Loop() {
			export(b, tree)
		}
	})
}
