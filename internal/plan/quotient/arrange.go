package quotient

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// part is one player's side of a round: its choices, the rows that its endings touch, or both.
type part struct {
	round, depth     int32
	player           int
	choices, endings bool
}

// arrangement is a layout that counts in rows, each as wide as a board's lanes:
//
//	[ rows of the bands | ports ]
//
// Ports with the same shapes below them lie side by side. So, then, do the
// choices in each place below those, and no band needs a link to its parents.
type arrangement struct {
	bands []band
	rows  int32
	// ports lists the rows of earlier rounds that this one touches, and depths their depths.
	ports  []game.Row
	depths []int32
	// own is the position of each of the round's rows, by its number, and ported that of each port.
	own    []int32
	ported map[game.Row]int32
	places []plan.Place
}

// band is count choices, whose parents lie in order.
type band struct{ actions, count, row, parent int32 }

// position is that of a row which the part touches.
func (a *arrangement) position(row game.Row) int32 {
	if at, isPort := a.ported[row]; isPort {
		return at
	}
	return a.own[row.Number]
}

// arranger is an arrangement in the making.
type arranger struct {
	arrangement
	choices []game.Choice
	first   []int32 // the number of each choice's first row
	// below lists the choices that follow each row, in order of shape.
	below map[game.Row][]int32
	depth int32
	// Two choices, or two ports, have one shape when the same shapes follow each of their rows.
	shapes  []int32
	byShape map[string]int32
}

func arrange(round *game.Round, k part) *arrangement {
	a := &arranger{below: map[game.Row][]int32{}, byShape: map[string]int32{}, depth: k.depth}
	if a.ported = map[game.Row]int32{}; k.choices {
		a.choices = round.Choices[k.player]
	}
	touch := func(row game.Row) {
		if _, known := a.ported[row]; !known && (!k.choices || row.Number == 0 || row.Depth != k.depth) {
			a.ports, a.ported[row] = append(a.ports, row), 0
		}
	}
	for i, choice := range a.choices {
		touch(choice.Parent)
		a.below[choice.Parent] = append(a.below[choice.Parent], int32(i))
		a.first, a.rows = append(a.first, a.rows+1), a.rows+choice.Actions
	}
	for i := 0; k.endings && i < len(round.Endings); i++ {
		touch(round.Endings[i].Rows[k.player])
	}
	a.own, a.places, a.shapes = make([]int32, a.rows+1), make([]plan.Place, len(a.choices)), make([]int32, len(a.choices))
	for i, choice := range slices.Backward(a.choices) {
		a.shapes[i] = a.shapeOf(a.row(int32(i), 0), choice.Actions)
	}
	a.placePorts()
	return &a.arrangement
}

func (a *arranger) row(choice, action int32) game.Row {
	return game.Row{Depth: a.depth, Number: a.first[choice] + action}
}

// shapeOf sorts what follows some consecutive rows, and numbers its shape.
func (a *arranger) shapeOf(row game.Row, count int32) int32 {
	var key []byte
	for range count {
		slices.SortStableFunc(a.below[row], func(i, j int32) int { return cmp.Compare(a.shapes[i], a.shapes[j]) })
		for _, choice := range a.below[row] {
			key = binary.AppendUvarint(key, uint64(a.shapes[choice]))
		}
		key, row.Number = append(key, 0), row.Number+1
	}
	if a.byShape[string(key)] == 0 {
		a.byShape[string(key)] = int32(len(a.byShape) + 1)
	}
	return a.byShape[string(key)]
}

func (a *arranger) placePorts() {
	shapes := map[game.Row]int32{}
	for _, row := range a.ports {
		shapes[row] = a.shapeOf(row, 1)
	}
	slices.SortStableFunc(a.ports, func(x, y game.Row) int { return cmp.Compare(shapes[x], shapes[y]) })
	for i, row := range a.ports {
		a.ported[row], a.depths = a.rows+int32(i), append(a.depths, row.Depth)
	}
	for first, end := 0, 0; first < len(a.ports); first = end {
		for end < len(a.ports) && shapes[a.ports[end]] == shapes[a.ports[first]] {
			end++
		}
		a.placeBelow(a.ports[first:end], a.rows+int32(first))
	}
}

// placeBelow makes the bands below rows of one shape, which lie side by side from a position.
func (a *arranger) placeBelow(parents []game.Row, position int32) {
	for place, example := range a.below[parents[0]] {
		b := band{actions: a.choices[example].Actions, count: int32(len(parents)), parent: position}
		if n := len(a.bands); n > 0 {
			b.row = a.bands[n-1].row + a.bands[n-1].actions*a.bands[n-1].count
		}
		for i, parent := range parents {
			a.places[a.below[parent][place]] = plan.Place{Band: int32(len(a.bands)), Lane: int32(i)}
		}
		a.bands = append(a.bands, b)
		for action := range b.actions {
			rows := make([]game.Row, len(parents))
			for i, parent := range parents {
				rows[i] = a.row(a.below[parent][place], action)
				a.own[rows[i].Number] = b.row + action*b.count + int32(i)
			}
			a.placeBelow(rows, b.row+action*b.count)
		}
	}
}

// widened returns the band for rows of some width, which start at a position.
func (b band) widened(stride, start, weight int32) plan.Band {
	lanes := b.count * stride
	wide := plan.Band{Band: kernel.Band{Actions: b.actions, Lanes: lanes, Stride: lanes, Row: start + b.row*stride, Parent: start + b.parent*stride, Weight: weight}}
	if b.actions == 1 {
		wide.Link, wide.Parent = []kernel.Run{{Child: wide.Row, Parent: wide.Parent, Length: lanes}}, wide.Row
	}
	return wide
}

// widened returns a unit's side, but for its ports' places in the trunk.
func (a *arrangement) widened(stride int32) *plan.Side {
	side := &plan.Side{RowEnd: a.rows * stride, PortEnd: (a.rows + int32(len(a.ports))) * stride}
	side.Size = side.PortEnd + kernel.Slack
	for _, b := range a.bands {
		side.Bands, side.Weights = append(side.Bands, b.widened(stride, 0, side.Weights)), side.Weights+b.count*stride
	}
	return side
}
