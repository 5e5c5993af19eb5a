package engine

import "github.com/efgc/efgc/kernel"

// shortcut is an iteration of a game that generated code covers whole, with its
// operands bound once. In such a game a walk costs as much as the arithmetic.
type shortcut[T kernel.Float] struct {
	set     *kernel.Set[T]
	work    *kernel.Workspace[T]
	players [2]boundPlayer[T]
}

type boundPlayer[T kernel.Float] struct {
	*side[T]
	play, update           func(*kernel.Frame[T])
	playFrame, updateFrame kernel.Frame[T]
	prediction             []T // under OFTRL
}

// findShortcut returns nil unless the method is one generated rule each way.
func (r *run[T]) findShortcut(play step[T], updates []step[T]) *shortcut[T] {
	if len(r.shares) > 0 || len(updates) > 1 || r.config.TrackRegret {
		return nil
	}
	top := r.fast.top
	c := &shortcut[T]{set: r.fast.set, work: &top.work}
	for player := range c.players {
		s := &r.fast.sides[trunk][player]
		b := &c.players[player]
		b.side, b.play, b.update = s, s.generated(play.rule), s.generated(updates[0].rule)
		if b.play == nil || b.update == nil {
			return nil
		}
		b.playFrame = *play.frame(s, top, top.reach[player])
		b.updateFrame = *updates[0].frame(s, top, top.flows[player][0])
		b.updateFrame.Weights = r.weights[player]
		if r.config.Algorithm == OFTRL {
			b.prediction = rowsOf(s, &r.prediction)
		}
	}
	return c
}

func (c *shortcut[T]) play(player int, averageWeight T) {
	b := &c.players[player]
	b.playFrame.A = averageWeight
	b.play(&b.playFrame)
}

func (c *shortcut[T]) learn(player int, keepPositive, keepNegative T) {
	b := &c.players[player]
	loss := b.updateFrame.Flow
	clear(loss)
	b.addLosses(loss, c.players[1-player].playFrame.Flow, c.work)
	if b.prediction != nil {
		rows := loss[:len(b.prediction)]
		c.set.Extrapolate(rows, rows, b.prediction)
	}
	b.updateFrame.A, b.updateFrame.B = keepPositive, keepNegative
	b.update(&b.updateFrame)
}
