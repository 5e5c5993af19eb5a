package plan

import "github.com/efgc/efgc/kernel"

// Fusion is a second layout of a game, on which generated routines run its iterations.
//
// A subgame is both players' infosets below some cut, such as a betting round
// after one line and one public card. Subgames of one shape take a lane each,
// so a routine for the shape needs no shuffles and wastes no lanes on few hands.
// The rest of the game is the top, which is laid out as any trunk is.
//
// An index here is a place in a player's stored vector under the plan's own
// layout, in which the stages' rows, or weights, follow one another.
type Fusion struct {
	// Top has one stage, and a form with nothing in it.
	Top *Plan
	// Rows and Weights have the index of each of the top's positions, or -1 for padding.
	Rows, Weights [2][]int32
	Shapes        []Shape
	// Forced lists the infosets of one action, which this layout leaves out.
	Forced [2][]Forced
}

// Forced is the index of an only action, and that of the last choice before it or else -1.
type Forced struct{ Row, Parent int32 }

// Shape is subgames that differ only in the sizes of their payoffs.
type Shape struct {
	Instances int
	Sides     [2]ShapeSide
}

// ShapeSide is one player's part of a shape. Each table has a row for each of
// the shape's sequences, infosets, ports or coefficients, and a column for each instance.
type ShapeSide struct {
	// Rows and Weights are indices, and Ports are positions in the top.
	Rows, Weights, Ports [][]int32
	Coefficients         [][]float64
	// Parents lists the ports that have infosets below them, and Paid those that have payoffs.
	Parents, Paid []int
}

// Returns ties what a player's subgames leave at their ports to the top's rows: their
// payoffs there, and their values. A column counts the ports of a group of subgames
// after those of the group before, with one entry for each lane.
func (f *Fusion) Returns(player, lanes int) (payoffs, values []kernel.Entry) {
	start := 0
	for _, shape := range f.Shapes {
		side := &shape.Sides[player]
		tie := func(ports []int) (entries []kernel.Entry) {
			for _, port := range ports {
				for instance, position := range side.Ports[port] {
					if column := start + (instance/lanes*len(side.Ports)+port)*lanes + instance%lanes; position < f.Top.Stages[0].Sides[player].RowEnd {
						entries = append(entries, kernel.Entry{Row: position, Column: int32(column), Value: 1})
					}
				}
			}
			return entries
		}
		payoffs, values = append(payoffs, tie(side.Paid)...), append(values, tie(side.Parents)...)
		start += (shape.Instances + lanes - 1) / lanes * lanes * len(side.Ports)
	}
	return payoffs, values
}
