package lang

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/testkit/reference"
)

func TestFilesAreToldByContent(t *testing.T) {
	const table, rules = ",L,R\nT,3,-1\nB,-2,1\n", "play { let r = p1 picks 0..1 secretly; p1 wins [[3, -1], [-2, 1]][r][p2 picks 0..1] }"
	for path, text := range map[string]string{
		"m.csv": table, "m.TSV": strings.ReplaceAll(table, ",", "\t"), "m.txt": table, "m.efg": "3 -1\n-2 1", "braces.csv": ",{L},{R}\nT,3,-1\nB,-2,1",
		"marked.csv": "\xef\xbb\xbf" + strings.ReplaceAll(table, "\n", "\r\n"), "rules.csv": rules,
	} {
		t.Run(path, func(t *testing.T) {
			checkValue(t, reference.FromForm(must(must(Read(path, []byte(text), Options{}))(t).Form())(t)), 1.0/7, 1e-3)
		})
	}
	for text, want := range map[string]string{
		`<?xml version="1.0"?><gte/>`: "this is XML",
		"<extensiveForm>":             "this is XML",
		`{"players": ["a", "b"]}`:     "this is JSON",
		"[[3, -1], [-2, 1]]":          "this is JSON",
		"param a = 1, 2":              "g.efg:1:12",
	} {
		if _, err := Read("g.efg", []byte(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestLargeMatrixIsItsTree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for range 70 {
		for range 41 {
			fmt.Fprint(&text, random.IntN(9)-4, ",")
		}
		text.WriteString("\n")
	}
	source := must(Read("m.csv", []byte(text.String()), Options{}))(t)
	form, tree := must(source.Form())(t), must(source.Tree())(t)
	if form.Matrix == nil {
		t.Error("the matrix was listed")
	}
	checkSameGame(t, form, tree.Form())
	checkSameGame(t, must(source.Odds(form))(t), tree.Odds())
}
