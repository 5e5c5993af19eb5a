package lang

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/lang/internal/diag"
)

// chunks returns the games in the files of a testdata folder, by file and first
// line. Each is padded so that its lines keep their numbers.
func chunks(t testing.TB, folder string) map[string]string {
	games := map[string]string{}
	for _, path := range must(filepath.Glob(filepath.Join("testdata", folder, "*.txt")))(t) {
		before := 0
		text := strings.ReplaceAll(string(must(os.ReadFile(path))(t)), "\r\n", "\n")
		for chunk := range strings.SplitSeq(text, "---\n") {
			games[fmt.Sprintf("%s:%d", filepath.Base(path), before+1)] = strings.Repeat("\n", before) + chunk
			before += strings.Count(chunk, "\n") + 1
		}
	}
	if len(games) == 0 {
		t.Fatalf("there are no games in testdata/%s", folder)
	}
	return games
}

// expectations returns the patterns that follow ### in a chunk, by line.
func expectations(chunk string) map[int]*regexp.Regexp {
	patterns := map[int]*regexp.Regexp{}
	for i, line := range strings.Split(chunk, "\n") {
		if _, quoted, found := strings.Cut(line, "### `"); found {
			patterns[i+1] = regexp.MustCompile(strings.TrimSuffix(quoted, "`"))
		}
	}
	return patterns
}

var expectation = regexp.MustCompile(" *### `.*")

func expandText(text string, opts Options, expansion func(*Source) error) error {
	source, err := Read("game.efg", []byte(text), opts)
	if err != nil {
		return err
	}
	return expansion(source)
}

func toForm(s *Source) error { _, err := s.Form(); return err }
func toTree(s *Source) error { _, err := s.Tree(); return err }

func TestMistakes(t *testing.T) {
	quick := Options{Limits: limit.Limits{Steps: 1 << 20}}
	for name, chunk := range chunks(t, "mistakes") {
		// Without this, a pattern could match itself in the source line that an error quotes.
		text := expectation.ReplaceAllString(chunk, "")
		t.Run(name, func(t *testing.T) {
			checkErrors(t, expandText(text, quick, toForm), expectations(chunk))
			checkErrors(t, expandText(text, quick, toTree), expectations(chunk))
		})
	}
}

func checkErrors(t *testing.T, err error, want map[int]*regexp.Regexp) {
	t.Helper()
	errs := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		errs = joined.Unwrap()
	}
	for _, err := range errs {
		placed, ok := errors.AsType[*diag.Error](err)
		if !ok {
			t.Fatalf("got %v, want an error with a place", err)
		}
		line := placed.File.Line(placed.Pos)
		if placed.Pos == 0 {
			line = 1 + len(placed.File.Text) - len(strings.TrimLeft(placed.File.Text, "\n"))
		}
		if want[line] == nil || !want[line].MatchString(err.Error()) {
			t.Errorf("got %v\nwant %v", err, want[line])
		}
		delete(want, line)
	}
	for line, pattern := range want {
		t.Errorf("line %d: no error, want %v", line, pattern)
	}
}

