package lang

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/fixture"
)

var (
	riverFull = []string{"range1=random", "range2=random"}
	turnFull  = []string{"range1=random", "range2=random", "board=KsTd7h4c", "bets=[1]"}
	flopTyped = []string{"board=KsTd7h", "stack=200", "bets=[1]"}
)

// blockSums returns, for each player, block and hand, the sum of the entries over the opponent's hands.
func blockSums(form *game.Form) (sums [2][][]float64) {
	hands := form.Hands()
	for b := range form.Blocks {
		rows, columns := make([]float64, len(hands[0])), make([]float64, len(hands[1]))
		for i := range rows {
			for j := range columns {
				entry := form.Blocks[b].Entry(hands, i, j)
				rows[i] += entry
				columns[j] += entry
			}
		}
		sums[0], sums[1] = append(sums[0], rows), append(sums[1], columns)
	}
	return sums
}

// uniformValues returns what the first player earns when the opponent of the
// given player chooses uniformly, and that player does too or responds best.
// The player's blockSums are enough, since a uniform reach is the same for every hand.
func uniformValues(form *game.Form, p int, sums [][]float64) (uniform, best float64) {
	mine, theirs := &form.Players[p], &form.Players[1-p]
	reach := []float64{1}
	for _, d := range theirs.Decisions {
		reach = append(reach, slices.Repeat([]float64{reach[d.Parent] / float64(d.Actions)}, int(d.Actions))...)
	}
	sign := float64(1 - 2*p)
	for hand := range mine.Hands {
		means := make([]float64, mine.Rows())
		for _, z := range form.Terminals {
			means[z.Sequences[p]] += sign * z.Payoff * reach[z.Sequences[1-p]] * sums[z.Block][hand]
		}
		bests := slices.Clone(means)
		for _, d := range slices.Backward(mine.Decisions) {
			bests[d.Parent] += slices.Max(bests[d.First : d.First+d.Actions])
			for _, mean := range means[d.First : d.First+d.Actions] {
				means[d.Parent] += mean / float64(d.Actions)
			}
		}
		uniform, best = uniform+sign*means[0], best+sign*bests[0]
	}
	return uniform, best
}

func TestHoldemSpots(t *testing.T) {
	for name, want := range map[string]struct {
		settings                     []string
		hands                        [2]int
		decisions, terminals, blocks int
		value, gap                   float64
	}{
		"river-full":  {riverFull, [2]int{1081, 1081}, 20, 37, 2, 5.46875, 188.473872},
		"river-typed": {nil, [2]int{106, 158}, 20, 37, 2, 38.525783, 181.598206},
		"turn-full":   {turnFull, [2]int{1128, 1128}, 1740, 3034, 1 + 2*48, 9.490741, 226.567888},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			form := must(shipped(t, "holdem.efg", want.settings...).Form())(t).Listed()
			hands := [2]int{len(form.Players[0].Hands), len(form.Players[1].Hands)}
			decisions := len(form.Players[0].Decisions) + len(form.Players[1].Decisions)
			if hands != want.hands || decisions != want.decisions || len(form.Terminals) != want.terminals || len(form.Blocks) != want.blocks {
				t.Fatalf("%v hands, %d decisions, %d terminals and %d blocks, want %+v", hands, decisions, len(form.Terminals), len(form.Blocks), want)
			}
			if form.Scale != (game.Scale{Name: "pot", Size: 100}) || hasDense(form) {
				t.Errorf("the scale is %v, and some block is dense: %v", form.Scale, hasDense(form))
			}
			sums := blockSums(form)
			value, upper := uniformValues(form, 0, sums[0])
			_, lower := uniformValues(form, 1, sums[1])
			if !fixture.Close(value, want.value, 1e-6) || !fixture.Close(upper-lower, want.gap, 1e-6) {
				t.Errorf("the uniform value and gap are %v and %v, want %v and %v", value, upper-lower, want.value, want.gap)
			}
		})
	}
}

func hasDense(form *game.Form) bool {
	return slices.ContainsFunc(form.Blocks, func(b game.Block) bool { return b.Dense != nil })
}

