package expand

import (
	"slices"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// handList numbers the hands that a player can be dealt anywhere in the game.
type handList struct {
	values value.Numbering
	items  [][]value.Value
	labels map[string]bool
	cards  [][]int32    // as the dealer numbers them; nil for a roll
	packed []cards.Held // once a poker_rank has needed them
}

func (l *handList) size() int { return len(l.items[0]) }

func (l *handList) describe(withCards bool) []game.Hand {
	hands := make([]game.Hand, max(1, len(l.items)))
	for i, v := range l.values.Values {
		if hands[i].Label = v.Text(); withCards {
			hands[i].Cards = slices.Compact(slices.Sorted(slices.Values(l.cards[i])))
		}
	}
	return hands
}

// situation is the law of the hands, given the deals and the cards turned up
// so far. The probability of a play with hands i and j is the product of
//
//	the odds of its place,
//	both holdings' weights, and
//	the ways to take both hands out of what the public knows to be in their decks.
//
// Turning a card up changes the ways and the odds alone, because the order in
// which cards leave a deck does not matter.
type situation struct {
	holdings [2]holding
	reveals  map[revealKey][]outcome
	blocks
}

type revealKey struct {
	stock *stock
	count value.Value
}

// holding is one player's part of a situation.
type holding struct {
	dealt   bool
	stock   *stock    // nil unless the hand came from a deck
	weights []float64 // for each hand in the player's list
	present []int32   // the hands that can be held, ascending
	// exclusion numbers the other hands in the form, once a decision has needed that.
	exclusion int32
}

// stock is a deck from which hands have been dealt.
type stock struct {
	cards  value.Value // those not turned up, whether or not in a hand
	copies copies
	out    []value.Value // the Hidden cards in hands
	deck   value.Value   // the Hidden value that the game holds as the deck
}

// undealt is the situation in which each player has the one nameless hand.
func undealt() *situation {
	nameless := holding{weights: []float64{1}, present: []int32{0}}
	return &situation{holdings: [2]holding{nameless, nameless}}
}

func (s *situation) oneDeck() bool {
	return s.holdings[0].stock != nil && s.holdings[0].stock == s.holdings[1].stock
}

// stockOf returns the stock that a draw takes from, or nil.
func (s *situation) stockOf(d vm.Draw) *stock {
	for _, h := range s.holdings {
		if d.FromDeck && h.stock != nil && h.stock.deck == d.Source {
			return h.stock
		}
	}
	return nil
}

// successor returns a copy in which a stock is replaced.
func (s *situation) successor(old, replacement *stock) *situation {
	next := &situation{holdings: s.holdings}
	for p := range next.holdings {
		if h := &next.holdings[p]; old != nil && h.stock == old {
			h.stock, h.exclusion = replacement, 0
		}
	}
	return next
}

func (b *publicBuilder) newStock(cards value.Value, out []value.Value) *stock {
	return &stock{cards: cards, copies: b.copies(cards), out: out, deck: b.machine.Terms().Without(cards, out)}
}

// weight is a hand's factor in the law, once some other cards are gone from its deck.
func (b *publicBuilder) weight(s *situation, p int, hand int32, gone []int32) float64 {
	h := &s.holdings[p]
	if h.stock == nil {
		return h.weights[hand]
	}
	return h.weights[hand] * h.stock.copies.ways(b.hands[p].cards[hand], gone)
}

// pairWeight is the factor in the law for two hands that are present.
func (b *publicBuilder) pairWeight(s *situation, i, j int32) float64 {
	var gone []int32
	if s.oneDeck() {
		gone = b.hands[0].cards[i]
	}
	return b.weight(s, 0, i, nil) * b.weight(s, 1, j, gone)
}

// prune drops the hands that cannot be held, alone or beside any of the other
// player's, and reports whether any are left.
func (b *publicBuilder) prune(s *situation) bool {
	for p := range s.holdings {
		h := &s.holdings[p]
		h.present = slices.DeleteFunc(slices.Clone(h.present), func(hand int32) bool { return b.weight(s, p, hand, nil) == 0 })
	}
	for p := 0; p < 2 && s.oneDeck(); p++ {
		h, others, fits := &s.holdings[p], s.holdings[1-p].present, 0
		h.present = slices.DeleteFunc(h.present, func(hand int32) bool {
			// A hand that fitted the last one nearly always fits this one.
			for range others {
				if b.weight(s, 1-p, others[fits], b.hands[p].cards[hand]) > 0 {
					return false
				}
				fits = (fits + 1) % len(others)
			}
			return true
		})
	}
	return len(s.holdings[0].present) > 0 && len(s.holdings[1].present) > 0
}

// reveal returns the outcomes of turning up cards from a stock.
func (b *publicBuilder) reveal(stop *vm.Stop, from *stock) ([]outcome, error) {
	s, draw, key := b.at.situation, stop.Draw, revealKey{from, stop.Draw.Count}
	if draw.Weights.Kind() != value.None {
		return nil, &vm.Obstacle{Pos: stop.Pos, Reason: "this weighted draw is from a deck that private hands have left"}
	}
	if known := s.reveals[key]; known != nil {
		return known, nil
	}
	all, err := b.fromStock(draw, from)
	if err != nil {
		return nil, err
	}
	const cardCost = 8 // of copying and counting what is left
	cost := float64(cardCost*len(from.cards.Items()) + len(s.holdings[0].present) + len(s.holdings[1].present))
	if err := b.admit(float64(len(all)), cost); err != nil {
		return nil, err
	}
	var outcomes []outcome
	draws := binomial(len(from.cards.Items())-len(from.out), len(all[0].items))
	for _, o := range all {
		if err := b.charge(cost); err != nil {
			return nil, err
		}
		left, _ := value.Remove(from.cards.Items(), o.items...)
		rest := b.newStock(value.OfList(left), from.out)
		o.situation, o.deck, o.probability = s.successor(from, rest), rest.deck, o.ways/draws
		if b.prune(o.situation) {
			outcomes = append(outcomes, o)
		}
	}
	if s.reveals == nil {
		s.reveals = map[revealKey][]outcome{}
	}
	s.reveals[key] = outcomes
	return outcomes, nil
}

// fromStock lists what a draw could take if the hands were put back.
func (b *publicBuilder) fromStock(draw vm.Draw, from *stock) ([]outcome, error) {
	left := len(from.cards.Items()) - len(from.out)
	if count, err := howMany(draw); err == nil && count > left {
		return nil, shortDeck(left, count)
	}
	draw.Source = from.cards
	return b.outcomes(draw)
}

// deal gives a player every hand at once, as the one outcome of a chance move.
func (b *publicBuilder) deal(stop *vm.Stop, from *stock) (_ []outcome, err error) {
	p, s := 0, b.at.situation
	if stop.Audience.Has(1) {
		p = 1
	}
	switch {
	case s.holdings[p].dealt:
		return nil, &vm.Obstacle{Pos: stop.Pos, Reason: "this is a second private chance move for " + b.Header.Players[p]}
	case b.handless[p] != nil:
		return nil, b.handless[p]
	case value.Equal(stop.Draw.Count, value.OfInt(0)):
		return nil, &vm.Obstacle{Pos: stop.Pos, Reason: "this hand has no cards"}
	}
	var hands []outcome
	var rivalWeights []float64
	if from == nil {
		hands, err = b.firstHands(stop.Draw)
	} else {
		hands, rivalWeights, err = b.secondHands(stop, from, 1-p)
	}
	if err != nil {
		return nil, err
	}
	h, err := b.hold(p, hands, stop)
	if err != nil {
		return nil, err
	}
	dealt := outcome{probability: 1, items: make([]value.Value, len(hands[0].items))}
	for i := range dealt.items {
		dealt.items[i] = b.machine.Terms().Held(p, i)
	}
	if dealt.value = value.OfList(dealt.items); stop.Draw.Count.Kind() == value.None {
		dealt.value = dealt.items[0]
	}
	if from != nil {
		h.stock = b.newStock(from.cards, slices.Concat(from.out, dealt.items))
	} else if stop.Draw.FromDeck {
		h.stock = b.newStock(stop.Draw.Source, dealt.items)
	}
	if dealt.situation = s.successor(from, h.stock); h.stock != nil {
		dealt.deck = h.stock.deck
	}
	if dealt.situation.holdings[p] = h; from != nil {
		dealt.situation.holdings[1-p].weights = rivalWeights
	}
	return []outcome{dealt}, nil
}

// firstHands returns the hands from a source that no other hand has left, with their weights in the law.
func (b *publicBuilder) firstHands(draw vm.Draw) ([]outcome, error) {
	_, hands, err := b.lottery(draw)
	hands = slices.Clone(hands)
	for i := range hands {
		hands[i].weight = hands[i].probability / hands[i].ways
	}
	return hands, err
}

// secondHands returns the hands from the rival's deck. What makes their
// probabilities add up to 1 depends on the rival's hand, so it goes in new weights for those.
func (b *publicBuilder) secondHands(stop *vm.Stop, from *stock, rival int) (hands []outcome, rivalWeights []float64, err error) {
	if hands, err = b.fromStock(stop.Draw, from); err != nil {
		return nil, nil, err
	}
	held := b.at.situation.holdings[rival]
	first := make([]outcome, len(held.present))
	for i, hand := range held.present {
		first[i].cards = b.hands[rival].cards[hand]
	}
	masses, err := b.masses(from.copies, first, hands)
	if err != nil {
		return nil, nil, err
	}
	if slices.Contains(masses, 0) {
		return nil, nil, &vm.Obstacle{Pos: stop.Pos, Reason: "one private hand leaves no outcome for this draw"}
	}
	rivalWeights = make([]float64, len(held.weights))
	for i, hand := range held.present {
		rivalWeights[hand] = held.weights[hand] / masses[i]
	}
	return slices.DeleteFunc(hands, func(o outcome) bool {
		return !slices.ContainsFunc(held.present, func(hand int32) bool { return from.copies.ways(o.cards, b.hands[rival].cards[hand]) > 0 })
	}), rivalWeights, nil
}

// hold enters hands in a player's list, and returns a holding of them.
func (b *publicBuilder) hold(p int, hands []outcome, stop *vm.Stop) (h holding, err error) {
	const mostAttempts = 64
	list := &b.hands[p]
	known := len(list.items)
	if known == 0 {
		list.labels = map[string]bool{}
	}
	for _, o := range hands {
		number, added := list.values.Add(o.value)
		if h.present = append(h.present, int32(number)); !added {
			if o.cards != nil {
				list.cards[number] = o.cards // the same hand may have been rolled elsewhere
			}
			continue
		}
		label := o.value.Text()
		list.items, list.cards = append(list.items, o.items), append(list.cards, o.cards)
		if list.labels[label] || len(o.items) != list.size() || b.attempt == mostAttempts {
			return h, &vm.Obstacle{Pos: stop.Pos, Reason: "the hands dealt here do not fit in one list with the player's others"}
		}
		list.labels[label] = true
	}
	if known > 0 && len(list.items) > known {
		return h, interruption{}
	}
	h.dealt, h.weights = true, make([]float64, len(list.items))
	for i, o := range hands {
		h.weights[h.present[i]] = o.weight
	}
	slices.Sort(h.present)
	return h, nil
}
