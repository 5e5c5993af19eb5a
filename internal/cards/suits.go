package cards

import "strings"

// SuitNames spells the suits in order.
func SuitNames() []string { return strings.Split(suitLetters, "") }

// InSuit is the card of the same rank in a suit.
func (c Card) InSuit(suit int) Card { return card(c.Rank(), suit) }

// SuitOrders lists the permutations of the suits. The first changes nothing.
func SuitOrders() [][4]int {
	orders := [][4]int{{0, 1, 2, 3}}
	for last := 1; last < 4; last++ {
		for _, order := range orders {
			for other := range last {
				swapped := order
				swapped[last], swapped[other] = order[other], order[last]
				orders = append(orders, swapped)
			}
		}
	}
	return orders
}
