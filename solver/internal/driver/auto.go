package driver

// The default method is discounted CFR in two phases. In the opening it has a
// cubic average and no restarts, which is the quickest way to a rough answer.
// Once that slows down, it restarts from a uniform average whenever the gap has
// fallen enough, which converges linearly, down to machine precision.

import (
	"math"

	"github.com/efgc/efgc/solver/internal/engine"
)

// ChooseMethod is --algo auto.
func (s *Spec) ChooseMethod() {
	s.Config.Method = engine.Method{Algorithm: engine.DCFR, Alternating: true, OpeningAverage: 3}
	s.Restart = true
}

func (s *Spec) automatic() bool { return s.Config.OpeningAverage != 0 }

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
		r.Milestone = here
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
	r.Due = t + max(10, (t-r.Restarted.Iterations)/8)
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
