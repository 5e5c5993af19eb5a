package engine

import (
	"slices"
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// subgameLayout is a plan's fusion, for some number of lanes. A player's stored
// vector has the top's rows, and then each shape's groups of subgames.
type subgameLayout[T kernel.Float] struct {
	// places has the top's position for each port of each subgame, and ports is its length.
	places       [2][]int32
	ports        [2]int
	coefficients [2][]T

	batches     []batch
	largestFlow int
}

// batch is groups of one shape that go through a pass together.
type batch struct {
	shape, groups int
	starts        [2]batchStart
}

type batchStart struct{ rows, weights, ports, coefficients int }

// batchBytes leaves most of the first-level cache to the state that streams through it.
const batchBytes = 12 << 10

func (l *subgameBinder[T]) layOut() {
	fusion, lanes := l.plan.Fusion, l.routines.Lanes
	aligned := func(indices []int32) []int32 {
		return slices.Concat(indices, slices.Repeat([]int32{-1}, (lanes-len(indices)%lanes)%lanes))
	}
	for player := range l.indices.rows {
		l.indices.rows[player], l.indices.weights[player] = aligned(fusion.Rows[player]), aligned(fusion.Weights[player])
	}
	var coefficients [2][]float64
	for i, shape := range fusion.Shapes {
		flow := lanes * max(len(shape.Sides[0].Rows)+len(shape.Sides[0].Ports), len(shape.Sides[1].Rows)+len(shape.Sides[1].Ports))
		together := max(batchBytes/(2*flow*int(unsafe.Sizeof(T(0)))), 1)
		l.largestFlow = max(l.largestFlow, together*flow)
		for group := 0; group*lanes < shape.Instances; group++ {
			if group%together == 0 {
				l.batches = append(l.batches, batch{shape: i})
			}
			b := &l.batches[len(l.batches)-1]
			for player, side := range shape.Sides {
				if b.groups == 0 {
					b.starts[player] = batchStart{len(l.indices.rows[player]), len(l.indices.weights[player]), len(l.places[player]), len(coefficients[player])}
				}
				l.addGroup(player, &side, group*lanes, fusion.Top.Stages[trunk].Sides[player].Size-1)
				coefficients[player] = appendGroup(coefficients[player], side.Coefficients, group*lanes, lanes, 0)
			}
			b.groups++
		}
	}
	for player := range l.indices.rows {
		l.ports[player], l.coefficients[player] = len(l.places[player]), allocate[T](l.allocator, len(coefficients[player]))
		convert(l.coefficients[player], coefficients[player], 1)
		l.allocator.bytes += 4 * int64(len(l.indices.rows[player])+len(l.indices.weights[player])+len(l.places[player]))
	}
}

// addGroup takes instances from the first on. Lanes that are left over hang from a position that is never reached.
func (l *subgameBinder[T]) addGroup(player int, side *plan.ShapeSide, first int, unreached int32) {
	lanes := l.routines.Lanes
	l.indices.rows[player] = appendGroup(l.indices.rows[player], side.Rows, first, lanes, -1)
	l.indices.weights[player] = appendGroup(l.indices.weights[player], side.Weights, first, lanes, -1)
	l.places[player] = appendGroup(l.places[player], side.Ports, first, lanes, unreached)
}

// appendGroup takes some lanes of each row of a table.
func appendGroup[E int32 | float64](to []E, table [][]E, first, lanes int, padding E) []E {
	for _, row := range table {
		to = append(to, row[first:min(first+lanes, len(row))]...)
		for range first + lanes - len(row) {
			to = append(to, padding)
		}
	}
	return to
}

// foldForced moves the predicted loss of an only action to the choice before it, where the fused layout has its payoffs.
func foldForced[T kernel.Float](fusion *plan.Fusion, prediction *stored[T]) {
	for player, forced := range fusion.Forced {
		for _, f := range forced {
			if f.Parent >= 0 {
				prediction[player][f.Parent] += prediction[player][f.Row]
			}
			prediction[player][f.Row] = 0
		}
	}
}
