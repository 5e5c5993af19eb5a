package compiler

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// wideLanes is the width at which a call costs less than copying parents, so
// that a bundle, or a stretch of them with neighbouring parents, gets its own band.
const wideLanes = 64

// layout gives every row its position, trunk first, since units copy from it.
func (c *compilation) layout() error {
	c.plan.Stages = make([]plan.Stage, c.stages)
	c.ports = make([][2]map[int32]int32, c.stages)
	for p := range c.players {
		b := &c.players[p]
		b.findShapes(func(_, _ int32) int { return 0 })
		b.position = make([]int32, b.rows())
		members, portRows := c.contents(p)
		places := make([]plan.Place, len(b.nodes))
		for stage := range c.stages {
			l := sideLayout{bundles: b, side: &c.plan.Stages[stage].Sides[p], stage: stage, places: places}
			if !l.arrange(members[stage], portRows[stage]) {
				return errors.New("the game is too large: a part that cannot be cut has over two billion sequences")
			}
			c.ports[stage][p] = l.ports
		}
		for _, member := range b.members {
			place := places[member.index]
			place.Lane += member.lane
			c.plan.Places[p] = append(c.plan.Places[p], place)
		}
	}
	c.markAbsentHands()
	return nil
}

// contents lists each stage's bundles, and the rows that it needs as ports.
func (c *compilation) contents(player int) (members [][]int32, ports []map[int32]int32) {
	b := &c.players[player]
	members, ports = make([][]int32, c.stages), make([]map[int32]int32, c.stages)
	for stage := range ports {
		ports[stage] = map[int32]int32{}
	}
	ports[trunk][0] = 0
	touch := func(stage, row int32) {
		if b.stageOf(row) != stage {
			ports[stage][row] = 0
		}
	}
	for i, n := range b.nodes {
		members[n.stage] = append(members[n.stage], int32(i))
		touch(n.stage, n.parent)
	}
	for _, t := range c.tiles {
		touch(t.stage, t.corner[player].index)
	}
	return members, ports
}

// locate is a lane's position in a stage's vector.
func (c *compilation) locate(stage int32, player int, at inLane) int32 {
	if b := &c.players[player]; b.stageOf(at.index) == stage {
		return b.position[at.index] + at.lane
	}
	return c.ports[stage][player][at.index] + at.lane
}

// sideLayout arranges one player's vector in one stage.
type sideLayout struct {
	*bundles
	side   *plan.Side
	stage  int32
	ports  map[int32]int32
	places []plan.Place
	end    int64
}

func (l *sideLayout) allocate(length int64) int32 {
	l.end += length
	return int32(l.end - length)
}

func (l *sideLayout) arrange(members []int32, ports map[int32]int32) (fits bool) {
	l.ports = ports
	bands := l.placeBands(members)
	l.side.RowEnd = l.align()
	l.placePorts()
	l.side.PortEnd = l.align()
	for i, instances := range bands {
		l.link(&l.side.Bands[i], instances)
	}
	l.allocate(kernel.Slack)
	l.side.Size = l.align()
	return l.end < math.MaxInt32
}

func (l *sideLayout) align() int32 {
	l.allocate(-l.end & (kernel.Pad - 1))
	return int32(l.end)
}

// placeBands goes down by height. The bundles of one shape are listed as one
// stretch for each place below a parent shape, in the parents' own order, so
// that a link is a few long runs.
func (l *sideLayout) placeBands(members []int32) (bands [][]int32) {
	instances := l.roots(members)
	examples := map[int32]node{}
	for _, m := range members {
		examples[l.nodes[m].shape] = l.nodes[m]
	}
	shapes := slices.SortedFunc(maps.Values(examples), func(a, b node) int {
		return cmp.Or(cmp.Compare(b.height, a.height), cmp.Compare(a.actions, b.actions), cmp.Compare(a.shape, b.shape))
	})
	var narrow []int32
	place := func(band []int32) {
		if len(band) > 0 {
			bands = append(bands, band)
			l.placeBand(band)
		}
	}
	for i, shape := range shapes {
		list := instances[shape.shape]
		for action := range shape.actions {
			for slot, child := range l.children(shape.first + action) {
				below := l.nodes[child].shape
				for _, parent := range list {
					instances[below] = append(instances[below], l.children(l.nodes[parent].first + action)[slot])
				}
			}
		}
		for len(list) > 0 {
			count, lanes := l.stretch(list)
			if lanes >= wideLanes && shape.actions > 1 {
				place(list[:count])
			} else {
				narrow = append(narrow, list[:count]...)
			}
			list = list[count:]
		}
		if i+1 == len(shapes) || shapes[i+1].height != shape.height || shapes[i+1].actions != shape.actions {
			place(narrow)
			narrow = nil
		}
	}
	return bands
}

