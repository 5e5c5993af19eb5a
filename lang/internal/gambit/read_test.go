package gambit

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
)

const (
	efg = `EFG 2 R "Pennies" { "Ann" "Bob" }` + "\n"
	nfg = `NFG 1 R "Table" { "Ann" "Bob" }` + "\n"

	pennies = efg + `c "" 1 "" { "calm" 1/4 "wind" 3/4 } 0
p "" 1 1 "toss" { "H" "T" } 0
p "" 2 1 "guess" { "h" "t" } 0
t "" 1 "win" { 2, -2 }
t "" 2 "loss" { -1/2, 1/2 }
p "" 2 1 "guess" { "h" "t" } 0
t "" 2 "loss" { -1/2, 1/2 }
t "" 1 "win" { 2, -2 }
t "" 3 "draw" { 0, 0 }
`
	twoLeaves = ` 0 t "" 0 t "" 0`
)

func mustRead(t testing.TB, source string) (tree *game.Tree, warnings []string) {
	t.Helper()
	tree, err := Read("g.efg", source, limit.Limits{}, func(w string) { warnings = append(warnings, w) })
	if err != nil {
		t.Fatal(err)
	}
	return tree, warnings
}

func leafPayoffs(tree *game.Tree) (paid []float64) {
	for _, node := range tree.Nodes {
		if node.Kind == game.Leaf {
			paid = append(paid, node.Payoff)
		}
	}
	return paid
}

func keys(tree *game.Tree, player int) (keys []string) {
	for _, set := range tree.Infosets[player] {
		keys = append(keys, tree.Words.Key(set.History, ""))
	}
	return keys
}

func TestIs(t *testing.T) {
	for source, want := range map[string]bool{
		pennies: true, "\n\t NFG\n1 R": true, "EFG 3": true,
		"": false, "game EFG": false, "# EFG 2": false, "EFG = 2": false, "EFGH 2": false,
	} {
		if Is(source) != want {
			t.Errorf("Is(%q) is %v", source, !want)
		}
	}
}

var otherSpellings = map[string]string{
	"short forms, other numbers, no outcome": `EFG 2 D"Pennies"{"Ann""Bob"}"a {comment}, on
two lines"c"root"-5""{"calm".25"wind"75e-2}0 p""1 0"toss"{"H""T"}0 p""2 9"guess"{"h""t"}0
t""7""{+2 -2,}t""4""{-.5 010/020}p""2 9 0 t""4 t""7 t""0`,
	"restated in other words": strings.Replace(strings.Replace(pennies, `"win" { 2, -2 }`, `{ 2.0 -4/2 }`, 1),
		`"guess" { "h" "t" }`, `"guess" {"h", "t"}`, 1),
	"no-break spaces": strings.ReplaceAll(pennies, " ", "\u00A0"),
	"inner outcomes": efg + `c "" 1 "" { "calm" 1/4 "wind" 3/4 } 1 "ante" { 1 -1 }
		p "" 1 1 "toss" { "H" "T" } 0 p "" 2 1 "guess" { "h" "t" } 1 t "" 0 t "" 2 "" { -2.5 2.5 }
		p "" 2 1 1 t "" 2 t "" 0 t "" 3 "" { -1 1 }`,
}

func TestSpellingsOfOneGame(t *testing.T) {
	want, _ := mustRead(t, pennies)
	if got := fmt.Sprint(want.Name, want.Players, want.Lotteries, keys(want, 0), keys(want, 1), leafPayoffs(want)); got !=
		"Pennies[Ann Bob] [{[calm wind] [0.25 0.75]}] [toss] [guess] [2 -0.5 -0.5 2 0]" {
		t.Fatalf("read as %s", got)
	}
	for name, source := range otherSpellings {
		if got, warnings := mustRead(t, source); export(t, got) != export(t, want) || len(warnings) > 0 {
			t.Errorf("%s: warnings %q, and the game\n%s", name, warnings, export(t, got))
		}
	}
}

