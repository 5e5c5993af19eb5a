package study

import (
	"slices"

	"github.com/efgc/efgc/internal/study/spots"
)

// ownReach returns the probability that each hand makes all the moves of a
// sequence, which is 0 for one that cannot be held.
func (s *Study) ownReach(player int, sequence int32) []float64 {
	if reach, known := s.own[player][sequence]; known {
		return reach
	}
	t := &s.Form.Players[player]
	reach := make([]float64, len(t.Hands))
	if sequence == 0 {
		reach = slices.Repeat([]float64{1}, len(t.Hands))
	} else {
		decision := int32(t.Holder(sequence))
		d := s.decision(player, decision)
		before, mix := s.ownReach(player, d.Parent), s.mixes(player, decision)[int(sequence-d.First)*len(t.Hands):]
		for hand := range t.Present(d) {
			reach[hand] = before[hand] * mix[hand]
		}
	}
	s.own[player][sequence] = reach
	return reach
}

// lastMove returns a player's sequence on the way to a spot of a public tree.
func (s *Study) lastMove(spot *spots.Spot, player int) int32 {
	for ; spot.Parent != nil; spot = spot.Parent {
		if tables := spot.Parent.Tables; spots.Mover(spot.Event) == player && len(tables) > 0 {
			decision := tables[len(tables)-1].Decisions[0]
			return s.decision(player, decision).First + int32(slices.Index(s.Actions(player, decision), spot.Event.Text))
		}
	}
	return 0
}

// Leanings estimates how often each public move of an open spot is made, from
// its player's own moves alone. Unlike the figures, it needs no Compute.
func (s *Study) Leanings(spot *spots.Spot) map[string]float64 {
	if len(spot.Tables) == 0 || len(spot.Children) == 0 {
		return nil
	}
	table, leanings, total := spot.Tables[len(spot.Tables)-1], map[string]float64{}, 0.0
	t := &s.Form.Players[table.Player]
	for _, decision := range table.Decisions {
		d := s.decision(table.Player, decision)
		reach, mixes := s.ownReach(table.Player, d.Parent), s.mixes(table.Player, decision)
		for action, label := range s.Actions(table.Player, decision) {
			played := 0.0
			for hand := range t.Present(d) {
				played += reach[hand] * mixes[action*len(t.Hands)+hand]
			}
			leanings[label] += played
			total += played
		}
	}
	for label, played := range leanings {
		if played > 0 {
			leanings[label] = played / total
		}
	}
	return leanings
}
