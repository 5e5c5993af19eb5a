package store

import (
	"maps"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
)

// oneMove is a game in which player 1 sees a signal and moves, and player 2 moves blind.
func oneMove(signal string, actions ...string) *Index {
	form := &game.Form{
		Header: game.Header{Name: "toy", Params: []game.Param{{Name: "n", Value: "2"}}},
		Words: game.Words{
			Events:      []game.Event{{Private: true, Text: signal}, {Text: "go"}},
			Steps:       []game.Step{{Event: 0}, {Before: 1, Event: 1}},
			ActionLists: [][]string{actions},
		},
	}
	for player, history := range []game.History{2, 0} {
		form.Players[player].Hands = []game.Hand{{}}
		form.Players[player].Add(game.Decision{Infoset: game.Infoset{History: history}, Actions: int32(len(actions))})
	}
	return NewIndex(form)
}

func readString(contents string) (map[string]float64, error) {
	ix := oneMove("K", "true", "-1", "call")
	table, err := readStrategy(inMemory([]byte(contents)), ix, false)
	if err != nil {
		return nil, inFile("f", err)
	}
	return listing(ix, table.Read), nil
}

const header = "player,infoset,action,probability\n"

func TestHandEdits(t *testing.T) {
	want := map[string]float64{"1 [K] go/true": 0.25, "1 [K] go/-1": 0.75, "1 [K] go/call": 0}
	for name, contents := range map[string]string{
		"no header":   `{"player1": {"[K] go": {"true": 0.25, "-1": 0.75}}}`,
		"comments":    "// mine\n{\"player1\": { /* a/b */ \"[K]  go \": {\"-1\": \"75%\", \"true\": \"1/4\", }, // end\n}, \"note\": \"//\"}",
		"rounded":     `{"parameters": {"n": 2, "gone": "x"}, "player1": {"[K] go": {"true": 0.25025, "-1": 0.75075}}, "player2": {"": {}}}`,
		"mark":        "\ufeff" + header + "1,[K] go,true,.25\r\n1,[K] go,'-1,7.5E-1",
		"spreadsheet": "sep=;\nMy strategy;;;\n\nAction; Player ;Probability;Infoset;mine\nTRUE;1;0,25;[K] go;x\n;;;;\n-1,0;1;75 %;[K] go\n",
		"tabs":        "player\tinfoset\taction\tprobability\np1\t[K] go\ttrue\t0.25\nP1\t[K] go\t-1\t0.75\n",
	} {
		got, err := readString(contents)
		if err != nil || !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-15 }) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for contents, want := range map[string]string{
		"":                                        "f: it is empty",
		"game kuhn":                               "not a strategy",
		`{"player1": {"[K] go": {"call": 1}`:      "f:1: the file ends too early",
		`{"version": 2}`:                          "version 2",
		`{"format": "other"}`:                     `format is "other"`,
		`{"game": "kuhn", "player1": {"x": {}}}`:  `another game: "kuhn", not "toy"`,
		`{"parameters": {"n": "3"}}`:              "parameter n is 3, not 2",
		`{"player 1": {}}`:                        `section "player 1" is unknown`,
		`{} {}`:                                   "more text",
		"{\"player1\": {\n\"[Q]\": {}}}":          `f:2: player 1 has no infoset "[Q]"; keys look like "[K] go"`,
		`{"player2": {"[K] go": {}}}`:             "is player 1's, not player 2's",
		`{"player1": {"[K] go": [1, 0, 0]}}`:      "must be an object",
		`{"player1": {"[K] go": {"call": 0.99}}}`: `player 1's infoset "[K] go", the probabilities sum to 0.99, not 1`,
		`{"player1": {"[K] go": {"call": 2, "true": -1}}}`:     "-1 is negative",
		`{"player1": {"[K] go": {"call": 0.5, "call": 0.5}}}`:  "listed twice",
		`{"player1": {"[K] go": {"call": null}}}`:              "not a number",
		header + "1,[K] go,fold,1":                             `f:2: player 1's infoset "[K] go" has no action "fold"`,
		header + "1,[K] go,call,NaN":                           "not a number",
		header + "3,[K] go,call,1":                             "not 1 or 2",
		"version,game," + header + ",,1,x,y,1\n1,kuhn,1,x,z,0": "another game",
	} {
		if _, err := readString(contents); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", contents, err, want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	ix := oneMove(`"],[`, `"`, "=1+1", "'=", "a,b;c", "a\nb", " x", "x", "X", "", "#", `\`, "*/", "é😀", "1", "1.0")
	ix.Form.Name, ix.Form.Params[0].Value = " =\"toy\"\n", `"a,b"`
	for _, name := range []string{"s.json", "s.csv", "s.bin"} {
		path := filepath.Join(t.TempDir(), name)
		if err := SaveStrategy(path, ix, Contents{Read: byName(ix)}); err != nil {
			t.Fatal(err)
		}
		if table, err := LoadStrategy(path, ix, false); err != nil || !maps.Equal(listing(ix, table.Read), listing(ix, byName(ix))) {
			t.Errorf("%s differs (%v)", name, err)
		}
	}
}
