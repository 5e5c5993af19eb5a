package engine

import (
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// fusedRun does iterations with generated routines, on a layout of their own. It works
// on mirrors of the state, so that the rest of the engine need not know of that layout.
// Every call is bound to its operands once, so that an iteration only goes down lists.
type fusedRun[T kernel.Float] struct {
	*run[T]
	routines *kernel.Fused[T]
	// indices has the plan's own for each of the layout's rows and weights, or -1.
	indices struct{ rows, weights [2][]int32 }

	// passes are those of an iteration, and opening adds the first player's strategy to the average.
	passes  []*fusedPass[T]
	opening *fusedPass[T]
	// summing has the calls for the energy of adaptive steps, which summed then returns.
	summing []call[T]
	summed  func() float64
	// playing has each player's parameters on the way down, and learning those on the way up.
	playing  [2][2]T
	learning [2]T
}

// binder makes the calls for one kind of layout.
type binder[T kernel.Float] interface {
	bindPass(r roles) *fusedPass[T]
	bindEnergy() (calls []call[T], total func() float64)
}

// call is a routine with its operands, or else any step.
type call[T kernel.Float] struct {
	part     fusedPart
	routine  kernel.Routine[T]
	operands *kernel.Operands[T]
}

// fusedPart says what a call's time counts towards, as Bench names it.
type fusedPart string

const inTop, playing, summing, multiplying, learning fusedPart = "top", "play", "sums", "losses", "update"

func runCalls[T kernel.Float](calls []call[T]) {
	for _, c := range calls {
		c.routine(c.operands)
	}
}

// fusedPass is one list of calls, unless threads share the subgames.
type fusedPass[T kernel.Float] struct {
	before, after []call[T]
	shares        [][]call[T]
	job           func(share, thread int)
}

func withoutFusion(p *plan.Plan) *plan.Plan {
	plain := *p
	plain.Fusion = nil
	return &plain
}

// routinesFor finds the generated routines that suit a kernel.
func routinesFor[T kernel.Float](passes *kernel.Passes, set *kernel.Set[T]) *kernel.Fused[T] {
	all, isDouble := any(passes.Float64).([]kernel.Fused[T])
	if !isDouble {
		all = any(passes.Float32).([]kernel.Fused[T])
	}
	if i := slices.IndexFunc(all, func(f kernel.Fused[T]) bool { return f.Kernel == set.Name() }); i >= 0 {
		return &all[i]
	}
	return nil
}

// canFuse asks that every rule of the method has routines, unless the kernel can do no worse.
// They know nothing of locks, of tracking regret or of packed units.
func (r *run[T]) canFuse(routines *kernel.Fused[T]) bool {
	switch packed := r.config.Halves && len(r.shares) > 0; {
	case routines == nil || r.cluster != nil || len(r.config.Locks) > 0 || r.config.TrackRegret || packed:
		return false
	case routines.Swept != nil:
		return r.covers(routines.Swept[0].RuleRoutines)
	case r.plan.Fusion == nil:
		return false
	case len(r.plan.Fusion.Shapes) > 0:
		return r.covers(routines.Shapes[0][0].RuleRoutines)
	case r.config.Passes.Plain[0].Rules != nil: // unrolled scalars
		return r.covers(routines.Trunk[0])
	}
	return true
}

func (r *run[T]) covers(routines kernel.RuleRoutines[T]) bool {
	lacks := func(update localRule) bool { return r.ascentsOf(routines)[update.rule] == nil }
	return routines.Rules[r.traits.play.rule] != nil && !slices.ContainsFunc(r.traits.updates, lacks)
}

func (r *run[T]) ascentsOf(routines kernel.RuleRoutines[T]) kernel.ByRule[T] {
	if r.traits.extrapolates() {
		return routines.Extrapolating
	}
	return routines.Rules
}

// fuse returns nil if the iterations must run on the plan's own layout.
func (r *run[T]) fuse() *fusedRun[T] {
	routines := routinesFor(&r.config.Passes, r.fast.set)
	if !r.canFuse(routines) {
		return nil
	}
	f := &fusedRun[T]{run: r, routines: routines}
	var b binder[T]
	if routines.Swept != nil {
		b = f.newSweptBinder()
	} else {
		b = f.newSubgameBinder()
	}
	for _, local := range append([]localRule{r.traits.play}, r.traits.updates...) {
		f.bindFused(local)
	}
	if r.allocator.dryRun {
		return nil
	}
	if f.opening = b.bindPass(r.averageFirst.roles); r.config.Alternating {
		f.passes = append(f.passes, b.bindPass(r.alone[0].roles), b.bindPass(r.alone[1].roles))
	} else {
		f.passes = append(f.passes, b.bindPass(r.together.roles))
	}
	if r.config.adaptive() {
		f.summing, f.summed = b.bindEnergy()
	}
	return f
}

func (f *fusedRun[T]) walk(p *fusedPass[T]) {
	if runCalls(p.before); p.job != nil {
		f.fast.pool.run(p.job)
		runCalls(p.after)
	}
}

// begin takes the state over. Under alternation it adds the first player's strategy to the average.
func (f *fusedRun[T]) begin(weight T) {
	if f.plan.Fusion != nil && f.traits.extrapolates() && !f.mirrors.loaded {
		foldForced(f.plan.Fusion, &f.prediction)
	}
	f.mirrors.load()
	if f.config.Alternating {
		f.playing[0][0] = weight
		f.walk(f.opening)
	}
}

func (f *fusedRun[T]) energy() float64 {
	f.mirrors.load()
	runCalls(f.summing)
	return f.summed()
}

func (f *fusedRun[T]) iterate(firstWeight, secondWeight, keepPositive, keepNegative T) {
	f.playing[0][0], f.playing[1][0], f.learning[0], f.learning[1] = firstWeight, secondWeight, keepPositive, keepNegative
	for _, p := range f.passes {
		f.walk(p)
	}
}
