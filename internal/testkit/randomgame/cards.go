package randomgame

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Cards returns the text of a small game with private and public cards. Its deck
// is of playing cards or of [rank, suit] lists. Ranges, a trump suit, a missing
// card or the betting may tell some suits apart, and leave the others alike.
func Cards(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	either := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	rarely := func(text string) string { return either(text, "", "", "") }

	deck := `let stock = [[r, s] for r in 1..2 for s in ["s", "h", "d", "c"]]
func height(c) = c[0]
func colour(c) = c[1]`
	switch random.IntN(3) {
	case 0:
		deck = strings.Replace(deck, `1..2 for s in ["s", "h", "d", "c"]`, `1..3 for s in ["s", "h", "d"]`, 1)
	case 1:
		deck = "let stock = take(playing_cards, 8)\nfunc height(c) = rank(c)\nfunc colour(c) = suit(c)"
	}
	held, pack := either("1", "1", "2"), either("stock", "stock", "drop(stock, 1)")
	if held == "1" && random.IntN(4) == 0 {
		pack = "stock + [c for c in stock if height(c) == height(stock[0])]"
	}
	weights := func() string {
		return "[" + either("1", "height(c)", "height(c)", `if colour(c) == "s" then 3 else 1`, "if c == cards_left[1] then 0 else 1") + " for c in cards_left]"
	}
	second := either("", "table += [draw pack]", "table += [draw pack]\n  betting(3)")
	return fmt.Sprintf(`game random_cards
%s
let cards_left = %s
deck pack = cards_left
var stake = [1, 1]

func strength(all) = [%s-len(distinct([colour(c) for c in all])), -len(distinct([height(c) for c in all])), sum([height(c) for c in all])]

proc betting(size) {
  var p = %s
  var moves = 0
  loop {
    let owed = stake[other(p)] - stake[p]
    p chooses {
      fold  if owed > 0  { other(p) wins stake[p] }
      check if owed == 0 { if moves > 0 { return } }
      call  if owed > 0  { stake[p] += owed; return }
      bet(n) if owed == 0 %s for n in %s { stake[p] += n }
    }
    p = other(p)
    moves += 1
  }
}

play {
  let hand = deal %s from pack weighted [%s, %s]
  betting(1)
  var table = %s
  %s
  %s
  let order = compare(strength(hand[p1] + table), strength(hand[p2] + table))
  p1 wins stake[p1] * %s
}
`, deck, pack, rarely(`count([colour(c) for c in all], "h"), `), either("p1", "p2"), either("", "and moves == 0"), either("[size]", "[size]", "[size, 2 * size]"),
		held, weights(), weights(), either("[draw pack]", "[draw pack]", "draw 2 from pack"),
		either("betting(2)", "betting(2)", "if stake[p1] == 1 { betting(2) }", "", "betting(height(table[0]))", `betting(if colour(table[0]) == "d" then 4 else 2)`),
		second, either("order", "order", "order", "(if order > 0 then 2 else -1)", "(order + height(hand[p1][0]) * height(hand[p2][0]) / 100)"))
}
