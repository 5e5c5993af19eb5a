package engine

import (
	"slices"
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// Bench times a whole Iteration on the configured kernel, and any generated code
// in it. Then it times the kernel's Product, whole and by form, its Prox and
// Averaging for both players, and a Gap; then one core's PeakArithmetic and its
// PeakBandwidth when copying a vector of the size of the game's.
// The kernel's parts skip no cold subtree, so that their operations can be counted.
func Bench(p *plan.Plan, c Config) ([]Timing, error) {
	whole, err := started(p, c)
	if err != nil {
		return nil, err
	}
	timings := whole.timeIteration()
	unfused := withoutFusion(p)
	c.Passes = kernel.Passes{}
	if whole.usesGeneratedCode() {
		if whole, err = started(unfused, c); err != nil {
			return nil, err
		}
		timings = append(timings, timeRuns("KernelIteration", whole.Run))
	}
	c.VisitCold, c.TrackRegret = true, false
	parts, err := started(unfused, c)
	if err != nil {
		return nil, err
	}
	return append(timings, parts.timeParts()...), nil
}

// timed is a run in either precision.
type timed interface {
	usesGeneratedCode() bool
	timeIteration() []Timing
	timeParts() []Timing
}

func (r *run[T]) usesGeneratedCode() bool {
	return r.code != nil || len(r.fast.sides[trunk][0].generatedRules)+len(r.fast.sides[trunk][1].generatedRules) > 0
}

func (r *run[T]) timeIteration() []Timing {
	timings := []Timing{timeRuns("Iteration", r.Run)}
	f, isFused := r.code.(*fusedRun[T])
	if !isFused {
		return timings
	}
	timings = append(timings, timeRuns("Fused/part=copy", repeated(func() { r.mirrors.load(); r.mirrors.release() })))
	for _, part := range []fusedPart{inTop, playing, summing, multiplying, learning} {
		var calls []call[T]
		for _, p := range f.passes {
			calls = append(calls, slices.Concat(p.before, slices.Concat(p.shares...), p.after)...)
		}
		if calls = slices.DeleteFunc(calls, func(c call[T]) bool { return c.part != part }); len(calls) > 0 {
			timings = append(timings, timeRuns("Fused/part="+string(part), repeated(func() { runCalls(calls) })))
		}
	}
	return timings
}

func repeated(once func()) func(n int) {
	return func(n int) {
		for range n {
			once()
		}
	}
}

// timeForms takes a product that has several forms apart.
func (r *run[T]) timeForms(whole Timing, again func(name string) Timing) (timings []Timing) {
	forms := r.plan.Summary().Payoffs
	for _, form := range forms {
		if whole.Name = "Product/form=" + form.Form; len(forms) == 1 {
			return []Timing{whole}
		}
		products := map[*side[T]]*kernel.Product[T]{}
		for stage := range r.fast.sides {
			for player := range r.fast.sides[stage] {
				if s := &r.fast.sides[stage][player]; s.product != nil {
					products[s], s.product = s.product, s.product.Only(form.Form)
				}
			}
		}
		timings = append(timings, again(whole.Name))
		for s, product := range products {
			s.product = product
		}
	}
	return timings
}

func (r *run[T]) timeParts() []Timing {
	r.Run(2)
	walking := func(name string, p pass[T]) Timing { return timeRuns(name, repeated(func() { r.fast.walk(&p) })) }
	averaging := walking("Averaging", pass[T]{roles: cast(bothPlayers, nobody), descend: r.together.descend})
	gap := timeRuns("Gap", repeated(func() { r.Measure(Average) }))
	multiply := func(name string) Timing {
		return walking(name, pass[T]{roles: cast(bothPlayers, bothPlayers), descend: func(*side[T], *workspace[T]) {}})
	}
	product := multiply("Product")
	prox := walking("Prox", pass[T]{
		roles: cast(nobody, bothPlayers), source: func(*side[T], []T) {}, observe: r.together.observe, ascents: r.together.ascents,
	})

	size := int(unsafe.Sizeof(T(0)))
	for stage := range r.fast.sides {
		for _, s := range r.fast.sides[stage] {
			if s.Side == nil {
				continue
			}
			if s.waves != nil {
				product.count(s.waves.work())
			} else {
				product.count(s.product.Work())
			}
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
	return slices.Concat([]Timing{product}, r.timeForms(product, multiply), []Timing{prox, averaging, gap}, r.timePeaks(size))
}

func (r *run[T]) timePeaks(size int) []Timing {
	arithmetic := timeRuns("PeakArithmetic", func(n int) { r.fast.set.Spin(n) })
	arithmetic.count(r.fast.set.Spin(1), 0)
	length := max(len(r.average[0])+len(r.average[1]), 1024)
	from, to := kernel.NewVector[T](length), kernel.NewVector[T](length)
	fill(from, 1)
	bandwidth := timeRuns("PeakBandwidth", repeated(func() { copy(to, from) }))
	bandwidth.count(0, 2*size*length)
	return []Timing{arithmetic, bandwidth}
}
