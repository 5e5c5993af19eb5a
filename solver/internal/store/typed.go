package store

import (
	"regexp"
	"slices"
	"strings"
)

const (
	ranks, suits = "AKQJT98765432", "shdc" // in the order that keys list cards
	cardPattern  = `(?i:10|[2-9TJQKA])(?i:[shdc♠♥♦♣♤♡♢♧])\x{FE0F}?`
)

var (
	keyWord    = regexp.MustCompile(`\[[^\[\]"]*\]|(?:"(?:[^"\\]|\\.)*"|[^ ])+`)
	oneCard    = regexp.MustCompile(cardPattern)
	cardsWord  = regexp.MustCompile(`^(\[?(?:p[12]:)?) ?((?:` + cardPattern + `[, ]*)+)(\]?)$`)
	cardSigns  = strings.NewReplacer("10", "t", "♠", "s", "♥", "h", "♦", "d", "♣", "c", "♤", "s", "♡", "h", "♢", "d", "♧", "c")
	itemBreaks = strings.NewReplacer("[", " ", "]", " ", ",", " ")
)

// FindTyped is Find for a key as people type it: with any spacing, with playing
// cards in any case and order, and with a dealt hand's items in any order. A key
// that exists as it stands is never taken for another.
func (ix *Index) FindTyped(player int, key string) (Infoset, bool) {
	if at, ok := ix.Find(player, key); ok {
		return at, true
	}
	key = strings.Join(strings.Fields(key), " ")
	if at, ok := ix.Find(player, key); ok {
		return at, true
	}
	// Cards are in a fixed order when drawn together, but a game can show them in any.
	for _, sorted := range []bool{false, true} {
		respelled := keyWord.ReplaceAllStringFunc(key, func(word string) string {
			return ix.respellHand(player, respellCards(word, sorted))
		})
		if at, ok := ix.Find(player, respelled); ok {
			return at, true
		}
	}
	return Infoset{}, false
}

// respellCards changes only a word that is nothing but playing cards.
func respellCards(word string, sorted bool) string {
	parts := cardsWord.FindStringSubmatch(word)
	if parts == nil {
		return word
	}
	cards := oneCard.FindAllString(parts[2], -1)
	for i, card := range cards {
		card = cardSigns.Replace(strings.ToLower(card))
		cards[i] = strings.ToUpper(card[:1]) + card[1:2]
	}
	if sorted {
		place := func(card string) int {
			return strings.IndexByte(ranks, card[0])*len(suits) + strings.IndexByte(suits, card[1])
		}
		slices.SortFunc(cards, func(a, b string) int { return place(a) - place(b) })
	}
	return parts[1] + strings.Join(cards, "") + parts[3]
}

// respellHand turns a private list, such as [5,2], into the player's only hand with those items.
func (ix *Index) respellHand(player int, word string) string {
	if !strings.HasPrefix(word, "[") || !strings.Contains(word, ",") || strings.ContainsAny(word, `("`) {
		return word
	}
	items := func(word string) []string { return slices.Sorted(strings.FieldsSeq(itemBreaks.Replace(word))) }
	wanted := items(word)
	hands := slices.DeleteFunc(ix.handWords(player), func(hand string) bool { return !slices.Equal(items(hand), wanted) })
	if len(hands) != 1 {
		return word
	}
	return hands[0]
}
