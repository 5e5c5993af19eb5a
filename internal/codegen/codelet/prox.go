package codelet

// The prox rules divide the infoset's weight by the step size beforehand, so
// that losses and values stay in the game's units. A lane of weight zero has
// no losses, and reports a value of zero.

// descend returns the weight, and State less the losses over the weight.
func (b *builder) descend() (weight Value, point row) {
	weight = b.named("weight", b.load(Weight, 0))
	step := b.named("step", b.ifGreater(weight, b.constant(0), b.div(b.constant(1), weight), b.constant(0)))
	return weight, b.keep("point", func(a Action) Value { return b.mulSub(b.load(Flow, a), step, b.load(State, a)) })
}

// euclideanProx minimises ⟨g,b⟩ + ½w‖b − c‖² over the simplex.
func euclideanProx(b *builder) {
	weight, point := b.descend()
	strategy := b.project(point)
	half := b.named("half", b.mul(weight, b.constant(0.5)))
	b.report(b.sum("value", func(a Action) Value {
		played := b.named("played", strategy(a))
		moved := b.named("moved", b.sub(played, b.load(State, a)))
		b.store(Aux, a, played)
		return b.mulAdd(b.mul(half, moved), moved, b.mul(played, b.load(Flow, a)))
	}))
}

// euclideanLeader minimises ⟨G,b⟩ + ½w‖b‖², where G sums the losses so far.
// State holds (V − G)/w, where V is the last minimum, and the rule reports the
// change in V. Nothing then grows with time at the actions that are played.
func euclideanLeader(b *builder) {
	weight, point := b.descend()
	strategy := b.project(point)
	gain := b.sumOfProducts("gain", func(a Action) (Value, Value) {
		at := point(a)
		played := b.store(Aux, a, b.named("played", strategy(a)))
		return played, b.mulSub(played, b.constant(0.5), at)
	})
	b.each(func(a Action) { b.store(State, a, b.sub(point(a), gain)) })
	b.store(Parent, 0, b.mulSub(weight, gain, b.load(Parent, 0)))
}

// project gives the nearest strategy to a point: the positive part of the
// point less a cut. The largest coordinate is subtracted first, because beside
// a huge one the total of 1 would be lost in rounding.
func (b *builder) project(point row) row {
	if b.actions == 2 {
		half := b.constant(0.5)
		first := b.named("first", b.min(b.positive(b.mulAdd(b.sub(point(0), point(1)), half, half)), b.constant(1)))
		return func(a Action) Value {
			if a == 0 {
				return first
			}
			return b.sub(b.constant(1), first)
		}
	}
	var top, cut Value
	if b.actions == AnyActions {
		top = b.largest("top", point)
		cut = b.cutByMichelot(func(a Action) Value { return b.sub(point(a), top) })
	} else {
		top, cut = b.cutBySorting(point)
	}
	return func(a Action) Value { return b.positive(b.sub(b.sub(point(a), top), cut)) }
}

// cutBySorting takes the largest of (the sum of the top k − 1)/k.
func (b *builder) cutBySorting(point row) (top, cut Value) {
	var sorted []Value
	b.each(func(a Action) {
		next := point(a)
		for i, held := range sorted {
			sorted[i], next = b.max(held, next), b.min(held, next)
		}
		sorted = append(sorted, next)
	})
	top = b.named("top", sorted[0])
	sum := b.constant(-1)
	cut = sum
	for k := 2; k <= len(sorted); k++ {
		sum = b.add(sum, b.sub(sorted[k-1], top))
		cut = b.max(b.mul(sum, b.constant(1/float64(k))), cut)
	}
	return top, b.named("cut", cut)
}

// cutByMichelot raises the cut until it drops no more coordinates, of which the largest is 0.
func (b *builder) cutByMichelot(point row) Value {
	cut := b.named("cut", b.apply(Declare, b.constant(-1)))
	b.repeat(func() (Value, Value) {
		before := b.named("before", b.apply(Declare, cut))
		count := b.named("count", b.apply(Declare, b.constant(0)))
		sum := b.sum("sum", func(a Action) Value {
			at := point(a)
			b.assign(count, b.add(count, b.ifGreater(at, cut, b.constant(1), b.constant(0))))
			return b.ifGreater(at, cut, at, b.constant(0))
		})
		b.assign(cut, b.max(b.div(b.sub(sum, b.constant(1)), count), cut))
		return cut, before
	})
	return cut
}

// entropyStep minimises ⟨g,b⟩ + w·KL(b ‖ c). State holds log c, since c underflows.
// Under entropy, following the leader is the same as moving the centre.
func entropyStep(moveCentre, play bool) func(*builder) {
	return func(b *builder) {
		weight, point := b.descend()
		b.softmax(weight, point, moveCentre, play)
	}
}

// magneticProx minimises ⟨g,b⟩ + w·KL(b ‖ c) + (B − 1)·w·Σ b log b.
func magneticProx(b *builder) {
	weight, point := b.descend()
	shrink := b.parameter(0, "shrink")
	b.softmax(b.mul(weight, b.parameter(1, "grow")), b.keep("shrunk", func(a Action) Value { return b.mul(point(a), shrink) }), true, true)
}

// softmax minimises weight·Σ b·(log b − point).
func (b *builder) softmax(weight Value, point row, moveCentre, play bool) {
	if moveCentre {
		point = b.stash("point", State, point)
	}
	top := b.largest("top", point)
	odds := b.oddsAgainst(top, point)
	if play {
		odds = b.stash("odds", Aux, odds)
	}
	sum := b.sum("sum", odds)
	if play {
		scale := b.named("scale", b.div(b.constant(1), sum))
		b.each(func(a Action) { b.store(Aux, a, b.mul(odds(a), scale)) })
	}
	logSum := b.named("logSum", b.log(sum))
	if moveCentre {
		b.each(func(a Action) { b.store(State, a, b.sub(b.sub(point(a), top), logSum)) })
	}
	b.store(Parent, 0, b.mulSub(weight, b.add(top, logSum), b.load(Parent, 0)))
}

// oddsAgainst gives exp(point − top). That is 1 at the top, so two actions need
// one exponential. Vectors do both side by side, sooner than they would choose.
func (b *builder) oddsAgainst(top Value, point row) row {
	if b.actions != 2 || b.target != Scalar {
		return func(a Action) Value { return b.exp(b.sub(point(a), top)) }
	}
	lesser := b.named("lesser", b.exp(b.sub(b.least("bottom", point), top)))
	return func(a Action) Value { return b.ifGreater(top, point(a), lesser, b.constant(1)) }
}
