package value

import "slices"

// Table numbers values that can stand for each other anywhere. That asks more
// than Equal, for which an inexact 0.5 is 1/2. Number 0 is the value that is not set.
type Table struct {
	Values []Value
	// A slot has the top half of a value's hash, above its number.
	slots []uint64
}

// NewTable returns a table that holds only the value that is not set.
func NewTable() *Table { return &Table{Values: []Value{{}}, slots: make([]uint64, 64)} }

// Find returns a value's number, or -1. Many goroutines may call it while none adds.
func (t *Table) Find(v Value) int32 {
	number, _ := t.find(v, Hash(0, v))
	return number
}

// Add returns a value's number.
func (t *Table) Add(v Value) int32 {
	hash := Hash(0, v)
	number, at := t.find(v, hash)
	if number >= 0 {
		return number
	}
	t.slots[at], t.Values = hash>>32<<32|uint64(len(t.Values)), append(t.Values, v)
	if 2*len(t.Values) > len(t.slots) {
		t.grow()
	}
	return int32(len(t.Values) - 1)
}

func (t *Table) find(v Value, hash uint64) (number int32, at int) {
	if v.Kind() == 0 {
		return 0, 0
	}
	for at = int(hash>>32) & (len(t.slots) - 1); t.slots[at] != 0; at = (at + 1) & (len(t.slots) - 1) {
		if slot := t.slots[at]; slot>>32 == hash>>32 && identical(t.Values[int32(slot)], v) {
			return int32(slot), at
		}
	}
	return -1, at
}

func (t *Table) grow() {
	old := t.slots
	t.slots = make([]uint64, 2*len(old))
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		at := int(slot>>32) & (len(t.slots) - 1)
		for t.slots[at] != 0 {
			at = (at + 1) & (len(t.slots) - 1)
		}
		t.slots[at] = slot
	}
}

func identical(a, b Value) bool {
	return a == b || a.tag == b.tag && a.num == b.num && a.ref != nil && b.ref != nil &&
		a.ref.text == b.ref.text && slices.EqualFunc(a.ref.items, b.ref.items, identical)
}
