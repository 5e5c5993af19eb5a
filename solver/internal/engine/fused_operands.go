package engine

// The operands of a fused run's calls lie in the mirrors, whatever their layout.

import "github.com/efgc/efgc/kernel"

// bindFused is bind for the fused layout's copies of the vectors.
func (f *fusedRun[T]) bindFused(l localRule) boundRule[T] {
	b := f.bind(l)
	b.state, b.aux = f.mirror(b.state), f.mirror(b.aux)
	if b.steps != nil {
		b.steps, b.moves = f.mirrors.mirror(f.allocator, b.steps, &f.indices.rows, false), f.mirror(b.moves)
	}
	if f.traits.Dilated {
		f.mirroredWeights()
	}
	if f.traits.extrapolates() {
		f.mirror(&f.prediction)
	}
	return b
}

func (f *fusedRun[T]) mirror(v *stored[T]) *stored[T] {
	return f.mirrors.mirror(f.allocator, v, &f.indices.rows, true)
}

func (f *fusedRun[T]) mirroredWeights() *stored[T] {
	return f.mirrors.mirror(f.allocator, &f.weights, &f.indices.weights, f.config.adaptive())
}

// frameAt has a rule's stored vectors from some row and some weight on.
func (f *fusedRun[T]) frameAt(l localRule, player, rows, weights int) *kernel.Frame[T] {
	b := f.bindFused(l)
	frame := &kernel.Frame[T]{Set: f.fast.set, State: b.state[player][rows:], Aux: b.aux[player][rows:]}
	if b.steps != nil {
		frame.Steps, frame.Moves = b.steps[player][rows:], b.moves[player][rows:]
	}
	if f.traits.Dilated {
		frame.Weights = f.mirroredWeights()[player][weights:]
	}
	return frame
}

// groupOperands are those of a rule on some groups of lanes.
func (f *fusedRun[T]) groupOperands(l localRule, player, groups int, at batchStart) *kernel.Operands[T] {
	o := &kernel.Operands[T]{Groups: groups, Parameters: &f.learning}
	if point(o, f.frameAt(l, player, at.rows, at.weights)); l == f.traits.play {
		o.Parameters = &f.playing[player]
	} else if f.traits.extrapolates() {
		o.Last = start(f.mirror(&f.prediction)[player][at.rows:])
	}
	return o
}

// energyRule adds up the energy of adaptive steps, from losses of zero.
func (f *fusedRun[T]) energyRule() localRule {
	return localRule{kernel.SumEnergy, f.traits.updates[0].state, Current}
}

// start points to the first of some numbers, if there is one.
func start[E int32 | kernel.Float](v []E) *E {
	if len(v) == 0 {
		return nil
	}
	return &v[0]
}

// point aims a routine's operands at a frame's vectors.
func point[T kernel.Float](o *kernel.Operands[T], f *kernel.Frame[T]) {
	o.Flow, o.State, o.Aux, o.Weights = start(f.Flow), start(f.State), start(f.Aux), start(f.Weights)
	o.Steps, o.Moves = start(f.Steps), start(f.Moves)
}
