package study

import (
	"slices"

	"github.com/efgc/efgc/internal/study/spots"
)

// NextSpots lists the spots where the next decision is made: a spot itself if
// it has any, and otherwise those to which chance leads from it.
func (s *Study) NextSpots(spot *spots.Spot) (next []*spots.Spot) {
	if len(s.Spots.Open(spot).Tables) > 0 {
		return []*spots.Spot{spot}
	}
	for _, child := range spot.Children {
		next = append(next, s.NextSpots(child)...)
	}
	return next
}

// Next sums up the next decision at or after a spot. It reports false unless
// all of the NextSpots have been computed, and one player moves first in them all.
func (s *Study) Next(spot *spots.Spot) (next Summary, ok bool) {
	var parts []Summary
	if !s.gather(spot, &parts) || len(parts) == 0 {
		return next, false
	}
	next.Player = parts[0].Player
	columns := map[string]int{}
	for _, part := range parts {
		if part.Player != next.Player {
			return next, false
		}
		menu := next.menu(part.Actions, columns)
		if part.Reach == 0 {
			continue
		}
		next.Reach += part.Reach
		next.Value += part.Reach * part.Value
		for k, action := range menu {
			next.Frequencies[action] += part.Reach * part.Frequencies[k]
		}
	}
	next.normalise()
	return next, true
}

// gather is NextSpots for their first tables' summaries. It opens nothing.
func (s *Study) gather(spot *spots.Spot, parts *[]Summary) (computed bool) {
	if len(spot.Tables) == 0 {
		return len(spot.Children) > 0 && !slices.ContainsFunc(spot.Children, func(child *spots.Spot) bool { return !s.gather(child, parts) })
	}
	first := spot.Tables[0]
	for _, decision := range first.Decisions {
		if _, computed = slices.BinarySearch(s.figures[first.Player].decisions, decision); !computed {
			return false
		}
	}
	*parts = append(*parts, s.table(spot, first).Summary)
	return true
}

// Around lists the spots to compute for a spot's Tables, and for the Next of each of its outcomes.
func (s *Study) Around(spot *spots.Spot) []*spots.Spot {
	if spot.Ends {
		return []*spots.Spot{spot.Parent}
	}
	around := []*spots.Spot{spot}
	for _, outcome := range spot.Outcomes() {
		around = append(around, s.NextSpots(outcome)...)
	}
	return around
}
