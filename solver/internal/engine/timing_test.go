package engine

import (
	"testing"
	"time"
)

func TestATimingIgnoresAColdStartAndABusyMachine(t *testing.T) {
	for _, truth := range []time.Duration{50 * time.Nanosecond, 8 * time.Millisecond, 2 * time.Second} {
		calls := 0
		got := fastestSample("", func(runs int) time.Duration {
			if calls++; calls%4 != 0 {
				return time.Duration(runs) * 13 * truth
			}
			return time.Duration(runs) * truth
		})
		if off := got.Seconds/truth.Seconds() - 1; off < -1e-9 || off > 1e-9 {
			t.Errorf("a run of %v was timed at %g s", truth, got.Seconds)
		}
	}
}
