package lang

import (
	"bytes"
	"io/fs"
	"math"
	"strings"
	"testing"

	"github.com/efgc/efgc/games"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/reference"
)

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func withSettings(settings ...string) (opts Options) {
	for _, setting := range settings {
		name, text, _ := strings.Cut(setting, "=")
		opts.Settings = append(opts.Settings, Setting{name, text})
	}
	return opts
}

func shippedText(t testing.TB, file string) string {
	t.Helper()
	return string(must(games.Files.ReadFile(file))(t))
}

func shipped(t testing.TB, file string, settings ...string) *Source {
	t.Helper()
	return must(Read(file, []byte(shippedText(t, file)), withSettings(settings...)))(t)
}

func written(t testing.TB, text string, settings ...string) *Source {
	t.Helper()
	return must(Read("game.efg", []byte(text), withSettings(settings...)))(t)
}

func sizes(form *game.Form) (infosets, sequences [2]int) {
	for p := range form.Players {
		infosets[p], sequences[p] = form.Players[p].Size()
	}
	return infosets, sequences
}

// checkValue fails unless the value lies between bounds that a short run brings within a width.
func checkValue(t *testing.T, g *reference.Game, value, width float64) {
	t.Helper()
	solver := reference.New(g, reference.Method{Algorithm: "pcfr+"})
	for iterations := 0; iterations < 5000; iterations += 25 {
		if solver.Run(25); solver.Gap() <= width {
			break
		}
	}
	if lower, upper := g.Bounds(solver.Average()); value < lower-1e-11 || value > upper+1e-11 || upper-lower > width {
		t.Errorf("the value is in [%v, %v], want %v to within %v", lower, upper, value, width)
	}
}

func TestReferenceGames(t *testing.T) {
	for _, want := range fixture.Games {
		t.Run(want.Name, func(t *testing.T) {
			t.Parallel()
			source := shipped(t, want.File, want.Settings...)
			form := must(source.Form())(t)
			if infosets, sequences := sizes(form); infosets != want.Infosets || sequences != want.Sequences {
				t.Errorf("%v infosets and %v sequences, want %v and %v", infosets, sequences, want.Infosets, want.Sequences)
			}
			g := reference.FromForm(form)
			if gap := g.Gap(g.Uniform()); !fixture.Close(gap, want.UniformGap, 1e-11) {
				t.Errorf("the uniform gap is %v, want %v", gap, want.UniformGap)
			}
			checkValue(t, g, want.Value, 3e-3)
			checkSameGame(t, form, must(source.Tree())(t).Form())
		})
	}
}

func TestTracesOfCFR(t *testing.T) {
	checked := 0
	for _, trace := range fixture.Traces(t) {
		if trace.Iterations > 10 || !strings.HasPrefix(trace.Flag("--algo"), "cfr") {
			continue
		}
		known := fixture.Named(t, trace.Game)
		g := reference.FromForm(must(shipped(t, known.File, known.Settings...).Form())(t))
		solver := reference.New(g, must(reference.ParseFlags(trace.Flags))(t))
		solver.Run(trace.Iterations)
		trace.Check(t, solver.Gap(), solver.RegretSum())
		checked++
	}
	if checked == 0 {
		t.Error("no trace was checked")
	}
}

func TestShippedGamesAreFormatted(t *testing.T) {
	for _, file := range must(fs.Glob(games.Files, "*.efg"))(t) {
		text := shippedText(t, file)
		if formatted := must(Format(file, []byte(text), limit.Limits{}))(t); string(formatted) != text {
			t.Errorf("%s should read\n%s", file, formatted)
		}
	}
}

func TestShippedGamesSurviveExport(t *testing.T) {
	smaller := map[string][]string{"holdem.efg": {"range1=AA,AKs", "range2=QQ,AQs"}, "liars_dice.efg": {"sides=4"},
		"dark_hex.efg": {"rows=2", "columns=2"}, "phantom_ttt.efg": {"size=2"},
		"rhode_island.efg": {"ranks=2", "cap=1"}, "flop_holdem.efg": {"ranks=2", "cap=1"}}
	for _, file := range must(fs.Glob(games.Files, "*.efg"))(t) {
		if file == "push_fold.efg" {
			continue // its least deck has 166,320 deals
		}
		t.Run(file, func(t *testing.T) {
			source := shipped(t, file, smaller[file]...)
			var exported bytes.Buffer
			if err := WriteGambit(&exported, must(source.Tree())(t)); err != nil {
				t.Fatal(err)
			}
			var sequences [2][2]int
			var values, gaps [2]float64
			for i, s := range []*Source{source, written(t, exported.String())} {
				form := must(s.Form())(t)
				g := reference.FromForm(form)
				_, sequences[i] = sizes(form)
				values[i], gaps[i] = g.Value(g.Uniform()), g.Gap(g.Uniform())
			}
			if sequences[0] != sequences[1] || math.Abs(values[0]-values[1]) > 1e-10 || math.Abs(gaps[0]-gaps[1]) > 1e-10 {
				t.Errorf("before and after: sequences %v, uniform values %v, uniform gaps %v", sequences, values, gaps)
			}
		})
	}
}

func TestKuhnReadsWell(t *testing.T) {
	form := must(shipped(t, "kuhn.efg").Form())(t)
	last := form.Players[0].Decision(1)
	hand := form.Players[0].Hands[2].Label
	got := form.Words.Key(last.History, hand) + " | " + form.Words.Phrase(last.History, hand) + " | " + strings.Join(form.Words.ActionLists[last.ActionList], " ")
	if want := "[K] p1:check p2:bet | K, after check bet | fold call"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
