package engine

import (
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// fusedRun does iterations with generated routines, on the layout of the plan's
// fusion. It works on mirrors of the state, so that the rest of the engine need
// not know of that layout.
//
// A pass goes down the top; then down, across and up a batch of subgames at a
// time, while their reaches and losses are in the first-level cache; then up the top.
type fusedRun[T kernel.Float] struct {
	*run[T]
	*fusedLayout[T]
	top *walker[T]

	// passes are those of an iteration, and opening adds the first player's strategy to the average.
	passes  []*fusedPass[T]
	opening *fusedPass[T]
	// playing has each player's parameters on the way down, and learning those on the way up.
	playing  [2][2]T
	learning [2]T

	// returned has what the subgames leave at their ports: their losses, then each ascent's values.
	returned [2][]T
	// scratch has the flows of a batch, for each share or for all.
	scratch [][3][]T
}

// call is a routine with its operands, or else any step.
type call[T kernel.Float] struct {
	part     fusedPart
	routine  kernel.Routine[T]
	operands *kernel.Operands[T]
}

// fusedPart says what a call's time counts towards, as Bench names it.
type fusedPart string

const inTop, playing, multiplying, learning fusedPart = "top", "play", "losses", "update"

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

// canFuse asks that every rule of the method has routines. They know nothing of locks, of tracking regret or of packed units.
func (r *run[T]) canFuse(routines *kernel.Fused[T]) bool {
	packed := r.config.Halves && len(r.shares) > 0
	if r.plan.Fusion == nil || r.cluster != nil || len(r.config.Locks) > 0 || r.config.TrackRegret || r.config.adaptive() || packed {
		return false
	}
	if len(r.plan.Fusion.Shapes) == 0 {
		return true
	}
	if routines == nil {
		return false
	}
	side := &routines.Shapes[0][0]
	return side.Rules[r.traits.play.rule] != nil && !slices.ContainsFunc(r.traits.updates, func(u localRule) bool { return r.ascentOf(side, u) == nil })
}

func (r *run[T]) ascentOf(side *kernel.ShapeRoutines[T], update localRule) kernel.Routine[T] {
	if r.traits.extrapolates() {
		return side.Extrapolating[update.rule]
	}
	return side.Rules[update.rule]
}

// fuse returns nil if the iterations must run on the plan's own layout.
func (r *run[T]) fuse() *fusedRun[T] {
	routines := routinesFor(&r.config.Passes, r.fast.set)
	if !r.canFuse(routines) {
		return nil
	}
	if routines == nil {
		routines = &kernel.Fused[T]{Lanes: 1}
	}
	// Neither can fail: there is one process, and the kernel has been chosen before.
	d, _ := divide(r.plan.Fusion.Top, nil, r.allocator)
	top, _ := newWalker[T](d, newPool(nil, 1), nil, &r.config)
	if r.config.observes() {
		top.ensureSecondFlows()
	}
	f := &fusedRun[T]{run: r, fusedLayout: layOut(r, routines), top: top}
	for _, local := range append([]localRule{r.traits.play}, r.traits.updates...) {
		f.bindFused(local)
	}
	for player := range f.returned {
		f.returned[player] = allocate[T](r.allocator, (1+len(r.traits.updates))*f.ports[player])
	}
	if r.allocator.dryRun {
		return nil
	}
	f.scratch = make([][3][]T, 1)
	if r.Threads() > 1 && (r.config.Threads > 0 || len(f.rows[0])+len(f.rows[1]) >= fusedRowsForThreads) {
		f.scratch = make([][3][]T, len(r.shares))
	}
	f.opening, f.passes = f.bindPass(r.averageFirst.steps), []*fusedPass[T]{}
	if r.config.Alternating {
		f.passes = append(f.passes, f.bindPass(r.alone[0].steps), f.bindPass(r.alone[1].steps))
	} else {
		f.passes = append(f.passes, f.bindPass(r.together.steps))
	}
	return f
}

// fusedRowsForThreads is where a second thread repays its waiting.
const fusedRowsForThreads = 1 << 16

// bindFused is bind for the fused layout's copies of the vectors.
func (f *fusedRun[T]) bindFused(l localRule) boundRule[T] {
	b := f.bind(l)
	b.state, b.aux = f.mirror(b.state), f.mirror(b.aux)
	if f.traits.Dilated {
		f.mirroredWeights()
	}
	if f.traits.extrapolates() {
		f.mirror(&f.prediction)
	}
	return b
}

func (f *fusedRun[T]) mirror(v *stored[T]) *stored[T] {
	return f.mirrors.mirror(f.allocator, v, &f.rows)
}

func (f *fusedRun[T]) mirroredWeights() *stored[T] {
	return f.mirrors.mirror(f.allocator, &f.run.weights, &f.fusedLayout.weights)
}

func (f *fusedRun[T]) bindPass(steps []plan.Step) *fusedPass[T] {
	p, shares := new(fusedPass[T]), make([][]call[T], len(f.scratch))
	for i, b := range f.batches {
		share := i * len(shares) / len(f.batches)
		for _, step := range steps {
			shares[share] = append(shares[share], f.bindBatch(b, step, &f.scratch[share])...)
		}
	}
	for _, step := range steps {
		switch s := &f.top.sides[trunk][step.Index]; step.Op {
		case plan.Descend:
			p.before = append(p.before, f.bindTop(s, f.traits.play, f.top.top.reach[s.player], &f.playing[s.player]))
		case plan.Multiply:
			p.after = append(p.after, f.bindTopLosses(s)...)
		default:
			for i, update := range f.traits.updates {
				p.after = append(p.after, f.bindTop(s, update, f.top.top.flows[s.player][i], &f.learning))
			}
		}
	}
	if len(shares) == 1 {
		return &fusedPass[T]{before: slices.Concat(p.before, shares[0], p.after)}
	}
	p.shares, p.job = shares, func(share, _ int) { runCalls(shares[share]) }
	return p
}

// bindBatch gives the calls for one step of a pass.
func (f *fusedRun[T]) bindBatch(b batch, step plan.Step, scratch *[3][]T) (calls []call[T]) {
	if scratch[0] == nil {
		for i := range scratch {
			scratch[i] = allocate[T](f.allocator, f.largestFlow)
		}
	}
	player, at := step.Index, b.starts[step.Index]
	routines, loss := &f.routines.Shapes[b.shape][player], &scratch[2][0]
	ruleOperands := func(l localRule) *kernel.Operands[T] {
		o := new(kernel.Operands[T])
		point(o, f.frameAt(l, player, at.rows, at.weights))
		o.Groups = b.groups
		return o
	}
	switch step.Op {
	case plan.Descend:
		o := ruleOperands(f.traits.play)
		o.Flow, o.Parameters, o.Top, o.Places = &scratch[player][0], &f.playing[player], &f.top.top.reach[player][0], start(f.places[player][at.ports:])
		return []call[T]{{playing, routines.Rules[f.traits.play.rule], o}}
	case plan.Multiply:
		return []call[T]{{multiplying, routines.Losses, &kernel.Operands[T]{
			Groups: b.groups, Flow: loss, Opponent: &scratch[1-player][0],
			Ports: start(f.returned[player][at.ports:]), Coefficients: start(f.coefficients[player][at.coefficients:]),
		}}}
	}
	for i, update := range f.traits.updates {
		o := ruleOperands(update)
		o.Flow, o.Parameters, o.Ports = loss, &f.learning, start(f.returned[player][(1+i)*f.ports[player]+at.ports:])
		if f.traits.extrapolates() {
			o.Last = start(f.mirror(&f.prediction)[player][at.rows:])
		}
		calls = append(calls, call[T]{learning, f.ascentOf(routines, update), o})
	}
	return calls
}

// frameAt has a rule's stored vectors from some row and some weight on.
func (f *fusedRun[T]) frameAt(l localRule, player, rows, weights int) *kernel.Frame[T] {
	b := f.bindFused(l)
	frame := &kernel.Frame[T]{Set: f.top.set, State: b.state[player][rows:], Aux: b.aux[player][rows:]}
	if f.traits.Dilated {
		frame.Weights = f.mirroredWeights()[player][weights:]
	}
	return frame
}

func (f *fusedRun[T]) bindTop(s *side[T], l localRule, flow []T, parameters *[2]T) call[T] {
	frame := f.frameAt(l, s.player, 0, 0)
	frame.Flow = flow
	if routine := f.routines.Trunk[s.player][l.rule]; routine != nil {
		o := &kernel.Operands[T]{Parameters: parameters}
		point(o, frame)
		return call[T]{inTop, routine, o}
	}
	apply := s.ascend
	if l == f.traits.play {
		apply = s.descend
	}
	return call[T]{part: inTop, routine: func(*kernel.Operands[T]) {
		frame.A, frame.B = parameters[0], parameters[1]
		apply(l.rule, frame, false)
	}}
}

// bindTopLosses fills each ascent's flow. A prediction is made of the losses, before the subgames' values join them.
func (f *fusedRun[T]) bindTopLosses(s *side[T]) []call[T] {
	d, routines := f.top.top, &f.routines.Top[s.player]
	flows, reach := &d.flows[s.player], d.reach[1-s.player]
	calls := []call[T]{{inTop, routines.Losses, &kernel.Operands[T]{Flow: &flows[0][0], Opponent: &reach[0]}}}
	if routines.Losses == nil {
		calls[0].routine = func(*kernel.Operands[T]) { s.multiply(flows[0], reach, &d.work) }
	}
	// link adds a section of what the subgames return to a flow.
	link := func(routine kernel.Routine[T], entries []kernel.Entry, flow []T, section int) {
		if len(entries) == 0 {
			return
		}
		returned := f.returned[s.player][section*f.ports[s.player]:]
		if routine == nil {
			product := f.top.set.NewProduct()
			product.AddEntries(entries, nil)
			routine = func(*kernel.Operands[T]) { product.Apply(flow, returned, &d.work) }
		}
		calls = append(calls, call[T]{inTop, routine, &kernel.Operands[T]{Flow: &flow[0], Ports: &returned[0]}})
	}
	payoffs, values := f.plan.Fusion.Returns(s.player, f.routines.Lanes)
	link(routines.Payoffs, payoffs, flows[0], 0)
	if f.traits.extrapolates() {
		loss, last := flows[0][:s.RowEnd], f.mirror(&f.prediction)[s.player][:s.RowEnd]
		calls = append(calls, call[T]{part: inTop, routine: func(*kernel.Operands[T]) { f.top.set.Extrapolate(loss, loss, last) }})
	} else if len(f.traits.updates) > 1 {
		calls = append(calls, call[T]{part: inTop, routine: func(*kernel.Operands[T]) { copy(flows[1], flows[0]) }})
	}
	for i := range f.traits.updates {
		link(routines.Values, values, flows[i], 1+i)
	}
	return calls
}

func (f *fusedRun[T]) walk(p *fusedPass[T]) {
	if runCalls(p.before); p.job != nil {
		f.fast.pool.run(p.job)
		runCalls(p.after)
	}
}

// begin takes the state over. Under alternation it adds the first player's strategy to the average.
func (f *fusedRun[T]) begin(weight T) {
	if f.traits.extrapolates() && !f.mirrors.loaded {
		foldForced(f.plan.Fusion, &f.prediction)
	}
	f.mirrors.load()
	if f.config.Alternating {
		f.playing[0][0] = weight
		f.walk(f.opening)
	}
}

func (f *fusedRun[T]) iterate(firstWeight, secondWeight, keepPositive, keepNegative T) {
	f.playing[0][0], f.playing[1][0], f.learning[0], f.learning[1] = firstWeight, secondWeight, keepPositive, keepNegative
	for _, p := range f.passes {
		f.walk(p)
	}
}
