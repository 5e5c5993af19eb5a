package driver

import (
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

// searchEta runs short trials, from a step too small for any game upwards,
// until the gap that they reach has passed its least.
func (s *Spec) searchEta(ctx context.Context) (float64, error) {
	const maxTrials, patience = 16, 2
	if s.Plan.Stake == 0 {
		return 1, nil
	}
	eta := 0.25 / s.Plan.Stake
	if s.Config.Weighting == engine.ScaledWeights {
		eta = 1.0 / 32 // the weights carry the payoffs' units
	}
	best, least := eta, math.Inf(1)
	for trial, worse := 0, 0; trial < maxTrials && worse < patience; trial, eta = trial+1, eta*4 {
		gap, err := s.tryEta(ctx, eta)
		if err != nil {
			return 0, err
		}
		if gap < least {
			best, least, worse = eta, gap, 0
		} else {
			worse++
		}
	}
	// A step that wins a short trial is at the edge of stability in a long run.
	return best / 2, nil
}

// tryEta returns the gap after a trial, which is shorter for a larger game.
func (s *Spec) tryEta(ctx context.Context, eta float64) (float64, error) {
	const stretch = 10
	config := s.Config
	config.Eta, config.TrackRegret, config.KeepBest = eta, false, false
	trial, err := s.newEngine(config)
	if err != nil {
		return 0, err
	}
	for range min(max(5_000_000/s.Index.Sequences(), 3), 40) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		trial.Run(stretch)
	}
	return trial.Measure(engine.Average).Gap(), nil
}

// unitEta is the step at which a payoff of the given size matches a weight of 1.
// Scaled weights are payoffs themselves.
func (s *Spec) unitEta(weighting engine.Weighting, payoff float64) float64 {
	if weighting == engine.ScaledWeights {
		return 1
	}
	return 1 / payoff
}
