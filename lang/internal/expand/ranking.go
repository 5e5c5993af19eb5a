package expand

import (
	"math/bits"

	"github.com/efgc/efgc/internal/cards"
	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// rankedBeside returns the other cards of a side that is the poker_rank of a player's whole hand and public cards.
func (b *publicBuilder) rankedBeside(side value.Value, p int) (public []value.Value, ok bool) {
	terms := b.machine.Terms()
	if public, ok = terms.Ranked(side); !ok || len(b.hands[p].items) == 0 {
		return nil, false
	}
	hand := make([]value.Value, b.hands[p].size())
	for place := range hand {
		hand[place] = terms.Held(p, place)
	}
	public, missing := value.Remove(public, hand...)
	return public, missing < 0 && value.OfList(public).Owners()&value.Both == 0
}

// pokerStrengths is strengths for two such sides, without the machine. It declines anything that could be a mistake.
func (b *publicBuilder) pokerStrengths(c vm.Contest) (strengths [2][]int32, ok bool) {
	const fewest, most = 5, 7
	for p, h := range b.at.situation.holdings {
		public, ok := b.rankedBeside(c.Sides[p], p)
		if !ok {
			return strengths, false
		}
		known, err := b.machine.Terms().Evaluate(value.OfList(public))
		size, list := len(public)+b.hands[p].size(), &b.hands[p]
		if err != nil || size < fewest || size > most {
			return strengths, false
		}
		for _, items := range list.items[len(list.packed):] {
			list.packed = append(list.packed, pack(items))
		}
		table := pack(known.Items())
		strengths[p] = make([]int32, len(h.weights))
		for _, hand := range h.present {
			held := table | list.packed[hand]
			if bits.OnesCount64(uint64(held)) != size {
				return strengths, false
			}
			strengths[p][hand] = held.Rank()
		}
		b.machine.Work += int64(len(h.present))
	}
	return strengths, true
}

// pack leaves out whatever is not a playing card.
func pack(items []value.Value) (held cards.Held) {
	for _, item := range items {
		if item.Kind() == value.Card {
			held |= item.Card().Held()
		}
	}
	return held
}
