package lang

import (
	"slices"
	"testing"

	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/internal/testkit/fixture"
	"github.com/efgc/efgc/internal/testkit/reference"
)

func TestDarkHex(t *testing.T) {
	form := must(shipped(t, "dark_hex.efg", "columns=2", "abrupt=true").Form())(t)
	if infosets, sequences := sizes(form); infosets != [2]int{5811, 3363} || sequences != [2]int{8629, 7707} {
		t.Errorf("%v infosets and %v sequences", infosets, sequences)
	}
	g := reference.FromForm(form)
	if value, gap := g.Value(g.Uniform()), g.Gap(g.Uniform()); !fixture.Close(value, -0.111851851852, 1e-10) || !fixture.Close(gap, 1.23055555556, 1e-10) {
		t.Errorf("uniform play has the value %v and the gap %v", value, gap)
	}
	checkValue(t, g, -0.125, 1e-2)
}

// Any two cells of a board of four are in line, so the first player's second mark wins.
func TestPhantomTicTacToe(t *testing.T) {
	checkValue(t, reference.FromForm(must(shipped(t, "phantom_ttt.efg", "size=2").Form())(t)), 1, 1e-6)
}

// A brace opens a block after any name, and after any word that names a move.
func TestBracesOfBlocks(t *testing.T) {
	tree := must(written(t, `play {
		let [picks, from, to, chooses] = [true, [1], true, true]
		if picks { for times in from { if not to { tie } else { if chooses { show {1} } } } }
		p1 chooses secretly
		{
			in { tie }
			show { tie }, return { tie }
			wins { tie }; else { tie }
			not(n) for n in {1} if to { tie }
		}
	}`).Tree())(t)
	if got, want := tree.Words.ActionLists[0], []string{"in", "show", "return", "wins", "else", "not 1"}; !slices.Equal(got, want) {
		t.Errorf("the moves are %q", got)
	}
}

func TestFormatSetsAndMaps(t *testing.T) {
	const messy = "let a={ 1,2 }\nlet m={\n1 :{ : },\n2:{ }\n}\nplay{\nfor x in{-n for n in a}{show if x in{1}then{x}else{ }}\ntie }"
	const tidy = "let a = {1, 2}\nlet m = {\n  1: {:},\n  2: {}\n}\nplay {\n  for x in {-n for n in a} { show if x in {1} then {x} else {} }\n  tie }\n"
	for _, text := range []string{messy, tidy} {
		if got := must(Format("game.efg", []byte(text), limit.Limits{}))(t); string(got) != tidy {
			t.Errorf("got\n%s", got)
		}
	}
}

func TestSetsAndMapsOfPrivateHands(t *testing.T) {
	for _, payoff := range []string{
		`p1 wins len({d[p1], d[p2], 1})`,
		`p1 wins {1: 5, 2: 7, 3: 1}[d[p1]] - get({[2]: 3}, [d[p2]], 0)`,
		`p1 wins {[n]: n * n for n in 1..3}[[d[p2]]]`,
		`var m = {"a": 0}; m["b"] = [d[p1]]; m["b"][0] *= d[p2]; p1 wins m["b"][0]`,
		`var m = [{:}]; m[0][[d[p1]]] = 2; m[0][1] = d[p2]; p1 wins get(m[0], [3], 0) * m[0][1]`,
		`var s = {1}; if d[p1] > 1 { s += {2, 3} }; p1 wins if d[p2] in s then 1 else -2`,
		`p1 wins if {d[p1]} == {d[p2]} then 1 else 0`,
		`let n = roll {1, 2} weighted [1, 3]; p1 wins sum({n * k for k in d})`,
	} {
		t.Run(payoff, func(t *testing.T) {
			form := bothWays(t, written(t, "play { let d = roll {1, 2, 3} for each; p1 picks {\"a\", \"b\"}; "+payoff+" }"))
			if form.Enumerated != "" {
				t.Error(form.Enumerated)
			}
		})
	}
}
