package driver

// The default method opens with discounted CFR, a cubic average and no restarts,
// which is the quickest way to a rough answer. If the goal is far enough off, it
// changes over to adaptive steps. Without the memory for those, or near the goal,
// it restarts from a uniform average whenever the gap has fallen enough.

import (
	"math"

	"github.com/efgc/efgc/solver/internal/engine"
)

// ChooseMethod is --algo auto.
func (s *Spec) ChooseMethod() {
	s.Config.Method = engine.Method{Algorithm: engine.DCFR, Alternating: true, OpeningAverage: 3}
	// In 16 bits it never leaves the opening, and so saves the vector of the best strategy.
	s.Restart = !s.Config.Halves
}

func (s *Spec) automatic() bool { return s.Config.OpeningAverage != 0 && s.named == nil }

// schedule is what the default method remembers between checks.
type schedule struct {
	// Edition numbers the method's rules, so that a run ends under those with which it began.
	Edition int `json:"edition"`
	// Milestone is the opening's last check at firstMilestone times a power of two.
	Milestone mark `json:"milestone"`
	// Due is the next check, or 0 before the first.
	Due int64 `json:"due"`
	// Stale counts the stretches in a row that ended without a restart.
	Stale int `json:"stale"`
}

const (
	firstEdition, currentEdition = 0, 1

	firstMilestone, lastMilestone = 40, 1280
	// The opening ends when doubling the iterations divides the gap by less than
	// this. Early gaps are erratic, so they are asked for less.
	earlyGain, lateGain, firstLateMilestone = 2.2, 3, 320

	restartRatio = 0.4
	// A stale stretch means a slow drift, which going back to the average would
	// undo. So only the average starts afresh, unless that keeps failing.
	mostStale = 4
)

func (r *Run) inOpening() bool { return r.spec.automatic() && r.Restarted.Iterations == 0 }

// leastCheckInterval keeps the checks to about a tenth of the time.
const leastCheckInterval = 10

func checkInterval(sinceRestart int64) int64 { return max(leastCheckInterval, sinceRestart/8) }

// adaptiveMethod is what the default method changes over to.
func (s *Spec) adaptiveMethod() engine.Method {
	m := s.Config.Method
	m.Algorithm, m.Weighting, m.Eta = engine.OMD, engine.AdaptiveWeights, FirstAdaptiveEta
	return m
}

// playableGap is as far as a game with a scale needs to be solved for play, or else 0.
func (s *Spec) playableGap() float64 { return PercentGap(0.1, s.Plan.Form.Scale.Size) }

func (r *Run) hasRoomToAdapt() bool {
	s, config := r.spec, r.spec.Config
	if !s.automatic() || s.adaptive() || config.Halves || r.Edition == firstEdition || s.playableGap() > 0 && s.Goal.Met(s.playableGap()) {
		return false
	}
	config.Method = s.adaptiveMethod()
	return s.shortage(config) == nil
}

// repaysAdapting asks for more iterations to go, by a fall like 1/t², than adaptive steps take to get ahead.
func (r *Run) repaysAdapting(now Point) bool {
	const fewestToGo = 500
	t, playable := float64(r.iterations), r.spec.playableGap()
	return r.mayAdapt && (playable == 0 || now.Gap <= playable) && now.Gap > r.spec.Goal.Gap*math.Pow(1+fewestToGo/t, 2)
}

// steer acts on the gap that a check has found, and sets the next check.
func (r *Run) steer(now Point) {
	t, here := r.iterations, mark{r.iterations, now.Gap}
	restart := false
	switch {
	case !r.inOpening():
		restart = now.Gap <= restartRatio*r.Restarted.Gap
	case t == max(2*r.Milestone.Iterations, firstMilestone):
		gain := earlyGain
		if t >= firstLateMilestone {
			gain = lateGain
		}
		restart = t >= lastMilestone || t > firstMilestone && gain*now.Gap >= r.Milestone.Gap
		r.Milestone, restart = here, restart && r.spec.Restart
	}
	stale := !r.inOpening() && t-r.Restarted.Iterations > 50+t/4
	r.record(now, restart || !r.inOpening() || r.spec.Index.Sequences() <= mostSequencesToKeepEarly)
	switch {
	case restart || stale && r.Stale == mostStale:
		r.engine.Restart(r.mostRegret(now))
		r.Restarted, r.Stale = here, 0
	case stale:
		r.engine.EmptyAverage()
		r.Restarted, r.Stale = here, r.Stale+1
	}
	r.Due = t + checkInterval(t-r.Restarted.Iterations)
	if r.inOpening() {
		r.Due = r.nextOpeningCheck(now.Gap)
	}
}

// mostRegret is the most that a restart lets an infoset keep. Regret matching's step
// is one over that sum, so the regrets from trying a ruinous move would freeze it for good.
func (r *Run) mostRegret(now Point) float64 {
	const stakes = 20
	if r.Edition == firstEdition {
		return math.Inf(1)
	}
	if r.inOpening() {
		r.measureStake(now)
	}
	return stakes * r.Stake.Size
}

// mostSequencesToKeepEarly spares a large game a third of its memory during the
// opening, in which the gap falls steadily and the last strategy is as good as any.
const mostSequencesToKeepEarly = 1 << 20

// nextOpeningCheck is the next milestone, or sooner if the gap would meet the
// goal by falling as 1/t².
func (r *Run) nextOpeningCheck(gap float64) int64 {
	t, next := float64(r.iterations), float64(2*r.Milestone.Iterations)
	if goal := r.spec.Goal; goal.HasGap && goal.Gap > 0 {
		next = min(next, max(t*math.Sqrt(gap/goal.Gap), t+max(4, t/40)))
	}
	return int64(next)
}
