package solver

import (
	"math"
	"slices"

	"github.com/efgc/efgc/solver/internal/store"
)

// Overlay serves efgc's own commands, and is not part of the stable API. It adds
// one lock to another, both loaded from files for one game. The more specific
// key holds at an infoset, and of two that are equally so, top's.
func Overlay(base, top *Strategy) { base.table.Overlay(top.table) }

// Conflicts serves efgc's own commands, and is not part of the stable API. Of two such locks, it
// lists each player's infosets that both play differently by equally specific keys.
func Conflicts(a, b *Strategy) (keys [2][]string) {
	const rounding = 1e-9
	ix := a.game.index
	var row []float64
	for player := range keys {
		for entry := range ix.Entries(b.table.Read, player) {
			row = ix.Row(row, player, entry.Decision)
			a.table.Read(player, entry.Decision, row)
			// An infoset that is not listed has NaN, which differs from nothing.
			alike := slices.EqualFunc(store.Column(nil, row, entry.Hand, ix.Hands(player)), entry.Probabilities, func(x, y float64) bool { return !(math.Abs(x-y) > rounding) })
			if !alike && a.table.Breadth(entry.Infoset) == b.table.Breadth(entry.Infoset) {
				keys[player] = append(keys[player], entry.Key)
			}
		}
	}
	return keys
}
