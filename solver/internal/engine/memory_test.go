package engine

import (
	"runtime"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture/load"
)

func TestMemoryIsWhatARunKeeps(t *testing.T) {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	p := load.Plan(t, "holdem", "board=KsTd7h4c", "bets=[1]")
	for _, c := range []Config{
		{Method: Method{Algorithm: DCFR}, KeepBest: true},
		{Method: Method{Algorithm: PCFRPlus}, Float32: true},
		{Method: Method{Algorithm: OFTRL, Eta: 1}, TrackRegret: true},
	} {
		before := live()
		e, err := New(p, c)
		if err != nil {
			t.Fatal(err)
		}
		if e.Run(1); c.KeepBest {
			e.Copy(Best, Average)
		}
		if kept, estimate := live()-before, float64(Memory(p, c)); kept < 0.85*estimate || kept > 1.15*estimate {
			t.Errorf("%+v keeps %.0f bytes, and the estimate is %.0f", c, kept, estimate)
		}
		runtime.KeepAlive(e)
	}
}
