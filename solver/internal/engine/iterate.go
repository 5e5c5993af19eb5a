package engine

import (
	"math"

	"github.com/efgc/efgc/kernel"
)

// iteration is the passes of a method and the numbers that they read.
type iteration[T kernel.Float] struct {
	// together updates both players, and alone one of them.
	together pass[T]
	alone    [2]pass[T]
	// averageFirst adds the first player's strategy to the average and does no more.
	averageFirst pass[T]
	// code is nil unless generated code can do an iteration without a walk.
	code    generatedCode[T]
	mirrors mirrors[T]

	averageWeights             [2]T
	keepPositive, keepNegative T
	// predicted is the caller's prediction of the next loss, or nil for the last loss.
	predicted *stored[float64]
}

// boundRule is a localRule with its vectors found.
type boundRule[T kernel.Float] struct {
	rule       kernel.Rule
	state, aux *stored[T]
	plays      bool // and so only reads its state
	// steps and moves are nil unless the steps are adaptive.
	steps, moves *stored[T]
}

func (r *run[T]) bind(l localRule) boundRule[T] {
	b := boundRule[T]{rule: l.rule, state: r.vector(l.state), aux: r.vector(l.aux), plays: l == r.traits.play}
	if r.config.adaptive() && !b.plays {
		b.steps, b.moves = &r.steps, &r.moves
	}
	return b
}

func (t *boundRule[T]) frame(s *side[T], d *workspace[T], flow []T) *kernel.Frame[T] {
	f := &d.frame
	f.Flow, f.State, f.Aux = flow, openRows(s, t.state, !t.plays), rowsOf(s, t.aux)
	if t.steps != nil {
		f.Steps, f.Moves = rowsOf(s, t.steps), rowsOf(s, t.moves)
	}
	return f
}

func (r *run[T]) prepareIteration() {
	play, skipCold, dilated := r.bind(r.traits.play), r.fast.skipCold, r.traits.Dilated
	p := pass[T]{roles: cast(bothPlayers, bothPlayers), idle: r.traits.idle}
	p.descend = func(s *side[T], d *workspace[T]) {
		f := play.frame(s, d, d.reach[s.player])
		f.A = r.averageWeights[s.player]
		s.descend(play.rule, f, skipCold)
	}
	if r.storedRows() > cachedRows {
		p.upcoming = r.upcomingState(r.vector(r.traits.updates[0].state), play)
	}
	for _, rule := range r.traits.updates {
		update := r.bind(rule)
		p.ascents = append(p.ascents, func(s *side[T], d *workspace[T], flow []T) {
			f := update.frame(s, d, flow)
			f.A, f.B = r.keepPositive, r.keepNegative
			if dilated {
				f.Weights = weightsOf(s, &r.weights)
			}
			s.ascend(update.rule, f, skipCold && p.idle)
		})
	}
	if r.config.observes() {
		p.observe = r.observeLosses
	}
	r.together, r.averageFirst = p, pass[T]{roles: cast(only(0), nobody), descend: p.descend}
	for player := range r.alone {
		plays := bothPlayers
		plays[player] = r.config.TrackRegret
		r.alone[player] = p
		r.alone[player].roles = cast(plays, only(player))
	}
	r.keepPositive, r.keepNegative = 1, 1
}

// upcomingState is what the learner updates in a unit, and then what its opponent plays by in the next.
func (r *run[T]) upcomingState(updated *stored[T], play boundRule[T]) func(stage, learner int, d *workspace[T]) {
	part := func(v *stored[T], stage, player int) []byte {
		starts := r.startsOf(v)[player]
		return BytesOf(v[player][starts[stage]:starts[min(stage+1, len(starts)-1)]])
	}
	return func(stage, learner int, d *workspace[T]) {
		d.work.Upcoming = append(d.work.Upcoming, part(updated, stage, learner), part(play.state, stage+1, 1-learner), part(play.aux, stage+1, 1-learner))
	}
}

// observeLosses does the bookkeeping of regret, and brings in the prediction.
func (r *run[T]) observeLosses(s *side[T], d *workspace[T]) (suffered float64) {
	loss, second := d.flows[s.player][0][:s.RowEnd], d.flows[s.player][1][:s.RowEnd]
	if r.config.TrackRegret {
		suffered = dot(loss, d.reach[s.player])
		sums := rowsOf(s, &r.lossSum)
		for i, x := range loss {
			sums[i] += float64(x)
		}
	}
	next := loss
	if r.predicted != nil {
		next = second
		convert(next, rowsOf(s, r.predicted), 1/r.plan.Divisor)
	}
	if r.traits.extrapolates() {
		r.fast.set.Extrapolate(loss, next, rowsOf(s, &r.prediction))
	} else {
		copy(second, next)
	}
	return suffered
}

