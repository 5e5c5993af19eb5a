package expand

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/lang/internal/diag"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// linearCards is the most cards in a hand that a block in linear form allows.
const linearCards = 2

// multiple is a block times a factor. A payoff is the sum of its multiples.
type multiple struct {
	block  int32
	factor float64
}

// blocks remembers those that a situation has made.
type blocks struct {
	marginals [2][]float64 // the Weights of the linear ones
	payoffs   map[value.Value][]multiple
	showdowns []showdown
	dense     map[uint64][]int32 // by a hash of the entries
}

// showdown is the block for the order of two sides.
type showdown struct {
	sides    [2]value.Value
	ordered  bool
	tiesLose bool // for the first player, rather than paying nothing
	block    int32
}

var one = value.OfInt(1)

// multiples splits a payoff into blocks, at the current place.
func (b *publicBuilder) multiples(payoff value.Value) (multiples []multiple, err error) {
	if payoff.Owners() == 0 && payoff != one {
		flat, err := b.multiples(one)
		if err != nil {
			return nil, err
		}
		return []multiple{{flat[0].block, flat[0].factor * payoff.Float()}}, nil
	}
	s := b.at.situation
	if known := s.payoffs[payoff]; known != nil {
		return known, nil
	}
	if b.isLinear(s) {
		multiples, err = b.linearMultiples(payoff)
	}
	if multiples == nil && err == nil {
		multiples, err = b.denseMultiples(payoff)
	}
	if s.payoffs == nil {
		s.payoffs = map[value.Value][]multiple{}
	}
	s.payoffs[payoff] = multiples
	return multiples, err
}

// isLinear reports whether two hands that share a card are either twins or impossible.
func (b *publicBuilder) isLinear(s *situation) bool {
	if !s.oneDeck() {
		return s.holdings[0].dealt || s.holdings[1].dealt
	}
	cards := max(b.hands[0].size(), b.hands[1].size())
	return cards <= 1 || cards <= linearCards && slices.Max(s.holdings[0].stock.copies) <= 1
}

// linearMultiples returns nil for a payoff that has no linear form.
func (b *publicBuilder) linearMultiples(payoff value.Value) ([]multiple, error) {
	if payoff == one {
		return []multiple{{b.linearBlock([2][]int32{}), 1}}, nil
	}
	contest, ok := b.machine.Terms().Contest(payoff)
	if !ok {
		return nil, nil
	}
	middle, showdowns := splitContest(contest)
	var multiples []multiple
	for i, factor := range showdowns {
		if factor == 0 && (i == 1 || middle != 0 || contest.Payoffs[1] != 0) {
			continue
		}
		block, ok, err := b.showdown(contest, i == 1)
		if !ok {
			return nil, err
		}
		multiples = append(multiples, multiple{block, factor})
	}
	if middle == 0 {
		return multiples, nil
	}
	flat, err := b.multiples(one)
	return append(multiples, multiple{flat[0].block, middle}), err
}

// splitContest writes three payoffs as a constant, a showdown, and a showdown at which ties lose.
func splitContest(c vm.Contest) (constant float64, showdowns [2]float64) {
	lose, tie, win := c.Payoffs[0], c.Payoffs[1], c.Payoffs[2]
	middle := win/2 + lose/2
	return middle, [2]float64{win/2 - lose/2 - (middle - tie), middle - tie}
}

// loseTies puts each of the second player's strengths just above the first's that equal it.
func loseTies(strengths [2][]int32) {
	for p := range strengths {
		for hand, strength := range strengths[p] {
			strengths[p][hand] = 2*strength + int32(p)
		}
	}
}

func (b *publicBuilder) showdown(c vm.Contest, tiesLose bool) (block int32, ok bool, err error) {
	s := b.at.situation
	for _, old := range s.showdowns {
		if old.ordered == c.Ordered && old.tiesLose == tiesLose && slices.EqualFunc(old.sides[:], c.Sides[:], value.Equal) {
			return old.block, true, nil
		}
	}
	strengths, ok, err := b.strengths(c)
	if !ok {
		return 0, false, err
	}
	if tiesLose {
		loseTies(strengths)
	}
	block = b.linearBlock(strengths)
	s.showdowns = append(s.showdowns, showdown{c.Sides, c.Ordered, tiesLose, block})
	return block, true, nil
}

