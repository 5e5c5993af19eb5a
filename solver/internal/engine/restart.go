package engine

import (
	"math"

	"github.com/efgc/efgc/kernel"
)

// initialise moves the state from zero to the method's starting point.
func (r *run[T]) initialise() error {
	if r.traits.Dilated && !r.config.adaptive() {
		r.findWeights()
	}
	if r.traits.Regularised {
		r.setTemperatures()
	}
	if err := r.SetEta(r.config.Eta); err != nil {
		return err
	}
	switch {
	case r.config.adaptive():
		r.startAdapting()
	case r.traits.Dilated && !r.traits.Regularised && r.config.Weighting != ScaledWeights:
		r.minimiseRegulariser()
	case r.traits.play == playCurrent:
		eachSide(r.fast, func(s *side[T]) { r.adoptAverage(s, true, math.Inf(1)) })
	}
	r.code = r.findCode()
	return nil
}

// minimiseRegulariser starts at the leader of no losses.
func (r *run[T]) minimiseRegulariser() {
	leader := r.bind(euclideanLeader)
	if r.config.Entropy {
		leader = r.bind(entropyLeader)
	}
	ascend := func(s *side[T], d *workspace[T], flow []T) {
		f := leader.frame(s, d, flow)
		f.Weights = weightsOf(s, &r.weights)
		if !r.config.Entropy {
			// No rule runs where there is one action, yet ½w‖b‖² counts there too.
			for _, band := range s.Bands {
				for lane := int32(0); band.Actions == 1 && lane < band.Lanes; lane++ {
					flow[band.Row+lane] += f.Weights[band.Weight+lane] / 2
				}
			}
			if !r.traits.Leader {
				f.State = d.zeros(s)
			}
		}
		s.ascend(leader.rule, f, false)
		if !r.config.Entropy && !r.traits.Leader {
			copy(rowsOf(s, &r.centre), f.Aux)
		}
	}
	r.fast.walk(&pass[T]{roles: cast(nobody, bothPlayers), source: func(*side[T], []T) {}, ascents: []func(*side[T], *workspace[T], []T){ascend}})
}

func (r *run[T]) Restart(mostRegret float64) {
	if r.config.adaptive() {
		r.adoptStrategy(&r.average, true)
	} else {
		eachSide(r.fast, func(s *side[T]) { r.adoptAverage(s, false, mostRegret/r.plan.Divisor) })
	}
	clear(r.prediction[0])
	clear(r.prediction[1])
	r.EmptyAverage()
}

func (r *run[T]) EmptyAverage() {
	r.clearAverage()
	r.counters.Averaged = 0
}

// adoptAverage sets the state so that it plays the average. An infoset that the
// average never reached stays as it is, unless it is to be made uniform.
func (r *run[T]) adoptAverage(s *side[T], uniform bool, mostRegret float64) {
	average := readRows(s, &r.average)
	rows := func(v *stored[T]) []T {
		if v[s.player] == nil {
			return nil
		}
		return rowsOf(s, v)
	}
	state := adopter[T]{&r.config, r.traits, rows(&r.regrets), rows(&r.centre), rows(&r.current)}
	var strategy []float64
	for i := range s.Bands {
		band := &s.Bands[i].Band
		if band.Actions == 1 {
			continue
		}
		for lane := range band.Lanes {
			strategy = strategy[:0]
			for action := range band.Actions {
				strategy = append(strategy, float64(average[entry(band, lane, action)]))
			}
			if normalise(strategy, 1) || uniform {
				state.adopt(int(entry(band, lane, 0)), int(band.Stride), strategy, mostRegret)
			}
		}
	}
}

// leastLog stands for the logarithm of zero, from which entropy could never recover.
const leastLog = -60

// faintRegret is just enough to play a strategy by.
const faintRegret = 1e-12

// adopter is a side's rows of the vectors that a method has.
type adopter[T kernel.Float] struct {
	config                   *Config
	traits                   Traits
	regrets, centre, current []T
}

// adopt sets the state of the infoset whose actions are at first, first+stride and so on.
func (r *adopter[T]) adopt(first, stride int, strategy []float64, mostRegret float64) {
	positive, squares := 0.0, 0.0
	for action, probability := range strategy {
		squares += probability * probability
		if r.regrets != nil && r.regrets[first+action*stride] > 0 {
			positive += float64(r.regrets[first+action*stride])
		}
	}
	if positive > mostRegret {
		positive = max(mostRegret/1024, faintRegret)
	}
	for action, probability := range strategy {
		at := first + action*stride
		switch {
		case !r.traits.Dilated:
			r.regrets[at] = T(positive * probability)
		case r.config.Entropy:
			r.centre[at] = T(max(math.Log(probability), leastLog))
		case r.traits.Leader:
			// The sums are held so that the regularised minimum is zero.
			r.centre[at] = T(probability - squares/2)
		default:
			r.centre[at] = T(probability)
		}
		if r.current != nil {
			r.current[at] = T(probability)
		}
	}
}

// normalise turns every step-th mass into a probability, and reports whether there was any mass.
func normalise(masses []float64, step int) bool {
	sum, count := 0.0, 0.0
	for i := 0; i < len(masses); i += step {
		sum, count = sum+masses[i], count+1
	}
	for i := 0; i < len(masses); i += step {
		if sum > kernel.LeastMass {
			masses[i] = masses[i]/sum + 0
		} else {
			masses[i] = 1 / count
		}
	}
	return sum > kernel.LeastMass
}
