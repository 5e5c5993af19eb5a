package engine

// Under a temperature T, each player adds T times the dilated entropy, with unit
// weights, to its loss. What it then gains by a best response is the divergence
// from that response, which is summed here term by term: no term is negative, so
// a small gap is not the difference of large numbers.

import (
	"math"

	"github.com/efgc/efgc/kernel"
)

// setTemperatures takes the unit weights to the plan's units. A locked infoset has no choice, and so no entropy.
func (r *run[T]) setTemperatures() {
	eachSide(r.exact, func(s *side[float64]) {
		temperatures := weightsOf(s, &r.temperatures)
		convert(temperatures, weightsOf(s, &r.baseWeights), r.config.Temperature/r.plan.Divisor)
		s.zeroAtLocks(temperatures)
	})
}

// regularisedGap is that of the profile being measured.
func (r *run[T]) regularisedGap() float64 {
	// A step from a centre of zeros leaves the logarithms of the best response in its place.
	respond := func(s *side[float64], d *workspace[float64], loss []float64) {
		response := d.zeros(s)
		d.frame.Flow, d.frame.State, d.frame.Aux, d.frame.Weights = loss, response, response, weightsOf(s, &r.temperatures)
		s.ascend(kernel.EntropyCentre, &d.frame, false)
	}
	gains := r.exact.walk(&pass[float64]{
		roles: cast(bothPlayers, bothPlayers), thorough: true,
		descend: r.measurement.descend, ascents: []func(*side[float64], *workspace[float64], []float64){respond},
		tally: func(s *side[float64], d *workspace[float64]) (gain float64) {
			for i := range s.Bands {
				gain += divergence(&s.Bands[i].Band, d.reach[s.player], d.frame.State, d.frame.Weights)
			}
			return gain
		},
	})
	return (gains[0] + gains[1]) * r.plan.Divisor
}

// divergence sums the Kullback–Leibler divergences of a band's infosets from a
// response, each times its reach and its temperature.
func divergence(band *kernel.Band, reach, logResponse, temperatures []float64) (sum float64) {
	for lane := int32(0); band.Actions > 1 && lane < band.Lanes; lane++ {
		temperature, total := temperatures[band.Weight+lane], 0.0
		for action := range band.Actions {
			total += reach[entry(band, lane, action)]
		}
		for action := int32(0); temperature > 0 && total > 0 && action < band.Actions; action++ {
			at := entry(band, lane, action)
			const negligible = 1e-200
			if played := reach[at] / total; played > negligible {
				excess := math.Log(played) - logResponse[at]
				sum += temperature * reach[at] * (excess + math.Expm1(-excess))
			} else {
				sum += temperature * total * math.Exp(logResponse[at])
			}
		}
	}
	return sum
}
