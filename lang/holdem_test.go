package lang

import (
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
			form := must(shipped(t, "holdem.efg", want.settings...).Form())(t)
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

func TestHoldemNamesTheCause(t *testing.T) {
	for settings, want := range map[string]string{
		"board=KsKs7h":            "Ks",
		"board=KsTd":              "three, four or five cards",
		"range1=AXs":              "AXs",
		"range2=QQ+,A1":           "for the second player",
		"range1=KsKh":             `the range "KsKh" has no hand that is left in the deck`,
		"range1=AsAh range2=AsAd": "no deal is possible",
		"bets=[0]":                "must be above 0",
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
