package study

import (
	"errors"
	"fmt"
	"slices"

	"github.com/efgc/efgc/internal/study/spots"
	"github.com/efgc/efgc/lang"
)

// Ranges returns both players' weights at a spot, as settings of the game: the
// weight with which each hand is dealt, times the probability that it makes its
// player's moves. Card removal is left to the game that takes them. It needs no Compute.
func (s *Study) Ranges(spot *spots.Spot) (settings [2]lang.Setting, err error) {
	if s.Form.Enumerated != "" {
		return settings, fmt.Errorf("ranges need a game whose only secrets are the hands, and this has others (%s)", s.Form.Enumerated)
	}
	if len(s.Spots.Private()) > 0 {
		return settings, errors.New("ranges are of all the hands, so the line must have only public events")
	}
	var labels [2][]string
	var factors [2][]float64
	for player := range labels {
		reach, held := s.ownReach(player, s.lastMove(spot, player)), s.held(spot, player)
		for hand, h := range s.Form.Players[player].Hands {
			if held[hand] && reach[hand] > 0 {
				labels[player], factors[player] = append(labels[player], h.Label), append(factors[player], reach[hand])
			}
		}
		if len(labels[player]) == 0 {
			return settings, fmt.Errorf("player %d never plays this line, so has no range there", player+1)
		}
	}
	return s.source.Ranges(labels, factors)
}

// held marks the hands that the public outcomes so far leave possible.
func (s *Study) held(spot *spots.Spot, player int) []bool {
	t := &s.Form.Players[player]
	ahead := s.Spots.Ahead(spot, player)
	if len(ahead) == 0 {
		return slices.Repeat([]bool{true}, len(t.Hands))
	}
	held := make([]bool, len(t.Hands))
	for _, decision := range ahead {
		for hand := range t.Present(s.decision(player, decision)) {
			held[hand] = true
		}
	}
	return held
}
