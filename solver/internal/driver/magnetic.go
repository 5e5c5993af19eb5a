package driver

// Magnetic mirror descent comes closer to its equilibrium by a factor of 1 + ηT
// an iteration, at a temperature T, as long as the step η is small enough to be
// stable. So the automatic step begins at 1/T, and is halved after each stretch
// that falls far short of that rate. Each stretch is twice as long as the last,
// so all the failures together cost no more than one stretch at the right step.

import "math"

func (s *Spec) regularised() bool { return s.Config.Temperature > 0 }

func (s *Spec) halvesEta() bool { return s.regularised() && s.Eta == AutoEta }

// stretchEnd is when the rate would have divided the distance by e⁴.
func (r *Run) stretchEnd() int64 {
	length := min(4/(r.Eta*r.spec.Config.Temperature), never/4)
	return r.Restarted.Iterations + max(int64(math.Round(length)), leastCheckInterval)
}

// endStretch leaves the step alone where rounding may be what holds the gap up.
func (r *Run) endStretch(now Point) error {
	const leastGain = 4
	last := r.Restarted
	r.Restarted = mark{r.iterations, now.Gap}
	if last.Iterations == 0 || leastGain*now.Gap < last.Gap || now.Gap < r.spec.resolution() {
		return nil
	}
	r.Eta /= 2
	return r.engine.SetEta(r.Eta)
}

// seeksStableEta excuses a run that has not improved. A stable step is about one over the stake.
func (r *Run) seeksStableEta() bool {
	const stretches, longestWait = 25, 50_000_000
	return r.spec.halvesEta() && float64(r.iterations) < min(stretches*4*r.spec.Plan.Stake/r.spec.Config.Temperature, longestWait)
}