var tables = []string{
	nfg + `{ 2 3 } 1 9 2 8 3 7 4 6 0 10 6 4`,
	nfg + `{ { "1" "2" } { "" "" "" } } "comment" 1 9 2 8 3 7 4 6 0 10 6 4`,
	nfg + `{ 2 3 } { { "a" 6, 4 } { "" 1 9 } { "" 2, 8 } { "" 3 7 } { "" 4 6 } { "" 0 10 } } 2 3 4 5 6 1`,
}

func TestStrategicForm(t *testing.T) {
	for _, source := range tables {
		tree, _ := mustRead(t, source)
		checkSizes(t, tree, [2]int{1, 1}, [2]int{3, 4})
		if got := fmt.Sprint(leafPayoffs(tree), tree.Sum, tree.Words.ActionLists); got != "[1 3 0 2 4 6] 10 [[1 2] [1 2 3]]" {
			t.Errorf("%s\nread as %s", source, got)
		}
	}
}

func TestConstantSumKeepsItsUnits(t *testing.T) {
	for leaves, want := range map[string][2]float64{
		`{ 0.1 0.2 } t "" 2 "" { 0.3 0 }`:                                 {0.1, 0.3},
		`{ 10000000000000000000 -9999999999999999998 } t "" 2 "" {1 1}`:   {1e19, 2},
		`{ 0.30000000000000004 -0.3 } t "" 2 "" { 1 -1 }`:                 {0.30000000000000004, 0},
		`{ 1/3000000000000000000 -1/3000000000000000000 } t "" 2 { 0 0 }`: {1.0 / 3e18, 0},
	} {
		tree, warnings := mustRead(t, efg+`p "" 1 1 "" { "a" "b" } 0 t "" 1 "" `+leaves)
		if got := [2]float64{leafPayoffs(tree)[0], tree.Sum}; got != want || len(warnings) > 0 {
			t.Errorf("%s: payoff and sum %v, want %v; warnings %q", leaves, got, want, warnings)
		}
	}
}

