package cards

import (
	"errors"
	"fmt"
)

// hand is two cards, the higher first.
type hand [2]Card

// class is the hands that have two given ranks and fit a pattern of suits.
type class struct {
	high, low int
	suits     suitPattern
}

// suitPattern has bit 4h + l set if the higher card may be of suit h while the lower is of suit l.
type suitPattern uint16

const (
	anySuits suitPattern = 0xFFFF
	suited   suitPattern = 0x8421
	offsuit              = anySuits &^ suited
)

func exactSuits(high, low int) suitPattern { return 1 << (4*high + low) }

// class reads a name such as "QQ", "AKs" or "AsKh", with its cards in either order.
func (s *scanner) class() (class, error) {
	first, ok := s.rank()
	if !ok {
		return class{}, errNoRank
	}
	firstSuit, exact := s.suit()
	second, ok := s.rank()
	if !ok {
		return class{}, fmt.Errorf("a hand has two cards: %w", errNoRank)
	}
	if exact {
		secondSuit, ok := s.suit()
		if !ok {
			return class{}, errors.New("give a suit (c, d, h or s) for both cards or for neither")
		}
		return singleHand(card(first, firstSuit), card(second, secondSuit))
	}
	c := class{max(first, second), min(first, second), anySuits}
	if s.accept("s") {
		if first == second {
			return class{}, errors.New("a pair cannot be suited")
		}
		c.suits = suited
	} else if s.accept("o") && first != second {
		c.suits = offsuit
	}
	return c, nil
}

func singleHand(a, b Card) (class, error) {
	if a == b {
		return class{}, fmt.Errorf("the card %v is repeated", a)
	}
	a, b = max(a, b), min(a, b)
	return class{a.Rank(), b.Rank(), exactSuits(a.Suit(), b.Suit())}, nil
}

func (c class) gap() int { return c.high - c.low }

// anyKicker reads "AX", "AXs", "AXo" or "AhXh": a card with each lower one.
func (s *scanner) anyKicker() (hands []hand, found bool) {
	ahead := *s
	high, ok := ahead.rank()
	highSuit, exact := ahead.suit()
	if !ok || high == 0 || !ahead.accept("x") {
		return nil, false
	}
	c := class{high: high, suits: anySuits}
	switch {
	case exact:
		lowSuit, ok := ahead.suit()
		if !ok {
			return nil, false
		}
		c.suits = exactSuits(highSuit, lowSuit)
	case ahead.accept("s"):
		c.suits = suited
	case ahead.accept("o"):
		c.suits = offsuit
	}
	for c.low = range high {
		hands = c.appendHands(hands)
	}
	*s = ahead
	return hands, true
}

// ceiling is where a plus sign after the class leads.
func (c class) ceiling() class {
	if c.gap() <= 1 {
		return class{ace, ace - c.gap(), c.suits}
	}
	return class{c.high, c.high - 1, c.suits}
}

// span lists the hands from one class to another, in either order.
func span(from, to class) ([]hand, error) {
	if from.low > to.low {
		from, to = to, from
	}
	together := from.gap() == to.gap()
	switch {
	case (from.gap() == 0) != (to.gap() == 0):
		return nil, errors.New("only one end is a pair")
	case from.suits != to.suits:
		return nil, errors.New("the two ends must agree on suits, as in AQs-A2s")
	case !together && from.high != to.high:
		return nil, errors.New("the two ends must have the same top card, as in AQs-A2s, or the same gap, as in T9s-65s")
	}
	var hands []hand
	for c := from; c.low <= to.low; c.low++ {
		hands = c.appendHands(hands)
		if together {
			c.high++
		}
	}
	return hands, nil
}

func (c class) appendHands(hands []hand) []hand {
	for high := range len(suitLetters) {
		for low := range len(suitLetters) {
			if h := (hand{card(c.high, high), card(c.low, low)}); h[0] > h[1] && c.suits&exactSuits(high, low) != 0 {
				hands = append(hands, h)
			}
		}
	}
	return hands
}

func everyHand() []hand {
	var hands []hand
	for high := range Card(PackSize) {
		for low := range high {
			hands = append(hands, hand{high, low})
		}
	}
	return hands
}
