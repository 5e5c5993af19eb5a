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
	// rehearsal adds the first player's strategy to the average and does no more.
	rehearsal pass[T]
	shortcut  *shortcut[T]

	averageWeights             [2]T
	keepPositive, keepNegative T
	// predicted is the caller's prediction of the next loss, or nil for the last loss.
	predicted *stored[float64]
}

// step is a rule and the vectors that it takes as State and Aux.
type step[T kernel.Float] struct {
	rule       kernel.Rule
	state, aux *stored[T]
}

// steps is the method as local rules: one to play, one on the losses, and
// perhaps one on their prediction.
func (r *run[T]) steps() (play step[T], updates []step[T]) {
	onRegrets := func(rule kernel.Rule) step[T] { return step[T]{rule, &r.regrets, &r.regrets} }
	onCentre := func(euclidean, entropy kernel.Rule, output *stored[T]) step[T] {
		if r.config.Entropy {
			return step[T]{entropy, &r.centre, output}
		}
		return step[T]{euclidean, &r.centre, output}
	}
	play = step[T]{kernel.PlayStored, &r.current, &r.average}
	switch r.config.Algorithm {
	case CFR, DCFR:
		play = step[T]{kernel.PlayRegrets, &r.regrets, &r.average}
	case CFRPlus:
		play = step[T]{kernel.PlayClipped, &r.regrets, &r.average}
	}
	return play, map[Algorithm][]step[T]{
		CFR:      {onRegrets(kernel.MatchRegrets)},
		CFRPlus:  {onRegrets(kernel.MatchClipped)},
		DCFR:     {onRegrets(kernel.MatchRegrets)},
		PCFRPlus: {{kernel.ClipStored, &r.regrets, &r.current}, {kernel.MatchPredicted, &r.regrets, &r.current}},
		OMD:      {onCentre(kernel.EuclideanProx, kernel.EntropyLeader, &r.current)},
		OOMD: {
			onCentre(kernel.EuclideanProx, kernel.EntropyCentre, &r.centre),
			onCentre(kernel.EuclideanProx, kernel.EntropyProx, &r.current),
		},
		FTRL:  {onCentre(kernel.EuclideanLeader, kernel.EntropyLeader, &r.current)},
		OFTRL: {onCentre(kernel.EuclideanLeader, kernel.EntropyLeader, &r.current)},
	}[r.config.Algorithm]
}

func (t *step[T]) frame(s *side[T], d *desk[T], flow []T) *kernel.Frame[T] {
	f := &d.frame
	f.Flow, f.State, f.Aux = flow, rowsOf(s, t.state), rowsOf(s, t.aux)
	return f
}

func (r *run[T]) prepareIteration() {
	play, updates := r.steps()
	skipCold, dilated := r.fast.skipCold, r.config.Algorithm.Dilated()
	p := pass[T]{plays: bothPlayers, learns: bothPlayers, idle: r.config.Algorithm <= CFRPlus}
	p.descend = func(s *side[T], d *desk[T]) {
		f := play.frame(s, d, d.reach[s.player])
		f.A = r.averageWeights[s.player]
		s.descend(play.rule, f, skipCold)
	}
	for _, update := range updates {
		p.ascents = append(p.ascents, func(s *side[T], d *desk[T], flow []T) {
			f := update.frame(s, d, flow)
			f.A, f.B = r.keepPositive, r.keepNegative
			if dilated {
				f.Weights = weightsOf(s, &r.weights)
			}
			s.ascend(update.rule, f, skipCold && p.idle)
		})
	}
	if r.config.TrackRegret || len(updates) > 1 || r.config.Algorithm == OFTRL {
		p.observe = r.observeLosses
	}
	r.together, r.rehearsal = p, pass[T]{plays: only(0), descend: p.descend}
	for player := range r.alone {
		r.alone[player] = p
		r.alone[player].learns, r.alone[player].plays[player] = only(player), r.config.TrackRegret
	}
	r.keepPositive, r.keepNegative = 1, 1
}

// observeLosses does the bookkeeping of regret, and brings in the prediction.
func (r *run[T]) observeLosses(s *side[T], d *desk[T]) (suffered float64) {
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
		convert(next, rowsOf(s, r.predicted), 1/r.plan.Unit)
	}
	if r.config.Algorithm == OFTRL {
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
	if r.config.Alternating {
		r.averageWeights[0] = weight
		r.fast.walk(&r.rehearsal)
	}
	for i := range n {
		r.advance()
		next := weightAt(r.counters.Averaged + 1)
		if i+1 == n {
			next = 0
		}
		switch c := r.shortcut; {
		case c == nil && r.config.Alternating:
			r.learn(&r.alone[0], 0, weight)
			r.learn(&r.alone[1], next, 0)
		case c == nil:
			r.learn(&r.together, weight, weight)
		case r.config.Alternating:
			c.play(1, weight)
			c.learn(0, r.keepPositive, r.keepNegative)
			c.play(0, next)
			c.learn(1, r.keepPositive, r.keepNegative)
		default:
			c.play(0, weight)
			c.play(1, weight)
			c.learn(0, r.keepPositive, r.keepNegative)
			c.learn(1, r.keepPositive, r.keepNegative)
		}
		weight = next
	}
}

func (r *run[T]) advance() {
	r.counters.Iterations++
	r.counters.Averaged++
	if r.config.Algorithm == DCFR {
		t := float64(r.counters.Iterations)
		power := t * math.Sqrt(t)
		r.keepPositive, r.keepNegative = T(power/(power+1)), 0.5
	}
}

func (r *run[T]) learn(p *pass[T], firstWeight, secondWeight T) {
	r.averageWeights = [2]T{firstWeight, secondWeight}
	suffered := r.fast.walk(p)
	if r.config.TrackRegret {
		r.counters.Suffered[0] += suffered[0] * r.plan.Unit
		r.counters.Suffered[1] += suffered[1] * r.plan.Unit
	}
}

func (r *run[T]) clearAverage() {
	clear(r.average[0])
	clear(r.average[1])
}

func (r *run[T]) Observe(player int, predicted bool) {
	r.allocateOperands()
	p := r.together
	p.plays, p.learns = only(player), only(player)
	p.source = func(s *side[T], loss []T) { convert(loss, rowsOf(s, &r.operand), 1/r.plan.Unit) }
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
	r.fast.walk(&pass[T]{plays: only(player), thorough: true, descend: func(s *side[T], d *desk[T]) {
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
