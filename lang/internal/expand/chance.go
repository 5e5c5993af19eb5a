package expand

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// outcome is one result of a chance move. Equal items are not told apart, and
// several taken at once have no order.
type outcome struct {
	value value.Value
	items []value.Value
	// cards are the dealer's numbers for items from a deck, with repeats side by side.
	cards []int32
	// weight is as the game gave it, and ways counts the sets of copies that make this outcome.
	weight, ways float64
	probability  float64

	// A public tree sets these.
	deck      value.Value
	situation *situation
}

// deckAfter is what is left of a draw's deck.
func (o *outcome) deckAfter(d vm.Draw) value.Value {
	if !d.FromDeck || o.deck.Kind() != 0 {
		return o.deck
	}
	left, _ := value.Remove(d.Source.Items(), o.items...)
	return value.OfList(left)
}

// dealer works out the laws of chance moves, each once.
type dealer struct {
	charge    func(steps float64) error
	affords   func(steps float64) bool
	cards     value.Numbering
	draws     value.Numbering
	lotteries [][]outcome // parallel to draws
	ranges    map[string]*cards.Range
}

// lottery returns the number of a draw, and its outcomes whose probability is above 0.
func (d *dealer) lottery(draw vm.Draw) (number int, outcomes []outcome, err error) {
	key := value.OfList([]value.Value{draw.Count, draw.Source, value.OfBool(draw.FromDeck), draw.Weights, draw.Rival})
	if number = d.draws.Find(key); number >= 0 {
		return number, d.lotteries[number], nil
	}
	if outcomes, err = d.outcomes(draw); err != nil {
		return 0, nil, err
	}
	if draw.Rival.Kind() != value.None {
		if err := d.marginal(draw, outcomes); err != nil {
			return 0, nil, err
		}
	}
	total := 0.0
	for _, o := range outcomes {
		total += o.probability
	}
	switch {
	case total == 0:
		return 0, nil, errors.New("no deal is possible: every pair of hands that the weights allow needs the same card twice")
	case math.IsInf(total, 0) || math.IsNaN(total):
		return 0, nil, errors.New("overflow: the weights of the outcomes are too large to add up")
	}
	for i := range outcomes {
		outcomes[i].probability /= total
	}
	outcomes = slices.DeleteFunc(outcomes, func(o outcome) bool { return o.probability == 0 })
	number, _ = d.draws.Add(key)
	d.lotteries = append(d.lotteries, outcomes)
	return number, outcomes, nil
}

// marginal weighs the first hands of a deal by the second hands that can go with them.
func (d *dealer) marginal(draw vm.Draw, first []outcome) error {
	draw.Weights = draw.Rival
	second, err := d.outcomes(draw)
	if err != nil {
		return fmt.Errorf("for the second player, %w", err)
	}
	if count := len(first[0].items); 2*count > len(draw.Source.Items()) {
		return shortDeck(len(draw.Source.Items()), 2*count)
	}
	masses, err := d.masses(d.copies(draw.Source), first, second)
	for i, mass := range masses {
		first[i].probability *= mass
	}
	return err
}

func shortDeck(left, needed int) error {
	if left == 0 {
		return errors.New("the deck is empty")
	}
	return fmt.Errorf("the deck has %s left, and %d are needed", diag.Count(left, "card"), needed)
}

// howMany is the number of items that a draw takes.
func howMany(draw vm.Draw) (int, error) {
	if draw.Count.Kind() == value.None {
		return 1, nil
	}
	n, whole := draw.Count.Int()
	if !whole || n < 0 {
		return 0, fmt.Errorf("the number to take must be a whole number, 0 or more, not %s", draw.Count.Brief())
	}
	return int(n), nil
}

// outcomes lists those whose weight is above 0, with probabilities that are not yet scaled to add up to 1.
func (d *dealer) outcomes(draw vm.Draw) ([]outcome, error) {
	count, err := howMany(draw)
	switch {
	case err != nil:
		return nil, err
	case draw.Source.Kind() != value.List:
		return nil, fmt.Errorf("chance needs a list to choose from, not %s", draw.Source.Brief())
	case draw.FromDeck && len(draw.Source.Items()) < count:
		return nil, shortDeck(len(draw.Source.Items()), count)
	case len(draw.Source.Items()) == 0 && count > 0:
		return nil, errors.New("there is nothing to roll: the list is empty")
	}
	s := sampler{dealer: d, draw: draw, count: count}
	if err := s.prepare(); err != nil {
		return nil, err
	}
	if err := d.admit(s.fewestOutcomes(), s.outcomeCost()); err != nil {
		return nil, err
	}
	if err := s.extend(0, 1, 1); err != nil {
		return nil, err
	}
	switch {
	case len(s.found) > 0:
		return s.found, nil
	case s.hands != nil:
		return nil, fmt.Errorf("the range %s has no hand that is left in the deck", draw.Weights.Brief())
	}
	return nil, errors.New("every outcome has a weight of zero")
}

// kind is the equal items of a draw's source.
type kind struct {
	item   value.Value
	copies int
	// weight is that of each copy in a deck, and of all together in a roll.
	weight float64
	// later is the number of items of later kinds.
	later int
}

// sampler lists the multisets that a draw can take.
type sampler struct {
	*dealer
	draw   vm.Draw
	count  int
	kinds  []kind
	hands  *cards.Range // if the weights are one
	chosen []value.Value
	found  []outcome
}

