package engine

import (
	"math"

	"github.com/efgc/efgc/kernel"
)

// Stake is the size of the differences between payoffs that matter under a
// profile. A constant added to every payoff leaves it alone, and so does the
// cost of a move that the profile does not play.
type Stake struct {
	// Played is the gap in the game of the played moves alone, when each
	// player leans towards its first such move at every infoset.
	Played float64
	// Deviation stands in when that is zero, as at a pure equilibrium. It is
	// the harmonic mean of what the other moves lose, which follows the cheapest.
	Deviation float64
}

const (
	// playedShare is the least ratio of a played move's probability to the likeliest move's.
	playedShare = 1.0 / 16
	// lean is the ratio from one played move to the next. No simple game has it in its equilibrium.
	lean = 1 / (2 * math.E)
	// barred is a loss that no best response accepts.
	barred = 1e300
	// tieWidth is the share of a loss, or of the plan's divisor, that rounding could explain.
	tieWidth = 1e-13
)

func (r *run[T]) Stake() Stake {
	p := pass[float64]{
		roles: cast(bothPlayers, bothPlayers), descend: r.playLeaning,
		ascents: []func(*side[float64], *workspace[float64], []float64){r.respondWithPlayed},
	}
	r.exact.walk(&p)
	first, second := r.exact.value(0), r.exact.value(1)
	if !tied(first, -second) {
		return Stake{Played: math.Abs(first+second) * r.plan.Divisor}
	}
	count, reciprocals := r.sumDeviations(p, func(float64) float64 { return 1 }), r.sumDeviations(p, func(cost float64) float64 { return 1 / cost })
	if count == 0 {
		return Stake{}
	}
	return Stake{Deviation: count / reciprocals * r.plan.Divisor}
}

func tied(a, b float64) bool { return math.Abs(a-b) <= tieWidth*(1+math.Abs(a)) }

// eachMove says whether the average plays each action of each infoset. It visits an infoset's actions in order.
func (r *run[T]) eachMove(s *side[float64], visit func(band int, lane, action, at int32, played bool)) {
	average := readRows(s, &r.average)
	for i := range s.Bands {
		band := &s.Bands[i].Band
		for lane := range band.Lanes {
			var most T
			for action := range band.Actions {
				most = max(most, average[entry(band, lane, action)])
			}
			for action := range band.Actions {
				at := entry(band, lane, action)
				visit(i, lane, action, at, average[at] >= most*playedShare)
			}
		}
	}
}

func (r *run[T]) playLeaning(s *side[float64], d *workspace[float64]) {
	masses, next := d.reach[s.player], 0.0
	clear(masses[:s.RowEnd])
	r.eachMove(s, func(_ int, _, action, at int32, played bool) {
		if action == 0 {
			next = 1
		}
		if played && next > 0x1p-60 {
			masses[at], next = next, next*lean
		}
	})
	d.frame.Flow, d.frame.State, d.frame.Aux = masses, masses, masses
	s.descend(kernel.PlayAverage, &d.frame, r.exact.skipCold)
}

func (r *run[T]) respondWithPlayed(s *side[float64], d *workspace[float64], loss []float64) {
	locked := map[[2]int32]bool{}
	for band, locks := range s.locks {
		for _, lock := range locks {
			locked[[2]int32{int32(band), lock.lane}] = true
		}
	}
	r.eachMove(s, func(band int, lane, _, at int32, played bool) {
		if !played && !locked[[2]int32{int32(band), lane}] {
			loss[at] = barred
		}
	})
	r.respond(s, d, loss)
}

// sumDeviations adds up a function of what each action loses beside the best at its infoset.
func (r *run[T]) sumDeviations(p pass[float64], term func(cost float64) float64) float64 {
	p.ascents = r.measurement.ascents
	p.tally = func(s *side[float64], d *workspace[float64]) (sum float64) {
		loss := d.flows[s.player][0]
		for i := range s.Bands {
			band := &s.Bands[i].Band
			for lane := range band.Lanes {
				least := math.Inf(1)
				for action := range band.Actions {
					least = min(least, loss[entry(band, lane, action)])
				}
				for action := range band.Actions {
					if x := loss[entry(band, lane, action)]; !tied(least, x) {
						sum += term(x - least)
					}
				}
			}
		}
		return sum
	}
	sums := r.exact.walk(&p)
	return sums[0] + sums[1]
}
