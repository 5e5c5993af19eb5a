package game

import (
	"math"
	"slices"
)

// Symmetry tells a reader what became of the search for suits that are alike.
type Symmetry struct {
	// Alike lists the sets of two or more suits that the game does not tell apart.
	Alike [][]string
	// Broken says, for some pairs of the others, what tells them apart.
	Broken []string
}

// Swap is the exchange of two suits: a map of the game onto itself.
type Swap struct {
	Name   string   // as in "c and d"
	Suits  [2]uint8 // numbered alike for all the swaps of a game
	Boards []Board
	Hands  [2][]int32
}

// Swaps is a set of a game's swaps, with a bit for each.
type Swaps uint32

// AllSwaps holds every swap of any game.
const AllSwaps = ^Swaps(0)

// Has reports whether a swap is in the set.
func (s Swaps) Has(swap int) bool { return s>>swap&1 != 0 }

// Swaps lists those of the game that a solver can use.
func (f *Form) Swaps() []Swap {
	if f.Rounds == nil {
		return nil
	}
	return f.Rounds.Swaps
}

// Swapped returns the decision to which a swap takes one.
func (f *Form) Swapped(swap *Swap, player, decision int) int {
	board := f.Players[player].Decision(decision).Board
	return f.Rounds.moved(player, decision, board, swap.Boards[board])
}

// moved returns the same decision of a round on another board.
func (r *Rounds) moved(player, decision int, from, to Board) int {
	return decision + int(r.Boards[to].First[player]-r.Boards[from].First[player])
}

// Broken returns the swaps that change a vector, which is read one decision at a
// time and indexed by action × hands + hand.
func (f *Form) Broken(read func(player, decision int, dst []float64)) (broken Swaps) {
	var row, image []float64
	swaps := f.Swaps()
	for player := range f.Players {
		treeplex := &f.Players[player]
		for decision := 0; broken != 1<<len(swaps)-1 && decision < treeplex.Len(); decision++ {
			d := treeplex.Decision(decision)
			size := int(d.Actions) * len(treeplex.Hands)
			row, image = row[:0], slices.Grow(image[:0], size)[:size]
			for i := range swaps {
				if other := f.Swapped(&swaps[i], player, decision); !broken.Has(i) && other >= decision {
					if len(row) == 0 {
						row = slices.Grow(row, size)[:size]
						read(player, decision, row)
					}
					if read(player, other, image); !treeplex.alike(d, row, image, swaps[i].Hands[player]) {
						broken |= 1 << i
					}
				}
			}
		}
	}
	return broken
}

func (t *Treeplex) alike(d Decision, row, image []float64, hands []int32) bool {
	for hand := range t.Present(d) {
		for first := 0; first < len(row); first += len(hands) {
			if a, b := row[first+hand], image[first+int(hands[hand])]; a != b && !(math.IsNaN(a) && math.IsNaN(b)) {
				return false
			}
		}
	}
	return true
}

// Group is the relabellings that some swaps make when they are done in turn.
// The first changes nothing.
type Group struct {
	swaps    []Swap
	elements []relabelling
}

// relabelling is an earlier one, and then a swap.
type relabelling struct {
	earlier, swap int
	suits         []uint8
	// backward takes each hand to the one from which it came.
	backward [2][]int32
}

// NewGroup leaves out the broken swaps.
func NewGroup(swaps []Swap, broken Swaps, hands [2]int) *Group {
	unchanged := relabelling{backward: [2][]int32{UpTo[int32](hands[0]), UpTo[int32](hands[1])}}
	for _, swap := range swaps {
		unchanged.suits = UpTo[uint8](max(len(unchanged.suits), int(max(swap.Suits[0], swap.Suits[1]))+1))
	}
	g, known := &Group{swaps, []relabelling{unchanged}}, map[string]bool{string(unchanged.suits): true}
	for earlier := 0; earlier < len(g.elements); earlier++ {
		for i, swap := range swaps {
			from := &g.elements[earlier]
			suits := slices.Clone(from.suits)
			suits[swap.Suits[0]], suits[swap.Suits[1]] = suits[swap.Suits[1]], suits[swap.Suits[0]]
			if !broken.Has(i) && !known[string(suits)] {
				known[string(suits)] = true
				backward := [2][]int32{Pick(from.backward[0], swap.Hands[0]), Pick(from.backward[1], swap.Hands[1])}
				g.elements = append(g.elements, relabelling{earlier, i, suits, backward})
			}
		}
	}
	return g
}

// UpTo lists the first numbers from 0.
func UpTo[N uint8 | int32](count int) []N {
	numbers := make([]N, count)
	for i := range numbers {
		numbers[i] = N(i)
	}
	return numbers
}

// Images appends what each relabelling makes of a board.
func (g *Group) Images(dst []Board, b Board) []Board {
	first := len(dst)
	dst = append(dst, b)
	for _, e := range g.elements[1:] {
		dst = append(dst, g.swaps[e.swap].Boards[dst[first+e.earlier]])
	}
	return dst
}

// Classes sorts a game's boards into those that a group exchanges. The first of each class is its model.
type Classes struct {
	form   *Form
	group  *Group
	models []Board
	// origins[b] is a relabelling that takes the model of b to b.
	origins []int32
}

// Classes uses the swaps that are not broken.
func (f *Form) Classes(broken Swaps) *Classes {
	c := &Classes{form: f}
	if f.Rounds == nil {
		return c
	}
	c.group = NewGroup(f.Rounds.Swaps, broken, [2]int{len(f.Players[0].Hands), len(f.Players[1].Hands)})
	c.models, c.origins = make([]Board, len(f.Rounds.Boards)), make([]int32, len(f.Rounds.Boards))
	var images []Board
	for b := Board(1); int(b) < len(c.models); b++ {
		if c.models[b] == 0 {
			images = c.group.Images(images[:0], b)
			for element, image := range slices.Backward(images) {
				c.models[image], c.origins[image] = b, int32(element)
			}
		}
	}
	return c
}

// Permutations lists what each relabelling does to a player's hands. The first changes nothing.
func (c *Classes) Permutations(player int) (all [][]int32) {
	for i := 0; c.group != nil && i < len(c.group.elements); i++ {
		all = append(all, c.group.elements[i].backward[player])
	}
	return all
}

// OfBoard returns a board's model, and for each hand here the one that it becomes there.
func (c *Classes) OfBoard(b Board) (model Board, hands [2][]int32) {
	return c.models[b], c.group.elements[c.origins[b]].backward
}

// Of returns the first decision of a class. Unless that is the given one, it
// also returns the hand that each of the given decision's becomes there. Callers share that slice.
func (c *Classes) Of(player, decision int) (model int, hands []int32) {
	if c.group == nil {
		return decision, nil
	}
	board := c.form.Players[player].Decision(decision).Board
	first, both := c.OfBoard(board)
	if first == board {
		return decision, nil
	}
	return c.form.Rounds.moved(player, decision, board, first), both[player]
}

// Within returns the number of boards in a model's class, and for each hand the
// first that it can become without changing the board.
func (c *Classes) Within(model Board) (boards int, firsts [2][]int32) {
	keepers := 0
	for element, image := range c.group.Images(nil, model) {
		if image != model {
			continue
		}
		keepers++
		for p, hands := range c.group.elements[element].backward {
			if element == 0 {
				firsts[p] = slices.Clone(hands)
			}
			for hand, other := range hands {
				firsts[p][hand] = min(firsts[p][hand], other)
			}
		}
	}
	return len(c.group.elements) / keepers, firsts
}
