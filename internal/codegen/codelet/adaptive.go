package codelet

// The adaptive rules are Euclidean mirror descent with a step for each action:
// the global step size, times the infoset's damping, times the action's entry of Steps.
//
// Weight holds the damping, negated if the infoset's last move turned back. A lane
// whose damping is zero holds no infoset that can move, and it stays zero.

const (
	// A move flips when it takes back over this share of the move before.
	flipShare = 0.8
	// Two flips running cut the damping, and any other move lets it recover.
	dampingCut, dampingRecovery = 0.7, 1.005
	// optimism is the length of the step on a prediction, beside that on a loss.
	optimism = 0.1

	// An estimate of travel keeps travelMemory of itself in an epoch. leastTravel is
	// the share of the mean that it allows to an action that has not moved.
	travelMemory, leastTravel = 0.8, 0.01
	// leastSensitivity is the share of an infoset's most sensitive action that each has at least.
	leastSensitivity = 0.001
)

// longestStep gives a best response, and leaves room to multiply by a step size and a loss.
var longestStep = Number{1e100, 1e18}

func (b *builder) magnitude(x Value) Value { return b.max(x, b.sub(b.constant(0), x)) }

// adaptiveProx moves the strategy in State, and damps an infoset that swings to and fro.
func adaptiveProx(b *builder) {
	marked := b.named("marked", b.load(Weight, 0))
	damping := b.named("damping", b.magnitude(marked))
	strategy := b.stepFromState(b.mul(damping, b.parameter(0, "eta")))
	value, moved, turn := b.newSum("value"), b.newSum("moved"), b.newSum("turn")
	b.each(func(a Action) {
		played := b.named("played", strategy(a))
		move := b.named("move", b.sub(played, b.load(State, a)))
		value.add(played, b.load(Flow, a))
		// With two actions, the second move only mirrors the first.
		if b.actions != 2 || a == 0 {
			last := b.named("last", b.load(Moves, a))
			moved.add(move, move)
			turn.add(last, b.mulAdd(last, b.constant(flipShare), move))
		}
		b.store(State, a, played)
		b.store(Moves, a, move)
	})
	b.report(value.total)

	zero := b.constant(0)
	cut := b.min(damping, b.max(b.mul(damping, b.constant(dampingCut)), b.parameter(1, "leastDamping")))
	flipped := b.named("flipped", b.sub(zero, b.ifGreater(zero, marked, cut, damping)))
	recovered := b.min(b.mul(damping, b.constant(dampingRecovery)), b.constant(1))
	steady := b.named("steady", b.ifGreater(moved.total, zero, recovered, damping))
	b.store(Weight, 0, b.ifGreater(zero, turn.total, flipped, steady))
}

// adaptivePrediction plays a short step ahead of the centre in State.
func adaptivePrediction(b *builder) {
	damping := b.named("damping", b.magnitude(b.load(Weight, 0)))
	strategy := b.stepFromState(b.mul(damping, b.mul(b.parameter(0, "eta"), b.constant(optimism))))
	b.report(b.expectedLoss(func(a Action) Value { return b.store(Aux, a, b.named("played", strategy(a))) }))
}

// stepFromState minimises ⟨g,b⟩ + ½ Σ (b − c)²/(scale·step) over the simplex. The
// answer is the positive part of c − step·(scale·g + cut), for the cut that makes it sum to 1.
func (b *builder) stepFromState(scale Value) row {
	scale, one, tiny := b.named("scale", scale), b.constant(1), b.number(Tiny)
	steps := b.keep("step", b.loads(Steps))
	if b.actions == 2 {
		joint := b.mul(steps(0), b.div(steps(1), b.add(b.add(steps(0), steps(1)), tiny)))
		slope := b.mul(b.sub(b.load(Flow, 0), b.load(Flow, 1)), scale)
		moved := [2]Value{b.mulSub(joint, slope, b.load(State, 0)), b.mulAdd(joint, slope, b.load(State, 1))}
		// A rare action can have huge payoffs, so it is the lesser probability that keeps its digits.
		lesser := b.named("lesser", b.positive(b.min(moved[0], moved[1])))
		choices := [2]Value{lesser, b.named("greater", b.sub(one, lesser))}
		return b.keep("chosen", func(a Action) Value { return b.ifGreater(moved[0], moved[1], choices[1-a], choices[a]) })
	}
	least := b.least("least", b.loads(Flow))
	point := b.keep("point", func(a Action) Value {
		return b.mulSub(steps(a), b.mul(b.sub(b.load(Flow, a), least), scale), b.load(State, a))
	})
	cut := b.weightedCut(point, steps)
	// Steps of very different lengths leave a sum that is not quite 1.
	return b.inProportion(b.keep("mass", func(a Action) Value { return b.positive(b.mulSub(cut, steps(a), point(a))) }), Tiny, 0)
}

