// Package intern numbers distinct lists of integers in order of arrival.
//
// A table holds no pointers and a few bytes a list beside its items, so the
// collector passes over millions of entries, as it could not in a map.
package intern

import (
	"math/bits"
	"slices"
)

// Table is the lists so far. The zero Table is empty.
type Table struct {
	items []int32
	ends  []int
	// A slot has the top half of a list's hash, above one more than its number.
	slots []uint64
}

// Len is the number of lists.
func (t *Table) Len() int { return len(t.ends) }

// Items is their total length.
func (t *Table) Items() int { return len(t.items) }

// List returns a list by its number. The caller must not change it.
func (t *Table) List(number int32) []int32 { return t.items[t.Start(number):t.ends[number]] }

// All returns the lists end to end.
func (t *Table) All() []int32 { return t.items }

// Start is where a list starts in All.
func (t *Table) Start(number int32) int {
	if number == 0 {
		return 0
	}
	return t.ends[number-1]
}

// Add returns a list's number, and whether it is new. It keeps a copy.
func (t *Table) Add(list []int32) (number int32, added bool) {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	tag := hash(list) >> 32 << 32
	for at := t.home(tag); ; at = (at + 1) & (len(t.slots) - 1) {
		switch slot := t.slots[at]; {
		case slot == 0:
			t.items = append(t.items, list...)
			t.ends = append(t.ends, len(t.items))
			t.slots[at] = tag | uint64(len(t.ends))
			return int32(len(t.ends) - 1), true
		case slot>>32 == tag>>32 && slices.Equal(t.List(int32(slot)-1), list):
			return int32(slot) - 1, false
		}
	}
}

// Reset empties the table and keeps its memory, with room for about so many lists.
func (t *Table) Reset(lists int) {
	size := 4 << bits.Len(uint(lists))
	t.items, t.ends, t.slots = t.items[:0], t.ends[:0], slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
}

func (t *Table) home(tag uint64) int { return int(tag>>32) & (len(t.slots) - 1) }

func (t *Table) grow() {
	old := t.slots
	t.slots = make([]uint64, max(2*len(old), 16))
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		at := t.home(slot)
		for t.slots[at] != 0 {
			at = (at + 1) & (len(t.slots) - 1)
		}
		t.slots[at] = slot
	}
}

func hash(list []int32) uint64 {
	h := uint64(len(list))
	for _, item := range list {
		h = (bits.RotateLeft64(h, 26) ^ uint64(uint32(item))) * 0x9e3779b97f4a7c15
	}
	return h
}
