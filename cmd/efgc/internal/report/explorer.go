package report

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/efgc/efgc/cmd/efgc/internal/report/expected"
	"github.com/efgc/efgc/cmd/efgc/internal/report/spots"
	"github.com/efgc/efgc/internal/game"
)

// explorer is a game's spots, in the order in which they go on the page.
type explorer struct {
	form   *game.Form
	values *expected.Values
	spots  spots.Tree
	named  bool
	// order lists the spots, and numbers is its inverse. The page knows only the numbers.
	order, numbers []int
	// depths counts the player's own moves before each decision.
	depths        [2][]int
	valueExponent int
}

// newExplorer takes the size of a typical payoff as stake.
func newExplorer(form *game.Form, o *expected.Values, tree spots.Tree, stake float64) *explorer {
	e := &explorer{form: form, values: o, spots: tree, named: spots.Named(form)}
	for p := range form.Players {
		e.depths[p] = depths(&form.Players[p])
	}
	reaches, largest := e.survey()
	e.rank(reaches)
	e.valueExponent = valueExponent(form, cmp.Or(max(largest, stake), 1))
	return e
}

func depths(t *game.Treeplex) []int {
	depths, lengths := make([]int, len(t.Decisions)), make([]int, t.Rows())
	for i, d := range t.Decisions {
		depths[i] = lengths[d.Parent]
		for action := range d.Actions {
			lengths[d.First+action] = depths[i] + 1
		}
	}
	return depths
}

// survey adds up the reaches at each spot, and finds the largest expected value.
func (e *explorer) survey() (reaches []float64, largest float64) {
	reaches = make([]float64, len(e.spots))
	var at expected.Infoset
	for i, spot := range e.spots {
		for player, decisions := range spot.Decisions {
			for decision, hand := range e.infosets(player, decisions) {
				e.values.At(&at, player, decision, hand)
				reaches[i] += at.Reach
				for _, action := range at.Actions {
					if size := math.Abs(action.Value); size > largest {
						largest = size
					}
				}
			}
		}
	}
	return reaches, largest
}

// infosets yields each decision with each hand that can be held there.
func (e *explorer) infosets(player int, decisions []int) iter.Seq2[int, int] {
	t := &e.form.Players[player]
	return func(yield func(int, int) bool) {
		for _, decision := range decisions {
			for hand := range t.Present(t.Decisions[decision]) {
				if !yield(decision, hand) {
					return
				}
			}
		}
	}
}

// rank puts first the spots after the fewest chance outcomes and signals, and
// among those the likeliest. None comes before its parent, so the page can stop anywhere.
func (e *explorer) rank(reaches []float64) {
	for i, spot := range slices.Backward(e.spots) {
		reaches[spot.Parent] = max(reaches[spot.Parent], reaches[i])
	}
	signals := make([]int, len(e.spots))
	for i, spot := range e.spots {
		if signals[i] = signals[spot.Parent]; i > 0 && spot.Event.Kind == game.Signal {
			signals[i]++
		}
		e.order = append(e.order, i)
	}
	slices.SortFunc(e.order, func(a, b int) int {
		return cmp.Or(cmp.Compare(signals[a], signals[b]), cmp.Compare(reaches[b], reaches[a]), cmp.Compare(a, b))
	})
	e.numbers = make([]int, len(e.spots))
	for number, spot := range e.order {
		e.numbers[spot] = number
	}
}

// valueExponent gives the largest value five digits, or four in a large game.
func valueExponent(form *game.Form, largest float64) int {
	const largeGame, least = 200_000, -300
	_, first := form.Players[0].Size()
	_, second := form.Players[1].Size()
	decimals := 4
	if first+second > largeGame {
		decimals = 3
	}
	// The factor keeps a value that rounding has left just below 1 from gaining a digit.
	return max(int(math.Floor(math.Log10(largest*1.001)))-decimals, least)
}

// spot is a spots.Spot as the page reads it.
type spot struct {
	Parent int     `json:"parent"`
	Next   []step  `json:"next"`
	Tables []table `json:"tables"`
}

type step struct {
	// Mover is the player 0 or 1, or -1 for a chance outcome or a signal.
	Mover int    `json:"mover"`
	Label string `json:"label"`
	Spot  int    `json:"spot"`
}

func (e *explorer) spot(number int) spot {
	from := &e.spots[e.order[number]]
	s := spot{Parent: e.numbers[from.Parent], Next: []step{}, Tables: []table{}}
	for _, child := range from.Children {
		event := e.spots[child].Event
		s.Next = append(s.Next, step{int(event.Kind) - int(game.Move1), event.Text, e.numbers[child]})
	}
	rounds := [2][][]int{e.rounds(0, from.Decisions[0]), e.rounds(1, from.Decisions[1])}
	for round := range max(len(rounds[0]), len(rounds[1])) {
		for player := range rounds {
			if round >= len(rounds[player]) {
				continue
			}
			t := e.table(player, rounds[player][round])
			if e.named && round > 0 {
				t.Origins = e.origins(player, rounds[player][round], rounds[player][round-1])
			}
			s.Tables = append(s.Tables, t)
		}
	}
	// A public move is the last thing to happen in its spot.
	for i, t := range slices.Backward(s.Tables) {
		if len(s.Next) > 0 && t.Player == s.Next[0].Mover {
			s.Tables = append(slices.Delete(s.Tables, i, i+1), t)
			break
		}
	}
	return s
}

// rounds groups a player's decisions by depth. No play meets two of a group, so their reaches add up.
func (e *explorer) rounds(player int, decisions []int) (rounds [][]int) {
	byDepth := map[int][]int{}
	for _, decision := range decisions {
		depth := e.depths[player][decision]
		byDepth[depth] = append(byDepth[depth], decision)
	}
	for _, depth := range slices.Sorted(maps.Keys(byDepth)) {
		rounds = append(rounds, byDepth[depth])
	}
	return rounds
}
