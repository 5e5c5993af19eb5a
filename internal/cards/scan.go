package cards

import (
	"errors"
	"strings"
	"unicode"
)

var errNoRank = errors.New("expected a rank (2 to 9, T, J, Q, K or A)")

// scanner reads symbols whatever their case and the space before them. No
// letter is both a rank and a suit, so neither carries meaning.
type scanner struct{ rest string }

func isComma(r rune) bool     { return r == ',' || r == ';' }
func isSeparator(r rune) bool { return isComma(r) || unicode.IsSpace(r) }

// nextItem moves past separators, and reports whether anything is left.
func (s *scanner) nextItem() bool {
	s.rest = strings.TrimLeftFunc(s.rest, isSeparator)
	return s.rest != ""
}

// item is the text up to the next separator.
func (s *scanner) item() string {
	if end := strings.IndexFunc(s.rest, isSeparator); end >= 0 {
		return s.rest[:end]
	}
	return s.rest
}

// accept moves past the first of the symbols that comes next, if any does.
func (s *scanner) accept(symbols ...string) bool {
	rest := strings.TrimLeftFunc(s.rest, unicode.IsSpace)
	for _, symbol := range symbols {
		if len(rest) >= len(symbol) && strings.EqualFold(rest[:len(symbol)], symbol) {
			s.rest = rest[len(symbol):]
			return true
		}
	}
	return false
}

func (s *scanner) rank() (int, bool) {
	for rank := range len(rankLetters) {
		if letter := rankLetters[rank : rank+1]; s.accept(letter) || letter == "T" && s.accept("10") {
			return rank, true
		}
	}
	return 0, false
}

var suitSymbols = [4][]string{{"c", "♣", "♧"}, {"d", "♦", "♢"}, {"h", "♥", "♡"}, {"s", "♠", "♤"}}

func (s *scanner) suit() (int, bool) {
	for suit, symbols := range suitSymbols {
		if s.accept(symbols...) {
			s.accept("\uFE0F", "\uFE0E") // what makes a pasted suit an emoji, or not
			return suit, true
		}
	}
	return 0, false
}
