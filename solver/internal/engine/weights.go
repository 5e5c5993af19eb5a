package engine

import (
	"fmt"

	"github.com/efgc/efgc/kernel"
)

// findWeights fills in the weights of the distance-generating function from the
// bottom up. Lanes that hold no infoset have none.
func (r *run[T]) findWeights() error {
	for player := range 2 {
		treeplex := &r.plan.Form.Players[player]
		for i, d := range treeplex.All() {
			if r.holds(int(r.plan.Place(player, i).Stage)) {
				weights := r.weightsAt(player, i)
				for hand := range treeplex.Present(d) {
					weights[hand] = 1
				}
			}
		}
	}
	if r.config.Weighting == UnitWeights {
		r.totalWeight = 1
		return nil
	}
	walker, p := r.exact, pass[float64]{roles: cast(nobody, bothPlayers), source: func(*side[float64], []float64) {}}
	weigh := func(below float64) float64 { return 2 + 2*below }
	if r.config.Weighting == ScaledWeights {
		var err error
		if walker, err = newWalker[float64](r.division, r.exact.pool, r.locks, &r.config, true); err != nil {
			return err
		}
		// The average is still empty, and so uniform.
		r.profile, p.roles, p.descend, p.source = &r.average, cast(bothPlayers, bothPlayers), r.measurement.descend, nil
		weigh = func(below float64) float64 { return below }
	}
	p.ascents = append(p.ascents, func(s *side[float64], _ *workspace[float64], flow []float64) {
		s.ascendBy(flow, func(band *kernel.Band) { weighBand(band, weightsOf(s, &r.baseWeights), flow, weigh) })
	})
	walker.walk(&p)
	r.totalWeight = max(walker.value(0), walker.value(1))
	return nil
}

// weighBand weighs each infoset by the most that lies below one of its actions.
func weighBand(band *kernel.Band, weights, flow []float64, weigh func(below float64) float64) {
	for lane := range band.Lanes {
		below := 0.0
		for action := range band.Actions {
			below = max(below, flow[entry(band, lane, action)])
			flow[entry(band, lane, action)] = 0
		}
		if weight := &weights[band.Weight+lane]; *weight != 0 {
			*weight = weigh(below)
			flow[band.Parent+lane] += *weight
		}
	}
}

func (r *run[T]) weightsAt(player, decision int) []float64 {
	place := r.plan.Place(player, decision)
	start := r.division.weights[player][place.Stage] + int(r.plan.Band(player, decision).Weight+place.Lane)
	return r.baseWeights[player][start:][:len(r.plan.Form.Players[player].Hands)]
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
		for band, locks := range s.locks {
			for _, lock := range locks {
				weights[s.Bands[band].Weight+lock.lane] = 0
			}
		}
	})
	r.config.Eta = eta
	return nil
}
