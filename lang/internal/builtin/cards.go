package builtin

import (
	"fmt"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/lang/internal/value"
)

var cardFuncs = []*Func{
	{Name: "cards", Params: kinds{value.String}, Result: isListOf(value.Card), Run: unary(parseCards)},
	{Name: "rank", Params: kinds{value.Card}, Result: is(number),
		Run: total(func(a values) value.Value { return ofLength(2 + a[0].Card().Rank()) })},
	{Name: "suit", Params: kinds{value.Card}, Result: is(value.String),
		Run: total(func(a values) value.Value { return value.OfString(a[0].Text()[1:]) })},
	{Name: "poker_rank", Params: kinds{list | set}, Result: is(number), Run: unary(pokerRank)},
}

func playingCards() value.Value {
	pack := make(values, cards.PackSize)
	for i := range pack {
		pack[i] = value.OfCard(cards.Card(cards.PackSize - 1 - i))
	}
	return value.OfList(pack)
}

func parseCards(text value.Value) (value.Value, error) {
	parsed, err := cards.ParseCards(text.Text())
	items := make(values, len(parsed))
	for i, card := range parsed {
		items[i] = value.OfCard(card)
	}
	return value.OfList(items), err
}

func pokerRank(hand value.Value) (value.Value, error) {
	const fewest, most = 5, 7
	hand = hand.Listed()
	if err := allOf(value.Card, hand, "poker_rank"); err != nil {
		return hand, err
	}
	if n := len(hand.Items()); n < fewest || n > most {
		return hand, fmt.Errorf("poker_rank needs five, six or seven cards, not %s", hand.Brief())
	}
	held, seen := make([]cards.Card, 0, most), uint64(0)
	for _, item := range hand.Items() {
		if seen&(1<<item.Card()) != 0 {
			return hand, fmt.Errorf("poker_rank was given %s twice", item)
		}
		held, seen = append(held, item.Card()), seen|1<<item.Card()
	}
	return value.OfInt(int64(cards.Rank(held))), nil
}

// CardHint ends a message about two kinds, if a string was taken for a playing card.
func CardHint(both value.Kind) string {
	if both != value.Card|value.String {
		return ""
	}
	return `; cards("As Kh") is a list of playing cards`
}
