package compiler

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/efgc/efgc/internal/game"
)

// block is a matrix that tiles share.
type block struct {
	game.Block
	height, width int32
	// linear is set when a sweep can multiply by the block.
	linear bool
}

// tile is a multiple of a block, with its corner at a lane of a row of each player.
type tile struct {
	corner [2]inLane
	block  int32
	board  game.Board
	stage  int32
	scale  float64
}

// single is the block of an enumerated game's tiles that hold one entry.
const single = 0

func (c *compilation) tile() error {
	hands := c.form.Hands()
	twins := c.form.Twins()
	for _, b := range c.form.Blocks {
		c.blocks = append(c.blocks, block{b, int32(len(hands[0])), int32(len(hands[1])), b.Linear(twins)})
	}
	c.tiles = make([]tile, len(c.form.Terminals))
	for i, t := range c.form.Terminals {
		corner := [2]inLane{c.players[0].sequences[t.Sequences[0]], c.players[1].sequences[t.Sequences[1]]}
		c.tiles[i] = tile{corner: corner, block: t.Block, board: t.Board, scale: t.Payoff}
	}
	if !c.factored() {
		c.gatherEntries()
	}
	c.tiles = slices.DeleteFunc(c.tiles, func(t tile) bool { return t.scale == 0 })
	return nil
}

// gatherEntries replaces the entries between two rows by one tile where they are dense.
func (c *compilation) gatherEntries() {
	entries := c.tiles
	for i := range entries {
		entries[i].scale *= c.blocks[entries[i].block].Entry(c.form.Hands(), 0, 0)
		entries[i].block = single
	}
	c.blocks = []block{single: {Block: game.Block{Dense: []float64{1}}, height: 1, width: 1}}
	byRows := func(a, b tile) int {
		if a.corner[0].index != b.corner[0].index {
			return cmp.Compare(a.corner[0].index, b.corner[0].index)
		}
		return cmp.Compare(a.corner[1].index, b.corner[1].index)
	}
	slices.SortFunc(entries, func(a, b tile) int {
		if order := byRows(a, b); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.corner[0].lane, b.corner[0].lane), cmp.Compare(a.corner[1].lane, b.corner[1].lane),
			cmp.Compare(a.scale, b.scale))
	})
	entries = sumRepeats(entries)
	known := map[string]int32{}
	c.tiles = entries[:0]
	for len(entries) > 0 {
		count := 1
		for count < len(entries) && byRows(entries[0], entries[count]) == 0 {
			count++
		}
		if t, ok := c.denseTile(entries[:count], known); ok {
			c.tiles = append(c.tiles, t)
		} else {
			c.tiles = append(c.tiles, entries[:count]...)
		}
		entries = entries[count:]
	}
}

func sumRepeats(sorted []tile) []tile {
	sums := sorted[:0]
	for _, t := range sorted {
		if last := len(sums) - 1; last >= 0 && sums[last].corner == t.corner {
			sums[last].scale += t.scale
		} else {
			sums = append(sums, t)
		}
	}
	return sums
}

// denseTile makes a tile of entries that fill at least half of their rectangle.
// Its block is scaled to a largest entry of 1, so that multiples of it are recognised.
func (c *compilation) denseTile(entries []tile, known map[string]int32) (tile, bool) {
	t, far := entries[0], entries[len(entries)-1].corner
	for _, e := range entries {
		t.corner[1].lane, far[1].lane = min(t.corner[1].lane, e.corner[1].lane), max(far[1].lane, e.corner[1].lane)
		// The margin keeps rounding from choosing between entries of one size.
		if math.Abs(e.scale) > math.Abs(t.scale)*(1+1e-9) {
			t.scale = e.scale
		}
	}
	b := block{height: far[0].lane - t.corner[0].lane + 1, width: far[1].lane - t.corner[1].lane + 1}
	if len(entries) < 4 || 2*len(entries) < int(b.height)*int(b.width) || t.scale == 0 {
		return t, false
	}
	b.Dense = make([]float64, int(b.height)*int(b.width))
	for _, e := range entries {
		b.Dense[int(e.corner[0].lane-t.corner[0].lane)*int(b.width)+int(e.corner[1].lane-t.corner[1].lane)] = e.scale / t.scale
	}
	key := binary.AppendUvarint(nil, uint64(b.width))
	for _, entry := range b.Dense {
		key = binary.AppendVarint(key, int64(math.Round(entry*(1<<30))))
	}
	var found bool
	if t.block, found = known[string(key)]; !found || !slices.EqualFunc(b.Dense, c.blocks[t.block].Dense, equalButForRounding) {
		t.block = int32(len(c.blocks))
		known[string(key)], c.blocks = t.block, append(c.blocks, b)
	}
	return t, true
}

// equalButForRounding allows for the few roundings in a product of probabilities.
func equalButForRounding(a, b float64) bool { return math.Abs(a-b) <= 0x1p-50*math.Abs(a) }