// Run adds each strategy to the average when it is played against the opponent.
// Under alternation that is half an iteration early for the first player, so
// its last strategy is left out here, and added at the start of the next call.
func (r *run[T]) Run(n int) {
	if r.config.Average == LastIterate && n > 0 {
		r.iterate(n-1, func(int64) T { return 0 })
		r.mirrors.release()
		r.clearAverage()
		r.iterate(1, func(int64) T { return 1 })
		return
	}
	r.iterate(n, r.averageWeight)
}

func (r *run[T]) averageWeight(t int64) T {
	weight, power := 1.0, r.config.Average
	if r.config.OpeningAverage != 0 && r.counters.Averaged == r.counters.Iterations {
		power = r.config.OpeningAverage
	}
	for range power {
		weight *= float64(t)
	}
	return T(weight)
}

func (r *run[T]) iterate(n int, weightAt func(t int64) T) {
	if n <= 0 {
		return
	}
	weight := weightAt(r.counters.Averaged + 1)
	if r.code != nil {
		r.code.begin(weight)
	} else {
		r.openAverage(weight)
	}
	for i := range n {
		r.advance()
		next := weightAt(r.counters.Averaged + 1)
		if i+1 == n {
			next = 0
		}
		switch {
		case r.code != nil && r.config.Alternating:
			r.code.iterate(next, weight, r.keepPositive, r.keepNegative)
		case r.code != nil:
			r.code.iterate(weight, weight, r.keepPositive, r.keepNegative)
		case r.config.Alternating:
			r.learn(&r.alone[0], 0, weight)
			r.learn(&r.alone[1], next, 0)
		default:
			r.learn(&r.together, weight, weight)
		}
		weight = next
	}
}

// openAverage adds the first player's strategy, which alternation leaves out at the end of each call.
func (r *run[T]) openAverage(weight T) {
	if r.config.Alternating {
		r.averageWeights[0] = weight
		r.fast.walk(&r.averageFirst)
	}
}

func (r *run[T]) advance() {
	r.counters.Iterations++
	r.counters.Averaged++
	if r.traits.discounts {
		t := float64(r.counters.Iterations)
		power := t * math.Sqrt(t)
		r.keepPositive, r.keepNegative = T(power/(power+1)), 0.5
	}
}

func (r *run[T]) learn(p *pass[T], firstWeight, secondWeight T) {
	r.averageWeights[0], r.averageWeights[1] = firstWeight, secondWeight
	suffered := r.fast.walk(p)
	if r.config.TrackRegret {
		r.counters.Suffered[0] += suffered[0] * r.plan.Divisor
		r.counters.Suffered[1] += suffered[1] * r.plan.Divisor
	}
}

func (r *run[T]) clearAverage() {
	clear(r.average[0])
	clear(r.average[1])
}

func (r *run[T]) Observe(player int, predicted bool) {
	r.allocateOperands()
	p := r.together
	p.roles = cast(only(player), only(player))
	p.source = func(s *side[T], loss []T) { convert(loss, rowsOf(s, &r.operand), 1/r.plan.Divisor) }
	if predicted {
		r.predicted = &r.result
	}
	r.advance()
	if r.config.Average == LastIterate {
		clear(r.average[player])
	}
	weight := r.averageWeight(r.counters.Averaged)
	r.learn(&p, weight, weight)
	r.predicted = nil
}

func (r *run[T]) Play(player int) {
	r.allocateOperands()
	r.averageWeights[player] = 0
	r.fast.walk(&pass[T]{roles: cast(only(player), nobody), thorough: true, descend: func(s *side[T], d *workspace[T]) {
		r.together.descend(s, d)
		// The padding has reaches too, and must not get into what may become a prediction.
		for _, band := range s.Bands {
			for action := range band.Actions {
				row := entry(&band.Band, 0, action)
				convert(rowsOf(s, &r.result)[row:][:band.Lanes], d.reach[player][row:], 1)
			}
		}
	}})
	fill(r.resultRoot[player], 1)
}

// dot is over the length of x, which is a multiple of four.
func dot[T kernel.Float](x, y []T) float64 {
	var a, b, c, d float64
	for i := 0; i < len(x); i += 4 {
		u, v := (*[4]T)(x[i:]), (*[4]T)(y[i:])
		a += float64(u[0]) * float64(v[0])
		b += float64(u[1]) * float64(v[1])
		c += float64(u[2]) * float64(v[2])
		d += float64(u[3]) * float64(v[3])
	}
	return (a + b) + (c + d)
}

// convert fills dst with a multiple of src.
func convert[D, S kernel.Float](dst []D, src []S, scale float64) {
	for i, x := range src[:len(dst)] {
		dst[i] = D(scale * float64(x))
	}
}