// rated is the value of a side for one hand.
type rated struct {
	value    value.Value
	strength *int32
}

// strengths numbers the values of both sides in order. It fails, without an
// error, if they have none: whether any two are really compared is then for a
// dense block to find.
func (b *publicBuilder) strengths(c vm.Contest) (strengths [2][]int32, ok bool, err error) {
	const greatest = 1 << 29
	if strengths, ok = b.pokerStrengths(c); ok {
		return strengths, true, nil
	}
	terms, small := b.machine.Terms(), true
	b.rated = b.rated[:0]
	for p, h := range b.at.situation.holdings {
		strengths[p] = make([]int32, len(h.weights))
		for _, hand := range h.present {
			terms.Hold(p, b.hands[p].items[hand])
			v, err := terms.Evaluate(c.Sides[p])
			if err != nil {
				return strengths, false, b.holding(err, p, hand)
			}
			n, whole := v.Int()
			small = small && whole && 0 <= n && n < greatest
			strengths[p][hand] = int32(n)
			b.rated = append(b.rated, rated{v, &strengths[p][hand]})
		}
	}
	// The vectors take memory, which the next review should see.
	b.machine.Work += int64(len(b.rated))
	return strengths, small || rank(b.rated, c.Ordered), nil
}

func rank(all []rated, ordered bool) (ok bool) {
	slices.SortFunc(all, func(a, b rated) int { return value.Collate(a.value, b.value) })
	*all[0].strength = 0
	for i, r := range all[1:] {
		if _, err := value.Compare(all[i].value, r.value); ordered && err != nil {
			return false
		}
		if *r.strength = *all[i].strength; !value.Equal(all[i].value, r.value) {
			*r.strength++
		}
	}
	return true
}

// holding adds to a mistake the hand with which it comes about.
func (b *publicBuilder) holding(err error, p int, hand int32) error {
	if placed, ok := errors.AsType[*diag.Error](err); ok && len(b.hands[p].items) > 0 {
		placed.Notes = append(placed.Notes, fmt.Sprintf("%s holds %s", b.Header.Players[p], b.hands[p].values.Values[hand].Text()))
	}
	return err
}

func (b *publicBuilder) linearBlock(strengths [2][]int32) int32 {
	b.form.Blocks = append(b.form.Blocks, b.linear(strengths))
	return int32(len(b.form.Blocks) - 1)
}

func (b *publicBuilder) linear(strengths [2][]int32) game.Block {
	s := b.at.situation
	for p, h := range s.holdings {
		if s.marginals[p] == nil {
			s.marginals[p] = make([]float64, len(h.weights))
			for _, hand := range h.present {
				s.marginals[p][hand] = b.weight(s, p, hand, nil)
			}
		}
	}
	block := game.Block{Weights: s.marginals, Strengths: strengths}
	if s.oneDeck() && b.hands[0].size() == 1 && b.hands[1].size() == 1 {
		block.Twins = b.twins(strengths)
	}
	return block
}

// twins returns the entries for equal hands of one card, or nil if all are zero.
func (b *publicBuilder) twins(strengths [2][]int32) (twins []float64) {
	s := b.at.situation
	second := map[int32]int32{}
	for _, j := range s.holdings[1].present {
		second[b.hands[1].cards[j][0]] = j
	}
	for _, i := range s.holdings[0].present {
		j, held := second[b.hands[0].cards[i][0]]
		if !held {
			continue
		}
		entry := b.pairWeight(s, i, j)
		if strengths[0] != nil {
			entry *= float64(cmp.Compare(strengths[0][i], strengths[1][j]))
		}
		if entry != 0 {
			twins = append(twins, make([]float64, len(s.holdings[0].weights)-len(twins))...)
			twins[i] = entry
		}
	}
	return twins
}
