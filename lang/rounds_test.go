package lang

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/testkit/randomgame"
)

func formBy(t testing.TB, route game.Route, text string, settings ...string) *game.Form {
	t.Helper()
	options := withSettings(settings...)
	options.Route = route
	return must(must(Read("game.efg", []byte(text), options))(t).Form())(t)
}

func TestEveryRouteGivesTheSameGame(t *testing.T) {
	taken, swaps := map[game.Route]int{}, map[int]int{}
	for seed := range uint64(40) {
		text := randomgame.Cards(seed)
		listed := formBy(t, game.BoardsListed, text)
		if _, sequences := listed.Players[0].Size(); sequences*len(listed.Players[1].Hands) > 40_000 {
			continue
		}
		for _, route := range []game.Route{game.BoardsSorted, game.RoundsOnce} {
			if form := formBy(t, route, text); form.Route() == route {
				taken[route]++
				swaps[len(form.Swaps())]++
				t.Run(fmt.Sprint("seed ", seed, " route ", route), func(t *testing.T) { checkSameGame(t, form, listed) })
			}
		}
	}
	if taken[game.BoardsSorted] < 12 || taken[game.RoundsOnce] < 6 || len(swaps) < 3 {
		t.Errorf("too few kinds of game were tried: by route %v, and by swaps %v", taken, swaps)
	}
}

func TestRunOutsAreSummed(t *testing.T) {
	pushOrFold := strings.Replace(shippedText(t, "push_fold.efg"), "draw 5 from pack", "draw 3 from pack", 1)
	inOrder := strings.NewReplacer("draw 3 from pack", "[draw pack, draw pack]", "poker_rank(", "score(", "play {",
		"func score(c) = if suit(c[0]) == suit(c[2]) then rank(c[3]) else rank(c[1])\nplay {").Replace(pushOrFold)
	for _, text := range []string{pushOrFold, inOrder, strings.Replace(pushOrFold, "4 * ranks", "4 * ranks - 1", 1)} {
		summed := formBy(t, game.RoundsOnce, text, "ranks=3")
		if len(summed.Rounds.Boards) != 1 || !hasDense(summed.Listed()) {
			t.Errorf("there are %d boards, want them summed into a dense block", len(summed.Rounds.Boards))
		}
		checkSameGame(t, summed, formBy(t, game.BoardsListed, text, "ranks=3"))
	}
}

func TestSuitsThatAreAlike(t *testing.T) {
	for settings, want := range map[string]struct{ alike, broken string }{
		"board=Ks7d2h4c":                   {"", "the deck has"},
		"board=Qs9s4h2h":                   {"c d", "c and h: the deck has"},
		"board=Jh8h4h2h":                   {"c d s", "c and h"},
		"board=8h8d3c3s":                   {"c s, d h", "c and d"},
		"board=Jh8h4h2h range1=AA,AsKs":    {"c d", "p1 can hold AsKs but not AcKc"},
		"board=Jh8h4h2h range2=AK,AsKs:.5": {"c d", "p2 is not dealt"},
	} {
		for _, route := range []game.Route{game.BoardsSorted, game.RoundsOnce} {
			found := formBy(t, route, shippedText(t, "holdem.efg"), append(strings.Fields(settings), "bets=[]")...).Symmetry
			var sets []string
			for _, suits := range found.Alike {
				sets = append(sets, strings.Join(suits, " "))
			}
			slices.Sort(sets)
			if strings.Join(sets, ", ") != want.alike || !strings.Contains(strings.Join(found.Broken, "\n"), want.broken) {
				t.Errorf("%s by route %d: got %q, want %+v", settings, route, found, want)
			}
		}
	}
}

func TestDecisionsByBoardReadAsAList(t *testing.T) {
	byBoard := 0
	for seed := range uint64(20) {
		form := formBy(t, game.RoundsOnce, randomgame.Cards(seed))
		for p, listed := range form.Listed().Players {
			treeplex := &form.Players[p]
			if treeplex.ByBoard != nil {
				byBoard++
			}
			for number, d := range listed.Decisions {
				if treeplex.Decision(number) != d || treeplex.Holder(d.First) != number || treeplex.Holder(d.First+d.Actions-1) != number {
					t.Fatalf("seed %d: player %d's decision %d is not found by its number and its sequences", seed, p+1, number)
				}
			}
			if treeplex.Len() != listed.Len() || treeplex.Holder(0) != -1 {
				t.Fatalf("seed %d: player %d has %d decisions, want %d, and the empty sequence in none", seed, p+1, treeplex.Len(), listed.Len())
			}
		}
	}
	if byBoard == 0 {
		t.Error("no game keeps its decisions by board")
	}
}

func TestOddsNumberTheDecisionsAlike(t *testing.T) {
	for seed := range uint64(20) {
		source := written(t, randomgame.Cards(seed))
		form := must(source.Form())(t)
		odds := must(source.Odds(form))(t)
		for p := range form.Players {
			if !slices.EqualFunc(form.Listed().Players[p].Decisions, odds.Listed().Players[p].Decisions, func(a, b game.Decision) bool {
				return form.Words.Key(a.History, "") == odds.Words.Key(b.History, "")
			}) {
				t.Fatalf("seed %d: player %d's decisions differ in the odds", seed, p+1)
			}
		}
	}
}
