package engine

import (
	"strings"
	"testing"
	"time"

	"github.com/efgc/efgc/internal/testkit/fixture/load"
)

// BenchmarkColdSkipping reports the speed of a method's first 250 iterations
// over that of the same iterations without skipping. The two runs take turns.
func BenchmarkColdSkipping(b *testing.B) {
	for _, spot := range [][2]string{
		{"river-full", "range1=random range2=random"}, {"turn-typed", "board=KsTd7h4c bets=[1]"},
		{"turn-full", "board=KsTd7h4c bets=[1] range1=random range2=random"},
	} {
		for _, method := range []struct {
			name string
			Method
		}{
			{"dcfr", Method{Algorithm: DCFR, Alternating: true, Average: 2}},
			{"cfr+", Method{Algorithm: CFRPlus, Alternating: true, Average: 1}},
			{"oftrl", Method{Algorithm: OFTRL, Weighting: ScaledWeights, Eta: 1}},
		} {
			b.Run("game="+spot[0]+"/method="+method.name, func(b *testing.B) {
				const turns, iterations = 10, 25
				p, config := load.Plan(b, "holdem", strings.Fields(spot[1])...), Config{Method: method.Method, Float32: true, Threads: 1}
				skipping := newEngine(b, p, config)
				config.VisitCold = true
				var spent [2]time.Duration
				for turn, engines := 0, [2]Engine{skipping, newEngine(b, p, config)}; turn < 2*turns; turn++ {
					began := time.Now()
					engines[turn%2].Run(iterations)
					spent[turn%2] += time.Since(began)
				}
				b.ReportMetric(float64(spent[0])/turns/iterations, "ns/op")
				b.ReportMetric(float64(spent[1])/float64(spent[0]), "x-visiting")
			})
		}
	}
}
