package speed

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/efgc/efgc/internal/testkit/fixture"
)

func (w *workshop) builtForMPI(b *testing.B, game string) string {
	fixture.NeedMPI(b)
	return w.product(b, game+".mpi", func(path string) []string {
		return append([]string{w.efgc(b), "build", "--mpi", "-o", path}, w.gameArguments(b, game)...)
	})
}

// BenchmarkRanks reports the speed of two ranks over one, with a thread each,
// and the bytes that they exchange in an iteration.
func BenchmarkRanks(b *testing.B) {
	w := newWorkshop(b)
	for _, game := range []string{"turn-full", "flop"} {
		for _, precision := range []string{"64", "32"} {
			for _, transport := range []string{fixture.SharedMemory, fixture.LoopbackTCP} {
				b.Run(fmt.Sprintf("game=%s/precision=%s/transport=%s", game, precision, strings.TrimPrefix(transport, "self,")), func(b *testing.B) {
					on := func(ranks int) []string {
						return append(fixture.MPIRun(ranks, transport), w.builtForMPI(b, game), "--precision", precision)
					}
					best := raceFrom(b, map[string]int{"turn-full": 100, "flop": 20}[game], withFlags(on(2), "--threads 1"), withFlags(on(1), "--threads 1"))
					b.ReportMetric(best[1]/best[0], "x-one-rank")
					b.ReportMetric(exchanged(b, output(b, append(on(2), "--iters", "20"))), "MiB-exchanged/op")
				})
			}
		}
	}
}

func exchanged(b *testing.B, summary []byte) (mebibytes float64) {
	if found := regexp.MustCompile(`exchange (\S+) ([KM])iB`).FindSubmatch(summary); found != nil {
		amount, _ := strconv.ParseFloat(string(found[1]), 64)
		mebibytes = amount / map[string]float64{"K": 1024, "M": 1}[string(found[2])]
	}
	if mebibytes == 0 {
		b.Fatalf("nothing is exchanged in %s", summary)
	}
	return mebibytes
}

// BenchmarkRankMemory reports the largest rank's peak resident memory on a
// flop, and that as a percentage of the same program's when run alone.
func BenchmarkRankMemory(b *testing.B) {
	w := newWorkshop(b)
	for _, c := range []struct {
		name, flags string
		ranks       []int
	}{
		{"float64", "", []int{2, 4, 8}},
		{"float32", "--precision 32", []int{2}},
		{"oftrl", "--algo oftrl --eta 1", []int{2}},
		{"saving", "-o " + filepath.Join(w.folder, "strategy.bin"), []int{2}},
	} {
		for _, ranks := range c.ranks {
			b.Run(fmt.Sprintf("run=%s/ranks=%d", c.name, ranks), func(b *testing.B) {
				program := append([]string{w.builtForMPI(b, "flop"), "--iters", "5", "--threads", "1"}, strings.Fields(c.flags)...)
				alone, largest := peak(b, nil, program), peak(b, fixture.MPIRun(ranks, fixture.SharedMemory), program)
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(alone, "MiB-alone")
				b.ReportMetric(largest, "MiB/rank")
				b.ReportMetric(100*largest/alone, "%-of-alone")
			})
		}
	}
}
