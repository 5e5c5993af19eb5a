// Package value holds what the game language computes with.
//
// Values never change, so a copy of a machine's stack is a complete snapshot.
// Numbers are exact fractions for as long as they fit.
//
// A Hidden value stands for something that depends on a private hand, or on a
// public draw that is left open. Only the public-tree expansion makes them.
// A list can hold them, but no set or map does.
package value

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"strings"
)

// Kind is one sort of value or, as a union of bits, a set of sorts.
type Kind uint16

const (
	None Kind = 1 << iota
	Bool
	Number
	String
	Player
	Card
	List
	Set
	Map
	Hidden

	Any = Hidden - 1
)

var kindNames = []string{"none", "true or false", "a number", "a string", "a player", "a playing card", "a list", "a set", "a map", "a private value"}

func (k Kind) String() string {
	var names []string
	for bit, name := range kindNames {
		if k&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	if last := len(names) - 1; last > 1 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, " or ")
}

// Players is a set of players, in which player p is bit p.
type Players uint8

// Both is the set of both players.
const Both Players = 3

// Board joins the owners of a value that depends on a public draw which has been left open.
const Board Players = 4

// Only is the set of one player.
func Only(player int) Players { return 1 << player }

// Has reports whether a player is in the set.
func (s Players) Has(player int) bool { return s&Only(player) != 0 }

// Value is one value. The zero Value is that of a name that is not yet set.
type Value struct {
	// tag packs the kind, the owners and a number's denominator. With three
	// whole words, a Value travels in registers.
	tag uint64
	num int64
	ref *object
}

const ownersShift, denShift = 16, 32

// den is a number's denominator, or 0 when num holds the bits of a float.
func (v Value) den() int64 { return int64(v.tag >> denShift) }

type object struct {
	text  string
	items []Value
	size  int64
	depth int64
}

// Nothing is the value that the language calls none.
var Nothing = Value{tag: uint64(None)}

// OfBool returns true or false.
func OfBool(b bool) Value {
	if b {
		return Value{tag: uint64(Bool), num: 1}
	}
	return Value{tag: uint64(Bool)}
}

// OfPlayer returns player 0 or 1.
func OfPlayer(p int) Value { return Value{tag: uint64(Player), num: int64(p)} }

// OfString returns a string.
func OfString(s string) Value {
	return Value{tag: uint64(String), ref: &object{text: s, size: int64(len(s))}}
}

// OfList returns a list, which keeps the slice.
func OfList(items []Value) Value {
	var owners Players
	var size, depth int64
	for _, item := range items {
		if owners |= item.Owners(); item.ref != nil {
			size, depth = size+item.ref.size, max(depth, item.ref.depth)
		}
	}
	list := &object{items: items, size: size + int64(len(items)), depth: depth + 1}
	return Value{tag: uint64(List) | uint64(owners)<<ownersShift, ref: list}
}

// OfHidden returns the stand-in with a given number, which depends on the owners' hands.
func OfHidden(number int, owners Players) Value {
	return Value{tag: uint64(Hidden) | uint64(owners)<<ownersShift, num: int64(number)}
}

// Kind is 0 for a value that is not set.
func (v Value) Kind() Kind { return Kind(v.tag) }

// Owners are the players on whose hands the value, or anything in it, depends.
func (v Value) Owners() Players { return Players(v.tag >> ownersShift) }

// Index is the number of a player, a playing card or a stand-in.
func (v Value) Index() int { return int(v.num) }

// True is the truth of a Bool.
func (v Value) True() bool { return v.num != 0 }

// Items are those of a List. The caller must not change them.
func (v Value) Items() []Value { return v.ref.items }

// Size counts the items and characters in a value, at every depth.
func (v Value) Size() int64 {
	if v.ref == nil {
		return 0
	}
	return v.ref.size
}

// Depth is how deeply lists nest in a value.
func (v Value) Depth() int64 {
	if v.ref == nil {
		return 0
	}
	return v.ref.depth
}

// Equal reports whether two values are the same.
func Equal(a, b Value) bool {
	switch {
	case a == b:
		return true
	case a.Kind() != b.Kind():
		return false
	case a.Kind() == List:
		return slices.EqualFunc(a.ref.items, b.ref.items, Equal)
	case a.Kind() == String:
		return a.ref.text == b.ref.text
	case a.Kind()&(Set|Map) != 0:
		return a.num == b.num && a.ref != nil && b.ref != nil && slices.EqualFunc(a.ref.items, b.ref.items, Equal)
	}
	return a.Kind() == Number && (a.den() == 0 || b.den() == 0) && a.Float() == b.Float()
}

// Compare orders two numbers, or two lists of such as a dictionary orders words.
func Compare(a, b Value) (int, error) {
	switch {
	case a.Kind() == Number && b.Kind() == Number:
		return compareNumbers(a, b), nil
	case a.Kind() != List || b.Kind() != List:
		return 0, fmt.Errorf("only numbers, and lists of them, have an order: cannot compare %s with %s", a.Brief(), b.Brief())
	}
	for i := range min(len(a.Items()), len(b.Items())) {
		if order, err := Compare(a.Items()[i], b.Items()[i]); order != 0 || err != nil {
			return order, err
		}
	}
	return cmp.Compare(len(a.Items()), len(b.Items())), nil
}

// Collate extends Compare to all values: strings go by their characters, and
// playing cards from the ace down, as players write a hand.
func Collate(a, b Value) int {
	switch {
	case a.Kind() != b.Kind():
		return cmp.Compare(a.Kind(), b.Kind())
	case a.Kind() == Number:
		return compareNumbers(a, b)
	case a.Kind() == String:
		return cmp.Compare(a.ref.text, b.ref.text)
	case a.Kind()&(List|Map) != 0:
		return slices.CompareFunc(a.ref.items, b.ref.items, Collate)
	case a.Kind() == Set:
		return slices.CompareFunc(a.Members(), b.Members(), Collate)
	case a.Kind() == Card:
		return cmp.Compare(b.num, a.num)
	}
	return cmp.Compare(a.num, b.num)
}

var seed = maphash.MakeSeed()

// Hash folds values into a hash. Equal values have the same effect.
func Hash(h uint64, values ...Value) uint64 {
	for _, v := range values {
		word := uint64(v.num)
		switch v.Kind() {
		case Number:
			word = math.Float64bits(v.Float())
		case String:
			word = maphash.String(seed, v.ref.text)
		case List:
			word = Hash(1, v.Items()...)
		}
		h = (h ^ word ^ word>>32 ^ uint64(v.Kind())<<24) * 0x9e3779b97f4a7c15
		h ^= h >> 29
	}
	return h
}
