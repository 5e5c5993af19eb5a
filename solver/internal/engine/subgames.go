package engine

import (
	"slices"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// subgameBinder runs a plan's fusion. A pass goes down the top; then down, across and up a batch of
// subgames at a time, while their reaches and losses are in the first-level cache; then up the top.
type subgameBinder[T kernel.Float] struct {
	*fusedRun[T]
	subgameLayout[T]
	top *walker[T]
	// returned has what the subgames leave at their ports: their losses, then each ascent's values.
	returned [2][]T
	// scratch has the flows of a batch, for each share or for all.
	scratch [][3][]T
}

// fusedRowsForThreads is where a second thread repays its waiting.
const fusedRowsForThreads = 1 << 16

func (f *fusedRun[T]) newSubgameBinder() *subgameBinder[T] {
	b := &subgameBinder[T]{fusedRun: f, scratch: make([][3][]T, 1)}
	// Neither can fail: there is one process, and the kernel has been chosen before.
	d, _ := divide(f.plan.Fusion.Top, nil, f.allocator)
	if b.top, _ = newWalker[T](d, newPool(nil, 1), nil, &f.config, nil); f.config.observes() {
		b.top.ensureSecondFlows()
	}
	b.layOut()
	for player := range b.returned {
		b.returned[player] = allocate[T](f.allocator, (1+len(f.traits.updates))*b.ports[player])
	}
	if f.Threads() > 1 && (f.config.Threads > 0 || len(f.indices.rows[0])+len(f.indices.rows[1]) >= fusedRowsForThreads) {
		b.scratch = make([][3][]T, len(f.shares))
	}
	return b
}

func (f *subgameBinder[T]) bindPass(r roles) *fusedPass[T] {
	p, shares := new(fusedPass[T]), make([][]call[T], len(f.scratch))
	for i, b := range f.batches {
		share := i * len(shares) / len(f.batches)
		for _, step := range r.steps {
			shares[share] = append(shares[share], f.bindBatch(b, step, &f.scratch[share])...)
		}
	}
	for _, step := range r.steps {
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
func (f *subgameBinder[T]) bindBatch(b batch, step plan.Step, scratch *[3][]T) (calls []call[T]) {
	if scratch[0] == nil {
		for i := range scratch {
			scratch[i] = allocate[T](f.allocator, f.largestFlow)
		}
	}
	player, at := step.Index, b.starts[step.Index]
	routines, loss := &f.routines.Shapes[b.shape][player], &scratch[2][0]
	switch step.Op {
	case plan.Descend:
		o := f.groupOperands(f.traits.play, player, b.groups, at)
		o.Flow, o.Top, o.Places = &scratch[player][0], &f.top.top.reach[player][0], start(f.places[player][at.ports:])
		return []call[T]{{playing, routines.Rules[f.traits.play.rule], o}}
	case plan.Multiply:
		return []call[T]{{multiplying, routines.Losses, &kernel.Operands[T]{
			Groups: b.groups, Flow: loss, Opponent: &scratch[1-player][0],
			Ports: start(f.returned[player][at.ports:]), Coefficients: start(f.coefficients[player][at.coefficients:]),
		}}}
	}
	for i, update := range f.traits.updates {
		o := f.groupOperands(update, player, b.groups, at)
		o.Flow, o.Ports = loss, start(f.section(player, 1+i)[at.ports:])
		calls = append(calls, call[T]{learning, f.ascentsOf(routines.RuleRoutines)[update.rule], o})
	}
	return calls
}

func (f *subgameBinder[T]) bindTop(s *side[T], l localRule, flow []T, parameters *[2]T) call[T] {
	frame := f.frameAt(l, s.player, 0, 0)
	frame.Flow = flow
	rules, o := f.routines.Trunk[s.player].Rules, &kernel.Operands[T]{Parameters: parameters}
	if point(o, frame); l != f.traits.play && f.topExtrapolates(s.player) {
		rules, o.Last = f.routines.Trunk[s.player].Extrapolating, start(f.mirror(&f.prediction)[s.player])
	}
	if routine := rules[l.rule]; routine != nil {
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

// topExtrapolates says that the routine for the top's ascent sees to the prediction.
func (f *subgameBinder[T]) topExtrapolates(player int) bool {
	return f.traits.extrapolates() && f.routines.Trunk[player].Extrapolating[f.traits.updates[0].rule] != nil
}

// bindTopLosses fills each ascent's flow. A prediction is made of the losses, before the subgames' values join them.
func (f *subgameBinder[T]) bindTopLosses(s *side[T]) []call[T] {
	d, routines := f.top.top, &f.routines.Top[s.player]
	flows, reach := &d.flows[s.player], d.reach[1-s.player]
	calls := []call[T]{{inTop, routines.Losses, &kernel.Operands[T]{Flow: &flows[0][0], Opponent: &reach[0]}}}
	if routines.Losses == nil {
		calls[0].routine = func(*kernel.Operands[T]) { s.multiply(flows[0], reach, &d.work) }
	}
	payoffs, values := f.plan.Fusion.Returns(s.player, f.routines.Lanes)
	calls = append(calls, f.bindReturns(routines.Payoffs, payoffs, flows[0], f.section(s.player, 0))...)
	if f.traits.extrapolates() && !f.topExtrapolates(s.player) {
		loss, last := flows[0][:s.RowEnd], f.mirror(&f.prediction)[s.player][:s.RowEnd]
		calls = append(calls, call[T]{part: inTop, routine: func(*kernel.Operands[T]) { f.top.set.Extrapolate(loss, loss, last) }})
	} else if len(f.traits.updates) > 1 {
		calls = append(calls, call[T]{part: inTop, routine: func(*kernel.Operands[T]) { copy(flows[1], flows[0]) }})
	}
	for i := range f.traits.updates {
		calls = append(calls, f.bindReturns(routines.Values, values, flows[i], f.section(s.player, 1+i))...)
	}
	return calls
}

// section is what a player's subgames return, from one kind on: 0 for their losses, then each ascent's values.
func (f *subgameBinder[T]) section(player, kind int) []T {
	return f.returned[player][kind*f.ports[player]:]
}

// bindReturns adds what the subgames return to one of the top's flows.
func (f *subgameBinder[T]) bindReturns(routine kernel.Routine[T], entries []kernel.Entry, flow, returned []T) []call[T] {
	if len(entries) == 0 {
		return nil
	}
	if routine == nil {
		product := f.top.set.NewProduct()
		product.AddEntries(entries, nil)
		routine = func(*kernel.Operands[T]) { product.Apply(flow, returned, &f.top.top.work) }
	}
	return []call[T]{{inTop, routine, &kernel.Operands[T]{Flow: &flow[0], Ports: &returned[0]}}}
}

// bindEnergy goes up each player's treeplex from losses of zero.
func (f *subgameBinder[T]) bindEnergy() (calls []call[T], total func() float64) {
	sum, zeros := f.energyRule(), allocate[T](f.allocator, f.largestFlow)
	for player := range 2 {
		for _, b := range f.batches {
			o := f.groupOperands(sum, player, b.groups, b.starts[player])
			o.Flow, o.Ports = &zeros[0], start(f.section(player, 1)[b.starts[player].ports:])
			calls = append(calls, call[T]{learning, f.routines.Shapes[b.shape][player].Rules[sum.rule], o})
		}
		flow := f.top.top.flows[player][0]
		_, values := f.plan.Fusion.Returns(player, f.routines.Lanes)
		calls = append(calls, call[T]{part: inTop, routine: func(*kernel.Operands[T]) { clear(flow) }})
		calls = append(calls, f.bindReturns(f.routines.Top[player].Values, values, flow, f.section(player, 1))...)
		calls = append(calls, f.bindTop(&f.top.sides[trunk][player], sum, flow, &f.learning))
	}
	return calls, f.top.finiteTotal
}