// weightedCut is Michelot's method: each round finds the cut for the actions that the
// last one left. A round drops at least one, and a sole survivor needs no exact cut.
func (b *builder) weightedCut(point, steps row) Value {
	cutFor := func(mass, length Value) Value {
		return b.div(b.sub(mass, b.constant(1)), b.add(length, b.number(Tiny)))
	}
	raised := func(cut Value) Value {
		mass, length := b.newSum("mass"), b.newSum("length")
		b.each(func(a Action) {
			at, step := point(a), steps(a)
			left := b.named("left", b.ifGreater(at, b.mul(cut, step), b.constant(1), b.constant(0)))
			mass.add(left, at)
			length.add(left, step)
		})
		return b.max(cutFor(mass.total, length.total), cut)
	}
	cut := cutFor(b.sum("mass", point), b.sum("length", steps))
	if b.actions != AnyActions {
		for range b.actions - 2 {
			cut = raised(b.named("cut", cut))
		}
		return b.named("cut", cut)
	}
	cut = b.named("cut", b.apply(Declare, cut))
	b.repeat(func() (Value, Value) {
		before := b.named("before", b.apply(Declare, cut))
		b.assign(cut, raised(cut))
		return cut, before
	})
	return cut
}

// ifMovable is a value in the lanes that have a damping, and zero in the others.
func (b *builder) ifMovable(value func(damping Value) Value) Value {
	damping := b.named("damping", b.magnitude(b.load(Weight, 0)))
	return b.ifGreater(damping, b.constant(0), value(damping), b.constant(0))
}

func (b *builder) overStep(x Value, a Action) Value {
	return b.div(x, b.add(b.load(Steps, a), b.number(Tiny)))
}

func sumEnergy(b *builder) {
	own := b.ifMovable(func(damping Value) Value {
		return b.div(b.dot("energy", b.loads(Moves), func(a Action) Value { return b.overStep(b.load(Moves, a), a) }), damping)
	})
	b.report(b.add(own, b.expectedLoss(b.loads(State))))
}

// averaged is the strategy of the average in State.
func (b *builder) averaged() row { return b.inProportion(b.keep("mass", b.loads(State)), Tiny, 0) }

// drift is how far a probability in Aux lies from the average's.
func (b *builder) drift(probability Value, a Action) Value {
	return b.magnitude(b.named("drift", b.sub(b.load(Aux, a), probability)))
}

func sumDrift(b *builder) {
	average := b.averaged()
	own := b.ifMovable(func(Value) Value {
		return b.sumOfProducts("own", func(a Action) (Value, Value) {
			reach := b.mul(b.load(State, a), b.parameter(1, "perWeight"))
			term := b.ifGreater(b.parameter(0, "drifts"), b.constant(0), b.drift(average(a), a), b.constant(1))
			return b.mul(reach, b.overStep(b.load(Moves, a), a)), term
		})
	})
	b.report(b.add(own, b.sum("below", b.loads(Flow))))
}

func spreadTravel(b *builder) {
	average, above := b.averaged(), b.named("above", b.load(Parent, 0))
	reach := b.named("reach", b.mul(b.sum("mass", b.loads(State)), b.parameter(1, "perWeight")))
	b.each(func(a Action) {
		probability := b.named("probability", average(a))
		latest := b.mulAdd(b.drift(probability, a), b.parameter(0, "perDrift"), b.constant(leastTravel))
		travel := b.named("travel", b.mulAdd(b.load(Moves, a), b.constant(travelMemory), b.mul(latest, b.constant(1-travelMemory))))
		b.store(Moves, a, travel)
		b.store(Flow, a, b.mulAdd(above, probability, b.mul(reach, travel)))
	})
}

func setSteps(b *builder) {
	// Removing cards subtracts, and so can round a sum of magnitudes to below zero.
	sensitivity := b.keep("sensitivity", func(a Action) Value { return b.positive(b.load(Flow, a)) })
	floor := b.named("floor", b.mulAdd(b.largest("most", sensitivity), b.constant(leastSensitivity), b.number(Tiny)))
	b.each(func(a Action) {
		b.store(Steps, a, b.min(b.div(b.load(Moves, a), b.add(sensitivity(a), floor)), b.number(longestStep)))
	})
	b.report(b.dot("value", sensitivity, b.averaged()))
}

func adoptStrategy(b *builder) {
	masses := b.positiveRegrets()
	sum, strategy := b.sum("total", masses), b.inProportion(masses, Tiny, 0)
	threshold := b.named("threshold", b.ifGreater(b.parameter(0, "keeps"), b.constant(0), b.number(Tiny), b.constant(-1)))
	b.each(func(a Action) { b.store(Aux, a, b.ifGreater(sum, threshold, strategy(a), b.load(Aux, a))) })
}
