package engine

import (
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// boundCode is generated code that covers a whole game, with its operands bound
// once. In such a game a walk would cost as much as the arithmetic.
type boundCode[T kernel.Float] [2]boundPlayer[T]

type boundPlayer[T kernel.Float] struct {
	playing, learning kernel.Frame[T]
	play, update      func(*kernel.Frame[T])
	multiply          func(loss, reach []T)
	// Under OFTRL there is a prediction to extrapolate.
	extrapolate func(loss, last []T)
	prediction  []T
}

// bindCode returns nil unless the method is one generated rule each way.
func (r *run[T]) bindCode() *boundCode[T] {
	if len(r.shares) > 0 || len(r.traits.updates) > 1 || r.config.TrackRegret {
		return nil
	}
	c, top := new(boundCode[T]), r.fast.top
	play, update := r.bind(r.traits.play), r.bind(r.traits.updates[0])
	for player := range c {
		s, b := &r.fast.sides[trunk][player], &c[player]
		if b.play, b.update = s.generated(play.rule), s.generated(update.rule); b.play == nil || b.update == nil {
			return nil
		}
		b.playing = *play.frame(s, top, top.reach[player])
		b.learning = *update.frame(s, top, top.flows[player][0])
		b.learning.Weights = r.weights[player]
		if b.multiply = s.generatedProduct; b.multiply == nil {
			b.multiply = func(loss, reach []T) { s.multiply(loss, reach, &top.work) }
		}
		if !r.traits.extrapolates() {
			continue
		}
		if b.prediction, b.extrapolate = rowsOf(s, &r.prediction), s.generatedExtrapolate; b.extrapolate == nil {
			b.extrapolate = func(loss, last []T) { r.fast.set.Extrapolate(loss[:len(last)], loss[:len(last)], last) }
		}
	}
	return c
}

func (c *boundCode[T]) run(steps []plan.Step, it *iteration[T]) {
	for _, step := range steps {
		switch player := step.Index & 1; step.Op {
		case plan.Descend:
			b := &c[player]
			b.playing.A = it.averageWeights[player]
			b.play(&b.playing)
		case plan.Multiply:
			c[player].multiply(c[player].learning.Flow, c[1-player].playing.Flow)
		default:
			b := &c[player]
			if b.extrapolate != nil {
				b.extrapolate(b.learning.Flow, b.prediction)
			}
			b.learning.A, b.learning.B = it.keepPositive, it.keepNegative
			b.update(&b.learning)
		}
	}
}