func (s *sampler) prepare() error {
	items := s.draw.Source.Items()
	if err := s.charge(float64(s.draw.Source.Size()) + float64(s.count)); err != nil {
		return err
	}
	var distinct value.Numbering
	for _, item := range items {
		k, added := distinct.Add(item)
		if added {
			s.kinds = append(s.kinds, kind{item: item, weight: 1})
		}
		if s.kinds[k].copies++; !s.draw.FromDeck {
			s.kinds[k].weight = float64(s.kinds[k].copies)
		}
	}
	later := len(items)
	for k := range s.kinds {
		later -= s.kinds[k].copies
		s.kinds[k].later = later
	}
	switch s.draw.Weights.Kind() {
	case value.String:
		return s.weighByRange()
	case value.List:
		return s.weighByList(&distinct, s.draw.Weights.Items()[0].Items(), s.draw.Weights.Items()[1].Items())
	}
	return nil
}

func (s *sampler) weighByRange() (err error) {
	if !s.draw.FromDeck || s.count != 2 || slices.ContainsFunc(s.kinds, func(k kind) bool { return k.item.Kind() != value.Card || k.copies > 1 }) {
		return errors.New("a range weighs hands of two from a deck of distinct playing cards; give other weights as a list of numbers")
	}
	text := s.draw.Weights.Text()
	if s.ranges == nil {
		s.ranges = map[string]*cards.Range{}
	}
	if s.ranges[text] == nil {
		s.ranges[text], err = cards.ParseRange(text)
	}
	s.hands = s.ranges[text]
	return err
}

// weighByList takes weights for items, of which some may since have left the deck.
func (s *sampler) weighByList(distinct *value.Numbering, items, weights []value.Value) error {
	weighed, heaviest := make([]bool, len(s.kinds)), 0.0
	for i, item := range items {
		if weights[i].Kind() != value.Number || weights[i].Float() < 0 {
			return fmt.Errorf("a weight must be a number that is not negative, and that of %s is %s", item.Brief(), weights[i].Brief())
		}
		heaviest = max(heaviest, weights[i].Float())
	}
	// Scaling by a power of two keeps products in range, and changes no ratio.
	_, exponent := math.Frexp(heaviest)
	for i, item := range items {
		switch k, weight := distinct.Find(item), math.Ldexp(weights[i].Float(), -exponent); {
		case k < 0:
		case !weighed[k]:
			s.kinds[k].weight, weighed[k] = weight, true
		case !s.draw.FromDeck:
			s.kinds[k].weight += weight
		case s.kinds[k].weight != weight:
			return fmt.Errorf("the copies of %s in the deck must have equal weights", item.Brief())
		}
	}
	return nil
}

// extend adds items of the given kind or later to those chosen, in every way that fills the count.
func (s *sampler) extend(from int, weight, ways float64) error {
	before := len(s.chosen)
	wanted := s.count - before
	if wanted == 0 {
		return s.record(weight, ways)
	}
	for k := from; k < len(s.kinds); k++ {
		kind, most, fewest := s.kinds[k], wanted, 1
		if s.draw.FromDeck {
			most, fewest = min(wanted, kind.copies), wanted-kind.later
		} else if kind.later == 0 {
			fewest = wanted
		}
		if fewest > most {
			break
		}
		if err := s.charge(float64(most)); err != nil {
			return err
		}
		for n := most; n >= max(fewest, 1) && kind.weight > 0; n-- {
			weight, ways := weight*math.Pow(kind.weight, float64(n)), ways
			if s.draw.FromDeck {
				ways *= binomial(kind.copies, n)
			} else {
				weight *= binomial(wanted, n)
			}
			for s.chosen = s.chosen[:before]; len(s.chosen) < before+n; {
				s.chosen = append(s.chosen, kind.item)
			}
			if err := s.extend(k+1, weight, ways); err != nil {
				return err
			}
		}
	}
	return nil
}

// fewestOutcomes counts those in which no item repeats, if there are any.
func (s *sampler) fewestOutcomes() float64 {
	kinds := 0
	for _, k := range s.kinds {
		if k.weight > 0 {
			kinds++
		}
	}
	return binomial(kinds, s.count)
}

func (s *sampler) outcomeCost() float64 {
	const fixed, perItem = 50, 8
	return fixed + perItem*float64(s.count)
}

func (s *sampler) record(weight, ways float64) error {
	if err := s.charge(s.outcomeCost()); err != nil {
		return err
	}
	if s.hands != nil {
		weight = s.hands.Weight(s.chosen[0].Card(), s.chosen[1].Card())
	}
	if weight == 0 {
		return nil
	}
	// Sorted, so that the order tells nothing of what else has left the deck.
	o := outcome{items: slices.Clone(s.chosen), weight: weight, ways: ways, probability: weight * ways}
	slices.SortFunc(o.items, value.Collate)
	if s.draw.Count.Kind() == value.None {
		o.value = o.items[0]
	} else {
		o.value = value.OfList(o.items)
	}
	for i := 0; s.draw.FromDeck && i < len(o.items); i++ {
		card, _ := s.cards.Add(o.items[i])
		o.cards = append(o.cards, int32(card))
	}
	s.found = append(s.found, o)
	return nil
}
