package value

import (
	"math/bits"
	"slices"
)

// A set has one representation, so sets with the same members are equal
// whatever built them. If every member is a whole number from 0 to 63, as the
// cells of a board are, num is a mask with a bit for each and nothing is
// allocated. Any other set has its members in Collate's order, and their hash in num.

// OfSet returns the set of some items, none of which is Hidden. It does not keep the slice.
func OfSet(items []Value) Value {
	if mask, ok := maskOf(items); ok {
		return ofMask(mask)
	}
	members := slices.Clone(items)
	slices.SortStableFunc(members, Collate)
	return ofSorted(slices.CompactFunc(members, Equal))
}

func ofMask(mask uint64) Value { return Value{tag: uint64(Set), num: int64(mask)} }

// ofSorted keeps members that are distinct and in order.
func ofSorted(members []Value) Value {
	if mask, ok := maskOf(members); ok {
		return ofMask(mask)
	}
	return hashed(Set, members)
}

func hashed(kind Kind, items []Value) Value {
	return Value{tag: uint64(kind), num: int64(Hash(1, items...)), ref: OfList(items).ref}
}

func bitOf(v Value) (bit uint64, ok bool) {
	n, whole := v.Int()
	return 1 << (n & 63), whole && n&^63 == 0
}

func maskOf(items []Value) (mask uint64, ok bool) {
	for _, item := range items {
		bit, ok := bitOf(item)
		if !ok {
			return 0, false
		}
		mask |= bit
	}
	return mask, true
}

// IsMask reports whether a value is a set on which any operation is one step.
func (v Value) IsMask() bool { return v.tag == uint64(Set) && v.ref == nil }

// Len is the number of a List's items, a Set's members or a Map's keys.
func (v Value) Len() int {
	switch {
	case v.ref == nil:
		return bits.OnesCount64(uint64(v.num))
	case v.Kind() == Map:
		return v.Keys().Len()
	}
	return len(v.ref.items)
}

// At is the i-th of the things that Len counts.
func (v Value) At(i int) Value {
	switch {
	case v.ref == nil:
		mask := uint64(v.num)
		for range i {
			mask &= mask - 1
		}
		return OfInt(int64(bits.TrailingZeros64(mask)))
	case v.Kind() == Map:
		return v.Keys().At(i)
	}
	return v.ref.items[i]
}

// Members are the things that Len counts, in order. The caller must not change them.
func (v Value) Members() []Value {
	switch {
	case v.Kind() == Map:
		return v.Keys().Members()
	case v.ref != nil:
		return v.ref.items
	}
	members := make([]Value, 0, v.Len())
	for mask := uint64(v.num); mask != 0; mask &= mask - 1 {
		members = append(members, OfInt(int64(bits.TrailingZeros64(mask))))
	}
	return members
}

// Listed turns a Set into the list of its members, and leaves any other value as it is.
func (v Value) Listed() Value {
	if v.Kind() != Set {
		return v
	}
	return OfList(v.Members())
}

// Find returns the place of an item among the Members, or -1.
func (v Value) Find(item Value) int {
	switch {
	case v.ref == nil:
		if bit, ok := bitOf(item); ok && uint64(v.num)&bit != 0 {
			return bits.OnesCount64(uint64(v.num) & (bit - 1))
		}
		return -1
	case v.Kind() == Map:
		return v.Keys().Find(item)
	case v.Kind() == List:
		return IndexOf(v.ref.items, item)
	}
	if i, found := slices.BinarySearchFunc(v.ref.items, item, Collate); found {
		return i
	}
	return -1
}

// Region is a part of the Venn diagram of two sets or, as a union of bits, several.
type Region uint8

const (
	firstOnly Region = 1 << iota
	secondOnly
	shared

	Union        = firstOnly | secondOnly | shared
	Intersection = shared
	Difference   = firstOnly
)

// Combine returns the set of the members of a and b that lie in a region.
func Combine(a, b Value, keep Region) Value {
	if a.ref == nil && b.ref == nil {
		x, y := uint64(a.num), uint64(b.num)
		all := func(part Region) uint64 { return -uint64(min(keep&part, 1)) }
		return ofMask(x&^y&all(firstOnly) | y&^x&all(secondOnly) | x&y&all(shared))
	}
	x, y := a.Members(), b.Members()
	room := len(x)
	if keep&secondOnly != 0 {
		room += len(y)
	}
	members := make([]Value, 0, room)
	for len(x) > 0 && len(y) > 0 {
		member, part := x[0], shared
		switch order := Collate(x[0], y[0]); {
		case order < 0:
			part, x = firstOnly, x[1:]
		case order > 0:
			member, part, y = y[0], secondOnly, y[1:]
		default:
			x, y = x[1:], y[1:]
		}
		if keep&part != 0 {
			members = append(members, member)
		}
	}
	if keep&firstOnly != 0 {
		members = append(members, x...)
	}
	if keep&secondOnly != 0 {
		members = append(members, y...)
	}
	return ofSorted(members)
}
