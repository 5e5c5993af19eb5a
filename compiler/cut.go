package compiler

import (
	"slices"

	"github.com/efgc/efgc/compiler/internal/partition"
	"github.com/efgc/efgc/internal/game"
)

// trunk is the stage above every unit.
const trunk = 0

// A cut gives each bundle of each player, and each tile, a group or inTrunk.
// No parent and no tile ties one group to another.
type cut struct {
	bundles [2][]int32
	tiles   []int32
	groups  int
}

const inTrunk = -1

// cut assigns the bundles and tiles to stages. A small game stays whole.
func (c *compilation) cut() error {
	c.stages = 1
	total := c.size(0) + c.size(1)
	if total < 2*c.unitSize {
		return nil
	}
	chosen, ok := c.cutAtBoards(total)
	if !ok {
		chosen, ok = c.cutByStructure(total)
	}
	if ok {
		c.pack(chosen)
	}
	return nil
}

func (b *bundles) size(bundle int) int64 {
	return int64(b.lanes[bundle]) * int64(b.nodes[bundle].actions)
}

func (c *compilation) size(player int) (total int64) {
	for bundle := range c.players[player].nodes {
		total += c.players[player].size(bundle)
	}
	return total
}

// sizes counts the sequences in each group and in the trunk.
func (c *compilation) sizes(k cut) (groups []int64, trunkSize int64) {
	groups = make([]int64, k.groups)
	for p := range k.bundles {
		for bundle, group := range k.bundles[p] {
			if group == inTrunk {
				trunkSize += c.players[p].size(bundle)
			} else {
				groups[group] += c.players[p].size(bundle)
			}
		}
	}
	return groups, trunkSize
}

// cutAtBoards makes a group of each final board, whose terminals share their blocks.
func (c *compilation) cutAtBoards(total int64) (cut, bool) {
	if !c.factored() || len(c.form.Boards) == 0 {
		return cut{}, false
	}
	extended := make([]bool, len(c.form.Boards)+1)
	for _, before := range c.form.Boards {
		extended[before] = true
	}
	groupOf := func(board game.Board) int32 {
		if extended[board] {
			return inTrunk
		}
		return int32(board)
	}
	k := cut{groups: len(extended)}
	for p, treeplex := range c.form.Players {
		for _, d := range treeplex.Decisions {
			k.bundles[p] = append(k.bundles[p], groupOf(d.Board))
		}
	}
	for _, t := range c.tiles {
		k.tiles = append(k.tiles, groupOf(t.board))
	}
	_, trunkSize := c.sizes(k)
	return k, trunkSize <= total/2
}

// fewestTilesToCut keeps together the terminals that fill a sweep's lanes.
const fewestTilesToCut = 128

// cutByStructure puts the bundles with the most below them in the trunk, and
// groups the rest by what ties them together. It moves the cut down until the
// groups are small, or the trunk, which one thread runs, would be large.
func (c *compilation) cutByStructure(total int64) (best cut, ok bool) {
	if len(c.tiles) < fewestTilesToCut {
		return cut{}, false
	}
	var subtrees [2][]int64
	for p := range subtrees {
		b := &c.players[p]
		subtrees[p] = make([]int64, len(b.nodes))
		for i, n := range slices.Backward(b.nodes) {
			if subtrees[p][i] += b.size(i); n.parent != 0 {
				subtrees[p][b.owner[n.parent]] += subtrees[p][i]
			}
		}
	}
	bestLargest := total * 3 / 5
	for limit := total / 4; limit > 0 && (!ok || bestLargest > c.unitSize); limit /= 2 {
		k := c.cutBelow(subtrees, limit)
		groups, trunkSize := c.sizes(k)
		if trunkSize > total/8 {
			break
		}
		if largest := slices.Max(groups); largest < bestLargest {
			best, bestLargest, ok = k, largest, true
		}
	}
	return best, ok
}

func (c *compilation) cutBelow(subtrees [2][]int64, limit int64) cut {
	offsets := [2]int32{0, int32(len(subtrees[0]))}
	k := cut{groups: len(subtrees[0]) + len(subtrees[1]), tiles: make([]int32, len(c.tiles))}
	groups := partition.New(k.groups)
	member := func(p int, row int32) int32 {
		if row == 0 || subtrees[p][c.players[p].owner[row]] > limit {
			return inTrunk
		}
		return offsets[p] + c.players[p].owner[row]
	}
	tie := func(a, b int32) int32 {
		if a != inTrunk && b != inTrunk {
			groups.Join(a, b)
		}
		return max(a, b)
	}
	for p := range k.bundles {
		for _, n := range c.players[p].nodes {
			k.bundles[p] = append(k.bundles[p], tie(member(p, n.first), member(p, n.parent)))
		}
	}
	for i, t := range c.tiles {
		k.tiles[i] = tie(member(0, t.corner[0].index), member(1, t.corner[1].index))
	}
	for _, members := range [][]int32{k.bundles[0], k.bundles[1], k.tiles} {
		for i, m := range members {
			if m != inTrunk {
				members[i] = groups.Find(m)
			}
		}
	}
	return k
}

// pack fills units with groups, in order.
func (c *compilation) pack(k cut) {
	sizes, _ := c.sizes(k)
	for i, group := range k.tiles {
		// A board may have terminals and no decisions, as after an all-in.
		if b := c.blocks[c.tiles[i].block]; group != inTrunk && b.linear {
			sizes[group] += int64(b.height+b.width) / 2
		} else if group != inTrunk {
			sizes[group] = max(sizes[group], 1)
		}
	}
	stages, filled := make([]int32, k.groups), int64(0)
	for group, size := range sizes {
		if size > 0 && (filled == 0 || filled+size > c.unitSize) {
			c.stages, filled = c.stages+1, 0
		}
		stages[group], filled = c.stages-1, filled+size
	}
	stageOf := func(group int32) int32 {
		if group == inTrunk {
			return trunk
		}
		return stages[group]
	}
	for p := range k.bundles {
		for bundle, group := range k.bundles[p] {
			c.players[p].nodes[bundle].stage = stageOf(group)
		}
	}
	for i, group := range k.tiles {
		c.tiles[i].stage = stageOf(group)
	}
}
