// Package engine runs a method's iterations on a compiled plan.
//
// A plan cuts a game into a trunk and units below it. A pass goes down the
// trunk, then down, across and up each unit while it is in cache, then up the
// trunk. Only the method's state and the average outlive a pass. Units hand
// their results to the trunk in a fixed order, so nothing depends on which
// thread or process ran them, nor on how iterations were split between calls.
//
// The engine decides nothing: when to measure, restart or stop is its caller's
// business. Everything that crosses its boundary is float64, in the game's own
// units, and addressed by decision rather than by layout.
package engine

import (
	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/kernel"
)

// Weighting chooses the weights of a dilated distance-generating function.
type Weighting uint8

const (
	TheoryWeights Weighting = iota
	UnitWeights
	// ScaledWeights follow the size of the payoffs below each infoset. A
	// method that uses them starts from the uniform strategy.
	ScaledWeights
	// AdaptiveWeights give each action a step, which follows how the strategies
	// move. They serve Euclidean OMD and OOMD, which start from the uniform strategy.
	AdaptiveWeights
)

// LastIterate is the Method.Average that reports the latest strategy alone.
const LastIterate = -1

// Method is everything that determines the iterates.
type Method struct {
	Algorithm   Algorithm
	Entropy     bool // the local function is entropy, not half the squared norm
	Weighting   Weighting
	Eta         float64
	Alternating bool
	// Average is the power of t in the weight of the t-th strategy since the
	// last restart, or LastIterate.
	Average int
	// OpeningAverage, unless zero, is that power until the first restart.
	OpeningAverage int
	// Temperature is that of a regularised algorithm, in the game's units, and otherwise 0.
	Temperature float64
}

// Lock fixes the strategy at one infoset.
type Lock struct {
	Player, Decision, Hand int
	Probabilities          []float64
}

// Config is a method and the means of running it.
type Config struct {
	Method
	Locks []Lock
	// Broken is the swaps to do without. The infosets that the others exchange
	// share their numbers, so the locks and all that is written must treat them
	// alike, and their regrets and other losses so far are read and written as
	// one sum. Multiply, Play and Observe need every swap broken.
	Broken      game.Swaps
	TrackRegret bool
	// KeepBest makes the Best vector part of the state.
	KeepBest bool
	// Halves, with Float32, stores the units' part of each vector in 16 bits.
	Halves  bool
	Float32 bool
	Kernel  string // "go", "avx2", "avx512", "neon", or "" for the fastest
	Threads int    // 0 chooses by the size of the game
	// VisitCold works through subtrees that the opponent never reaches,
	// which changes nothing but the time.
	VisitCold bool
	// Passes is generated code that stands in for the plan's tables where it can.
	Passes kernel.Passes
	// Cluster is nil in a single process.
	Cluster Cluster
}

// Cluster is a set of processes that make the same calls on their engines and
// share out the units.
type Cluster interface {
	Rank() int
	Size() int
	// AllGather gives every rank the whole of data, of which rank r holds
	// data[bounds[r]:bounds[r+1]].
	AllGather(data []byte, bounds []int)
	// AllToAll sends each rank its part of sent, and fills each rank's part of
	// received. These bounds count numbers of width bytes, 4 or 8. Parts may be empty.
	AllToAll(width int, sent []byte, sentBounds []int, received []byte, receivedBounds []int)
}

// Precision is the bits in each number of the state.
func (c *Config) Precision() int {
	switch {
	case c.Halves:
		return 16
	case c.Float32:
		return 32
	}
	return 64
}

// Vector names a quantity with one number a sequence. Checkpoints store these names.
type Vector string

