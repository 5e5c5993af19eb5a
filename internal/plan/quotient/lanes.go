package quotient

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/system/slab"
	"github.com/efgc/efgc/kernel"
)

// laneTable keeps one copy of each assignment of lanes, and of each tie between two.
type laneTable struct {
	lanes map[string]*plan.Lanes
	ties  map[[2]*plan.Lanes][]kernel.Run
	hands slab.Of[int32]
	runs  slab.Of[kernel.Run]
}

func newLaneTable() laneTable {
	return laneTable{lanes: map[string]*plan.Lanes{}, ties: map[[2]*plan.Lanes][]kernel.Run{}}
}

// lanesFor gives a lane to each class of hands, which firsts names by its first.
//
// The order makes a tie to the lanes above a few long runs. Above the root, the
// largest classes come first, since those are the ones that a later board splits.
// Below it comes a first piece of each lane above, then a second, and so on.
func (t *laneTable) lanesFor(firsts, absent []int32, above *plan.Lanes) *plan.Lanes {
	type class struct{ first, size, piece, above int32 }
	sizes := make([]int32, len(firsts))
	for _, first := range firsts {
		sizes[first]++
	}
	for _, hand := range absent {
		sizes[hand] = 0
	}
	classes := make([]class, 0, len(firsts))
	for first, size := range sizes {
		if size > 0 {
			classes = append(classes, class{first: int32(first), size: size})
		}
	}
	slices.SortStableFunc(classes, func(a, b class) int { return cmp.Compare(b.size, a.size) })
	if above != nil {
		pieces := make([]int32, above.Count+1)
		for i := range classes {
			c := &classes[i]
			c.above = above.Of[c.first] + 1
			c.piece, pieces[c.above] = pieces[c.above], pieces[c.above]+1
		}
		slices.SortFunc(classes, func(a, b class) int { return cmp.Or(cmp.Compare(a.piece, b.piece), cmp.Compare(a.above, b.above)) })
	}
	lanes := plan.Lanes{Of: slices.Repeat([]int32{-1}, len(firsts)), Count: int32(len(classes))}
	for lane, c := range classes {
		lanes.Of[c.first] = int32(lane)
	}
	key := make([]byte, 0, 2*len(firsts))
	for hand, first := range firsts {
		lanes.Of[hand] = lanes.Of[first]
		key = binary.AppendVarint(key, int64(lanes.Of[hand]))
	}
	if t.lanes[string(key)] == nil {
		t.lanes[string(key)] = &plan.Lanes{Of: t.hands.Clone(lanes.Of), Count: lanes.Count}
	}
	return t.lanes[string(key)]
}

// pattern ties each lane to the one above that holds its hands.
func (t *laneTable) pattern(lanes, above *plan.Lanes) []kernel.Run {
	key := [2]*plan.Lanes{lanes, above}
	if t.ties[key] != nil {
		return t.ties[key]
	}
	var runs []kernel.Run
	firsts, _ := lanes.Members()
	for lane, hand := range firsts {
		if above.Of[hand] >= 0 {
			runs = plan.Extend(runs, kernel.Run{Child: int32(lane), Parent: above.Of[hand], Length: 1})
		}
	}
	t.ties[key] = t.runs.Clone(runs)
	return t.ties[key]
}
