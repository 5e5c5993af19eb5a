package cards

import (
	"errors"
	"fmt"
	"regexp"
)

// Range gives each hand of two cards a weight from 0 to 1.
type Range struct {
	weights [PackSize][PackSize]float64
}

// Weight returns the weight of a hand, with its cards in either order.
func (r *Range) Weight(a, b Card) float64 { return r.weights[a][b] }

// braced matches a range as PokerCruncher exports it, in braces and perhaps under a heading.
var braced = regexp.MustCompile(`^\s*(?:Hand Range[^{}\n]*:\s*)?\{([^{}]*)\}\s*$`)

// ParseRange reads items that are parted by commas, semicolons or space:
//
//	QQ  AKs  AKo  AK  AsKh   a pair, suited, offsuit, both, a single hand
//	66+                      that pair and those above it
//	A8s+                     the lower card rises until it is just under the higher
//	T9s+                     connectors rise together, up to AKs
//	JJ-22  A2s-AQs  T9s-65s  a span in either order, with one top card or one gap
//	AXs  AhXh                a card with each lower one
//	random                   every hand
//	T9s:0.5  T9s:50%         any item, with a weight other than 1; weight.go has other ways
//
// Where items overlap, the one with fewer hands decides, and of two with as
// many, the later. So "22+,AA:0.5" and "AA:0.5,22+" both halve the aces, and
// "random,72o:0" leaves out 72o. Weights never add up.
func ParseRange(text string) (*Range, error) {
	if inside := braced.FindStringSubmatch(text); inside != nil {
		text = inside[1]
	}
	s := itemScanner{scanner: scanner{text}}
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
	if s.opener != "" {
		return nil, fmt.Errorf("in the range, [%s] is never closed with [/%[1]s]", s.opener)
	}
	if r == (Range{}) {
		return nil, errors.New("every hand of the range has weight 0")
	}
	return &r, nil
}

func (s *scanner) hands() ([]hand, error) {
	if s.accept("random") {
		return everyHand(), nil
	}
	if hands, found := s.anyKicker(); found {
		return hands, nil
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
