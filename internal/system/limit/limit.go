// Package limit states how much a game may ask of the machine. Each limit lies
// above what people really bring, and a flag raises it.
package limit

import "cmp"

// Limits bounds the reading and expansion of one game. A zero field means the default.
type Limits struct {
	FileBytes int64 // size of a game file
	Nesting   int64 // depth of brackets, blocks and calls
	Nodes     int64 // nodes of the expanded tree
	Steps     int64 // work between one node and the next
	Memory    int64 // bytes; the default is what the machine has free
}

// Error is the refusal of a game that passes a limit.
type Error struct {
	What string // the excess with its figures, such as "the game has more than 50000000 nodes"
	Flag string // the flag that raises the limit, such as "--max-nodes"
	// Obstacle, unless empty, says why the flag would not help; see Refuse.
	Obstacle string
}

func (e *Error) Error() string {
	return e.What + "; " + cmp.Or(e.Obstacle, "raise the limit with "+e.Flag)
}
