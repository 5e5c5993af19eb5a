package kernel

// Fused is the routines that were generated for one game and one Set.
type Fused[T Float] struct {
	// Kernel names the Set, and Lanes is how many subgames make a group.
	Kernel string
	Lanes  int
	// Trunk applies a rule to all of a player's bands at once. If the plan has a fusion, this is for its top.
	Trunk [2]RuleRoutines[T]
	// Top may do a fusion's top without the kernel's products.
	Top [2]TopRoutines[T]
	// Shapes is in the order of the plan's, and then by player.
	Shapes [][2]ShapeRoutines[T]
	// Swept stands in for all of those, if the plan is one subtree for each hand and its payoffs are sweeps.
	Swept *[2]SweptRoutines[T]
}

// RuleRoutines may lack any rule.
type RuleRoutines[T Float] struct {
	Rules ByRule[T]
	// Extrapolating rules first swap the prediction in Last for the loss itself, as Set.Extrapolate does.
	Extrapolating ByRule[T]
}

// ByRule is an array, and not a map, so that a generated table needs no code to fill it.
type ByRule[T Float] [ruleCount]Routine[T]

// TopRoutines work on one player's side of the top. Any of them may be nil.
type TopRoutines[T Float] struct {
	// Losses sets all of Flow to the losses against Opponent.
	Losses Routine[T]
	// Payoffs and Values add to Flow what the subgames have left in Ports.
	Payoffs, Values Routine[T]
}

// ShapeRoutines work on one player's side of some groups of subgames.
type ShapeRoutines[T Float] struct {
	// The rules go down from the top's reaches at Places, or up to the values in Ports.
	RuleRoutines[T]
	// Losses sets Flow, and Ports, to the losses against Opponent.
	Losses Routine[T]
}

// SweptRoutines work on some groups of one player's hands. A group is laid out as
// subgames are, with the bands' actions in order and the empty sequence as its port.
type SweptRoutines[T Float] struct {
	RuleRoutines[T]
	// Columns weighs the reaches in Flow, and moves them to the opponent's Batches.
	Columns Routine[T]
	// Batches has the opponent's sequences that have payoffs, each of them once for all sweeps.
	Batches []Batch
	// Losses has a routine for each of the stage's sweeps. Run in order, they set Flow to the losses.
	Losses []Routine[T]
}

// Batch is the number of columns in a work area, and the sweep that sums them. A showdown's sums serve folds too.
type Batch struct{ Columns, Sweep int }

// Routine is generated code, which trusts its operands.
type Routine[T Float] func(*Operands[T])

// Operands point to the starts of a routine's arrays. Generated assembly has
// their offsets, so each is a word, and a new one goes at the end.
//
// For subgames, each array has the rows of one group and then those of the
// next, and a row has an entry for each lane.
type Operands[T Float] struct {
	// Groups is at least 1. A routine for the trunk ignores it.
	Groups int
	// Flow and Opponent have a row for each sequence, and then for each port.
	Flow, Opponent *T
	// These are as in a Frame. Weights has a row for each infoset.
	State, Aux, Steps, Moves, Weights *T
	Last                              *T
	// Parameters are a Frame's A and B.
	Parameters *[2]T
	// Places, which index Top, and Ports have a row for each port.
	Top    *T
	Places *int32
	Ports  *T
	// Coefficients has a row for each payoff whose size differs between subgames.
	Coefficients *T
	// These come from an OpenSweep. Slots is in the first of some work areas, which lie AreaBytes apart.
	Slots                *T
	AreaBytes            int
	HandWeights, Factors *T
	Formulas             *formula
}
