package cards

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// itemScanner reads the items of a range with their weights, which each tool writes in its own way:
//
//	AKs:0.5  AKs:50%     PioSOLVER, and our own
//	AKs@50  AKs(50%)     a percentage after one item
//	[50]AKs,AQs[/50]     Flopzilla and GTO+: a percentage for the items between
//	50:AKs,AQs,25:A5s    Equilab: a percentage for the items up to the next one
type itemScanner struct {
	scanner
	// grouped says that the coming items share a weight, which is then given.
	grouped bool
	shared  float64
	opener  string // the text in the [ ] that is still to be closed
}

const numeral = `(\d+\.?\d*|\.\d+)`

var (
	bracketWeight  = regexp.MustCompile(`^[\s,;]*\[\s*(/?)\s*` + numeral + `\s*%?\s*\]`)
	leadingWeight  = regexp.MustCompile(`^` + numeral + `(\s*%)?\s*:\s*`)
	trailingWeight = regexp.MustCompile(`^\s*(?:@\s*` + numeral + `%?|\(\s*` + numeral + `\s*%\s*\))`)
)

// match moves past a pattern if it comes next, and returns its groups.
func (s *scanner) match(pattern *regexp.Regexp) []string {
	groups := pattern.FindStringSubmatch(s.rest)
	if groups != nil {
		s.rest = s.rest[len(groups[0]):]
	}
	return groups
}

func percentage(number string) (float64, error) {
	percent, _ := strconv.ParseFloat(number, 64)
	if percent > 100 {
		return 0, errors.New("a percentage is from 0 to 100")
	}
	return percent / 100, nil
}

func (s *itemScanner) weightedItem() (hands []hand, weight float64, err error) {
	if _, err = s.brackets(); err == nil {
		s.nextItem()
		err = s.leadingWeight()
	}
	if err == nil {
		hands, err = s.hands()
	}
	if err != nil {
		return nil, 0, err
	}
	weight, own, err := s.ownWeight()
	switch {
	case err != nil:
		return nil, 0, err
	case own && s.grouped:
		return nil, 0, errors.New("it has two weights, its own and that of its group")
	case s.grouped:
		weight = s.shared
	}
	found, err := s.brackets()
	if extra := s.item(); !found && extra != "" {
		err = fmt.Errorf("%.20q is unexpected; put a comma between items, and a colon before a weight", extra)
	}
	return hands, weight, err
}

// brackets reads any [50] and [/50] that come next.
func (s *itemScanner) brackets() (found bool, err error) {
	for groups := s.match(bracketWeight); groups != nil; groups = s.match(bracketWeight) {
		closes, number := groups[1] != "", groups[2]
		weight, err := percentage(number)
		switch found = true; {
		case err != nil:
			return true, err
		case closes && s.opener == "":
			return true, fmt.Errorf("[/%s] closes nothing", number)
		case closes && weight != s.shared:
			return true, fmt.Errorf("[/%s] does not close [%s]", number, s.opener)
		case closes:
			s.grouped, s.opener = false, ""
		case s.opener != "":
			return true, fmt.Errorf("[%s] is not closed before [%s]", s.opener, number)
		default:
			s.grouped, s.shared, s.opener = true, weight, number
		}
	}
	return found, nil
}

// leadingWeight reads the "50:" of "50:AKs", but leaves "55:0.5", which is a pair with a weight.
func (s *itemScanner) leadingWeight() (err error) {
	ahead := s.scanner
	groups := ahead.match(leadingWeight)
	if groups == nil || s.opener != "" {
		return nil
	}
	number, next := groups[1], ahead.item()
	_, notHand := (&scanner{number}).class()
	if couldBeHand := notHand == nil && groups[2] == "" && !strings.Contains(number, "."); couldBeHand {
		if _, notWeight := (&scanner{ahead.rest}).weight(); notWeight == nil {
			return nil
		}
		if _, notHands := (&scanner{next}).hands(); notHands != nil {
			return nil
		}
		if !s.grouped && strings.Trim(next, "0123456789") == "" {
			return fmt.Errorf("this is ambiguous; write %s:%s%% for the hand %[1]s, or %[1]s%%:%[2]s for the hand %[2]s", number, next)
		}
	}
	s.scanner, s.grouped = ahead, true
	s.shared, err = percentage(number)
	return err
}

// ownWeight reads a weight after an item, if there is one.
func (s *scanner) ownWeight() (weight float64, found bool, err error) {
	if s.accept(":") {
		weight, err = s.weight()
		return weight, true, err
	}
	groups := s.match(trailingWeight)
	if groups == nil {
		return 1, false, nil
	}
	weight, err = percentage(groups[1] + groups[2])
	if 0 < weight && weight < 0.01 && !strings.Contains(groups[0], "%") {
		err = fmt.Errorf("this is ambiguous; write :%s for a weight, or :%[1]s%% for a percentage", groups[1])
	}
	return weight, true, err
}

func (s *scanner) weight() (float64, error) {
	s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace)
	word, _, _ := strings.Cut(s.item(), "[")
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
