package engine

import (
	"time"
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// Timing is the measured cost of one part of a solver.
type Timing struct {
	Name string
	Runs int
	// Seconds, Flops and Bytes are for one run. The last two are zero when not counted.
	Seconds, Flops, Bytes float64
}

// Bench times a whole iteration on the configured kernel; then its Product,
// Prox and Averaging for both players, and a Gap; then one core's PeakArithmetic
// and its PeakBandwidth when copying a vector of the size of the game's.
// The parts skip no cold subtree, so that their operations can be counted.
func Bench(p *plan.Plan, c Config) ([]Timing, error) {
	whole, err := New(p, c)
	if err != nil {
		return nil, err
	}
	iteration := timeRuns("Iteration", whole.Run)
	c.VisitCold, c.TrackRegret = true, false
	parts, err := New(p, c)
	if err != nil {
		return nil, err
	}
	return append([]Timing{iteration}, parts.(interface{ timeParts() []Timing }).timeParts()...), nil
}

func (r *run[T]) timeParts() []Timing {
	r.Run(2)
	walking := func(name string, p pass[T]) Timing {
		return timeRuns(name, func(n int) {
			for range n {
				r.fast.walk(&p)
			}
		})
	}
	averaging := walking("Averaging", pass[T]{roles: cast(bothPlayers, nobody), descend: r.together.descend})
	gap := timeRuns("Gap", func(n int) {
		for range n {
			r.Measure(Average)
		}
	})
	product := walking("Product", pass[T]{roles: cast(bothPlayers, bothPlayers), descend: func(*side[T], *workspace[T]) {}})
	prox := walking("Prox", pass[T]{
		roles: cast(nobody, bothPlayers), source: func(*side[T], []T) {}, observe: r.together.observe, ascents: r.together.ascents,
	})

	size := int(unsafe.Sizeof(T(0)))
	for stage := range r.fast.sides {
		for _, s := range r.fast.sides[stage] {
			if s.Side == nil {
				continue
			}
			product.count(s.product.Work())
			for _, band := range s.Bands {
				flops, accesses := r.traits.play.rule.Work(&band.Band)
				averaging.count(flops, size*accesses)
				for _, update := range r.traits.updates {
					flops, accesses := update.rule.Work(&band.Band)
					prox.count(flops, size*accesses)
				}
			}
		}
	}
	return append([]Timing{product, prox, averaging, gap}, r.timePeaks(size)...)
}

func (r *run[T]) timePeaks(size int) []Timing {
	arithmetic := timeRuns("PeakArithmetic", func(n int) { r.fast.set.Spin(n) })
	arithmetic.count(r.fast.set.Spin(1), 0)
	length := max(len(r.average[0])+len(r.average[1]), 1024)
	from, to := kernel.NewVector[T](length), kernel.NewVector[T](length)
	fill(from, 1)
	bandwidth := timeRuns("PeakBandwidth", func(n int) {
		for range n {
			copy(to, from)
		}
	})
	bandwidth.count(0, 2*size*length)
	return []Timing{arithmetic, bandwidth}
}

func (t *Timing) count(flops, bytes int) {
	t.Flops, t.Bytes = t.Flops+float64(flops), t.Bytes+float64(bytes)
}

// benchTime is how long the last and longest stretch of runs takes at least.
const benchTime = 100 * time.Millisecond

func timeRuns(name string, run func(n int)) Timing {
	for n := 1; ; n *= 2 {
		start := time.Now()
		run(n)
		if elapsed := time.Since(start); elapsed >= benchTime {
			return Timing{Name: name, Runs: n, Seconds: elapsed.Seconds() / float64(n)}
		}
	}
}
