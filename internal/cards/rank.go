package cards

import "math/bits"

// category is a kind of poker hand, from worst to best.
type category int32

const (
	highCard category = iota
	onePair
	twoPair
	threeOfAKind
	straight
	flush
	fullHouse
	fourOfAKind
	straightFlush
)

// rankSet has bit r set for each rank r. Two sets of one size compare as
// integers just as poker compares their cards.
type rankSet uint16

const rankBits = len(rankLetters)

// Rank values the best five-card hand among 5 to 7 distinct cards. The higher
// value wins, and equal values tie.
func Rank(cards []Card) int32 {
	var held Held
	for _, c := range cards {
		held |= c.Held()
	}
	return held.Rank()
}

// Held is a set of cards, with a rankSet for each suit.
type Held uint64

// Held is the set of one card.
func (c Card) Held() Held { return 1 << ((16*(c%4) + c/4) % 64) }

// Rank is that of the cards in the set.
func (held Held) Rank() int32 {
	c, d, h, s := rankSet(held), rankSet(held>>16), rankSet(held>>32), rankSet(held>>48)
	// Seven cards cannot hold both a flush and a full house or four of a kind.
	for _, suited := range [...]rankSet{c, d, h, s} {
		if suited.size() >= 5 {
			if top := suited.straightTop(); top != 0 {
				return value(straightFlush, top, 0)
			}
			return value(flush, suited.highest(5), 0)
		}
	}
	// The ranks held at least once, twice, three times and four times.
	ones := c | d | h | s
	twos := c&d | h&s | (c|d)&(h|s)
	threes := c&d&(h|s) | h&s&(c|d)
	fours := c & d & h & s
	trips, top := threes.highest(1), ones.straightTop()
	switch {
	case fours != 0:
		return value(fourOfAKind, fours, (ones &^ fours).highest(1))
	case trips != 0 && twos != trips:
		return value(fullHouse, trips, (twos &^ trips).highest(1))
	case top != 0:
		return value(straight, top, 0)
	case trips != 0:
		return value(threeOfAKind, trips, (ones &^ trips).highest(2))
	case twos.size() >= 2:
		pairs := twos.highest(2)
		return value(twoPair, pairs, (ones &^ pairs).highest(1))
	case twos != 0:
		return value(onePair, twos, (ones &^ twos).highest(3))
	}
	return value(highCard, ones.highest(5), 0)
}

func value(kind category, made, kickers rankSet) int32 {
	return int32(kind)<<(2*rankBits) | int32(made)<<rankBits | int32(kickers)
}

func (r rankSet) size() int { return bits.OnesCount16(uint16(r)) }

// highest keeps the n highest ranks.
func (r rankSet) highest(n int) rankSet {
	for surplus := r.size() - n; surplus > 0; surplus-- {
		r &= r - 1
	}
	return r
}

// straightTop is the top rank of the best straight, or empty.
func (r rankSet) straightTop() rankSet {
	low := r<<1 | r>>ace // shifted up, to let the ace also stand below the deuce
	return (r & low & (low << 1) & (low << 2) & (low << 3)).highest(1)
}
