package report

import (
	"cmp"
	"container/heap"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/study/spots"
)

// candidate is a spot whose parent is on the page.
type candidate struct {
	*spots.Spot
	signals    int
	likelihood float64
	arrival    int
}

// candidates is a heap. It puts first the spots after the fewest chance outcomes
// and signals, and among those the likeliest.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c candidates) Less(i, j int) bool {
	a, b := c[i], c[j]
	return cmp.Or(cmp.Compare(a.signals, b.signals), cmp.Compare(b.likelihood, a.likelihood), cmp.Compare(a.arrival, b.arrival)) < 0
}
func (c *candidates) Push(x any) { *c = append(*c, x.(candidate)) }
func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}

// rowBytes is about what a row takes once it is packed.
const rowBytes = 6

// choose lists the spots that there may be room for. None comes before its parent, so the page can stop anywhere.
func (e *explorer) choose(root *spots.Spot, room int64) {
	pending, arrivals := candidates{{Spot: root, likelihood: 1}}, 0
	for len(pending) > 0 && (room > 0 || len(e.spots) == 0) {
		next := heap.Pop(&pending).(candidate)
		e.numbers[next.Spot] = len(e.spots)
		e.spots = append(e.spots, e.study.Spots.Open(next.Spot))
		room -= rowBytes * int64(e.rows(next.Spot))
		leanings := e.study.Leanings(next.Spot)
		for _, child := range next.Children {
			arrivals++
			if child.Event.Kind == game.Signal {
				heap.Push(&pending, candidate{child, next.signals + 1, next.likelihood, arrivals})
			} else {
				heap.Push(&pending, candidate{child, next.signals, next.likelihood * leanings[child.Event.Text], arrivals})
			}
		}
	}
	e.more = len(pending) > 0
}

// rows counts a spot's rows and steps. A decision's name and menu are as long as a few rows.
func (e *explorer) rows(spot *spots.Spot) int {
	const perDecision = 3
	rows := len(spot.Children)
	for _, table := range spot.Tables {
		rows += len(table.Decisions) * (len(e.study.Form.Players[table.Player].Hands) + perDecision)
	}
	return rows
}
