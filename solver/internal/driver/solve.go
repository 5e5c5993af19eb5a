package driver

import (
	"context"
	"fmt"
	"time"
)

// Solve iterates until the goal is met or ctx is done, then saves the checkpoint.
func (r *Run) Solve(ctx context.Context) (Reason, error) {
	progress := watcher{run: r, due: r.Elapsed + r.spec.ProgressEvery}
	saved := r.Elapsed
	stretch, upToDate := int64(1), false
	for {
		if reason := r.stopping(ctx); reason == Interrupted && upToDate {
			return reason, nil
		} else if reason != Running {
			return reason, r.save()
		}
		before, elapsed := r.iterations, r.Elapsed
		if err := r.advance(min(stretch, r.spec.Goal.iterationsLeft(before))); err != nil {
			return Running, err
		}
		pace := float64(r.Elapsed-elapsed+1) / float64(r.iterations-before)
		if upToDate = false; r.spec.Checkpoint != "" && (r.Elapsed-saved >= r.spec.CheckpointEvery || r.spec.Team != nil && r.spec.Team.Alarmed()) {
			saved = r.Elapsed
			err := r.save()
			// The earlier checkpoint is intact, and the disk may have room again later.
			if upToDate = err == nil; !upToDate {
				r.spec.Warn(fmt.Sprintf("%v; solving goes on", err))
			}
		}
		// After an interrupt, the time may be needed for saving.
		if ctx.Err() == nil {
			progress.look()
		}
		stretch = min(r.stretch(pace, saved), 32*(r.iterations-before)+32)
	}
}

// stretch is how many iterations to run before looking at the clock and the
// context again, at a pace in nanoseconds an iteration. Each call of the engine
// costs a part of an iteration, so a large game waits longer than a small one.
func (r *Run) stretch(pace float64, saved time.Duration) int64 {
	span := min(max(time.Duration(40*pace), 20*time.Millisecond), 2*time.Second)
	if r.spec.Team != nil {
		// A launcher kills its ranks a second after it asks them to stop.
		span = min(span, max(time.Duration(4*pace), 400*time.Millisecond))
	}
	if r.spec.Goal.Time > 0 {
		span = min(span, r.spec.Goal.Time-r.Elapsed)
	}
	if r.spec.Checkpoint != "" {
		span = min(span, r.spec.CheckpointEvery-(r.Elapsed-saved))
	}
	return max(int64(float64(span)/pace), 1)
}
