package engine

import (
	"runtime"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// run is the Engine in one precision.
type run[T kernel.Float] struct {
	*division
	config   Config
	traits   Traits
	counters Counters
	locks    lockTable
	fast     *walker[T]
	exact    *walker[float64] // for measuring; the same walker when T is float64

	// Which of these exist depends on the method. Under Euclidean OMD the centre is the current strategy.
	average, best, regrets, centre, current, prediction stored[T]
	lossSum, operand, result                            stored[float64]
	operandRoot, resultRoot                             [2][]float64

	// baseWeights are the distance-generating function's, and weights those over the step size.
	baseWeights stored[float64]
	weights     stored[T]
	totalWeight float64 // bounds every base weight, alike on all ranks
	// temperatures are the weights of a regularised game's entropy.
	temperatures stored[float64]

	adaptation[T]
	iteration[T]
	measurement pass[float64]
	profile     *stored[T] // the one being measured
}

// New returns an engine at the method's starting point.
func New(p *plan.Plan, c Config) (Engine, error) {
	r, err := started(p, c)
	if err != nil {
		return nil, err
	}
	return r.asEngine(), nil
}

func started(p *plan.Plan, c Config) (assembled, error) {
	r, err := assemble(p, c, new(allocator))
	if err == nil {
		err = r.initialise()
	}
	return r, err
}

// assembled is a run, in either precision, whose vectors are all zero.
type assembled interface {
	Engine
	timed
	initialise() error
	asEngine() Engine
	allocateRest()
}

func assemble(p *plan.Plan, c Config, a *allocator) (assembled, error) {
	p = p.Under(c.Broken)
	d, err := divide(p, c.Cluster, a)
	if err != nil {
		return nil, err
	}
	locks, err := placeLocks(p, c.Locks)
	if err != nil {
		return nil, err
	}
	threads := poolFor(d, c)
	if len(d.ranks) == 2 && d.partials[0].start[d.end]+d.partials[1].start[d.end] > manyPartialSums {
		d.queueShares(len(threads.threads))
	}
	if c.Halves {
		set, err := kernel.Choose[float32](c.Kernel)
		if err != nil {
			return nil, err
		}
		d.halve(set, len(threads.threads), len(c.state()))
	}
	exact, err := newWalker[float64](d, threads, locks, &c, nil)
	if err != nil {
		return nil, err
	}
	adopt(exact, c.Passes)
	if !c.Float32 {
		return newRun(exact, exact, locks, c), nil
	}
	fast, err := newWalker[float32](d, exact.pool, locks, &c, exact.top)
	if err != nil {
		return nil, err
	}
	return newRun(fast, exact, locks, c), nil
}

// cyclesPerThread is the work in an iteration that repays another thread's waiting and cache misses.
const cyclesPerThread = 100_000

func poolFor(d *division, c Config) *pool {
	threadsFor := func(cycles int64) int {
		if c.Threads == 0 && len(d.ranks) == 2 {
			return max(min(runtime.GOMAXPROCS(0), int(cycles/cyclesPerThread)), 1)
		}
		return max(c.Threads, 1)
	}
	if d.plan.Factored != nil {
		// Each wave is a meeting of the threads.
		const wavesPerPass = 16
		return newWavePool(threadsFor(d.plan.Stages[trunk].Cycles / wavesPerPass))
	}
	mine := d.shares[d.first:d.end]
	return newPool(mine, min(threadsFor(cyclesOf(mine)), max(len(mine), 1)))
}

func newRun[T kernel.Float](fast *walker[T], exact *walker[float64], locks lockTable, c Config) *run[T] {
	r := &run[T]{division: fast.division, config: c, locks: locks, fast: fast, exact: exact}
	r.iterations = &r.counters.Iterations
	if c.Halves {
		r.packings.strategies = [2]*stored[float32]{inHalves(&r.average), inHalves(&r.best)}
	}
	r.equip()
	r.prepareMeasurement()
	return r
}

// equip makes the method's passes, and those of its vectors that do not exist yet.
func (r *run[T]) equip() {
	r.traits = r.config.traits()
	for _, name := range r.State() {
		switch {
		case name == Best, name == Damping:
		case name == LossSum:
			r.lossSum.ensure(r.allocator, r.rows)
		default:
			r.vector(name).ensure(r.allocator, r.startsOf(r.vector(name)))
		}
	}
	if r.traits.Dilated {
		if r.weights.ensure(r.allocator, r.division.weights); r.centre[0] == nil {
			r.centre = r.current
		}
	}
	if r.config.adaptive() {
		r.magnitudes = r.fast.withMagnitudes()
	} else if r.traits.Dilated {
		r.baseWeights.ensure(r.allocator, r.division.weights)
	}
	if r.traits.Regularised {
		r.temperatures.ensure(r.allocator, r.division.weights)
	}
	if r.config.observes() {
		r.fast.ensureSecondFlows()
	}
	r.matchups = matchups{} // the products keep what they need of them
	r.prepareIteration()
}

func (v *stored[T]) ensure(a *allocator, starts [2][]int) {
	if v[0] == nil {
		*v = newStored[T](a, starts)
	}
}

func (r *run[T]) State() []Vector { return r.config.state() }

func (r *run[T]) Counters() Counters     { return r.counters }
func (r *run[T]) SetCounters(c Counters) { r.counters = c }
func (r *run[T]) Kernel() string         { return r.fast.set.Name() }
func (r *run[T]) Threads() int           { return len(r.fast.pool.threads) }

// eachSide does work that needs no order on every side that this process holds.
func eachSide[T kernel.Float](w *walker[T], visit func(*side[T])) {
	visit(&w.sides[trunk][0])
	visit(&w.sides[trunk][1])
	if len(w.shares) == 0 {
		return
	}
	w.pool.run(func(index, thread int) {
		for stage := w.shares[w.first+index].first; stage < w.shares[w.first+index].end; stage++ {
			w.beginUnit(&w.sides[stage], thread)
			for player := range 2 {
				visit(&w.sides[stage][player])
				w.endStep(&w.sides[stage][player])
			}
		}
	})
}
