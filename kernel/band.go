package kernel

import "slices"

// Rule is what happens at each infoset of a band.
//
// The Play rules go down: they set Flow at the actions to their reaches, given
// Flow at the parent. The others go up: they take Flow at the actions for
// losses, and add the infoset's value to Flow at the parent.
type Rule uint8

// ruleTable holds each rule for any number of actions, then for 2, 3 and so on.
type ruleTable[T Float] [ruleCount][mostUnrolled]func(*Frame[T], *Band)

// Band is infosets that have the same number of actions, one a lane. Action a
// of lane i is at Row + a×Stride + i in Flow, State and Aux, its parent at
// Parent + i in Flow, and its weight at Weight + i in Weights.
//
// A rule may also run on the padding up to Stride, which must have zero losses
// and zero weights, so that its value is zero.
type Band struct {
	Actions, Lanes, Stride int32
	Row, Parent, Weight    int32
}

// Frame is the operands of a rule. State and Aux must cover the band even when
// the rule ignores them, and so must Weights unless it is nil and not needed.
type Frame[T Float] struct {
	Flow, State, Aux, Weights []T
	// Steps and Moves are laid out as State is. They may be nil unless the rule uses one of them.
	Steps, Moves []T
	Set          *Set[T]
	// Streaming says that State, Aux and Weights are not in cache, and that the
	// bands are visited in order. It changes nothing but the time.
	Streaming bool
	_         [7]byte // so that the assembly finds A at one offset in both precisions
	A, B      T
}

// Apply runs a rule on a band.
func (f *Frame[T]) Apply(rule Rule, b *Band) {
	f.check(rule, b.extent())
	f.Set.rules[rule][b.variant()](f, b)
}

// extent is the lengths that bands need of a frame's vectors.
type extent struct{ rows, parents, weights int }

func (b *Band) extent() extent {
	need(b.Row|b.Parent|b.Weight >= 0 && b.Actions > 0 && b.Lanes > 0 && Padded(b.Lanes) <= b.Stride, "a band is malformed")
	return extent{int(b.Row) + int(b.Actions)*int(b.Stride), int(b.Parent) + int(b.Stride), int(b.Weight) + int(b.Stride)}
}

func (f *Frame[T]) check(rule Rule, e extent) {
	need(max(e.rows, e.parents) <= len(f.Flow) && e.rows <= len(f.State) && e.rows <= len(f.Aux) &&
		(!rule.weighted() || e.weights <= len(f.Weights)) &&
		(!rule.stepped() || e.rows <= min(len(f.Steps), len(f.Moves))), "a band lies outside its vectors")
}

func (b *Band) variant() int32 {
	if b.Actions > mostUnrolled {
		return 0
	}
	return b.Actions - 1
}

// Bands is a fixed list, which Begin checks once and not band by band. In a
// small game the checks would take as long as the rules.
type Bands struct {
	list []Band
	extent
}

// NewBands copies its arguments.
func NewBands(list ...Band) *Bands {
	bands := &Bands{list: slices.Clone(list)}
	for _, b := range list {
		e := b.extent()
		bands.extent = extent{max(bands.rows, e.rows), max(bands.parents, e.parents), max(bands.weights, e.weights)}
	}
	return bands
}

// BoundRule is a rule that is ready to run on any of some bands.
type BoundRule[T Float] struct {
	frame    *Frame[T]
	bands    *Bands
	variants *[mostUnrolled]func(*Frame[T], *Band)
}

// Begin binds a rule to the frame, whose vectors must stay the same while it is in use.
func (f *Frame[T]) Begin(rule Rule, bands *Bands) BoundRule[T] {
	f.check(rule, bands.extent)
	return BoundRule[T]{f, bands, &f.Set.rules[rule]}
}

// Apply runs the rule on the band at an index.
func (p BoundRule[T]) Apply(index int) {
	b := &p.bands.list[index]
	p.variants[b.variant()](p.frame, b)
}

func (r Rule) weighted() bool { return weightedRules>>r&1 != 0 }
func (r Rule) stepped() bool  { return steppedRules>>r&1 != 0 }

type work struct{ flops, accesses int }

// Work counts a rule's arithmetic on a band, and the numbers that it reads or
// writes. For many actions it goes on from the unrolled variants in a straight line.
func (r Rule) Work(b *Band) (flops, accesses int) {
	w := ruleWork[r][min(b.Actions, mostUnrolled)]
	if more := int(b.Actions) - mostUnrolled; more > 0 {
		before := ruleWork[r][mostUnrolled-1]
		w = work{w.flops + more*(w.flops-before.flops), w.accesses + more*(w.accesses-before.accesses)}
	}
	return w.flops * int(b.Lanes), w.accesses * int(b.Lanes)
}

// Passes is generated code for one game.
type Passes struct {
	// Plain and Vector are for the trunk in float64, by player. Plain serves the plain Go Set, and Vector the others.
	Plain, Vector [2]PlayerPasses
	// Float64 and Float32 have an element for each Set that has routines.
	Float64 []Fused[float64]
	Float32 []Fused[float32]
}

// PlayerPasses do what the plan's tables would. Any of them may be absent.
type PlayerPasses struct {
	// Rules apply a rule to all of the player's bands, with the links between them.
	Rules map[Rule]func(*Frame[float64])
	// Product sets a flow, whose padding is zero, to the player's losses against the opponent's reaches.
	Product func(loss, reach []float64)
	// Extrapolate is Set.Extrapolate with the loss as its own prediction.
	Extrapolate func(loss, last []float64)
}
