package ranks

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture/load"
	"github.com/efgc/efgc/solver/internal/engine"
)

// silence is the middle rank of a network that takes no time and brings nothing.
type silence int

func (s silence) Rank() int                                { return int(s) / 2 }
func (s silence) Size() int                                { return int(s) }
func (silence) AllGather([]byte, []int)                    {}
func (silence) AllToAll(int, []byte, []int, []byte, []int) {}
func (silence) Gather([]byte, []int)                       {}
func (silence) Broadcast([]byte)                           {}

func liveMiB() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / (1 << 20)
}

// BenchmarkOneRankOfMany is the ground of the projection in docs/mpi.md: what
// one rank computes and holds, without the network. As its numbers then mean
// nothing, it skips no cold subtree.
func BenchmarkOneRankOfMany(b *testing.B) {
	p := load.Plan(b, "holdem", "board=KsTd7h", "range1=random", "range2=random", "bets=[1]")
	planMiB := liveMiB()
	for _, size := range []int{8, 64, 1024} {
		b.Run(fmt.Sprint("ranks=", size), func(b *testing.B) {
			network := &link{Network: silence(size), longest: longestMessage}
			config := engine.Config{Method: engine.Method{Algorithm: engine.DCFR, Alternating: true}, VisitCold: true}
			wholeMiB := float64(engine.Memory(p, config)) / (1 << 20)
			config.Cluster = network
			e, err := engine.New(p, config)
			if err != nil {
				b.Fatal(err)
			}
			e.Run(1)
			network.exchanged = 0
			b.ResetTimer()
			e.Run(b.N)
			b.ReportMetric(float64(network.exchanged)/float64(b.N)/(1<<20), "MiB-exchanged/op")
			b.ReportMetric(float64(engine.Memory(p, config))/(1<<20), "MiB-engine")
			b.ReportMetric(wholeMiB, "MiB-one-engine")
			b.ReportMetric(planMiB, "MiB-plan")
		})
	}
}
