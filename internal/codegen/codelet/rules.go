package codelet

// Rule is a local rule. On the way down it turns the parent's reach into the
// actions' reaches. On the way up it reads the actions' losses, which include
// the values of the infosets below, and adds its own value to the parent's.
type Rule struct {
	Name    string
	Doc     string
	Descent bool
	write   func(*builder)
}

// Build returns the rule's program for a number of actions, or AnyActions.
func (r Rule) Build(actions int, target Target) Program {
	b := &builder{actions: actions, target: target}
	r.write(b)
	return b.ops
}

// MostUnrolled is the most actions whose values fit in sixteen registers.
const MostUnrolled = 4

// Rules lists every rule. Generated solvers refer to them by name, so a
// released name keeps its place.
var Rules = []Rule{
	{"PlayRegrets", "plays in proportion to the positive part of State, and adds A times the reaches to Aux.", true, playRegrets},
	{"PlayClipped", "is PlayRegrets when State is not negative.", true, playClipped},
	{"PlayStored", "plays the strategy in State, and adds A times the reaches to Aux.", true, playStored},
	{"PlayAverage", "plays in proportion to State, which is not negative.", true, playAverage},
	{"MatchRegrets", "adds to the regrets in State, then scales the positive ones by A and the others by B.", false, matchRegrets},
	{"MatchClipped", "adds to the regrets in State and clips them at zero.", false, matchClipped},
	{"ClipStored", "is MatchClipped when the strategy played is the one in Aux.", false, clipStored},
	{"MatchPredicted", "sets the strategy in Aux by the regrets in State plus those that the losses predict.", false, matchPredicted},
	{"EuclideanProx", "sets Aux to the prox step from the centre in State. They may be the same.", false, euclideanProx},
	{"EuclideanLeader", "adds the losses to the sums in State and sets Aux to the regularised leader.", false, euclideanLeader},
	{"EntropyProx", "sets Aux to the prox step from the centre whose logarithm is in State.", false, entropyStep(false, true)},
	{"EntropyCentre", "moves the centre whose logarithm is in State by a prox step.", false, entropyStep(true, false)},
	{"EntropyLeader", "is EntropyProx and EntropyCentre at once.", false, entropyStep(true, true)},
	{"BestResponse", "takes the least loss.", false, bestResponse},
	{"Expectation", "takes the expected loss of playing in proportion to State.", false, expectation},
	{"AdaptiveProx", "moves the strategy in State by A times its Steps, notes the Moves, and adjusts the damping in Weights, down to B.", false, adaptiveProx},
	{"AdaptivePrediction", "sets Aux to a short step of AdaptiveProx from State, and changes nothing else.", false, adaptivePrediction},
	{"SumEnergy", "adds up the squares of the Moves over their damped Steps, as the strategy in State reaches them.", false, sumEnergy},
	{"SumDrift", "adds up B times the average in State, times the travel in Moves over the Steps; and if A is 1, times the distance from Aux to that average.", false, sumDrift},
	{"SpreadTravel", "mixes A times that distance into the travel in Moves, and bounds how far it can move each reach of B times the average.", true, spreadTravel},
	{"SetSteps", "sets the Steps to the travel in Moves over the flow, and takes its mean under the average in State.", false, setSteps},
	{"AdoptStrategy", "sets Aux in proportion to the positive part of State. Where that is none, Aux stays if A is 1 and is otherwise uniform.", false, adoptStrategy},
	{"MagneticProx", "is EntropyLeader with a further weight of B − 1 times its own on the entropy. A is 1/B.", false, magneticProx},
}

func playRegrets(b *builder) { b.playMatched(b.positiveRegrets()) }

func playClipped(b *builder) { b.playMatched(b.clippedRegrets()) }

func (b *builder) playMatched(regrets row) {
	b.playAndAverage(b.inProportion(regrets, Noise, b.named("reach", b.load(Parent, 0))))
}

func playStored(b *builder) {
	reach := b.named("parent", b.load(Parent, 0))
	reach = b.named("reach", b.ifGreater(reach, b.number(Faint), reach, b.constant(0)))
	b.playAndAverage(func(a Action) Value { return b.mul(reach, b.load(State, a)) })
}

