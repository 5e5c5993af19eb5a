package efgc_test

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/codegen/codelet"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/testdata/v1/absent"
	"github.com/efgc/efgc/testdata/v1/large"
	"github.com/efgc/efgc/testdata/v1/listed"
	"github.com/efgc/efgc/testdata/v1/small"
	"github.com/efgc/efgc/testdata/v1/tiny"
	"github.com/efgc/efgc/testdata/v1/twins"
)

// The packages in testdata/v1 stand for those in users' modules: never generate them again.
var packagesV1 = map[string]func() *solver.Game{
	"tiny": tiny.Game, "small": small.Game, "large": large.Game,
	"twins": twins.Game, "absent": absent.Game, "listed": listed.Game,
}

// resultsV1 is what version 1 made of a package's game, in eight iterations of each method.
type resultsV1 struct {
	Game  string
	Names uint32 // see checksumOfNames
	Runs  []struct {
		Options    solver.Options
		Value, Gap float64
	}
}

func TestVersion1Packages(t *testing.T) {
	var results map[string]resultsV1
	if data, err := os.ReadFile("testdata/v1/results.json"); err != nil {
		t.Fatal(err)
	} else if err := json.Unmarshal(data, &results); err != nil {
		t.Fatal(err)
	}
	for name, game := range packagesV1 {
		t.Run(name, func(t *testing.T) { checkPackage(t, game(), results[name]) })
	}
}

func checkPackage(t *testing.T, game *solver.Game, want resultsV1) {
	var last *solver.Strategy
	for _, run := range want.Runs {
		for _, run.Options.Kernel = range kernel.Available() {
			run.Options.Iterations = 8
			got, err := game.Solve(t.Context(), run.Options)
			if err != nil {
				t.Fatal(err)
			}
			if last = got.Strategy; !fixture.Close(got.Gap, run.Gap, 1e-9) || !fixture.Close(got.Value, run.Value, 1e-9) {
				t.Errorf("%s %s on %s: got %+v, want a value of %v and a gap of %v",
					run.Options.Algorithm, run.Options.DGF, run.Options.Kernel, got.Evaluation, run.Value, run.Gap)
			}
		}
	}
	if game.Name() != want.Game || checksumOfNames(last) != want.Names {
		t.Errorf("the name, the keys or the actions of %q have changed", game.Name())
	}
}

func checksumOfNames(strategy *solver.Strategy) uint32 {
	var lines []string
	for player := 1; player <= 2; player++ {
		for infoset := range strategy.All(player) {
			lines = append(lines, fmt.Sprintln(player, infoset.Key, strings.Join(infoset.Actions, ",")))
		}
	}
	slices.Sort(lines)
	return crc32.ChecksumIEEE([]byte(strings.Join(lines, "")))
}

// A rule that some package names cannot be renamed or removed unnoticed.
func TestVersion1PackagesUseEveryRule(t *testing.T) {
	const rulesV1 = 15
	source, err := os.ReadFile("testdata/v1/small/passes.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, rule := range codelet.Rules[:rulesV1] {
		if !strings.Contains(string(source), "kernel."+rule.Name+":") {
			t.Errorf("the package small has no code for %s", rule.Name)
		}
	}
}
