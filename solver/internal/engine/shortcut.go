package engine

import "github.com/efgc/efgc/kernel"

// shortcut is an iteration of a game that generated code covers whole, with its
// operands bound once. In such a game a walk costs as much as the arithmetic.
type shortcut[T kernel.Float] [2]boundPlayer[T]

type boundPlayer[T kernel.Float] struct {
	playing, learning kernel.Frame[T]
	play, update      func(*kernel.Frame[T])
	multiply          func(loss, reach []T)
	// Under OFTRL there is a prediction to extrapolate.
	extrapolate func(loss, last []T)
	prediction  []T
}

// findShortcut returns nil unless the method is one generated rule each way.
func (r *run[T]) findShortcut(play step[T], updates []step[T]) *shortcut[T] {
	if len(r.shares) > 0 || len(updates) > 1 || r.config.TrackRegret {
		return nil
	}
	c, top := new(shortcut[T]), r.fast.top
	for player := range c {
		s, b := &r.fast.sides[trunk][player], &c[player]
		if b.play, b.update = s.generated(play.rule), s.generated(updates[0].rule); b.play == nil || b.update == nil {
			return nil
		}
		b.playing = *play.frame(s, top, top.reach[player])
		b.learning = *updates[0].frame(s, top, top.flows[player][0])
		b.learning.Weights = r.weights[player]
		if b.multiply = s.generatedProduct; b.multiply == nil {
			b.multiply = func(loss, reach []T) { s.multiply(loss, reach, &top.work) }
		}
		if r.config.Algorithm != OFTRL {
			continue
		}
		if b.prediction, b.extrapolate = rowsOf(s, &r.prediction), s.generatedExtrapolate; b.extrapolate == nil {
			b.extrapolate = func(loss, last []T) { r.fast.set.Extrapolate(loss[:len(last)], loss[:len(last)], last) }
		}
	}
	return c
}

func (c *shortcut[T]) play(player int, averageWeight T) {
	c[player].playing.A = averageWeight
	c[player].play(&c[player].playing)
}

func (c *shortcut[T]) learn(player int, keepPositive, keepNegative T) {
	b := &c[player]
	b.multiply(b.learning.Flow, c[1-player].playing.Flow)
	if b.extrapolate != nil {
		b.extrapolate(b.learning.Flow, b.prediction)
	}
	b.learning.A, b.learning.B = keepPositive, keepNegative
	b.update(&b.learning)
}