const (
	// Average and Best are strategies: at each infoset the actions are played
	// in proportion to their entries, and uniformly when all are zero. Under
	// Halves, what is written to them must be a multiple of a sequence form.
	Average Vector = "average"
	Best    Vector = "best"

	Regrets    Vector = "regrets"
	Centre     Vector = "centre"
	Current    Vector = "current"
	Prediction Vector = "prediction"
	LossSum    Vector = "loss-sum"

	// These are the state of adaptive steps. Damping has an infoset's one number at its first action.
	Steps   Vector = "steps"
	Moves   Vector = "moves"
	Travel  Vector = "travel"
	Damping Vector = "damping"

	// Weights holds each infoset's weight at its first action. It is read-only.
	Weights Vector = "weights"
	// Operand and Result are allocated on first use, for Multiply, Observe,
	// Play and ActionValues.
	Operand Vector = "operand"
	Result  Vector = "result"
)

// Root stands for a decision in Read and Write to address the empty sequence:
// one number a hand. A reach is the same for every hand, and a loss is their sum.
const Root = -1

// Counters is the state of a run that lies outside its vectors.
type Counters struct {
	Iterations int64
	Averaged   int64 // iterations since the last restart
	// Suffered is each player's cumulative loss, under TrackRegret.
	Suffered [2]float64
}

// Measurement judges a profile, in float64 whatever the precision of the run.
type Measurement struct {
	Value float64
	// Upper is what the first player's best response earns, and Lower what
	// the first player earns against the second's. Both respect the locks.
	Lower, Upper float64
	// RegularisedGap is the gap of the game at the method's temperature, if it has one.
	RegularisedGap float64
}

// Gap is the sum of what the players gain by best responses.
func (m Measurement) Gap() float64 { return max(m.Upper-m.Lower, 0) }

// Engine is one run of a method. It is not safe for concurrent use.
type Engine interface {
	// Run does n iterations.
	Run(n int)
	// Measure judges Average or Best. It costs about one iteration.
	Measure(profile Vector) Measurement
	// Regrets returns each player's cumulative regret. It needs TrackRegret.
	Regrets() [2]float64
	// Stake sizes up the payoffs that matter under the Average. It costs a few iterations.
	Stake() Stake
	// Restart makes the average the current strategy and empties it. An infoset
	// whose positive regrets add up to more than mostRegret all but forgets them.
	Restart(mostRegret float64)
	// EmptyAverage starts the average afresh, and leaves the current strategy alone.
	EmptyAverage()
	// SetEta changes the step size from the next iteration on.
	SetEta(eta float64) error
	// Energy is the size of the last iteration's moves, beside their adaptive steps.
	Energy() float64
	// Adapt sets those steps by the way from the Average to the current strategy. An emphasis
	// above 1 trusts more that what has not moved will stay. It costs about two iterations.
	Adapt(emphasis float64)
	// ChangeMethod goes on from regret matching to OMD or OOMD with adaptive steps, at the same strategy and average.
	ChangeMethod(m Method) error
	// Copy overwrites one of Average and Best with the other.
	Copy(dst, src Vector)

	// State lists the vectors that, with the counters and the step size, a
	// run needs in order to continue bit for bit in a new engine.
	State() []Vector
	Counters() Counters
	SetCounters(Counters)
	// Read and Write move a vector's entries at one decision, indexed by
	// action × hands + hand. What Read gives, Write restores exactly.
	Read(v Vector, player, decision int, dst []float64)
	Write(v Vector, player, decision int, src []float64)
	// Strategy is Read for a profile, as probabilities and with the locks applied.
	Strategy(profile Vector, player, decision int, dst []float64)
	// Owner is the only rank that can Read or Write a decision, or -1 if all hold it.
	Owner(player, decision int) int

	// ActionValues sets Result to the counterfactual value of each action to
	// its player, who then plays a best response, or else keeps to the profile.
	// The second player's values are the negation of the first's payoffs.
	ActionValues(profile Vector, bestResponse bool)
	// Multiply sets the player's Result to its loss, −Ay or Aᵀx, against the
	// opponent's Operand, which can be any vector.
	Multiply(player int)
	// Play sets the player's Result to its current strategy in sequence form.
	Play(player int)
	// Observe updates one player alone, with its Operand as the loss. The
	// prediction of the next loss is its Result if predicted, else the same loss.
	Observe(player int, predicted bool)

	// Kernel and Threads report what is in use.
	Kernel() string
	Threads() int
}
