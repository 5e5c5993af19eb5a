package driver

import (
	"context"
	"math"
	"math/bits"
	"time"
)

// Goal is when to stop: at whichever comes first. Zero sets no limit.
type Goal struct {
	Iterations int64
	Time       time.Duration
	HasGap     bool
	Gap        float64
	// unasked marks the default goal, which is not worth a long wait.
	unasked bool
	// digits, unless zero, makes Gap follow the stake, that many powers of ten below it.
	digits int
}

// Reason is why a run stopped.
type Reason uint8

const (
	Running Reason = iota
	ReachedGap
	ReachedIterations
	ReachedTime
	Interrupted
	// Stalled and AtPrecision end a run that has only a gap to reach, and never will.
	Stalled
	AtPrecision
)

func (g Goal) iterationsLeft(done int64) int64 {
	if g.Iterations == 0 {
		return never
	}
	return g.Iterations - done
}

// Met reports whether a gap is one that the goal asks for.
func (g Goal) Met(gap float64) bool { return g.HasGap && gap <= g.Gap }

func (r *Run) stopping(ctx context.Context) Reason {
	goal := r.spec.Goal
	switch {
	case r.Checked != nil && goal.Met(r.Checked.Gap) && r.trusts(r.Checked) && (r.Kept || r.LastCheck == r.iterations):
		return ReachedGap
	case goal.iterationsLeft(r.iterations) <= 0:
		return ReachedIterations
	case ctx.Err() != nil:
		return Interrupted
	case goal.Time > 0 && r.Elapsed >= goal.Time && r.iterations > 0:
		return ReachedTime
	case goal.Iterations == 0 && goal.Time == 0:
		return r.givingUp()
	}
	return Running
}

// gapCheckInterval is a power of two near √(2t). A check costs about one
// iteration, so this balances the checks against overshooting the gap.
func gapCheckInterval(t int64) int64 { return max(8, int64(1)<<(bits.Len64(uint64(t))/2)) }

// PercentGap is the gap at which exploitability, which is half of it, is a
// percentage of a scale.
func PercentGap(percent, scale float64) float64 { return 2 * percent * scale / 100 }

func (r *Run) markImprovement(gap float64) {
	if r.Improved.Iterations == 0 || gap < 0.9*r.Improved.Gap {
		r.Improved = mark{r.iterations, gap}
	}
	if r.Halved.Iterations == 0 || gap < 0.5*r.Halved.Gap {
		r.Halved = mark{r.iterations, gap}
	}
}

// givingUp has the least patience when the gap asked for is out of reach
// anyway, and the most when rounding cannot be what holds the run back.
func (r *Run) givingUp() Reason {
	if r.Checked == nil || r.iterations != r.LastCheck {
		return Running
	}
	t, resolution := r.iterations, r.resolution()
	switch {
	case r.spec.Goal.Gap < resolution && t > r.Halved.Iterations*3/2+2000:
		return AtPrecision
	case r.Improved.Gap < 1000*resolution && t > 2*r.Improved.Iterations+5000:
		return AtPrecision
	case r.seeksStableEta():
	case t > 10*r.Improved.Iterations+50_000, r.spec.Goal.unasked && (t > 4*r.Halved.Iterations+20_000 || r.outOfReach()):
		return Stalled
	}
	return Running
}

// outOfReach says that a plain average, whose gap falls like 1/t² at best, would take
// too long to reach the goal. That happens when it began with a ruinous move.
func (r *Run) outOfReach() bool {
	const fairTrial, longestWait = 100_000, 50_000_000
	t := float64(r.iterations)
	return !r.spec.Restart && t > fairTrial && t*math.Sqrt(r.Checked.Gap/r.spec.Goal.Gap) > longestWait
}
