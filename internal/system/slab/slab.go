// Package slab keeps many small tables side by side.
//
// The collector cannot move a table, so one that outlives the scratch around it
// holds on to a whole page. Tables in a slab live and die together.
package slab

// Of is a slab of one kind of item. Its zero value is empty.
type Of[T comparable] struct {
	free []T
	used int
}

// Clone returns a copy of a table, or nil for an empty one.
func (s *Of[T]) Clone(table []T) []T {
	const mostItems = 1 << 15
	if len(table) == 0 {
		return nil
	}
	if len(s.free) < len(table) {
		s.free = make([]T, max(len(table), min(s.used, mostItems)))
	}
	kept := s.free[:len(table):len(table)]
	s.free, s.used = s.free[copy(kept, table):], s.used+len(table)
	return kept
}
