// Package cards knows the standard pack: how cards and ranges of hands are
// written, and which five-card poker hand beats which.
package cards

import (
	"fmt"
	"slices"
	"strings"
)

// Card is rank × 4 + suit. Ranks run from the deuce, 0, to the ace, 12, and
// suits are clubs, diamonds, hearts and spades.
type Card uint8

// PackSize is the number of cards.
const PackSize = 52

const (
	rankLetters = "23456789TJQKA"
	suitLetters = "cdhs"
	ace         = 12
)

func card(rank, suit int) Card { return Card(rank*4 + suit) }

// Rank is 0 for a deuce and 12 for an ace.
func (c Card) Rank() int { return int(c / 4) }

// Suit is 0 for clubs and 3 for spades.
func (c Card) Suit() int { return int(c % 4) }

// String spells a card as in "As".
func (c Card) String() string {
	if c >= PackSize {
		return fmt.Sprintf("Card(%d)", uint8(c))
	}
	return string([]byte{rankLetters[c.Rank()], suitLetters[c.Suit()]})
}

var unbracketer = strings.NewReplacer("[", " ", "]", " ")

// ParseCards reads distinct cards, such as "KsTd7h", "ks, 10d, 7♥" or a hand history's "[Ks Td 7h] [4c]", in the order given.
func ParseCards(text string) ([]Card, error) {
	var cards []Card
	for s := (scanner{unbracketer.Replace(text)}); s.nextItem(); {
		start := s
		rank, ok := s.rank()
		if !ok {
			return nil, fmt.Errorf("%q is not a card: %w", start.item(), errNoRank)
		}
		suit, ok := s.suit()
		if !ok {
			return nil, fmt.Errorf("%q is not a card: expected a suit (c, d, h or s) after the rank", start.item())
		}
		c := card(rank, suit)
		if slices.Contains(cards, c) {
			return nil, fmt.Errorf("the card %v is repeated", c)
		}
		cards = append(cards, c)
	}
	return cards, nil
}
