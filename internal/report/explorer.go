package report

import (
	"cmp"
	"math"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/study"
	"github.com/efgc/efgc/internal/study/spots"
)

// explorer is some of a game's spots, in the order in which they go on the page.
type explorer struct {
	study *study.Study
	// numbers is the inverse of spots. The page knows only the numbers.
	spots   []*spots.Spot
	numbers map[*spots.Spot]int
	// more says that some spots were not chosen.
	more          bool
	valueExponent int
}

func newExplorer(s *study.Study, root *spots.Spot, room int64) *explorer {
	e := &explorer{study: s, numbers: map[*spots.Spot]int{}, valueExponent: valueExponent(s)}
	e.choose(root, room)
	return e
}

// valueExponent gives a typical payoff five digits, or four in a large game.
func valueExponent(s *study.Study) int {
	const least = -300
	decimals := 4
	if s.IsLarge() {
		decimals = 3
	}
	// The factor keeps a stake that rounding has left just below 1 from gaining a digit.
	return max(int(math.Floor(math.Log10(cmp.Or(s.Stake, 1)*1.001)))-decimals, least)
}

// spot is a spots.Spot as the page reads it.
type spot struct {
	Parent int     `json:"parent"`
	Next   []step  `json:"next"`
	Tables []table `json:"tables"`
	Cut    bool    `json:"cut,omitempty"`
}

type step struct {
	// Mover is the player 0 or 1, or -1 for a chance outcome or a signal.
	Mover int    `json:"mover"`
	Label string `json:"label"`
	Key   string `json:"key"`
	// Spot is -1 for one that was not chosen.
	Spot int `json:"spot"`
	// Next is the decision that follows an outcome, if it has been computed.
	Next *summary `json:"next,omitempty"`
}

func newStep(event game.Event) step {
	return step{Mover: spots.Mover(event), Label: event.Text, Key: event.Key(), Spot: -1}
}

func (e *explorer) spot(number int) spot {
	from := e.spots[number]
	s := spot{Parent: e.numbers[from.Parent], Next: []step{}, Tables: []table{}, Cut: from.Cut}
	for _, child := range from.Children {
		s.Next = append(s.Next, e.step(child))
	}
	var previous [2][]study.Row
	for _, figures := range e.study.Tables(from) {
		t := e.table(figures)
		if e.study.Spots.Named && previous[t.Player] != nil {
			t.Origins = e.origins(t.Player, figures.Rows, previous[t.Player])
		}
		s.Tables, previous[t.Player] = append(s.Tables, t), figures.Rows
	}
	return s
}

func (e *explorer) step(to *spots.Spot) step {
	s := newStep(to.Event)
	if number, chosen := e.numbers[to]; chosen {
		s.Spot = number
	}
	if s.Mover < 0 {
		if next, ok := e.study.Next(to); ok {
			s.Next = new(newSummary(next))
		}
	}
	return s
}