func playAverage(b *builder) {
	reaches := b.inProportion(b.keep("mass", b.loads(State)), Tiny, b.named("reach", b.load(Parent, 0)))
	b.each(func(a Action) { b.store(Flow, a, reaches(a)) })
}

func (b *builder) playAndAverage(reaches row) {
	weight := b.parameter(0, "weight")
	b.each(func(a Action) {
		reach := b.store(Flow, a, b.named("x", reaches(a)))
		b.store(Aux, a, b.mulAdd(weight, reach, b.load(Aux, a)))
	})
}

func (b *builder) positiveRegrets() row {
	return b.keep("positive", func(a Action) Value { return b.positive(b.load(State, a)) })
}

func (b *builder) clippedRegrets() row { return b.keep("regret", b.loads(State)) }

// inProportion shares out total, or 1 if there is none, in proportion to
// masses, and evenly when their sum is negligible.
func (b *builder) inProportion(masses row, negligible Number, total Value) row {
	sum := b.sum("sum", masses)
	// The division need not wait for the total, which comes from the infoset above.
	scale, even := b.div(b.constant(1), sum), b.uniform()
	if total != 0 {
		scale, even = b.mul(scale, total), b.mul(even, total)
	}
	least := b.number(negligible)
	scale = b.named("scale", b.ifGreater(sum, least, scale, b.constant(0)))
	even = b.named("even", b.ifGreater(sum, least, b.constant(0), even))
	return func(a Action) Value { return b.mulAdd(masses(a), scale, even) }
}

// report adds the infoset's value to its parent's loss.
func (b *builder) report(value Value) Value {
	b.store(Parent, 0, b.add(b.load(Parent, 0), value))
	return value
}

// regretsAfter gives the regrets once a strategy of the given value has met the losses.
func (b *builder) regretsAfter(value Value) row {
	return func(a Action) Value { return b.add(b.load(State, a), b.sub(value, b.load(Flow, a))) }
}

func (b *builder) expectedLoss(strategy row) Value { return b.dot("value", b.loads(Flow), strategy) }

func matchRegrets(b *builder) {
	regrets := b.regretsAfter(b.report(b.expectedLoss(b.inProportion(b.positiveRegrets(), Noise, 0))))
	keepPositive, keepNegative := b.parameter(0, "keepPositive"), b.parameter(1, "keepNegative")
	b.each(func(a Action) {
		regret := b.named("regret", regrets(a))
		// A negative regret that is halved for ever would turn denormal.
		factor := b.ifGreater(b.number(Tiny.negated()), regret, keepNegative, b.constant(0))
		b.store(State, a, b.mul(regret, b.ifGreater(regret, b.constant(0), keepPositive, factor)))
	})
}

func matchClipped(b *builder) { b.clipRegrets(b.inProportion(b.clippedRegrets(), Noise, 0)) }

func clipStored(b *builder) { b.clipRegrets(b.loads(Aux)) }

func (b *builder) clipRegrets(strategy row) {
	regrets := b.regretsAfter(b.report(b.expectedLoss(strategy)))
	b.each(func(a Action) { b.store(State, a, b.positive(regrets(a))) })
}

func matchPredicted(b *builder) {
	regrets := b.regretsAfter(b.named("guess", b.expectedLoss(b.loads(Aux))))
	positive := b.keep("positive", func(a Action) Value { return b.positive(regrets(a)) })
	sum, noise := b.sum("sum", positive), b.number(Noise)
	// Dividing makes a pure strategy exactly 1. It often has no regret to its
	// name here, so an error in it would be all the regret there is.
	b.report(b.expectedLoss(func(a Action) Value {
		return b.store(Aux, a, b.named("played", b.ifGreater(sum, noise, b.div(positive(a), sum), b.uniform())))
	}))
}

func bestResponse(b *builder) { b.report(b.least("value", b.loads(Flow))) }

func expectation(b *builder) {
	b.report(b.expectedLoss(b.inProportion(b.keep("mass", b.loads(State)), Tiny, 0)))
}
