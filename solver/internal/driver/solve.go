package driver

import (
	"context"
	"fmt"
	"time"
)

// stretchTime is about how long the engine runs before the driver looks at
// the clock and the context. Shorter would cost time, and longer would be felt.
const stretchTime = 10 * time.Millisecond

// Solve iterates until the goal is met or ctx is done, then saves the checkpoint.
func (r *Run) Solve(ctx context.Context) (Reason, error) {
	r.warnOfPrecision()
	progress := watcher{run: r, due: r.Elapsed + r.spec.ProgressEvery}
	saved := r.Elapsed
	stretch := int64(1)
	for {
		if reason := r.stopping(ctx); reason != Running {
			return reason, r.save()
		}
		before, elapsed := r.iterations, r.Elapsed
		if err := r.advance(min(stretch, r.spec.Goal.iterationsLeft(before))); err != nil {
			return Running, err
		}
		stretch = nextStretch(stretch, r.iterations-before, r.Elapsed-elapsed)
		progress.look()
		if r.spec.Checkpoint != "" && r.Elapsed-saved >= r.spec.CheckpointEvery {
			saved = r.Elapsed
			// The earlier checkpoint is intact, and the disk may have room again later.
			if err := r.save(); err != nil {
				r.spec.Warn(fmt.Sprintf("%v; solving goes on", err))
			}
		}
	}
}

// nextStretch steers the length of a stretch towards stretchTime.
func nextStretch(stretch, done int64, took time.Duration) int64 {
	switch {
	case took > 2*stretchTime:
		return max(done/2, 1)
	case took < stretchTime/2 && done == stretch:
		return 2 * stretch
	}
	return stretch
}
