package driver

// The default goal, and what counts as rounding, both follow the stake under the
// current average. It is measured whenever the iterations have doubled, and
// again before a gap is believed to have met the default goal.

import (
	"cmp"
	"fmt"
	"math"

	"github.com/efgc/efgc/solver/internal/engine"
)

// stakeMark is the latest measurement of the stake. Checkpoints store it under these JSON names.
type stakeMark struct {
	Iterations int64 `json:"iterations"`
	// Size is what the default goal is a share of, and Magnitude the size of the payoffs that get rounded.
	Size      float64 `json:"size"`
	Magnitude float64 `json:"magnitude"`
}

// DefaultGoal is that of a run that was given none. fast says that the method
// can go far beyond what play needs, as long as the game is small.
func (s *Spec) DefaultGoal(fast bool) Goal {
	const smallGame, mediumGame = 2500, 25_000 // sequences
	sequences := s.Index.Sequences()
	goal := Goal{HasGap: true, unasked: true, digits: 5}
	switch scale := s.Plan.Form.Scale.Size; {
	case scale > 0 && !(fast && sequences <= smallGame) && !s.regularised():
		goal.Gap, goal.digits = s.playableGap(), 0
	case s.regularised() && !s.Config.Float32:
		goal.digits = 12 // the strategy's error goes as the root of this gap
	case !fast && !s.regularised(), s.Config.Halves:
		goal.digits = 3
	case s.Config.Float32:
	case sequences <= smallGame:
		goal.digits = 9
	case sequences <= mediumGame:
		goal.digits = 6
	}
	return goal
}

// followStake spares the measurement to a run whose goal is a number far above any rounding.
func (r *Run) followStake(now Point) {
	goal := r.spec.Goal
	matters := goal.digits > 0 || goal.HasGap && goal.Gap < 1000*r.spec.resolution()
	due := r.iterations >= 2*r.Stake.Iterations || goal.digits > 0 && goal.Met(min(now.Gap, r.bestGap()))
	if matters && due {
		r.measureStake(now)
	}
}

func (r *Run) measureStake(now Point) {
	if r.Stake.Iterations == r.iterations {
		return
	}
	stake := r.engine.Stake()
	r.Stake = stakeMark{r.iterations, sizeOf(stake), stake.Played + math.Abs(now.Value)}
	r.aim()
	if now.Gap < r.Stake.Magnitude && !r.spec.Goal.Met(now.Gap) {
		r.warnOfPrecision()
	}
}

func sizeOf(stake engine.Stake) float64 { return cmp.Or(stake.Played, stake.Deviation) }

// aim sets the default goal's gap to a power of ten. The factor keeps round stakes clear of the edge.
func (r *Run) aim() {
	goal := &r.spec.Goal
	switch {
	case goal.digits == 0 || r.Stake.Iterations == 0:
	case r.Stake.Size > 0:
		goal.Gap = math.Pow10(int(math.Floor(math.Log10(2.2*r.Stake.Size))) - goal.digits)
		if !r.spec.Config.Float32 {
			goal.Gap = max(goal.Gap, 64*r.resolution()) // near a pure equilibrium, the stake can be all but nothing
		}
	default:
		goal.Gap = 16 * r.resolution() // no move matters
	}
}

// trusts says that the goal was not set by a strategy older than the one measured.
func (r *Run) trusts(p *Point) bool {
	return r.spec.Goal.digits == 0 || r.Stake.Iterations >= p.Iterations
}

func (s *Spec) roundoff() float64 {
	switch {
	case s.Config.Halves:
		return 0x1p-14 // an eighth of a half's, since dithered roundings partly cancel
	case s.Config.Float32:
		return 0x1p-24
	}
	return 0x1p-53
}

// resolution is the rounding error of a typical payoff under uniform play. A gap below it is luck.
func (s *Spec) resolution() float64 { return s.Plan.Stake * s.roundoff() }

// resolution is that under the current strategies, once their stake is known.
func (r *Run) resolution() float64 {
	if r.Stake.Iterations == 0 {
		return r.spec.resolution()
	}
	return r.Stake.Magnitude * r.spec.roundoff()
}

func (r *Run) warnOfPrecision() {
	goal, resolution := r.spec.Goal, r.resolution()
	if r.warned || !goal.HasGap || goal.Gap >= resolution {
		return
	}
	precision := "float64"
	if r.spec.Config.Halves {
		precision = "16 bits (--precision 16)"
	} else if r.spec.Config.Float32 {
		precision = "float32 (--precision 32)"
	}
	r.warned = true
	r.spec.Warn(fmt.Sprintf("a gap of %.3g is beyond the precision of %s, which rounds this game's payoffs by about %.1g", goal.Gap, precision, resolution))
}
