// Package game holds the descriptions of a game that the front ends
// produce and everything else consumes.
//
// A Tree lists every play, and a Graph merges the plays that reach one state.
// A Form is the sequence form: one treeplex a player and the payoff matrix A,
// for which player 1 maximises xᵀAy.
//
// A Form is factored by hand. Each player holds one of a list of hands, a
// Decision stands for one infoset a hand, and a Terminal for one leaf a pair
// of hands. The Form of a Tree or a Graph is the case of one nameless hand.
//
// Players are numbered 0 and 1. Every game here has perfect recall and a
// constant sum, and payoffs are the first player's.
package game

// Header says which game this is.
type Header struct {
	Name    string
	Players [2]string
	Params  []Param
	// Sum is what the two players' payoffs add up to on every play.
	Sum float64
	// Scale is the zero value unless the game declares one.
	Scale Scale
}

// Param is a parameter and the value that it took, as the language writes it.
type Param struct {
	Name, Value string
	// IsDefault says that the value equals the default, which may follow earlier parameters.
	IsDefault bool
}

// Scale is a quantity, such as the pot, of which a gap can be a percentage.
type Scale struct {
	Name string
	Size float64
}
