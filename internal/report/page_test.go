package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/compiler"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/study/spots"
	"github.com/efgc/efgc/internal/study/studytest"
	"github.com/efgc/efgc/internal/testkit/fixture/load"
	"github.com/efgc/efgc/lang"
	"github.com/efgc/efgc/solver"
)

const markup = `</script></template><img src=x onerror=alert(1)><!--<u>&amp;`

// markedUp is a game in which every name is markup, or else a property of every JavaScript object.
var markedUp = strings.ReplaceAll(`EFG 2 R "@" { "@1" "@2" }
c "" 1 "" { "@a" 1/4 "__proto__" 3/4 } 0
p "" 1 1 "@" { "@x" "constructor" } 0
p "" 2 1 "__proto__" { "@y" "__proto__" } 0
t "" 1 "" { 3, 7 }
t "" 2 "" { 0, 10 }
t "" 3 "" { 1, 9 }
p "" 1 2 "toString" { "@x" "constructor" } 0
p "" 2 1 "__proto__" { "@y" "__proto__" } 0
t "" 4 "" { -1, 11 }
t "" 5 "" { 4, 6 }
t "" 2 "" { 0, 10 }
`, "@", markup)

// sample is a solved game, with the reaches and values that a walk of its tree gives.
type sample struct {
	*Report
	strategy *solver.Strategy
	tree     *game.Tree
	walked   map[studytest.Key]studytest.Infoset
}

func solved(t testing.TB, source *lang.Source) sample {
	t.Helper()
	compiled := load.Must(t, func() (*plan.Plan, error) { return compiler.Compile(load.Must(t, source.Form)) })
	r := &Report{Study: load.Must(t, func() (*study.Study, error) { return study.New(source, solver.FromPlan(compiled), study.Options{}) })}
	// The last iterate has infosets that are never reached.
	result, err := r.Study.Game.Solve(t.Context(), solver.Options{Algorithm: "cfr+", Average: "last", Iterations: 12, Trace: true})
	if err != nil {
		t.Fatal(err)
	}
	if err := r.Study.Adopt(result.Strategy); err != nil {
		t.Fatal(err)
	}
	for _, point := range result.Trace {
		r.Trace = append(r.Trace, Point{float64(point.Iterations), point.Elapsed.Seconds(), point.Gap})
	}
	return sample{Report: r, strategy: result.Strategy}
}

func walked(t *testing.T, source *lang.Source) sample {
	t.Helper()
	s := solved(t, source)
	s.tree = load.Must(t, source.Tree)
	s.walked = studytest.Walk(s.tree, func(key studytest.Key, _ int) []float64 {
		infoset, _ := s.strategy.At(key.Player+1, key.Infoset)
		return infoset.Probabilities
	})
	return s
}

func (s sample) page(t testing.TB) (string, Coverage) {
	t.Helper()
	var html strings.Builder
	page := load.Must(t, s.Page)
	if err := page.Write(&html); err != nil {
		t.Fatal(err)
	}
	return html.String(), page.Coverage()
}

func exported(t *testing.T, source *lang.Source) *lang.Source {
	t.Helper()
	var file strings.Builder
	if err := lang.WriteGambit(&file, load.Must(t, source.Tree)); err != nil {
		t.Fatal(err)
	}
	return load.Read(t, "exported", file.String())
}

