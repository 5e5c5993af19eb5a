package driver

import (
	"testing"
	"time"
)

func TestTimeLeft(t *testing.T) {
	earlier, now := Point{Iterations: 50, Gap: 4}, Point{Iterations: 100, Gap: 1, Elapsed: time.Second}
	for goal, want := range map[Goal]time.Duration{
		{}:                        0,
		{Iterations: 300}:         2 * time.Second,
		{HasGap: true, Gap: 0.01}: 9 * time.Second, // the gap falls as 1/t²
		{HasGap: true, Gap: 0.01, Time: 5 * time.Second}: 4 * time.Second,
		{HasGap: true, Gap: 1e-300}:                      0,
	} {
		if got := timeLeft(goal, earlier, now).Round(time.Millisecond); got != want {
			t.Errorf("%+v: got %v, want %v", goal, got, want)
		}
	}
}
