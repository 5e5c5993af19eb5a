package expand

import (
	"hash/maphash"
	"slices"
	"unsafe"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/slab"
)

// blockTable keeps one copy of equal blocks, such as those of two boards with the same cards in another order.
type blockTable struct {
	blocks    []game.Block
	numbers   map[blockKey]int32
	entries   tables[float64]
	strengths tables[int32]

	firstWeights [2][]float64
	masked       []float64 // scratch
}

// blockKey has the start of each of a block's tables.
type blockKey struct {
	dense, twins *float64
	weights      [2]*float64
	strengths    [2]*int32
}

// fillIn gives a block the first weights that were kept, if its own differ only for the hands that its board rules out.
func (t *blockTable) fillIn(b *game.Block, absent [2][]int32) {
	for p, weights := range b.Weights {
		if len(t.firstWeights[p]) == 0 {
			t.firstWeights[p] = weights
		}
		if t.masked = game.Masked(t.masked, t.firstWeights[p], absent[p]); slices.Equal(t.masked, weights) {
			b.Weights[p] = t.firstWeights[p]
		}
	}
}

func (t *blockTable) number(b game.Block) int32 {
	key := blockKey{dense: unsafe.SliceData(b.Dense), twins: t.entries.share(&b.Twins)}
	for p := range b.Weights {
		key.weights[p], key.strengths[p] = t.entries.share(&b.Weights[p]), t.strengths.share(&b.Strengths[p])
	}
	if _, known := t.numbers[key]; !known {
		t.numbers[key], t.blocks = int32(len(t.blocks)), append(t.blocks, b)
	}
	return t.numbers[key]
}

type tables[T float64 | int32] struct {
	byHash map[uint64][]T
	slab   slab.Of[T]
}

var tableSeed = maphash.MakeSeed()

// share replaces a table by the copy that is kept, and returns its start.
func (t *tables[T]) share(table *[]T) *T {
	if len(*table) == 0 {
		return nil
	}
	if t.byHash == nil {
		t.byHash = map[uint64][]T{}
	}
	key := maphash.Bytes(tableSeed, unsafe.Slice((*byte)(unsafe.Pointer(&(*table)[0])), len(*table)*int(unsafe.Sizeof(T(0)))))
	if !slices.Equal(t.byHash[key], *table) {
		t.byHash[key] = t.slab.Clone(*table)
	}
	*table = t.byHash[key]
	return &(*table)[0]
}
