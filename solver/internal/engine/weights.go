package engine

import (
	"fmt"

	"github.com/efgc/efgc/kernel"
)

// findWeights fills in the weights of the distance-generating function from the
// bottom up. A lane has the sum of its infosets', so each starts with their number.
func (r *run[T]) findWeights() {
	countInfosets(r.division, &r.baseWeights)
	if r.config.Weighting == UnitWeights {
		r.totalWeight = 1
		return
	}
	walker, p := r.exact, pass[float64]{roles: cast(nobody, bothPlayers), source: func(*side[float64], []float64) {}}
	weigh := func(infosets, below float64) float64 { return 2*infosets + 2*below }
	if r.config.Weighting == ScaledWeights {
		walker = r.exact.withMagnitudes()
		// The average is still empty, and so uniform.
		r.profile, p.roles, p.descend, p.source = &r.average, cast(bothPlayers, bothPlayers), r.measurement.descend, nil
		weigh = func(_, below float64) float64 { return below }
	}
	p.ascents = append(p.ascents, func(s *side[float64], _ *workspace[float64], flow []float64) {
		s.ascendBy(flow, func(band *kernel.Band) { weighBand(band, weightsOf(s, &r.baseWeights), flow, weigh) })
	})
	walker.walk(&p)
	r.totalWeight = max(walker.value(0), walker.value(1))
}

// weighBand weighs each infoset by the most that lies below one of its actions.
func weighBand(band *kernel.Band, weights, flow []float64, weigh func(infosets, below float64) float64) {
	for lane := range band.Lanes {
		below := 0.0
		for action := range band.Actions {
			below = max(below, flow[entry(band, lane, action)])
			flow[entry(band, lane, action)] = 0
		}
		if weight := &weights[band.Weight+lane]; *weight != 0 {
			*weight = weigh(*weight, below)
			flow[band.Parent+lane] += *weight
		}
	}
}

// countInfosets adds 1 to a lane's weight for each of its infosets.
func countInfosets[E kernel.Float](d *division, v *stored[E]) {
	for player := range 2 {
		treeplex := &d.plan.Form.Players[player]
		for i, decision := range treeplex.All() {
			if d.holds(int(d.plan.Place(player, i).Stage)) {
				weights, seating := weightsAt(d, v, player, i), d.plan.Seating(player, i)
				for hand := range treeplex.Present(decision) {
					weights[seating.Lane(hand)]++
				}
			}
		}
	}
}

// weightsAt is a vector of weights from a decision's first lane on.
func weightsAt[E kernel.Float](d *division, v *stored[E], player, decision int) []E {
	place := d.plan.Place(player, decision)
	return v[player][d.weights[player][place.Stage]+int(d.plan.Band(player, decision).Weight+place.Lane):]
}

// weightScale takes base weights to the game's units. Scaled weights are payoffs, and so in the plan's.
func (r *run[T]) weightScale() float64 {
	if r.config.Weighting == ScaledWeights {
		return r.plan.Divisor
	}
	return 1
}

// SetEta keeps the weights where neither they nor a loss divided by them can
// overflow. A smaller weight would give a best response all the same.
func (r *run[T]) SetEta(eta float64) error {
	if !r.traits.Dilated {
		return nil
	}
	if r.config.adaptive() {
		r.config.Eta, r.keepPositive, r.keepNegative = eta, T(eta), T(1/eta)
		return nil
	}
	bound := 1e200
	if r.config.Float32 {
		bound = 1e20
	}
	scale := r.weightScale() / r.plan.Divisor / eta
	if !(eta > 0 && r.totalWeight*scale < bound) {
		return fmt.Errorf("the step size %g is too small to represent beside weights of up to %g; use a larger step, scaled weights or more precision",
			eta, r.totalWeight*r.weightScale())
	}
	eachSide(r.fast, func(s *side[T]) {
		weights := weightsOf(s, &r.weights)
		for i, weight := range weightsOf(s, &r.baseWeights) {
			if weight != 0 {
				weights[i] = T(max(weight*scale, 1/bound))
			}
		}
		s.zeroAtLocks(weights)
	})
	if r.config.Eta = eta; r.traits.Regularised {
		grow := 1 + eta*r.config.Temperature
		r.keepPositive, r.keepNegative = T(1/grow), T(grow)
	}
	return nil
}
