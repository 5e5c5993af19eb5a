package driver

// Looking on at a run: the trace, and progress. Neither changes the iterates,
// and the time that they take does not count as solving. The default method
// returns the best strategy that it measured, which may be one of the trace's.

import (
	"math"
	"math/bits"
	"time"
)

// Roughly is the Spec.TraceEvery that traces a run's own checks.
const Roughly = -1

// nextRoughTrace keeps at most ten checks for each doubling of the iterations.
// A run that makes no checks is measured at 32, 64, 128, …
func (r *Run) nextRoughTrace() int64 {
	switch check, points := r.nextCheck(), len(r.Trace); {
	case check == never:
		return max(32, int64(1)<<bits.Len64(uint64(r.iterations)))
	case points == 0 || check-check/14 > r.Trace[points-1].Iterations:
		return check
	}
	return never
}

// nextTrace goes 1, 2, … 20, 22, … 50, 55, … 100, 110, …
func (r *Run) nextTrace() int64 {
	t := r.iterations
	switch {
	case !r.spec.Trace:
		return never
	case r.spec.TraceEvery == Roughly:
		return r.nextRoughTrace()
	case r.spec.TraceEvery > 0:
		return nextMultiple(t, r.spec.TraceEvery)
	}
	spacing := int64(1)
	for t/spacing >= 100 {
		spacing *= 10
	}
	switch {
	case t/spacing >= 50:
		spacing *= 5
	case t/spacing >= 20:
		spacing *= 2
	}
	return nextMultiple(t, spacing)
}

func (r *Run) trace() error {
	if r.spec.automatic() && r.iterations != r.LastCheck {
		now, err := r.measure()
		if err != nil {
			return err
		}
		r.record(now, true)
		r.LastCheck = r.iterations
	}
	now, _, err := r.Answer()
	if err == nil {
		r.Trace = append(r.Trace, now)
	}
	return err
}

// watcher reports progress now and then.
type watcher struct {
	run  *Run
	due  time.Duration
	seen []Point
}

func (w *watcher) look() {
	r := w.run
	if r.spec.Progress == nil || r.Elapsed < w.due {
		return
	}
	// A measurement costs an iteration, which on a huge game is not negligible.
	const minIterations = 20
	if len(w.seen) > 0 && r.iterations < w.seen[len(w.seen)-1].Iterations+minIterations {
		return
	}
	w.due = r.Elapsed + r.spec.ProgressEvery
	now, err := w.latest()
	if err != nil {
		return
	}
	w.seen = append(w.seen, now)
	for len(w.seen) > 2 && w.seen[1].Iterations <= now.Iterations/2 {
		w.seen = w.seen[1:]
	}
	r.spec.Progress(now, timeLeft(r.spec.Goal, w.seen[0], now))
}

// latest measures only when there is no recent check to go by.
func (w *watcher) latest() (Point, error) {
	r := w.run
	if r.Checked == nil || r.iterations-r.LastCheck > r.iterations/10 {
		now, _, err := r.Answer()
		return now, err
	}
	now := *r.Checked
	now.Iterations, now.Elapsed = r.iterations, r.Elapsed
	return now, nil
}

// timeLeft takes the gap to go on falling as the power of t that it has shown
// since an earlier point. It returns 0 when there is no telling.
func timeLeft(goal Goal, earlier, now Point) time.Duration {
	t := float64(now.Iterations)
	end := math.Inf(1)
	if goal.Iterations > 0 {
		end = float64(goal.Iterations)
	}
	if goal.HasGap && now.Gap < earlier.Gap {
		power := math.Log(earlier.Gap/now.Gap) / math.Log(t/float64(earlier.Iterations))
		end = min(end, t*math.Pow(now.Gap/goal.Gap, 1/power))
	}
	left := (end - t) / t * float64(now.Elapsed)
	if goal.Time > 0 {
		left = min(left, float64(goal.Time-now.Elapsed))
	}
	if !(left > 0 && left < math.MaxInt64/2) {
		return 0
	}
	return time.Duration(left)
}
