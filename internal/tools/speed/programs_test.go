package speed

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/randomgame"
	"github.com/efgc/efgc/lang"
)

// workshop builds each program once.
type workshop struct {
	folder string
	made   map[string]bool
}

func newWorkshop(b *testing.B) *workshop { return &workshop{b.TempDir(), map[string]bool{}} }

// product returns the path of a file, which the command that it is given to makes.
func (w *workshop) product(b *testing.B, name string, command func(path string) []string) string {
	path := filepath.Join(w.folder, name)
	if !w.made[name] {
		output(b, command(path))
		w.made[name] = true
	}
	return path
}

func (w *workshop) efgc(b *testing.B) string {
	return w.product(b, "efgc", func(path string) []string {
		return []string{"go", "build", "-o", path, filepath.Join(fixture.Root(b), "cmd", "efgc")}
	})
}

// yardstick builds one of the plain C++ solvers.
func (w *workshop) yardstick(b *testing.B, name string) string {
	source := fixture.Shared(b, "baseline", name+".cc")
	return w.product(b, name, func(path string) []string {
		return []string{"g++", "-O3", "-march=native", "-std=c++20", "-o", path, source}
	})
}

// gameArguments names each benchmarked game to efgc.
func (w *workshop) gameArguments(b *testing.B, name string) []string {
	if nodes, ok := map[string]int{"irregular": 20_000, "irregular100k": 100_000, "irregular1M": 1_000_000}[name]; ok {
		return []string{w.irregular(b, name, nodes)}
	}
	return strings.Fields(map[string]string{
		"goofspiel7":         "goofspiel --set cards=7",
		"goofspiel8":         "goofspiel --set cards=8",
		"battleship3x3":      "battleship --set width=3 --set height=3",
		"dark_hex":           "dark_hex",
		"dark_hex-abrupt":    "dark_hex --set abrupt=true",
		"phantom_ttt":        "phantom_ttt",
		"phantom_ttt-abrupt": "phantom_ttt --set abrupt=true",
		"rhode_island":       "rhode_island",
		"flop_holdem":        "flop_holdem",
		"push_fold":          "push_fold",
		"kuhn":               "kuhn",
		"leduc":              "leduc",
		"leduc3":             "leduc --set ranks=3",
		"leduc8cap3":         "leduc --set ranks=8 --set cap=3",
		"leduc13":            "leduc --set ranks=13",
		"leduc20cap1":        "leduc --set ranks=20 --set cap=1",
		"leduc40":            "leduc --set ranks=40",
		"liars_dice6":        "liars_dice",
		"liars_dice7":        "liars_dice --set sides=7",
		"goofspiel5":         "goofspiel",
		"battleship3":        "battleship --set width=3",
		"river-typed":        "holdem",
		"river-full":         "holdem --set range1=random --set range2=random",
		"river-three-bets":   "holdem --set range1=random --set range2=random --set bets=[0.25,0.5,1]",
		"flop":               "holdem --set board=KsTd7h --set stack=200 --set bets=[1]",
		"turn-full":          "holdem --set board=KsTd7h4c --set range1=random --set range2=random --set bets=[1]",
	}[name])
}

func (w *workshop) irregular(b *testing.B, name string, nodes int) string {
	path := filepath.Join(w.folder, name+".efg")
	if !w.made[name] {
		if err := safefile.Write(path, func(out *bufio.Writer) error { return lang.WriteGambit(out, randomgame.Tree(1, nodes)) }); err != nil {
			b.Fatal(err)
		}
		w.made[name] = true
	}
	return path
}

func (w *workshop) built(b *testing.B, game string) []string {
	return []string{w.product(b, game+".solver", func(path string) []string {
		return append([]string{w.efgc(b), "build", "-o", path}, w.gameArguments(b, game)...)
	})}
}

func (w *workshop) interpreted(b *testing.B, game string) []string {
	return append([]string{w.efgc(b), "solve"}, w.gameArguments(b, game)...)
}

func (w *workshop) tree(b *testing.B, game string) string {
	return w.product(b, game+".tree.efg", func(path string) []string {
		return append([]string{w.efgc(b), "export", "--format", "gambit", "-o", path}, w.gameArguments(b, game)...)
	})
}

func output(b *testing.B, command []string) []byte {
	var stderr strings.Builder
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		b.Fatalf("%v: %v\n%s", command, err, &stderr)
	}
	return stdout
}

// contestant gives the command for a number of iterations.
type contestant func(iterations int) []string

func withFlags(program []string, flags string) contestant {
	return func(iterations int) []string {
		return slices.Concat(program, strings.Fields(flags), []string{"--json", "--iters", strconv.Itoa(iterations)})
	}
}

func seconds(b *testing.B, command []string) float64 {
	var result struct{ Seconds float64 }
	if err := json.Unmarshal(output(b, command), &result); err != nil {
		b.Fatalf("%v: %v", command, err)
	}
	return result.Seconds
}

// race returns each contestant's best seconds an iteration. All do the same
// iterations, enough to keep the first busy for a tenth of a second.
func race(b *testing.B, contestants ...contestant) []float64 {
	return raceFrom(b, 20, contestants...)
}

func raceFrom(b *testing.B, iterations int, contestants ...contestant) []float64 {
	const turns, enough = 5, 0.1
	for seconds(b, contestants[0](iterations)) < enough {
		iterations *= 2
	}
	best := slices.Repeat([]float64{1e9}, len(contestants))
	for range turns {
		for i, contestant := range contestants {
			best[i] = min(best[i], seconds(b, contestant(iterations))/float64(iterations))
		}
	}
	b.ReportMetric(1e9*best[0], "ns/op")
	return best
}

// peak is the most MiB that any copy of a program had resident.
func peak(b *testing.B, launcher, program []string) float64 {
	_, mebibytes := outputAndPeak(b, launcher, program)
	return mebibytes
}

func outputAndPeak(b *testing.B, launcher, program []string) (stdout []byte, mebibytes float64) {
	if exec.Command("time", "--version").Run() != nil {
		b.Skip("GNU time is not installed")
	}
	log := filepath.Join(b.TempDir(), "peaks")
	stdout = output(b, slices.Concat(launcher, []string{"time", "--append", "--output", log, "--format", "%M"}, program))
	peaks, _ := os.ReadFile(log)
	for word := range strings.FieldsSeq(string(peaks)) {
		kibibytes, _ := strconv.ParseFloat(word, 64)
		mebibytes = max(mebibytes, kibibytes/1024)
	}
	return stdout, mebibytes
}