func TestErrorShowsItsPlace(t *testing.T) {
	err := expandText("play {\n\tlet größe = 1\n\tp1 wins größe + gröse\n}", Options{}, toForm)
	want := "game.efg:3:18: unknown name gröse; did you mean größe?\n    p1 wins größe + gröse\n                    ^"
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestManyErrorsAreCut(t *testing.T) {
	err := expandText("play {\n"+strings.Repeat("show nothing\n", 25)+"}", Options{}, toForm)
	if err == nil || strings.Count(err.Error(), "unknown name") != 20 || !strings.HasSuffix(err.Error(), "and 5 more") {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	const n = 400_000
	goofspiel := shippedText(t, "goofspiel.efg")
	for name, c := range map[string]struct {
		text     string
		settings []string
		limits   limit.Limits
		want     string
	}{
		"parentheses":    {text: "let x = " + strings.Repeat("(", n) + "1" + strings.Repeat(")", n), want: "--max-nesting"},
		"blocks":         {text: "play " + strings.Repeat("{ loop ", 2000) + "{" + strings.Repeat("}", 2001), want: "--max-nesting"},
		"negations":      {text: "let x = " + strings.Repeat("-", 2000) + "1", want: "--max-nesting"},
		"sum":            {text: "let x = 1" + strings.Repeat(" +\n1", 2000), want: "--max-nesting"},
		"indices":        {text: "let x = y" + strings.Repeat("[0]", 2000), want: "--max-nesting"},
		"conditionals":   {text: "let x = " + strings.Repeat("if true then 1 else ", 2000) + "1", want: "--max-nesting"},
		"program":        {text: strings.Repeat("#", programBytes+1), want: "--max-file-bytes"},
		"file":           {text: goofspiel, limits: limit.Limits{FileBytes: 100}, want: "--max-file-bytes"},
		"nodes":          {text: goofspiel, limits: limit.Limits{Nodes: 1000}, want: "more than 1000 nodes; raise the limit with --max-nodes"},
		"memory":         {text: goofspiel, settings: []string{"cards=7"}, limits: limit.Limits{Memory: 1 << 20}, want: "--max-memory"},
		"foreseen size":  {text: goofspiel, settings: []string{"cards=13"}, want: "p1 has, by a sample, at least"},
		"many signals":   {text: goofspiel, settings: []string{"cards=9"}, want: "p1 has, by a sample, at least"},
		"a hidden board": {text: shippedText(t, "dark_hex.efg"), settings: []string{"rows=4"}, want: "has, by a sample, at least"},
		"lopsided tree":  {text: shippedText(t, "liars_dice.efg"), settings: []string{"sides=16"}, want: "a sample puts the game at"},
		"a large deck":   {text: shippedText(t, "leduc.efg"), settings: []string{"ranks=5000"}, want: "has 5000 outcomes or more"},
		"a large draw":   {text: "deck d = playing_cards; play { draw 5 from d; tie }", want: "has 2598960 outcomes or more"},
		"a dense block":  {text: "play { let d = roll 1..20000 for each; p1 wins d[p1] * d[p2] }", want: "--max-nodes"},
	} {
		opts := withSettings(c.settings...)
		opts.Limits = c.limits
		err := expandText(c.text, opts, toForm)
		if _, ok := errors.AsType[*limit.Error](err); !ok || !strings.Contains(err.Error(), c.want) || len(err.Error()) > 1000 {
			t.Errorf("%s: got %.1000v, want %s", name, err, c.want)
		}
	}
}

func TestListingForeseesItsSize(t *testing.T) {
	err := expandText(shippedText(t, "goofspiel.efg"), withSettings("cards=13"), toTree)
	if _, ok := errors.AsType[*limit.Error](err); !ok || !strings.Contains(err.Error(), "at 7.3e+19 nodes") {
		t.Errorf("got %v", err)
	}
}

func TestLongPlayNeedsNoStack(t *testing.T) {
	source := written(t, `play { for i in 1..50000 { p1 chooses { stop { p1 wins i }; on } }; tie }`)
	if nodes := len(must(source.Tree())(t).Nodes); nodes != 100_001 {
		t.Errorf("%d nodes", nodes)
	}
}

// The samples that estimate a size must not refuse a game that is within its limit.
func TestEstimateSparesGameAtItsLimit(t *testing.T) {
	text := shippedText(t, "liars_dice.efg")
	opts := withSettings("sides=5")
	opts.Limits.Nodes = int64(len(must(written(t, text, "sides=5").Tree())(t).Nodes))
	var reports []int64
	opts.Progress = func(nodes int64) { reports = append(reports, nodes) }
	if err := expandText(text, opts, toTree); err != nil || len(reports) < 8 || reports[0] >= reports[1] {
		t.Errorf("got %v, with progress at %v", err, reports)
	}
}

func TestSettings(t *testing.T) {
	const text = `param n = 1; param twice = 2 * n; param on = false; param word = "a"; param sizes = [1]
		param names = ["x"]; param first = p1; param grid = [[1]]; param walls = {1}; param worth = {"a": 1}; play { tie }`
	for setting, want := range map[string]string{
		"n=4":                 "n=4 twice=8",
		"n= -1/3\n":           "n=-1/3 twice=-2/3",
		"n=1e-9":              "n=0.000000001",
		"on=true":             "on=true",
		"word=b c, d":         `word="b c, d"`,
		`word="quoted"`:       `word="quoted"`,
		"word=12":             `word="12"`,
		"sizes=[0.5, 1,]":     "sizes=[0.5, 1]",
		"sizes=[]":            "sizes=[]",
		"sizes=1..3":          "sizes=[1, 2, 3]",
		`names=[J,"Q",10,p1]`: `names=["J", "Q", "10", "p1"]`,
		"sizes=0.5":           "sizes=[0.5]",
		"sizes=0.33,0.75":     "sizes=[0.33, 0.75]",
		"sizes=33%, 7.5 %":    "sizes=[0.33, 0.075]",
		"sizes=[33%,1/3]":     "sizes=[0.33, 1/3]",
		"sizes=50% -1 2/3":    "sizes=[0.5, -1, 2/3]",
		"sizes=3 - 1":         "sizes=[2]",
		"n=50%":               "n=0.5 ",
		"n=-1,000.5":          "n=-1000.5 ",
		"sizes=1,000":         "is not a list",
		"sizes=2.5x,3X":       "sizes=[2.5, 3]",
		"names=3x":            "is not a list",
		"on=Yes":              "on=true",
		"n=0,500":             "is not a number",
		"n=7 % 4":             "n=3 ",
		"names=J,Q":           `names=["J", "Q"]`,
		"grid=[1,2],[3]":      "grid=[[1, 2], [3]]",
		"grid=1,2":            "grid=[[1, 2]]",
		"grid=[1,2]":          "grid=[[1, 2]]",
		"walls=3,1":           "walls={1, 3}",
		"walls=2..4":          "walls={2, 3, 4}",
		"walls={}":            "walls={}",
		"worth=b:2,c:50%":     `worth={"b": 2, "c": 0.5}`,
		"first=p2":            "first=p2",
		"grid=[[1,2],\n[3]]":  "grid=[[1, 2], [3]]",

		"size=[1]":  "--set size: the game has no such parameter; did you mean sizes?",
		"colour=1":  "it has n, twice, on",
		"n=abc":     `--set n: "abc" is not a number`,
		"n=":        "is not a number",
		"n=1/0":     "is not a number",
		"n=1 2":     "is not a number",
		"on=1":      "is not true or false",
		"sizes=a":   "is not a list in which each item is a number, as the default [1] is",
		"sizes=[a]": "is not a list",
		"sizes=":    "is not a list",
		"walls={a}": "is not a set in which each member is a number",
		"sizes=[1":  "is not a list",
	} {
		source, err := Read("game.efg", []byte(text), withSettings(setting))
		var got strings.Builder
		if refusal, ok := errors.AsType[*SettingError](err); ok {
			got.WriteString(refusal.Error())
		} else {
			for _, param := range must(must(source, err)(t).Form())(t).Params {
				got.WriteString(param.Name + "=" + param.Value + " ")
			}
		}
		if !strings.Contains(got.String(), want) {
			t.Errorf("%q: got %s, want %s", setting, &got, want)
		}
	}
}
