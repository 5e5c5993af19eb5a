// Package removal states how the cards of one hand bear on what the other player can hold.
//
// A hand is its distinct kinds of card, at most two, in ascending order. Two
// hands are apart if they share no card, and twins if they have the same ones,
// which a deck with copies allows. Any other pair cannot be dealt.
//
// A sum over the hands that are apart from one is therefore the sum over all,
// less the sum over those with each of its cards, which leaves its twin Miscounted.
package removal

import "slices"

// Overlap is how two hands stand to each other.
type Overlap uint8

const (
	Apart Overlap = iota
	Twin
	Clash
)

// Between compares two hands.
func Between(a, b []int32) Overlap {
	switch {
	case !slices.ContainsFunc(a, func(card int32) bool { return slices.Contains(b, card) }):
		return Apart
	case slices.Equal(a, b):
		return Twin
	}
	return Clash
}

// Miscounted is how many times a hand's twin is left in the total once the sums for its cards are taken out.
func Miscounted(hand []int32) int { return 1 - len(hand) }

// Pair returns a hand's cards, with -1 for each that it lacks.
func Pair(hand []int32) [2]int32 {
	both := [2]int32{-1, -1}
	copy(both[:], hand)
	return both
}

// Twins gives each of some hands its twin among the others, or -1.
func Twins(hands, others [][]int32) []int32 {
	holding := make(map[[2]int32]int32, len(others))
	for other, cards := range others {
		holding[Pair(cards)] = int32(other)
	}
	twins := make([]int32, len(hands))
	for hand, cards := range hands {
		twin, found := holding[Pair(cards)]
		if twins[hand] = twin; !found || Between(cards, others[twin]) != Twin {
			twins[hand] = -1
		}
	}
	return twins
}
