package value

import "slices"

// Numbering numbers distinct values in order of arrival. The zero Numbering is empty.
type Numbering struct {
	Values []Value
	// slots maps a hash to a number; a value whose hash is taken tries the next.
	// A few values are searched instead.
	slots map[uint64]int32
}

const fewValues = 8

// Add returns a value's number, and whether it is new.
func (s *Numbering) Add(v Value) (number int, added bool) {
	number, slot := s.find(v)
	if number >= 0 {
		return number, false
	}
	number = len(s.Values)
	s.Values = append(s.Values, v)
	switch {
	case s.slots != nil:
		s.slots[slot] = int32(number)
	case number == fewValues:
		s.slots = map[uint64]int32{}
		for i, old := range s.Values {
			_, slot := s.find(old)
			s.slots[slot] = int32(i)
		}
	}
	return number, true
}

// Find returns a value's number, or -1.
func (s *Numbering) Find(v Value) int {
	number, _ := s.find(v)
	return number
}

func (s *Numbering) find(v Value) (number int, slot uint64) {
	if s.slots == nil {
		return IndexOf(s.Values, v), 0
	}
	for slot = Hash(0, v); ; slot++ {
		number, taken := s.slots[slot]
		if !taken {
			return -1, slot
		}
		if Equal(s.Values[number], v) {
			return int(number), slot
		}
	}
}

// IndexOf returns the place of the first item that equals v, or -1.
func IndexOf(items []Value, v Value) int {
	for i, item := range items {
		if Equal(item, v) {
			return i
		}
	}
	return -1
}

// Distinct returns the items without repeats, in order. It may return its argument.
func Distinct(items []Value) []Value {
	repeats := len(items) > fewValues
	for i := 1; i < len(items) && !repeats; i++ {
		repeats = IndexOf(items[:i], items[i]) >= 0
	}
	if !repeats {
		return items
	}
	set := Numbering{Values: make([]Value, 0, len(items))}
	for _, item := range items {
		set.Add(item)
	}
	return set.Values
}

// Remove returns the items less one copy of each of those taken, and the place
// among taken of the first that was not there, or -1.
func Remove(items []Value, taken ...Value) (left []Value, missing int) {
	left = slices.Clone(items)
	for t, v := range taken {
		i := IndexOf(left, v)
		if i < 0 {
			return nil, t
		}
		left = append(left[:i], left[i+1:]...)
	}
	return left, -1
}