func TestPagesInChromium(t *testing.T) {
	chromium := findChromium(t)
	goofspiel := load.Read(t, "goofspiel", "", "cards=3")
	samples := map[string]sample{
		"kuhn":       walked(t, load.Read(t, "kuhn", "")),
		"names":      walked(t, load.Read(t, "kuhn", "", fmt.Sprintf(`ranks=[%q, "b", "c"]`, markup))),
		"leduc":      walked(t, load.Read(t, "leduc", "", "ranks=3", "cap=1")),
		"dice":       walked(t, load.Read(t, "liars_dice", "", "sides=3")),
		"wide":       walked(t, load.Read(t, "wide", "play { let a = p1 picks 1..9 secretly\n let b = p2 picks 1..30 secretly\n p1 wins (a * b) % 7 }")),
		"goofspiel":  walked(t, goofspiel),
		"battleship": walked(t, load.Read(t, "battleship", "", "shots=2")),
		"gambit":     walked(t, exported(t, goofspiel)),
		"markup":     walked(t, load.Read(t, "markup", markedUp)),
		"holdem": walked(t, load.Read(t, "holdem", "",
			"board=KsTd7h4c", "stack=100", "bets=[]", "range1=AQs,QsQh:0.5", "range2=AhJd,AhJs:0.25,9c9d")),
	}
	samples["leduc"].Trace = nil
	pages := map[string]string{}
	for name, s := range samples {
		pages[name], _ = s.page(t)
	}
	partial := solved(t, load.Read(t, "holdem", "", "board=KsTd7h4c", "range1=random", "range2=AA", "stack=100", "bets=[]"))
	partial.MaxBytes, partial.Command = 1, "efgc report holdem a.bin"
	partial.Root = load.Must(t, func() (*spots.Spot, error) { return partial.Study.Spots.Find("check check") })
	var coverage Coverage
	pages["partial"], coverage = partial.page(t)

	readings := browse(t, chromium, pages)
	for name := range pages {
		if r := readings[name]; r.Error != "" || r.Scripts != 2 || r.Intruders != 0 {
			t.Fatalf("%s has %d scripts and %d foreign elements, and the error %q", name, r.Scripts, r.Intruders, r.Error)
		}
	}
	for name, s := range samples {
		t.Run("figures/"+name, func(t *testing.T) { s.checkFigures(t, readings[name]) })
	}
	t.Run("outcomes", func(t *testing.T) {
		checkOutcomes(t, readings["holdem"], 48)
		checkOutcomes(t, readings["leduc"], 9)
	})
	t.Run("grid", func(t *testing.T) { checkGrid(t, readings["holdem"]) })
	t.Run("moving", func(t *testing.T) {
		want := []string{"check", "check bet", "check bet", "", "check", "check bet", ""}
		if got := readings["kuhn"].Trails; !slices.Equal(got, want) {
			t.Errorf("the trails are %q, want %q", got, want)
		}
	})
	t.Run("following", func(t *testing.T) {
		rows := readings["gambit"].Narrowed
		if len(rows) != 7 || slices.ContainsFunc(rows, func(r seenRow) bool { return !strings.HasPrefix(r.After, "after "+r.Name[len("[p1:"):][:1]+" at ") }) {
			t.Errorf("the first decision is followed by %+v", rows)
		}
	})
	t.Run("plot", func(t *testing.T) {
		if got, want := readings["kuhn"].Plotted, len(samples["kuhn"].Trace); got != want || want < 10 {
			t.Errorf("the plot has %d points, and the trace %d", got, want)
		}
		if r := readings["leduc"]; r.Plotted != 0 || !strings.Contains(r.Convergence, "There is no plot") {
			t.Errorf("with no trace, there are %d points and the text %q", r.Plotted, r.Convergence)
		}
	})
	t.Run("markup", func(t *testing.T) {
		if r := readings["markup"]; r.Heading != markup || !strings.Contains(r.Summary, markup+"1") || !strings.Contains(readings["names"].Summary, markup) {
			t.Errorf("the names are lost in %q or %q", r.Summary, readings["names"].Summary)
		}
	})
	t.Run("partial", func(t *testing.T) {
		r := readings["partial"]
		if !coverage.Partial || len(r.Spots) != coverage.Included || !strings.Contains(r.Notice, "too large") ||
			!slices.ContainsFunc(r.Spots, func(s seenSpot) bool { return s.LeftOut > 0 }) {
			t.Errorf("of %+v, %d spots can be visited, under the notice %q", coverage, len(r.Spots), r.Notice)
		}
		if root := r.Spots[0]; !slices.Equal(root.Trail, []string{"check", "check"}) || len(root.Outcomes) != 48 {
			t.Errorf("the page starts after %q, with %d outcomes", root.Trail, len(root.Outcomes))
		}
		if want := "efgc report holdem a.bin --at 'p1:check p2:check As'"; r.Command != want {
			t.Errorf("a step that is crossed out gives the command %q, want %q", r.Command, want)
		}
	})
}

func BenchmarkFullTurn(b *testing.B) {
	for b.Loop() {
		b.StopTimer()
		s := solved(b, load.Read(b, "holdem", "", "board=KsTd7h4c", "range1=random", "range2=random", "bets=[1]"))
		b.StartTimer()
		page, _ := s.page(b)
		b.ReportMetric(float64(len(page)), "page-bytes")
	}
}
