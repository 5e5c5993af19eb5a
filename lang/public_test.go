package lang

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/game"
)

// bothWays returns a game's form, once it has agreed with the enumeration.
func bothWays(t *testing.T, source *Source) *game.Form {
	t.Helper()
	form := must(source.Form())(t)
	checkSameGame(t, form, must(source.Tree())(t).Form())
	return form
}

func TestChoiceOfExpansion(t *testing.T) {
	for name, chunk := range chunks(t, "public") {
		t.Run(name, func(t *testing.T) {
			form := bothWays(t, written(t, chunk))
			for line, reason := range expectations(chunk) {
				if !strings.HasPrefix(form.Enumerated, fmt.Sprintf("game.efg:%d: ", line)) || !reason.MatchString(form.Enumerated) {
					t.Errorf("enumerated because of %q, want line %d: %v", form.Enumerated, line, reason)
				}
			}
			if !strings.HasPrefix(name, "enumerated") && (form.Enumerated != "" || hasDense(form) != strings.HasPrefix(name, "dense")) {
				t.Errorf("enumerated because of %q; some block is dense: %v", form.Enumerated, hasDense(form))
			}
		})
	}
}

func TestBlocksAreShared(t *testing.T) {
	// Leduc has a fold before the board, and a fold and a showdown on each. Liar's dice has a block a bid.
	for file, want := range map[string]int{"kuhn.efg": 2, "leduc.efg": 1 + 2*5, "liars_dice.efg": 12} {
		if form := must(shipped(t, file).Form())(t); len(form.Blocks) != want || form.Enumerated != "" {
			t.Errorf("%s: %d blocks, want %d; enumerated because of %q", file, len(form.Blocks), want, form.Enumerated)
		}
	}
}

func TestLeducVariantsAgreeBothWays(t *testing.T) {
	for _, settings := range []string{"ranks=3 copies=1", "ranks=1 copies=3", "ranks=2 cap=3", "ranks=2 copies=4 cap=0", "ranks=4 copies=3 cap=1"} {
		if form := bothWays(t, shipped(t, "leduc.efg", strings.Fields(settings)...)); form.Enumerated != "" || hasDense(form) {
			t.Errorf("%s: not in linear form", settings)
		}
	}
}

// Short ranges from a small pack clash often, with each other and with the cards to come.
func TestHoldemAgreesBothWays(t *testing.T) {
	const pack = "AsAhAdKsKhQsQdJsTs9s9h2c"
	text := strings.Replace(shippedText(t, "holdem.efg"), "playing_cards", `cards("`+pack+`")`, 1)
	compared := 0
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 0))
		order := random.Perm(len(pack) / 2)
		card := func(i int) string { return pack[2*order[i]:][:2] }
		shown, board := 3+int(seed%3), ""
		for i := range shown {
			board += card(i)
		}
		settings := []string{"board=" + board, "pot=7", "stack=12", "bets=[0.5]", "raises=[]"}
		for p := range 2 {
			var hands []string
			for range 1 + random.IntN(4) {
				pair := random.Perm(6)
				hands = append(hands, fmt.Sprintf("%s%s:%.2f", card(shown-1+pair[0]), card(shown-1+pair[1]), 0.01+0.99*random.Float64()))
			}
			settings = append(settings, fmt.Sprintf("range%d=%s", p+1, strings.Join(hands, ",")))
		}
		source := written(t, text, settings...)
		if _, err := source.Tree(); err != nil {
			if toForm(source) == nil {
				t.Errorf("%v: only the enumeration fails, with %v", settings, err)
			}
			continue
		}
		if form := bothWays(t, source); form.Enumerated != "" || hasDense(form) {
			t.Errorf("%v: not in linear form", settings)
		}
		compared++
	}
	if compared < 12 {
		t.Errorf("only %d spots could be dealt", compared)
	}
}

// author writes random games in which private values meet conditions, loops and calls.
type author struct {
	*rand.Rand
	moves int
}

func (a *author) oneOf(choices ...string) string { return choices[a.IntN(len(choices))] }

// fill replaces N by a number, C by a condition and S by statements, to a given depth.
func (a *author) fill(template string, depth int) string {
	var b strings.Builder
	for _, r := range template {
		switch {
		case r == 'N' && depth <= 0:
			b.WriteString(a.oneOf("a", "b", "a", "b", "x", "y[0]", "y[1]", "1", "2"))
		case r == 'N':
			b.WriteString(a.fill(a.oneOf("N", "N", "(N + N)", "(N - N)", "compare(N, N)", "f(N)", "g(N, N)", "(if C then N else N)", "sum([k for k in [N, N] if k > N])"), depth-1))
		case r == 'C':
			b.WriteString(a.fill(a.oneOf("N < N", "N == N", "a > b", "b >= a", "(N > N and N != N)", "(N < 2 or N in y)"), depth-1))
		case r == 'S':
			b.WriteString(a.fill(a.statement(depth), depth-1))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func (a *author) statement(depth int) string {
	if depth <= 0 {
		return a.oneOf("x = N", "y[0] += N", "y[1] = N")
	}
	if a.moves > 0 && a.IntN(3) == 0 {
		a.moves--
		return a.oneOf("x += p1 picks 1..2", "p2 chooses { l { S }; r }", "x += roll 1..2", "x += draw cards")
	}
	return a.oneOf("S; S", "if C { S }", "if C { S } else { S }", "if C { p2 wins N }", "x += h(N)",
		"for i in 1..2 { if C { continue }; S }", "for i in 1..2 { S; if C { break } }")
}

func (a *author) game() string {
	deal := a.oneOf("deal cards", "roll 1..3 for each", "[draw cards for p1, roll 1..2 for p2]", "[sum(h) for h in (deal 2 from cards)]")
	return a.fill(`deck cards = 1..3 times 3; var a = 0; var b = 0; var x = 1; var y = [1, 2]
		func f(n) { for i in 1..3 { if n < i { return x } }; return n % 3 }
		func g(m, n) = if m > n then m - n else f(n)
		proc h(n) { if n > 2 { y[1] += 1; return 0 }; if n == x { p1 wins 7 }; return n }
		play { let hand = `+deal+`; a = hand[p1]; b = hand[p2]; p1 picks 1..2; S; S; p1 wins N }`, 3)
}

func TestRandomGamesAgreeBothWays(t *testing.T) {
	const games = 400
	public := 0
	for seed := range uint64(games) {
		text := (&author{rand.New(rand.NewPCG(seed, 1)), 3}).game()
		source := written(t, text)
		if toTree(source) != nil {
			continue // loops can empty the deck, and a hidden condition can hide the legal moves
		}
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) {
			if bothWays(t, source).Enumerated == "" {
				public++
			}
		}) {
			t.Fatal(text)
		}
	}
	if public < games/3 {
		t.Errorf("only %d games took the public tree", public)
	}
}
