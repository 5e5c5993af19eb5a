package value

import (
	"fmt"
	"slices"
)

// A map is a pair, with its hash in num: the set of its keys, and the list of their values.

func ofMap(keys Value, values []Value) Value { return hashed(Map, []Value{keys, OfList(values)}) }

// OfMap returns the map of keys and values that alternate, none of which is Hidden.
func OfMap(entries []Value) (Value, error) {
	keys := make([]Value, len(entries)/2)
	for i := range keys {
		keys[i] = entries[2*i]
	}
	set := OfSet(keys)
	values := make([]Value, set.Len())
	for i, key := range keys {
		place, v := &values[set.Find(key)], entries[2*i+1]
		if place.Kind() != 0 && !Equal(*place, v) {
			return Value{}, fmt.Errorf("the key %s is given two values, %s and %s", key.Brief(), place.Brief(), v.Brief())
		}
		*place = v
	}
	return ofMap(set, values), nil
}

// Keys is the set of a Map's keys.
func (v Value) Keys() Value { return v.ref.items[0] }

// Values is the list of a Map's values, in the order of its keys.
func (v Value) Values() Value { return v.ref.items[1] }

// Get returns a Map's value for a key.
func (v Value) Get(key Value) (item Value, found bool) {
	i := v.Find(key)
	if i < 0 {
		return item, false
	}
	return v.Values().Items()[i], true
}

// Put returns a Map in which a key, new or old, has the given value.
func (v Value) Put(key, item Value) Value {
	keys, values := v.Keys(), slices.Clone(v.Values().Items())
	if i := keys.Find(key); i >= 0 {
		values[i] = item
		return ofMap(keys, values)
	}
	keys = Combine(keys, OfSet([]Value{key}), Union)
	return ofMap(keys, slices.Insert(values, keys.Find(key), item))
}

// Less returns a Set without some members, or a Map without some keys.
func (v Value) Less(taken Value) Value {
	if v.Kind() == Set {
		return Combine(v, taken, Difference)
	}
	var values []Value
	for i, key := range v.Members() {
		if taken.Find(key) < 0 {
			values = append(values, v.Values().Items()[i])
		}
	}
	return ofMap(v.Keys().Less(taken), values)
}
