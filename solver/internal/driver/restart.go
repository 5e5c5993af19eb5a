package driver

import (
	"math"

	"github.com/efgc/efgc/solver/internal/engine"
)

const restartCheckInterval = 20

// restartIfDue starts again from the average when its gap has halved since the
// last restart, or when the stretch since then has grown too long.
func (r *Run) restartIfDue(gap float64) {
	last := r.Restarted
	halved := last.Iterations == 0 || gap <= last.Gap/2
	if halved || float64(r.iterations-last.Iterations) > 50+0.4*float64(r.iterations) {
		r.engine.Restart(math.Inf(1))
		r.Restarted = mark{r.iterations, gap}
	}
}

// KeepsBest says that nothing proves the method to converge, so that the run returns the best strategy that it measured.
func (s *Spec) KeepsBest() bool {
	return s.Restart || (s.adaptive() || s.named != nil) && s.Config.Average != engine.LastIterate
}

// bestGap is the least gap so far, in a run that keeps its best strategy.
func (r *Run) bestGap() float64 {
	if !r.Kept {
		return math.Inf(1)
	}
	return r.Checked.Gap
}

// record takes a check's result for the answer so far.
func (r *Run) record(now Point, keep bool) {
	if r.Kept && r.Checked.Gap <= now.Gap {
		return
	}
	if r.Checked, r.Kept = &now, r.Kept || keep && r.spec.Config.KeepBest; r.Kept {
		r.engine.Copy(engine.Best, engine.Average)
	}
}
