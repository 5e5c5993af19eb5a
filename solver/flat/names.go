package flat

import (
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// vocabulary numbers words in the order in which they first come.
type vocabulary struct {
	words   []string
	numbers map[string]int32
}

func (v *vocabulary) number(word string) int32 {
	number, known := v.numbers[word]
	if !known {
		if v.numbers == nil {
			v.numbers = map[string]int32{}
		}
		number = int32(len(v.words))
		v.words, v.numbers[word] = append(v.words, word), number
	}
	return number
}

type actionNumbers struct {
	labels []string
	lists  [][]int32 // by action list
}

func numberActions(form *game.Form) actionNumbers {
	var labels vocabulary
	lists := make([][]int32, len(form.Words.ActionLists))
	for player := range form.Players {
		for _, d := range form.Players[player].All() {
			if list := &lists[d.ActionList]; *list == nil {
				for _, label := range form.Words.ActionLists[d.ActionList] {
					*list = append(*list, labels.number(label))
				}
			}
		}
	}
	return actionNumbers{labels.words, lists}
}

// Actions lists the distinct labels of both players' actions, as they first come.
func (g *Game) Actions() []string { return g.actions().labels }

// ActionNumbers gives the place in Actions of each sequence of a range of infosets.
func (g *Game) ActionNumbers(player, from, to int) []int32 {
	t, lists := g.Treeplex(player), g.actions().lists
	numbers := make([]int32, 0, t.First[to]-t.First[from])
	for _, at := range t.infosets(from, to) {
		numbers = append(numbers, lists[at.ActionList]...)
	}
	return numbers
}

// Keys spells a range of infosets.
func (g *Game) Keys(player, from, to int) []string {
	keys := make([]string, 0, to-from)
	for _, at := range g.Treeplex(player).infosets(from, to) {
		keys = append(keys, g.ix.Key(at.place))
	}
	return keys
}

// Has reports whether a player has an infoset with a key.
func (g *Game) Has(player int, key string) bool {
	_, ok := g.ix.Find(player, key)
	return ok
}

type eventNumbers struct {
	words  []string
	events []int32 // by the form's event, or ownHand
	hands  [2][]int32
}

// ownHand stands for the event that differs from hand to hand, and NoEvent pads a table of events.
const ownHand, NoEvent = -2, -1

func numberEvents(form *game.Form) (n eventNumbers) {
	var words vocabulary
	for _, event := range form.Words.Events {
		if event.Kind != game.HandDealt {
			n.events = append(n.events, words.number(event.Key()))
			continue
		}
		n.events = append(n.events, ownHand)
		for player, hands := range form.Hands() {
			for _, hand := range hands[len(n.hands[player]):] {
				n.hands[player] = append(n.hands[player], words.number(game.Event{Kind: game.Signal, Private: true, Text: hand.Label}.Key()))
			}
		}
	}
	n.words = words.words
	return n
}

// Events lists the distinct words of which keys are made.
func (g *Game) Events() []string { return g.events().words }

// Seen returns a row for each of a range of infosets: the places in Events of
// the words of its key, and then NoEvent up to the width of the longest.
func (g *Game) Seen(player, from, to int) (table []int32, width int) {
	words, numbers := &g.ix.Form.Words, g.events()
	var seen []int32
	ends := append(make([]int, 0, to-from+1), 0)
	for _, at := range g.Treeplex(player).infosets(from, to) {
		start := len(seen)
		for h := at.History; h != 0; {
			step := words.Step(h)
			number := numbers.events[step.Event]
			if number == ownHand {
				number = numbers.hands[player][at.place.Hand]
			}
			seen, h = append(seen, number), step.Before
		}
		slices.Reverse(seen[start:])
		ends, width = append(ends, len(seen)), max(width, len(seen)-start)
	}
	table = slices.Repeat([]int32{NoEvent}, (to-from)*width)
	for row := range to - from {
		copy(table[row*width:], seen[ends[row]:ends[row+1]])
	}
	return table, width
}
