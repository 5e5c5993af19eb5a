package compiler

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"go/format"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

func generate(t *testing.T, p *plan.Plan, name string) map[string][]byte {
	t.Helper()
	files, err := Generate(p, name)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestGeneratedSourceIsDeterministicAndFormatted(t *testing.T) {
	for seed := range uint64(12) {
		files := generate(t, mustCompile(t, randomgame.Form(seed, 14)), "game")
		if !maps.EqualFunc(files, generate(t, mustCompile(t, randomgame.Form(seed, 14)), "game"), bytes.Equal) {
			t.Errorf("seed %d gave two different packages", seed)
		}
		for name, source := range files {
			if formatted, err := format.Source(source); strings.HasSuffix(name, ".go") && (err != nil || !bytes.Equal(formatted, source)) {
				t.Errorf("seed %d: %s is not as gofmt has it (%v)", seed, name, err)
			}
		}
	}
}

// smallForms cover each kind of generated code, with names that would break out of a comment.
func smallForms(t *testing.T) (forms []*game.Form) {
	for seed, nodes := range []int{1, 4, 12, 25, 40, 90} {
		forms = append(forms, randomgame.Tree(uint64(seed), nodes).Form())
	}
	for seed, hands := range [][2]int{{2, 3}, {1, 4}, {6, 5}, {9, 7}} {
		forms = append(forms, randomgame.FormWithHands(uint64(seed), 8+6*seed, hands))
	}
	for _, seed := range []uint64{1, 4, 8} {
		forms = append(forms, repeated(randomgame.FormWithHands(seed, 10, [2]int{2, 3}), 21))
	}
	forms = append(forms, shipped(t, "liars_dice", false, lang.Setting{Name: "sides", Value: "4"}), tinyGraph(t))
	for _, form := range forms {
		form.Name = "*/ func\n}\uFEFF\""
		for i := range form.Words.Events {
			form.Words.Events[i].Text += "\n}/*"
		}
	}
	return forms
}

// tinyGraph has few enough sequences to unroll, but too many nodes to list, so its payoffs are factored.
func tinyGraph(t *testing.T) *game.Form {
	const rules = `game dice
play {
  var total = 0
  for die in 1..6 {
    let face = roll 1..3 secretly
    total += face
  }
  let a = p1 picks 1..3 secretly
  let b = p2 picks 1..4 secretly
  p1 wins (total + a * b) % 5 - 2
}`
	source, err := lang.Read("dice.efg", []byte(rules), lang.Options{Limits: limit.Limits{Nodes: 2000}})
	if err != nil {
		t.Fatal(err)
	}
	form, err := source.Form()
	if err != nil || form.Merged == nil {
		t.Fatalf("the game was not merged (%v)", err)
	}
	return form
}

// repeated plays a game after each of the first player's opening moves, for stakes that differ from terminal to terminal.
func repeated(once *game.Form, moves int) *game.Form {
	form, random := *once, rand.New(rand.NewPCG(1, uint64(moves)))
	form.Players[0].Decisions, form.Players[1].Decisions, form.Terminals = nil, nil, nil
	form.Words.ActionLists = append(form.Words.ActionLists, make([]string, moves))
	opening := game.Infoset{History: once.Players[0].Decisions[0].History, ActionList: int32(len(once.Words.ActionLists))}
	first := form.Players[0].Add(game.Decision{Infoset: opening, Actions: int32(moves)})
	for move := range int32(moves) {
		roots, starts := [2]int32{first + move, 0}, [2]int32{form.Players[0].Rows() - 1, form.Players[1].Rows() - 1}
		moved := func(player int, sequence int32) int32 {
			if sequence == 0 {
				return roots[player]
			}
			return starts[player] + sequence
		}
		for player := range once.Players {
			for _, d := range once.Players[player].Decisions {
				d.Parent = moved(player, d.Parent)
				form.Players[player].Add(d)
			}
		}
		for _, end := range once.Terminals {
			end.Sequences, end.Payoff = [2]int32{moved(0, end.Sequences[0]), moved(1, end.Sequences[1])}, end.Payoff*(1+random.Float64())
			form.Terminals = append(form.Terminals, end)
		}
	}
	return &form
}

// gapPrinter solves each game with the options on its standard input.
const gapPrinter = `
func main() {
	var runs []solver.Options
	json.NewDecoder(os.Stdin).Decode(&runs)
	for _, game := range games {
		for _, options := range runs {
			result, err := game.Solve(context.Background(), options)
			if err != nil {
				panic(err)
			}
			fmt.Println(result.Gap)
		}
	}
}
`

// run is the options that vary, which JSON can carry.
type run struct {
	Algorithm, Weights string
	Updates, Kernel    string
	Iterations         int64
	Eta                float64
	Precision, Threads int
}

func everyMethod() (runs []run) {
	for i, algorithm := range reference.Algorithms {
		for _, name := range kernel.Available() {
			runs = append(runs, run{Algorithm: algorithm, Kernel: name, Iterations: 6, Eta: float64(i / 4), Precision: 64, Threads: 1 + i%2})
			if i >= 4 { // in float32, rounding breaks the exact ties of regret matching
				runs = append(runs, run{Algorithm: algorithm, Kernel: name, Iterations: 3, Eta: 1, Precision: 32})
			}
		}
	}
	return runs
}

func TestGeneratedCodeFollowsTheTables(t *testing.T) {
	runs := everyMethod()
	var plans []*plan.Plan
	for _, form := range smallForms(t) {
		plans = append(plans, mustCompile(t, form))
	}
	gaps, sources := builtGaps(t, plans, runs)
	for _, kind := range []string{"var unrolled", "func lossesShape2", "size[0]", "TrunkP1"} {
		if !slices.ContainsFunc(sources, func(source string) bool { return strings.Contains(source, kind) }) {
			t.Errorf("no game has %q in its code", kind)
		}
	}
	for i, p := range plans {
		for k, r := range runs {
			r.check(t, i, p, gaps[i][k])
		}
	}
}

func (r run) solve(t *testing.T, p *plan.Plan) *solver.Result {
	t.Helper()
	result, err := solver.FromPlan(p).Solve(t.Context(), solver.Options{
		Algorithm: r.Algorithm, Weights: r.Weights, Updates: r.Updates, Kernel: r.Kernel, Iterations: r.Iterations, Eta: r.Eta, Precision: r.Precision,
	})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func (r run) check(t *testing.T, number int, p *plan.Plan, got float64) {
	t.Helper()
	if want := r.solve(t, p).Gap; !fixture.Close(got, want, map[int]float64{64: 1e-9, 32: 1e-4}[r.Precision]) {
		t.Errorf("game %d with %+v: the gap is %v, want %v", number, r, got, want)
	}
}

// builtGaps builds one program for all the plans. It returns the gap of each under each run, and each one's Go source.
func builtGaps(t *testing.T, plans []*plan.Plan, runs []run) (gaps [][]float64, sources []string) {
	files, imports, games := map[string][]byte{}, "", ""
	for i, p := range plans {
		name, text := fmt.Sprint("game", i), ""
		generated, err := GenerateProgram(p, name, runtime.GOARCH, false)
		if err != nil {
			t.Fatal(err)
		}
		for file, source := range generated {
			if files[filepath.Join(name, file)] = source; strings.HasSuffix(file, ".go") {
				text += string(source)
			}
		}
		imports, games, sources = imports+fmt.Sprintf("import \"scratch/%s\"\n", name), games+name+".Game(),", append(sources, text)
	}
	files["main.go"] = []byte(`package main; import ("context"; "encoding/json"; "fmt"; "os"; "github.com/efgc/efgc/solver")` +
		"\n" + imports + "var games = []*solver.Game{" + games + "}" + gapPrinter)
	input, err := json.Marshal(runs)
	if err != nil {
		t.Fatal(err)
	}
	output := runScratch(t, files, input)
	for i := range plans {
		gaps = append(gaps, make([]float64, len(runs)))
		for k := range runs {
			if _, err := fmt.Fscan(output, &gaps[i][k]); err != nil {
				t.Fatal(err)
			}
		}
	}
	return gaps, sources
}

// runScratch vets and runs files as a user's module.
func runScratch(t *testing.T, files map[string][]byte, input []byte) *bytes.Reader {
	folder := t.TempDir()
	files["go.mod"] = []byte("module scratch\n\ngo 1.24\n")
	for name, data := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	var stdout []byte
	for _, arguments := range [][]string{{"work", "init", ".", fixture.Root(t)}, {"vet", "./..."}, {"run", "."}} {
		var stderr strings.Builder
		var err error
		cmd := exec.Command("go", arguments...)
		cmd.Dir, cmd.Stdin, cmd.Stderr = folder, bytes.NewReader(input), &stderr
		if stdout, err = cmd.Output(); err != nil {
			t.Fatalf("go %s: %v\n%s", arguments[0], err, &stderr)
		}
	}
	return bytes.NewReader(stdout)
}
