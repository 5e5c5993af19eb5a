package expand

import (
	"fmt"
	"slices"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/value"
)

// suitSwap is a candidate for a symmetry: the exchange of two suits of playing
// cards, or of two values at one place in cards that are lists.
type suitSwap struct {
	game.Swap
	names [2]string
	// card returns the image of a card, and anything else as it is.
	card func(value.Value) value.Value
	// likely is set for the place that most looks like a suit. Only those failures are worth telling.
	likely bool
	// broken says what tells the two suits apart, once something has.
	broken string
}

// A place with more values is no suit, and a list with more places no card.
const mostSuits, mostPlaces = 8, 8

func (b *publicBuilder) candidates() []*suitSwap {
	if b.NoSymmetry {
		return nil
	}
	return b.suitSwaps()
}

// suitSwaps takes the candidates from the cards of the game's decks.
func (d *dealer) suitSwaps() (swaps []*suitSwap) {
	suits := 0
	add := func(names []string, place string, likely bool, exchange func(v value.Value, a, b int) value.Value) {
		for b := range names {
			for a := range b {
				swap := game.Swap{Name: names[a] + " and " + names[b] + place, Suits: [2]uint8{uint8(suits + a), uint8(suits + b)}}
				card := func(v value.Value) value.Value { return exchange(v, a, b) }
				swaps = append(swaps, &suitSwap{Swap: swap, names: [2]string{names[a], names[b]}, card: card, likely: likely})
			}
		}
		suits += len(names)
	}
	if slices.ContainsFunc(d.cards.Values, func(v value.Value) bool { return v.Kind() == value.Card }) {
		add(cards.SuitNames(), "", true, func(v value.Value, a, b int) value.Value {
			if v.Kind() != value.Card {
				return v
			}
			return value.OfCard(v.Card().InSuit(exchanged(v.Card().Suit(), a, b)))
		})
	}
	for i, place := range d.suitPlaces() {
		var names []string
		for _, v := range place.values {
			names = append(names, v.Text())
		}
		add(names, fmt.Sprint(" at index ", place.index), i == 0, func(v value.Value, a, b int) value.Value {
			if v.Kind() != value.List || len(v.Items()) <= place.index || d.cards.Find(v) < 0 {
				return v
			}
			items := slices.Clone(v.Items())
			items[place.index] = place.values[exchanged(value.IndexOf(place.values, items[place.index]), a, b)]
			return value.OfList(items)
		})
	}
	return swaps
}

func exchanged(suit, a, b int) int {
	switch suit {
	case a:
		return b
	case b:
		return a
	}
	return suit
}

// suitPlace is a place in the cards that are lists, and the values found there.
type suitPlace struct {
	index  int
	values []value.Value
}

// suitPlaces goes from the last place to the first, since cards are mostly written [rank, suit].
func (d *dealer) suitPlaces() (places []suitPlace) {
	for index := mostPlaces - 1; index >= 0; index-- {
		var seen value.Numbering
		for _, card := range d.cards.Values {
			if card.Kind() == value.List && index < len(card.Items()) {
				seen.Add(card.Items()[index])
			}
		}
		if count := len(seen.Values); 1 < count && count <= mostSuits {
			places = append(places, suitPlace{index, slices.SortedFunc(slices.Values(seen.Values), value.Collate)})
		}
	}
	return places
}

// several returns the images of cards that are dealt together, in their order.
func (s *suitSwap) several(items []value.Value) value.Value {
	images := make([]value.Value, len(items))
	for i, item := range items {
		images[i] = s.card(item)
	}
	slices.SortFunc(images, value.Collate)
	return value.OfList(images)
}

// outcome returns the image of one card, or of a list of them.
func (s *suitSwap) outcome(v value.Value, cards *value.Numbering) value.Value {
	if v.Kind() != value.List || cards.Find(v) >= 0 {
		return s.card(v)
	}
	if !slices.IsSortedFunc(v.Items(), value.Collate) {
		return v // one item of a roll
	}
	return s.several(v.Items())
}

// keeps reports whether the swap only changes the order of some cards.
func (s *suitSwap) keeps(items []value.Value) bool {
	return value.Equal(s.several(items), value.OfList(slices.SortedFunc(slices.Values(items), value.Collate)))
}
