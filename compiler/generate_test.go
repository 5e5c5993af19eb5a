package compiler

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/format"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/internal/testkit/reference"
	"github.com/efgc/efgc/kernel"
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
func smallForms() (forms []*game.Form) {
	for seed, nodes := range []int{1, 4, 12, 25, 40, 90} {
		forms = append(forms, randomgame.Tree(uint64(seed), nodes).Form())
	}
	for seed, hands := range [][2]int{{2, 3}, {1, 4}, {6, 5}, {9, 7}} {
		forms = append(forms, randomgame.FormWithHands(uint64(seed), 8+6*seed, hands))
	}
	for _, form := range forms {
		form.Name = "*/ func\n}\uFEFF\""
		for i := range form.Words.Events {
			form.Words.Events[i].Text += "\n}/*"
		}
	}
	return forms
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

func TestGeneratedCodeFollowsTheTables(t *testing.T) {
	var runs []solver.Options
	var encodedRuns []string
	for i, algorithm := range reference.Algorithms {
		for _, name := range kernel.Available() {
			runs = append(runs, solver.Options{Algorithm: algorithm, Kernel: name, Iterations: 6, Eta: float64(i / 4)})
			encodedRuns = append(encodedRuns, fmt.Sprintf(`{"Algorithm":%q,"Kernel":%q,"Iterations":6,"Eta":%d}`, algorithm, name, i/4))
		}
	}
	files, imports, games, kinds := map[string][]byte{}, "", "", map[string]int{}
	var plans []*plan.Plan
	for i, form := range smallForms() {
		name, p := fmt.Sprint("game", i), mustCompile(t, form)
		for file, source := range generate(t, p, name) {
			files[filepath.Join(name, file)] = source
			for _, kind := range []string{"var unrolled", "var vector", "Block0("} {
				kinds[kind] += bytes.Count(source, []byte(kind))
			}
		}
		imports, games, plans = imports+fmt.Sprintf("import \"github.com/efgc/efgc/scratch/%s\"\n", name), games+name+".Game(),", append(plans, p)
	}
	for kind, count := range kinds {
		if count == 0 {
			t.Errorf("no game has %q in its code", kind)
		}
	}
	files["main.go"] = []byte(`package main; import ("context"; "encoding/json"; "fmt"; "os"; "github.com/efgc/efgc/solver")` +
		"\n" + imports + "var games = []*solver.Game{" + games + "}" + gapPrinter)

	output := runScratch(t, files, "["+strings.Join(encodedRuns, ",")+"]")
	for i, p := range plans {
		for _, options := range runs {
			var got float64
			want, err := solver.FromPlan(p).Solve(t.Context(), options)
			if _, scanErr := fmt.Fscan(output, &got); err != nil || scanErr != nil {
				t.Fatal(err, scanErr)
			}
			if !fixture.Close(got, want.Gap, 1e-9) {
				t.Errorf("game %d, %s on %s: the gap is %v, want %v", i, options.Algorithm, options.Kernel, got, want.Gap)
			}
		}
	}
}

// runScratch runs files as if they were in the module's folder scratch.
func runScratch(t *testing.T, files map[string][]byte, input string) *bytes.Reader {
	folder, overlay := t.TempDir(), map[string]string{}
	write := func(name string, data []byte) string {
		path := filepath.Join(folder, strings.ReplaceAll(name, string(filepath.Separator), "-"))
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for name, data := range files {
		overlay[filepath.Join(fixture.Root(t), "scratch", name)] = write(name, data)
	}
	encoded, err := json.Marshal(struct{ Replace map[string]string }{overlay})
	if err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	cmd := exec.Command("go", "run", "-overlay", write("overlay.json", encoded), "./scratch")
	cmd.Dir, cmd.Stdin, cmd.Stderr = fixture.Root(t), strings.NewReader(input), &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	return bytes.NewReader(stdout)
}