// roots lists by shape the bundles that hang from ports: the first below each
// port, then the second below each, and so on.
func (l *sideLayout) roots(members []int32) map[int32][]int32 {
	type root struct{ bundle, rank, parent int32 }
	var roots []root
	ranks := map[[2]int32]int32{}
	for _, m := range members {
		n := l.nodes[m]
		if _, isPort := l.ports[n.parent]; isPort {
			roots = append(roots, root{m, ranks[[2]int32{n.shape, n.parent}], l.position[n.parent]})
			ranks[[2]int32{n.shape, n.parent}]++
		}
	}
	slices.SortStableFunc(roots, func(a, b root) int { return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.parent, b.parent)) })
	instances := map[int32][]int32{}
	for _, r := range roots {
		instances[l.nodes[r.bundle].shape] = append(instances[l.nodes[r.bundle].shape], r.bundle)
	}
	return instances
}

// stretch counts the first bundles of a list, and their lanes, as far as their
// parents lie side by side in one row of this stage.
func (l *sideLayout) stretch(list []int32) (count int, lanes int32) {
	start := l.nodes[list[0]].parent
	for count, lanes = 1, l.lanes[list[0]]; count < len(list) && l.lanes[list[0]] < wideLanes; count++ {
		next := l.nodes[list[count]].parent
		if start == 0 || next == 0 || l.stageOf(start) != l.stage || l.stageOf(next) != l.stage ||
			l.position[next] != l.position[start]+lanes {
			break
		}
		lanes += l.lanes[list[count]]
	}
	return count, lanes
}

func (l *sideLayout) placeBand(instances []int32) {
	band := kernel.Band{Actions: l.nodes[instances[0]].actions, Weight: l.side.Weights}
	for _, bundle := range instances {
		l.places[bundle] = plan.Place{Stage: l.stage, Band: int32(len(l.side.Bands)), Lane: band.Lanes}
		band.Lanes += l.lanes[bundle]
	}
	band.Stride = kernel.Padded(band.Lanes)
	band.Row = l.allocate(int64(band.Actions) * int64(band.Stride))
	for _, bundle := range instances {
		for action := range band.Actions {
			l.position[l.nodes[bundle].first+action] = band.Row + action*band.Stride + l.places[bundle].Lane
		}
	}
	l.side.Weights += band.Stride
	l.side.Bands = append(l.side.Bands, plan.Band{Band: band})
}

func (l *sideLayout) placePorts() {
	if l.stage == trunk {
		l.position[0] = l.allocate(int64(l.rootLanes))
		l.ports[0] = l.position[0]
		return
	}
	inTrunkOrder := func(a, b int32) int { return cmp.Compare(l.position[a], l.position[b]) }
	for _, row := range slices.SortedFunc(maps.Keys(l.ports), inTrunkOrder) {
		lanes := l.rowLanes(row)
		if lanes >= wideLanes {
			l.align()
		}
		l.ports[row] = l.allocate(int64(lanes))
		l.side.Ports = plan.Extend(l.side.Ports, kernel.Run{Child: l.ports[row], Parent: l.position[row], Length: lanes})
	}
}

// link ties a band to its parents, directly if they lie in one run.
func (l *sideLayout) link(band *plan.Band, instances []int32) {
	var runs []kernel.Run
	for _, bundle := range instances {
		parent, isPort := l.ports[l.nodes[bundle].parent]
		if !isPort {
			parent = l.position[l.nodes[bundle].parent]
		}
		runs = plan.Extend(runs, kernel.Run{Child: l.places[bundle].Lane, Parent: parent, Length: l.lanes[bundle]})
	}
	switch {
	case band.Actions == 1:
		band.Parent = band.Row
	case len(runs) == 1:
		band.Parent = runs[0].Parent
		return
	default:
		band.Parent = l.allocate(int64(band.Stride))
	}
	for i := range runs {
		runs[i].Child += band.Parent
	}
	band.Link = runs
}