func TestHoldemSizesBets(t *testing.T) {
	// 0.35 × 110 is 38.5 exactly, which rounds up; a raise of a hundredth is lifted to the minimum.
	form := must(shipped(t, "holdem.efg", "pot=110", "stack=100", "bets=[0.35,0.351,1]", "raises=[0.01]").Form())(t)
	var got []string
	for _, actions := range form.Words.ActionLists[:2] {
		got = append(got, strings.Join(actions, ", "))
	}
	if want := []string{"check, bet 39, all-in", "fold, call, raise 78, all-in"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// narrow keeps the comparison of two trees quick.
var narrow = []string{"range1=AsAh,JdJc", "range2=QsQh"}

func TestHoldemDefaultsAreTheReleasedGame(t *testing.T) {
	released := string(must(os.ReadFile(filepath.Join("..", "testdata", "v1", "games", "holdem.efg")))(t))
	for _, spot := range []string{
		"stack=500", "board=KsTd7h4c stack=333 bets=[1/3,1.25] raises=[0.01,0.7]", "board=KsTd7h stack=120 bets=[0.5] raises=[]",
		"pot=5.5 stack=9.75 bets=[0.01,0.75]", "stack=0", "bets=[]",
	} {
		settings := append(strings.Fields(spot), narrow...)
		checkSameGame(t, must(shipped(t, "holdem.efg", settings...).Form())(t), must(written(t, released, settings...).Form())(t))
	}
}

func TestHoldemGivesTheUsualSolversTree(t *testing.T) {
	study := string(must(os.ReadFile(fixture.Shared(t, "reference", "study.efg")))(t))
	for _, spot := range []string{"stack=2000", "board=Qs9s4h2d pot=55 stack=975 bets=[0.33,0.75]", "board=Qs9s4h pot=225 stack=300 bets=[0.66]"} {
		settings := append(strings.Fields(spot), "range1=AsAh,JdJc", "range2=QdQh")
		usual := append(strings.Fields("raise_to=3 add_allin=1.5 force_allin=0.15 donk=false"), settings...)
		checkSameGame(t, must(shipped(t, "holdem.efg", usual...).Form())(t), must(written(t, study, settings...).Form())(t))
	}
}

func TestHoldemTreeParameters(t *testing.T) {
	const turn, flop = "board=KsTd7h4c ", "board=KsTd7h stack=150 raises=[] "
	for settings, moves := range map[string]map[string]string{
		flop + "flop_bets=33% turn_bets=[] river_bets=1": {
			"": "check, bet 33, all-in", "p1:check p2:check 2c": "check, all-in", "p1:check p2:check 2c p1:check p2:check 2d": "check, bet 100, all-in",
		},
		turn + "bets1=0.25 bets2=[],[0.75],[2]": {
			"": "check, bet 25, all-in", "p1:check": "check, bet 75, all-in", "p1:check p2:check 2c p1:check": "check, bet 200, all-in",
		},
		"raises1=[[]] raises2=0.5":                  {`p1:"bet 50"`: "fold, call, raise 150, all-in", `p1:check p2:"bet 50"`: "fold, call, all-in"},
		"raise_to=1.1,3":                            {`p1:"bet 50"`: "fold, call, raise 100, raise 150, all-in"},
		"raise_to=3 raises=1":                       {`p1:"bet 50"`: "fold, call, raise 150, raise 250, all-in"},
		turn + "stack=400 bets=[] geometric=2,3":    {"": "check, bet 100, all-in", `p1:"bet 100" p2:call 2c`: "check, all-in"},
		"pot=0.55 stack=2 chip=0.01 bets=0.33,0.75": {"": "check, bet 0.18, bet 0.41, all-in"},
		"chip=25 bets=0.01,0.65":                    {"": "check, bet 25, bet 75, all-in"},
		"add_allin=2":                               {"": "check, bet 50, bet 100", `p1:"bet 50"`: "fold, call, raise 250", `p1:"bet 100"`: "fold, call, raise 400, all-in"},
		"stack=130 add_allin=0 force_allin=0.1":     {"": "check, bet 50, all-in"},
		flop + "bets=0.5 donk=false": {
			"": "check", "p1:check p2:check 2c": "check, bet 50, all-in", `p1:check p2:"bet 50" p1:call 2c`: "check",
			`p1:check p2:check 2c p1:"bet 50" p2:call 2d`: "check, all-in",
		},
	} {
		form := name(t, must(shipped(t, "holdem.efg", append(strings.Fields(settings), narrow...)...).Form())(t))
		for line, want := range moves {
			got := append(form.actions[0][strings.TrimSpace("[AsAh] "+line)], form.actions[1]["[QsQh] "+line]...)
			if strings.Join(got, ", ") != want {
				t.Errorf("with %s, after %q: got %q, want %s", settings, line, got, want)
			}
		}
	}
}

func TestHoldemWarnsOfSizes(t *testing.T) {
	for settings, want := range map[string]string{
		"bets=[33,75]":                                   "33 means 33 pots, which leaves only the all-in; for a percentage, write 33% or 0.33",
		"stack=90000 raises2=50":                         "50 means 50 pots; for a percentage",
		"pot=0.55 stack=9.75 bets=[0.33,0.75]":           "a bet of 33% of the pot becomes 182%; for finer sizes, set chip=0.01",
		"pot=0.55 stack=9.75 bets=[0.33,0.75] chip=0.01": "",
		"raise_to=3,250":                                 "so 250 means 250 times the bet",
		"pot=55 stack=100 bets=33%,75%,200%":             "",
	} {
		got := warningsOf(t, shippedText(t, "holdem.efg"), strings.Fields(settings)...)
		if len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("%s: got %q, want %q", settings, got, want)
		}
	}
}

func TestHoldemNamesTheCause(t *testing.T) {
	for settings, want := range map[string]string{
		"board=KsKs7h":            "Ks",
		"board=KsTd":              "three, four or five cards",
		"range1=AYs":              "AYs",
		"range2=QQ+,A1":           "for the second player",
		"range1=KsKh":             `the range "KsKh" has no hand that is left in the deck`,
		"range1=AsAh range2=AsAd": "no deal is possible",
		"bets=[0]":                "must be above 0",
		"bets1=[1],[2]":           "one list, or three",
		"raise_to=0.5":            "must be above 1",
		"geometric=4":             "1, 2 or 3",
		"chip=0":                  "must be above 0",
		"range1=AsAh:0":           "has weight 0",
	} {
		source, err := Read("holdem.efg", []byte(shippedText(t, "holdem.efg")), withSettings(strings.Fields(settings)...))
		if err == nil {
			_, err = source.Form()
		}
		if err == nil || !strings.Contains(firstLine(err), want) {
			t.Errorf("%s: got %v, want %q", settings, err, want)
		}
	}
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
