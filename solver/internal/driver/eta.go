package driver

import (
	"cmp"
	"context"
	"math"

	"github.com/efgc/efgc/solver/internal/engine"
)

// EtaRule is how a step size is found.
type EtaRule uint8

const (
	GivenEta EtaRule = iota
	TheoryEta
	AutoEta
)

// ChooseEta returns the step size for the spec's method, or 0 if it has none.
func (s *Spec) ChooseEta(ctx context.Context) (float64, error) {
	switch s.Eta {
	case TheoryEta:
		norm, err := s.OperatorNorm(ctx)
		return SafeEta(s.Config.Algorithm, norm), err
	case AutoEta:
		if s.regularised() {
			return 1 / s.Config.Temperature, nil
		}
		return s.searchEta(ctx)
	}
	return s.Config.Eta, nil
}

// SafeEta is the step at which the paper's bounds hold for OOMD and OFTRL.
func SafeEta(algorithm engine.Algorithm, operatorNorm float64) float64 {
	switch {
	case operatorNorm == 0:
		return 1 // every step is safe
	case algorithm == engine.OOMD:
		return 1 / (math.Sqrt(8) * operatorNorm)
	}
	return 1 / (2 * operatorNorm)
}

// searchEta finds a step for a run of some thousands of iterations, at the cost
// of a few hundred. It must not look at the goal, or a longer run would not
// begin like a shorter one; it only stops before it has used up a limit on time.
// BenchmarkAutoEta measures how well it chooses.
func (s *Spec) searchEta(ctx context.Context) (float64, error) {
	if s.Plan.Stake == 0 {
		return 1, nil
	}
	// The last iterate's gap swings too much to judge by. Like restarts, it needs a stable step.
	if s.Config.Average == engine.LastIterate {
		restarted := *s
		restarted.Config.Average, restarted.Config.KeepBest, restarted.Restart = 0, true, true
		s = &restarted
	}
	search, cancel := ctx, func() {}
	if s.Goal.Time > 0 {
		search, cancel = context.WithTimeout(ctx, s.Goal.Time/2)
	}
	defer cancel()
	rough, err := s.climbEta(search)
	if err != nil {
		return 0, err
	}
	eta, gap := s.refineEta(search, rough/2)
	if search.Err() != nil && ctx.Err() == nil {
		s.Warn("the search for a step took half of --time and was cut short, so the step may be poor; allow more time, or give --eta")
	}
	// The run begins as the trial did, so a step that solved the game needs no margin.
	if gap > 1000*s.resolution() {
		eta /= s.etaMargin()
	}
	return eta, ctx.Err()
}

// climbEta finds the order of magnitude. It comes from below, because steps that
// are far too large all give the same best responses, and so no slope to follow.
func (s *Spec) climbEta(ctx context.Context) (float64, error) {
	const iterations, maxTrials, patience = 10, 64, 2
	eta := s.matchingEta(s.Config.Weighting, s.Plan.Stake) / 16
	best, first, least := 0.0, 0.0, math.Inf(1)
	var refusal error
	for trial, worse := 0, 0; trial < maxTrials && worse < patience && least > s.resolution(); trial, eta = trial+1, eta*4 {
		switch gap, err := s.tryEta(ctx, eta, iterations); {
		case ctx.Err() != nil:
			return cmp.Or(best, eta), nil
		case err != nil:
			refusal = err // beside the weights of a deep game, a step can be too small to represent
		case best == 0:
			best, first, least = eta, gap, gap
		case gap < 0.98*least:
			best, least, worse = eta, gap, 0
		case least < 0.8*first || gap > 1.25*first:
			worse++ // until the gap moves, the steps are too small to tell apart
		}
	}
	if best == 0 {
		return 0, refusal
	}
	return best, nil
}

// refineEta halves the step, or else doubles it, for as long as longer trials
// gain. It also returns the least gap that they reached.
func (s *Spec) refineEta(ctx context.Context, start float64) (eta, least float64) {
	const span, largeGame = 256, 1_000_000 // a factor, and sequences
	iterations, closeCall, farWorse := int64(80), 1.0, 1.0
	if s.Index.Sequences() > largeGame {
		iterations = 40
	}
	// Restarts converge at a linear rate, but only at a stable step. So a close
	// call goes to the smaller, and a dip among unstable steps must be looked past.
	if s.Restart {
		closeCall, farWorse = 1.25, 3
	}
	try := func(eta float64) float64 {
		if gap, err := s.tryEta(ctx, eta, iterations); err == nil {
			return max(gap, s.resolution())
		}
		return math.Inf(1)
	}
	eta, least = start, try(start)
	for smaller := start / 2; smaller >= start/span; smaller /= 2 {
		gap := try(smaller)
		if gap >= least*farWorse {
			break
		}
		if gap < least*closeCall {
			eta, least = smaller, min(least, gap)
		}
	}
	for start <= eta && eta < start*span {
		gap := try(eta * 2)
		if gap*closeCall >= least {
			break
		}
		eta, least = eta*2, gap
	}
	return eta, least
}

// etaMargin is how much smaller a long run's step should be than the one that
// wins a trial, which is at the edge of stability. Restarts and Euclidean mirror
// descent lose the most by being over that edge. Without optimism or alternation
// no step is stable, and the best one shrinks as a run goes on.
func (s *Spec) etaMargin() float64 {
	m, traits, margin := s.Config.Method, s.Config.Algorithm.Traits(), math.Sqrt2
	if s.Restart || !m.Entropy && !traits.Leader {
		margin = 2
	}
	if !m.Alternating && !traits.Optimistic {
		margin *= 2
	}
	return margin
}

// tryEta returns the gap after a short run that leaves no trace.
func (s *Spec) tryEta(ctx context.Context, eta float64, iterations int64) (float64, error) {
	const stretch = 10
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	trial := *s
	trial.Eta, trial.Config.Eta, trial.Config.TrackRegret = GivenEta, eta, false
	trial.Goal, trial.Trace, trial.Checkpoint = Goal{}, false, ""
	run, err := Start(ctx, &trial)
	for err == nil && run.iterations < iterations {
		err = cmp.Or(run.Step(stretch), ctx.Err())
	}
	if err != nil {
		return 0, err
	}
	answer, _, err := run.Answer()
	return answer.Gap, err
}

// matchingEta is the step at which a payoff of the given size matches a weight of 1.
// Scaled weights are payoffs themselves.
func (s *Spec) matchingEta(weighting engine.Weighting, payoff float64) float64 {
	if weighting == engine.ScaledWeights {
		return 1
	}
	return 1 / payoff
}
