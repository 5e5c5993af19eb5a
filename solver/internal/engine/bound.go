package engine

import (
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// generatedCode does a stretch of iterations.
type generatedCode[T kernel.Float] interface {
	// begin takes the weight of the first strategy, as openAverage does.
	begin(weight T)
	iterate(firstWeight, secondWeight, keepPositive, keepNegative T)
}

// findCode returns nil unless generated code can do an iteration without a walk.
func (r *run[T]) findCode() generatedCode[T] {
	r.mirrors = mirrors[T]{}
	if fused := r.fuse(); fused != nil {
		return fused
	}
	r.adoptTrunk()
	if bound := r.bindCode(); bound != nil {
		return bound
	}
	return nil
}

// adoptTrunk lets routines run the rules of the plan's own trunk. They know nothing of locks.
func (r *run[T]) adoptTrunk() {
	routines := routinesFor(&r.config.Passes, r.fast.set)
	if routines == nil || r.plan.Fusion != nil {
		return
	}
	for player, own := range routines.Trunk {
		s, operands := &r.fast.sides[trunk][player], &kernel.Operands[T]{Parameters: new([2]T)}
		for rule, routine := range own.Rules {
			if routine == nil {
				continue
			}
			s.adoptRule(kernel.Rule(rule), func(f *kernel.Frame[T]) {
				point(operands, f)
				operands.Parameters[0], operands.Parameters[1] = f.A, f.B
				routine(operands)
			})
		}
	}
}

func (s *side[T]) adoptRule(rule kernel.Rule, run func(*kernel.Frame[T])) {
	if s.locks == nil {
		s.generatedRules = append(s.generatedRules, make([]func(*kernel.Frame[T]), max(int(rule)+1-len(s.generatedRules), 0))...)
		s.generatedRules[rule] = run
	}
}

// boundCode is an iteration of a game that generated code covers whole, as calls
// whose operands are bound once. In such a game a walk would cost as much as the arithmetic.
type boundCode[T kernel.Float] struct {
	run               *run[T]
	playing, learning [2]kernel.Frame[T]
	calls             []boundCall[T]
}

// boundCall is a rule on a frame, or else a function of two vectors.
type boundCall[T kernel.Float] struct {
	rule          func(*kernel.Frame[T])
	frame         *kernel.Frame[T]
	function      func(loss, operand []T)
	loss, operand []T
}

// bindCode returns nil unless the method is one generated rule each way.
func (r *run[T]) bindCode() *boundCode[T] {
	if len(r.shares) > 0 || len(r.traits.updates) > 1 || r.config.TrackRegret {
		return nil
	}
	c, top, steps := &boundCode[T]{run: r}, r.fast.top, r.together.steps
	if r.config.Alternating {
		steps = slices.Concat(r.alone[0].steps, r.alone[1].steps)
	}
	play, update := r.bind(r.traits.play), r.bind(r.traits.updates[0])
	for _, step := range steps {
		s := &r.fast.sides[trunk][step.Index]
		if s.generated(play.rule) == nil || s.generated(update.rule) == nil {
			return nil
		}
		switch loss := top.flows[s.player][0]; step.Op {
		case plan.Descend:
			c.playing[s.player] = *play.frame(s, top, top.reach[s.player])
			c.calls = append(c.calls, boundCall[T]{rule: s.generated(play.rule), frame: &c.playing[s.player]})
		case plan.Multiply:
			c.calls = append(c.calls, r.bindProduct(s, loss)...)
		default:
			c.learning[s.player] = *update.frame(s, top, loss)
			c.learning[s.player].Weights = r.weights[s.player]
			c.calls = append(c.calls, boundCall[T]{rule: s.generated(update.rule), frame: &c.learning[s.player]})
		}
	}
	return c
}

// bindProduct finds the losses, and under OFTRL extrapolates them.
func (r *run[T]) bindProduct(s *side[T], loss []T) []boundCall[T] {
	multiply, extrapolate := s.generatedProduct, s.generatedExtrapolate
	if multiply == nil {
		multiply = func(loss, reach []T) { s.multiply(loss, reach, &r.fast.top.work) }
	}
	calls := []boundCall[T]{{function: multiply, loss: loss, operand: r.fast.top.reach[1-s.player]}}
	if !r.traits.extrapolates() {
		return calls
	}
	if extrapolate == nil {
		extrapolate = func(loss, last []T) { r.fast.set.Extrapolate(loss[:len(last)], loss[:len(last)], last) }
	}
	return append(calls, boundCall[T]{function: extrapolate, loss: loss, operand: rowsOf(s, &r.prediction)})
}

func (c *boundCode[T]) begin(weight T) { c.run.openAverage(weight) }

func (c *boundCode[T]) iterate(firstWeight, secondWeight, keepPositive, keepNegative T) {
	c.playing[0].A, c.playing[1].A = firstWeight, secondWeight
	c.learning[0].A, c.learning[0].B, c.learning[1].A, c.learning[1].B = keepPositive, keepNegative, keepPositive, keepNegative
	for i, calls := 0, c.calls; i < len(calls); i++ {
		if call := &calls[i]; call.rule != nil {
			call.rule(call.frame)
		} else {
			call.function(call.loss, call.operand)
		}
	}
}
