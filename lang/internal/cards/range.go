package cards

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Range gives each hand of two cards a weight from 0 to 1.
type Range struct {
	weights [PackSize][PackSize]float64
}

// Weight returns the weight of a hand, with its cards in either order.
func (r *Range) Weight(a, b Card) float64 { return r.weights[a][b] }

// ParseRange reads items that are parted by commas, semicolons or space:
//
//	QQ  AKs  AKo  AK  AsKh   a pair, suited, offsuit, both, a single hand
//	66+                      that pair and those above it
//	A8s+                     the lower card rises until it is just under the higher
//	T9s+                     connectors rise together, up to AKs
//	JJ-22  A2s-AQs  T9s-65s  a span in either order, with one top card or one gap
//	random                   every hand
//	T9s:0.5  T9s:50%         any item, with a weight other than 1
//
// Where items overlap, the one with fewer hands decides, and of two with as
// many, the later. So "22+,AA:0.5" and "AA:0.5,22+" both halve the aces, and
// "random,72o:0" leaves out 72o. Weights never add up.
func ParseRange(text string) (*Range, error) {
	s := scanner{text}
	if !s.nextItem() {
		return nil, errors.New(`the range is empty; write "random" for every hand`)
	}
	var r Range
	var decidedBy [PackSize][PackSize]int // the size of the item that gave each weight
	for s.nextItem() {
		start := s.rest
		hands, weight, err := s.weightedItem()
		if err != nil {
			item := start[:len(start)-len(s.rest)] + s.item()
			return nil, fmt.Errorf("in the range item %.40q: %w", item, err)
		}
		for _, h := range hands {
			if size := &decidedBy[h[0]][h[1]]; *size == 0 || len(hands) <= *size {
				*size = len(hands)
				r.weights[h[0]][h[1]], r.weights[h[1]][h[0]] = weight, weight
			}
		}
	}
	if r == (Range{}) {
		return nil, errors.New("every hand of the range has weight 0")
	}
	return &r, nil
}

func (s *scanner) weightedItem() (hands []hand, weight float64, err error) {
	if hands, err = s.hands(); err != nil {
		return nil, 0, err
	}
	if s.accept(":") {
		weight, err = s.weight()
		return hands, weight, err
	}
	if extra := s.item(); extra != "" {
		return nil, 0, fmt.Errorf("%.20q is unexpected; put a comma between items, and a colon before a weight", extra)
	}
	return hands, 1, nil
}

func (s *scanner) hands() ([]hand, error) {
	if s.accept("random") {
		return everyHand(), nil
	}
	first, err := s.class()
	if err != nil {
		return nil, err
	}
	last := first
	if s.accept("+") {
		last = first.ceiling()
	} else if s.accept("-", "–", "—", "−") {
		if last, err = s.class(); err != nil {
			return nil, fmt.Errorf("after the dash, %w", err)
		}
	}
	return span(first, last)
}

func (s *scanner) weight() (float64, error) {
	s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace)
	word := s.item()
	s.rest = s.rest[len(word):]
	number, percent := strings.CutSuffix(word, "%")
	weight, err := strconv.ParseFloat(number, 64)
	if percent || s.accept("%") {
		weight /= 100
	}
	if err != nil || !(0 <= weight && weight <= 1) {
		return 0, errors.New("a weight is a number from 0 to 1, or a percentage such as 50%")
	}
	// "AA:0,55" could be the hands AA and 55, or a weight with a decimal comma.
	if rest, ok := strings.CutPrefix(s.rest, ","); ok && word == "0" {
		if digits := (&scanner{rest}).item(); digits != "" && strings.Trim(digits, "0123456789") == "" {
			return 0, fmt.Errorf(`"0,%s" is ambiguous; write 0.%[1]s for a weight, or put a space after the comma`, digits)
		}
	}
	return weight, nil
}