func TestLabelsAreMadeDistinct(t *testing.T) {
	tree, _ := mustRead(t, `EFG 2 R "" { "" "" } p "" 1 4 "" { "x" "" "x" "x #1" " a \"b\"
		\\ \neg " } 0 p "" 2 7 "same" { "y" } 0 t "" 0 p "" 2 8 "same" { "y" } 0 t "" 0
		p "" 2 9 "infoset 10" { "y" } 0 t "" 0 p "" 2 10 "" { "y" } 0 t "" 0 t "" 0`)
	got := [][]string{{tree.Name}, tree.Players[:], tree.Words.ActionLists[0], keys(tree, 0), keys(tree, 1)}
	want := [][]string{
		{"g"}, {"player 1", "player 2"}, {"x #1'", "2", "x #3", "x #1", `a "b" \ \neg`},
		{"infoset 4"}, {"same #7", "same #8", "infoset 10", "infoset 10'"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRoundedProbabilitiesAreRescaled(t *testing.T) {
	for _, third := range []string{"0.333", "0.3333333333", "0.3333333333333333"} {
		tree, warnings := mustRead(t, efg+`c "" 1 "" {`+strings.Repeat(` "" `+third, 3)+` }`+twoLeaves+` t "" 0`)
		p := tree.Lotteries[0].Probabilities[0]
		if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "g.efg:2:11: the probabilities do not add up") ||
			fmt.Sprintf("%.15f", p) != "0.333333333333333" {
			t.Errorf("%s: probability %v, warnings %q", third, p, warnings)
		}
	}
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string][]string{
		efg + `c "" 1 "" { "" 0.7 "" 0.2 "" 0.1 }` + twoLeaves + ` t "" 0`: nil,
		pennies + "</efgfile>": {"g.efg:11:1: the text after the tree is ignored"},
		strings.Replace(pennies, `"h" "t"`, `"t" "h"`, 1): {
			`g.efg:7:10: information set 1 lists its actions as ["h" "t"] here, but first as ["t" "h"]; they are matched by position`},
		strings.Replace(pennies, "0, 0", "0, 1e-10", 1): {"g.efg:10:1: the sum of the payoffs varies by 1e-10 between plays; " +
			"the game is taken as constant-sum, with the first player's payoffs"},
	} {
		if _, got := mustRead(t, source); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

var refusals = map[string]string{
	`EFG 3 R`:                        `1:5: expected format version 2, found "3"`,
	`EFG 2 X`:                        `1:7: expected R or D`,
	`EFG 2 R "é" { "a" "b" "c" }`:    `1:13: the game has 3 players, and only games of two`,
	`NFG 1 R "" { "a" }`:             `1:12: the game has 1 player,`,
	`EFG 2 R "title`:                 `1:9: this string has no closing quote`,
	efg:                              `2:1: expected a node (c, p or t), found the end of the file`,
	efg + `# note`:                   `2:1: expected a node (c, p or t), found "#"`,
	efg + `t 0`:                      `2:3: expected the node's name in quotes`,
	efg + `t "" 3`:                   `2:7: outcome 3 is used before its payoffs`,
	efg + `t "" 0 "" { 1 -1 }`:       `2:8: outcome 0 means no outcome`,
	efg + `t "" 1 "" { 1,5 -1,5 }`:   `2:11: this outcome has 4 payoffs`,
	efg + `t "" 1 "" { - 1 }`:        `2:13: expected } or a payoff, found "-"`,
	efg + `t "" 1 "" { nan 1 }`:      `found "nan"`,
	efg + `t "" 1 "" { 1/-3 1 }`:     `found "1/-3"`,
	efg + `t "" 1 "" { 1/0 1 }`:      `2:13: "1/0" divides by zero`,
	efg + `t "" 1 "" { 1e999 1 }`:    `"1e999" is too large`,
	efg + `t "" 1 "" { 1e-9999 1 }`:  `has too many digits`,
	efg + `t "" 1 "" {1e308 1e308}`:  `2:1: the total of the payoffs is too large`,
	efg + `p "" 3 1 "" { "a" } 0`:    `2:6: there is no player 3`,
	efg + `p "" 1 1 0`:               `2:10: information set 1 is used before its actions`,
	efg + `p "" 1 1 "" { } 0`:        `2:13: a move needs at least one action`,
	efg + `p "" 1 1 "" { "a" } 0`:    `2:22: the file ends before the tree does`,
	efg + `c "" 1 0`:                 `2:8: chance information set 1 is used before`,
	efg + `c "" 1 "" { "" 1 "" 1 }`:  `2:11: the probabilities add up to 2, not 1`,
	efg + `c "" 1 "" { "" 2 "" -1 }`: `2:21: the probability -1 is negative`,
	efg + `c "" 1 "" { "" 1 } 0 c "" 1 "" { "" .5 "" .5 }`: `2:29: chance information set 1 has other probabilities here than at g.efg:2:8`,
	pennies + `t "" 0`: `11:1: the tree is complete before this node`,
	strings.Replace(pennies, `{ "h" "t" } 0
t "" 2`, `{ "h" } 0
t "" 2`, 1): `7:10: information set 1 has 1 action here, but 2 at g.efg:4:10`,
	strings.Replace(pennies, "2, -2", "3, -3", 1): `9:8: outcome 1 pays 2 and -2 here, but 3 and -3 at g.efg:5:8`,
	strings.Replace(pennies, "0, 0", "1, 1", 1): `10:1: the game is general-sum, and only zero-sum and constant-sum games can be solved
  g.efg:6:1: after calm p1:H p2:t, the payoffs -0.5 and 0.5 add up to 0
  g.efg:10:1: after wind, the payoffs 1 and 1 add up to 2`,
	efg + `p "" 2 1 "fork" { "left" "right" } 0
t "" 0
p "" 2 1` + twoLeaves: `4:1: the game has imperfect recall, and only games of perfect recall can be solved: ` +
		`player 2's information set 1 joins two histories that the player could tell apart
  g.efg:2:1: at the start, where the player has not moved
  g.efg:4:1: after p2:right, where the player last chose "right" at "fork"`,
	nfg + `{ 2 }`:                       `2:1: each of the two players needs strategies`,
	nfg + `{ 1 1 1 }`:                   `2:7: expected } after the two players' strategies`,
	nfg + `{ 1 { } }`:                   `2:5: a player cannot have 0 strategies`,
	nfg + `{ 2 1 } 1 -1`:                `2:13: the file ends after 1 of the 2×1 cells`,
	nfg + `{ 1 1 } 1 -1 2`:              `2:14: the 1×1 cells are complete before this point`,
	nfg + `{ 1 1 } { { "" 1 -1 } } 2`:   `2:25: there is no outcome 2`,
	nfg + `{ 2 1 } 1 -1 2 2`:            `g.efg:2:14: after p1:2 p2:1, the payoffs 2 and 2 add up to 4`,
	nfg + `{ 2000000000 2000000000 } 1`: `2:27: the game has more than 100000000 nodes`,
}

func TestRefusals(t *testing.T) {
	for source, want := range refusals {
		if _, err := Read("g.efg", source, limit.Limits{}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", source, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	for flag, limits := range map[string]limit.Limits{
		"--max-file-bytes": {FileBytes: 50}, "--max-nodes": {Nodes: 8}, "--max-memory": {Memory: 200},
	} {
		for _, source := range []string{pennies, tables[0]} {
			_, err := Read("g.efg", source, limits, nil)
			if refusal, ok := errors.AsType[*limit.Error](err); !ok || refusal.Flag != flag {
				t.Errorf("got %v, want the limit %s", err, flag)
			}
		}
	}
	if _, err := Read("g.efg", pennies, limit.Limits{Nodes: 9, FileBytes: int64(len(pennies))}, nil); err != nil {
		t.Errorf("a game at the limits is refused: %v", err)
	}
}

// centipede is a game in which every move but the last leads to another.
func centipede(depth int, lastPayoffs string) string {
	var source strings.Builder
	source.WriteString(efg)
	for i := range depth {
		fmt.Fprintf(&source, "p \"\" %d %d \"\" { \"pass\" \"take\" } 0\n", 1+i%2, i)
	}
	return source.String() + `t "" 1 "" ` + lastPayoffs + strings.Repeat("\nt \"\" 0", depth)
}

func TestDeepTree(t *testing.T) {
	const depth = 200_000
	tree, _ := mustRead(t, centipede(depth, "{ 1 -1 }"))
	checkSizes(t, tree, [2]int{depth / 2, depth / 2}, [2]int{depth + 1, depth + 1})
	_, err := Read("g.efg", centipede(depth, "{ 1 1 }"), limit.Limits{}, nil)
	if err == nil || !strings.Contains(err.Error(), "p2:pass (199976 more moves) p1:pass") {
		t.Errorf("got %.2000v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(pennies)
	f.Add(workbook("efgfile", pennies))
	f.Add(workbook("nfgfile", "<![CDATA["+nfg+"{ 1 1 } 1 -1]]>"))
	for _, source := range otherSpellings {
		f.Add(source)
	}
	for _, source := range tables {
		f.Add(source)
	}
	for source := range refusals {
		f.Add(source)
	}
	placed := regexp.MustCompile(`^g\.efg:\d+:\d+: `)
	f.Fuzz(func(t *testing.T, source string) {
		tree, err := Read("g.efg", source, limit.Limits{Memory: 1 << 24}, nil)
		if err == nil {
			tree.Form()
			checkRoundTrip(t, tree)
		} else if !placed.MatchString(err.Error()) {
			t.Errorf("the error has no place: %v", err)
		}
	})
}

func TestSumsRoundedToFloat32(t *testing.T) {
	const table = nfg + "{ 2 2 } 0.30000001192092896 0.699999988079071  0.8999999761581421 0.10000000149011612 0.6000000238418579 0.4000000059604645 "
	tree, warnings := mustRead(t, table+"0.20000000298023224 0.800000011920929")
	if tree.Sum != 1 || len(warnings) != 1 || !strings.Contains(warnings[0], "varies by 5.22e-08") {
		t.Errorf("the sum is %v, with the warnings %q", tree.Sum, warnings)
	}
	// A large payoff must not hide a small game that is general-sum.
	for _, source := range []string{table + "0.2 0.800001", nfg + "{ 3 1 } 1e8 -1e8 3 3 0 5"} {
		if _, err := Read("g.nfg", source, limit.Limits{}, nil); err == nil || !strings.Contains(err.Error(), "general-sum") {
			t.Errorf("%s: got %v", source, err)
		}
	}
}
