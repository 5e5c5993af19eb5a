package expand

import "github.com/efgc/efgc/lang/internal/value"

// copies is how many of each card, by the dealer's numbers, a deck holds.
type copies []int32

func (d *dealer) copies(deck value.Value) copies {
	var c copies
	for _, item := range deck.Items() {
		card, _ := d.cards.Add(item)
		c = append(c, make(copies, max(0, card+1-len(c)))...)
		c[card]++
	}
	return c
}

// ways counts the sets of copies that make a hand, once some cards are gone.
func (c copies) ways(hand, gone []int32) float64 {
	ways, repeats := 1.0, int32(0)
	for i, card := range hand {
		if repeats++; i == 0 || hand[i-1] != card {
			repeats = 1
		}
		if int(card) >= len(c) {
			return 0
		}
		left := c[card] - repeats + 1
		for _, other := range gone {
			if other == card {
				left--
			}
		}
		if left <= 0 {
			return 0
		}
		ways = ways * float64(left) / float64(repeats)
	}
	return ways
}

// masses returns, for each first hand, the total weight of the second hands
// that can be dealt after it. It visits only the pairs that share a card.
func (d *dealer) masses(deck copies, first, second []outcome) ([]float64, error) {
	// Below this fraction of the total, a difference has lost too many digits.
	const leastFraction = 1.0 / 64
	total, holding := 0.0, make([][]int, len(deck))
	for j, o := range second {
		total += o.weight * o.ways
		for _, card := range o.cards {
			holding[card] = append(holding[card], j)
		}
	}
	masses, visitor := make([]float64, len(first)), make([]int, len(second))
	for i, hand := range first {
		lost, visits := 0.0, 0
		for _, card := range hand.cards {
			visits += len(holding[card])
			for _, j := range holding[card] {
				if o := &second[j]; visitor[j] != i+1 {
					visitor[j] = i + 1
					lost += o.weight * (o.ways - deck.ways(o.cards, hand.cards))
				}
			}
		}
		if masses[i] = total - lost; masses[i] < leastFraction*total {
			masses[i], visits = 0, visits+len(second)
			for _, o := range second {
				masses[i] += o.weight * deck.ways(o.cards, hand.cards)
			}
		}
		if err := d.charge(float64(visits)); err != nil {
			return nil, err
		}
	}
	return masses, nil
}

func binomial(n, k int) float64 {
	ways := 1.0
	for i := range min(k, n-k) {
		ways = ways * float64(n-i) / float64(i+1)
	}
	return ways
}
