package engine

import "github.com/efgc/efgc/kernel"

// prepareMeasurement builds the pass that plays a profile against best
// responses. It normalises the profile at each infoset in float64, so the gap
// is that of the very strategy that a user gets, whatever rounding has done.
func (r *run[T]) prepareMeasurement() {
	r.measurement = pass[float64]{
		roles: cast(bothPlayers, bothPlayers), idle: true, piecemeal: true,
		descend: func(s *side[float64], d *workspace[float64]) {
			s.descend(kernel.PlayAverage, r.profileFrame(s, d, d.reach[s.player], d.reach[s.player]), r.exact.skipCold)
		},
		observe: func(s *side[float64], d *workspace[float64]) float64 {
			if s.player == 0 {
				return 0
			}
			return dot(d.flows[1][0][:s.PortEnd], d.reach[1])
		},
		ascents: []func(*side[float64], *workspace[float64], []float64){r.respond},
	}
}

// profileFrame has the profile as its State. One in float32 is widened into
// room, which may be the flow itself if the rule only overwrites that.
func (r *run[T]) profileFrame(s *side[float64], d *workspace[float64], flow, room []float64) *kernel.Frame[float64] {
	profile := r.fast.set.Wide(readRows(s, r.profile), room)
	d.frame.Flow, d.frame.State, d.frame.Aux = flow, profile, profile
	return &d.frame
}

func (r *run[T]) respond(s *side[float64], d *workspace[float64], loss []float64) {
	d.frame.Flow, d.frame.State, d.frame.Aux = loss, loss, loss
	s.ascend(kernel.BestResponse, &d.frame, false)
}

// expect is respond for a player who keeps to the profile.
func (r *run[T]) expect(s *side[float64], d *workspace[float64], loss []float64) {
	s.ascend(kernel.Expectation, r.profileFrame(s, d, loss, d.zeros(s)), false)
}

func (r *run[T]) Measure(profile Vector) Measurement {
	r.profile = r.vector(profile)
	value := r.exact.walk(&r.measurement)[1]
	// Adding zero turns a negative zero into the usual one.
	m := Measurement{Value: value*r.plan.Divisor + 0, Upper: 0 - r.exact.value(0)*r.plan.Divisor, Lower: r.exact.value(1)*r.plan.Divisor + 0}
	if r.traits.Regularised {
		m.RegularisedGap = r.regularisedGap()
	}
	return m
}

// Regrets leaves out the losses at the empty sequence, which every strategy suffers alike.
func (r *run[T]) Regrets() (regrets [2]float64) {
	r.exact.walk(&pass[float64]{
		roles:   cast(nobody, bothPlayers),
		source:  func(s *side[float64], loss []float64) { copy(loss, rowsOf(s, &r.lossSum)) },
		ascents: r.measurement.ascents,
	})
	for player := range regrets {
		regrets[player] = r.counters.Suffered[player] - r.exact.value(player)*r.plan.Divisor
	}
	return regrets
}

func (r *run[T]) ActionValues(profile Vector, bestResponse bool) {
	r.allocateOperands()
	r.profile = r.vector(profile)
	ascend := func(s *side[float64], d *workspace[float64], loss []float64) {
		if bestResponse {
			r.respond(s, d, loss)
		} else {
			r.expect(s, d, loss)
		}
		convert(rowsOf(s, &r.result), loss, -r.plan.Divisor)
	}
	r.exact.walk(&pass[float64]{
		roles:   cast(bothPlayers, bothPlayers),
		descend: r.measurement.descend, ascents: []func(*side[float64], *workspace[float64], []float64){ascend},
	})
	r.keepRoot(0, -r.plan.Divisor)
	r.keepRoot(1, -r.plan.Divisor)
}

func (r *run[T]) Multiply(player int) {
	r.allocateOperands()
	opponent := 1 - player
	root := r.exact.root(opponent, r.exact.top.reach[opponent])
	copy(root, r.operandRoot[opponent])
	r.exact.walk(&pass[float64]{
		roles: cast(only(opponent), only(player)), thorough: true,
		descend: func(s *side[float64], d *workspace[float64]) { copy(d.reach[opponent], rowsOf(s, &r.operand)) },
		observe: func(s *side[float64], d *workspace[float64]) float64 {
			convert(rowsOf(s, &r.result), d.flows[player][0], r.plan.Divisor)
			return 0
		},
	})
	fill(root, 1)
	r.keepRoot(player, r.plan.Divisor)
}

// keepRoot copies the losses at the empty sequence to the Result. An enumerated
// game's one hand may have several lanes there.
func (r *run[T]) keepRoot(player int, scale float64) {
	kept := r.resultRoot[player]
	losses := r.exact.root(player, r.exact.top.flows[player][0])
	if s := (seat{Seating: r.plan.RootSeating(player), hands: len(kept), actions: 1}); !s.InOrder() {
		gather(&s, kept, losses, scale)
		s.apportion(kept)
		return
	}
	clear(kept)
	for lane, loss := range losses {
		kept[lane%len(kept)] += scale * loss
	}
}
