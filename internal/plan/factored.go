package plan

import "github.com/efgc/efgc/kernel"

// Factored is the payoffs of a game from a graph of states, beside its trunk's Entries.
//
// Such a game has no units, since its blocks tie all its parts together. Its work
// comes in waves, whose parts touch different sequences and so can run in any order.
type Factored struct {
	kernel.Factors
	// Entries counts the plays that end in the blocks and pay something.
	Entries int64
	// Waves has, for each player's product, waves of tasks. A task lists blocks, to be added in turn.
	Waves [2][][][]int32
	// BandWaves has where each wave of a player's bands ends. A band's parents lie in earlier waves.
	BandWaves [2][]int32
}
