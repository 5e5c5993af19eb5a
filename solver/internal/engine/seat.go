package engine

import (
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// seat is where a decision lies in its stage's vector. A caller's numbers for it are indexed by action × hands + hand.
type seat struct {
	plan.Seating
	stage, hands int
	// first is the position of the first action's first lane, and stride the distance to the next action's.
	first, stride, actions int
}

func (d *division) seatOf(player, decision int) seat {
	place := d.plan.Place(player, decision)
	if !d.holds(int(place.Stage)) {
		panic("engine: the decision belongs to another rank")
	}
	band := &d.plan.Stages[place.Stage].Sides[player].Bands[place.Band]
	return seat{
		Seating: d.plan.Seating(player, decision), stage: int(place.Stage), hands: len(d.plan.Form.Players[player].Hands),
		first: int(band.Row + place.Lane), stride: int(band.Stride), actions: int(band.Actions),
	}
}

// ofWeights moves the seat to the decision's weights, which lie as one action does.
func (s *seat) ofWeights() *seat {
	s.first, s.actions = 0, 1
	return s
}

// gather sets numbers to a multiple of a stage's entries, and to zero for the hands that have no lane.
func gather[E kernel.Float](s *seat, numbers []float64, entries []E, scale float64) {
	for action := range s.actions {
		dst, row := numbers[action*s.hands:][:s.hands], entries[s.first+action*s.stride:]
		if s.InOrder() {
			convert(dst, row, scale)
			continue
		}
		for hand := range dst {
			if lane := s.Lane(hand); lane >= 0 {
				dst[hand] = scale * float64(row[lane])
			} else {
				dst[hand] = 0
			}
		}
	}
}

// scatter is the reverse of gather.
func scatter[E kernel.Float](s *seat, entries []E, numbers []float64, scale float64) {
	for action := range s.actions {
		src, row := numbers[action*s.hands:][:s.hands], entries[s.first+action*s.stride:]
		if s.InOrder() {
			convert(row[:s.hands], src, scale)
			continue
		}
		for hand, x := range src {
			if lane := s.Lane(hand); lane >= 0 {
				row[lane] = E(scale * x)
			}
		}
	}
}

// apportion turns the sums of lanes into the numbers of single infosets.
func (s *seat) apportion(numbers []float64) {
	if s.InOrder() {
		return
	}
	infosets := s.Infosets(s.hands)
	for i := range s.actions * s.hands {
		numbers[i] /= infosets[i%s.hands]
	}
}
