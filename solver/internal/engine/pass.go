package engine

import (
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// pass is what to do at each stage. For the players who play, descend fills in
// the workspace's reaches. For those who learn, the losses come from the payoffs or
// from source; observe sees them; and each ascent takes a flow to the ports.
type pass[T kernel.Float] struct {
	roles
	descend func(*side[T], *workspace[T])
	source  func(s *side[T], loss []T)
	// observe may change the losses and must fill the rows of any second flow.
	// The walk returns the sum of its results.
	observe func(*side[T], *workspace[T]) float64
	ascents []func(s *side[T], d *workspace[T], flow []T)
	// tally looks at what the ascents have left. Its results join those of observe.
	tally func(*side[T], *workspace[T]) float64

	// upcoming names the memory that is needed after a unit's product.
	upcoming func(stage, learner int, d *workspace[T])

	// idle says that zero losses leave nothing to do, and thorough that descend
	// must run even below ports that are never reached.
	idle, thorough bool
	// piecemeal lets observe see the trunk's losses in pieces: the trunk's own,
	// and each unit's at its ports. Otherwise it sees them added up, in the trunk.
	piecemeal bool
}

// roles says who plays and who learns in a pass, and the steps that come of it.
type roles struct {
	plays, learns [2]bool
	steps         []plan.Step
}

func cast(plays, learns [2]bool) roles { return roles{plays, learns, plan.Pass(plays, learns)} }

var bothPlayers, nobody = [2]bool{true, true}, [2]bool{}

func only(player int) [2]bool { return [2]bool{player == 0, player == 1} }

// walk takes the trunk through a pass's steps, and the units between its own losses and its way up.
func (w *walker[T]) walk(p *pass[T]) (observed [2]float64) {
	w.claimTrunk()
	sides, d, steps := &w.sides[trunk], w.top, p.steps
	for ; len(steps) > 0 && steps[0].Op == plan.Descend; steps = steps[1:] {
		p.descend(&sides[steps[0].Index], d)
	}
	for _, step := range steps {
		if s := &sides[step.Index]; step.Op == plan.Multiply {
			if p.findLosses(s, d, true); p.piecemeal {
				observed[s.player] = p.observe(s, d)
			}
		}
	}
	if len(w.shares) > 0 {
		w.openPartialSums(p)
		w.pool.run(w.job)
	}
	for _, step := range steps {
		if step.Op == plan.Ascend {
			w.ascendTrunk(p, &sides[step.Index], &observed[step.Index])
		}
	}
	return observed
}

func (w *walker[T]) ascendTrunk(p *pass[T], s *side[T], observed *float64) {
	flows := &w.top.flows[s.player]
	if p.observe != nil && !p.piecemeal {
		w.collect(s.player, 0, flows[0])
		*observed = p.observe(s, w.top)
	}
	for i, ascend := range p.ascents {
		w.collect(s.player, 1+i, flows[i])
		ascend(s, w.top, flows[i])
	}
	if p.tally != nil {
		*observed += p.tally(s, w.top)
	}
	if len(w.shares) > 0 && (p.observe != nil || p.tally != nil) {
		*observed += w.collectSums(s.player)
	}
}

func (p *pass[T]) findLosses(s *side[T], d *workspace[T], reached bool) {
	flows := &d.flows[s.player]
	if len(p.ascents) > 1 {
		clear(flows[1][s.RowEnd:s.Size])
	}
	if p.source == nil && reached {
		s.multiply(flows[0], d.reach[1-s.player], &d.work)
		return
	}
	clear(flows[0][:s.Size])
	if p.source != nil {
		p.source(s, flows[0][:s.RowEnd])
	}
}

// resultKinds is the range of the kinds of result that units hand to the trunk.
func (p *pass[T]) resultKinds() (first, end int) {
	if p.observe == nil || p.piecemeal {
		first = 1
	}
	return first, 1 + len(p.ascents)
}

func (w *walker[T]) runShare(index, thread int) {
	p, index := w.current, w.first+index
	if w.queued {
		index = w.queue.take()
	}
	for player, learns := range p.learns {
		if learns {
			w.sums[player][index] = 0
			for kind, end := p.resultKinds(); kind < end; kind++ {
				clear(w.results(player, kind, index))
			}
		}
	}
	for stage := w.shares[index].first; stage < w.shares[index].end; stage++ {
		w.beginUnit(&w.sides[stage], thread)
		w.runUnit(p, stage, w.workspaces[thread], index)
	}
	if w.queued {
		w.queue.finish(index, w.collectShare)
	}
}

func (w *walker[T]) runUnit(p *pass[T], stage int, d *workspace[T], share int) {
	var reached [2]bool
	sides := &w.sides[stage]
	for _, step := range p.steps {
		switch player, opponent := step.Index, 1-step.Index; {
		case step.Op == plan.Descend:
			reached[player] = w.enter(p, &sides[player], d)
		case p.idle && p.plays[opponent] && !reached[opponent]:
		case step.Op == plan.Multiply:
			if d.work.Upcoming = d.work.Upcoming[:0]; p.upcoming != nil {
				p.upcoming(stage, player, d)
			}
			p.findLosses(&sides[player], d, reached[opponent])
		default:
			w.ascendUnit(p, &sides[player], d, share, reached[player])
		}
		w.endStep(&sides[step.Index])
	}
}

func (w *walker[T]) ascendUnit(p *pass[T], s *side[T], d *workspace[T], share int, reached bool) {
	flows := &d.flows[s.player]
	if p.observe != nil {
		if !p.piecemeal {
			s.toShare.Up(flows[0], w.results(s.player, 0, share))
			clear(flows[0][s.RowEnd:s.PortEnd])
		}
		if p.plays[s.player] && !reached {
			clear(d.reach[s.player][:s.RowEnd])
		}
		w.sums[s.player][share] += p.observe(s, d)
	}
	for i, ascend := range p.ascents {
		ascend(s, d, flows[i])
		s.toShare.Up(flows[i], w.results(s.player, 1+i, share))
	}
	if p.tally != nil {
		w.sums[s.player][share] += p.tally(s, d)
	}
}

// enter fills in a unit's reaches, unless the player never gets there.
func (w *walker[T]) enter(p *pass[T], s *side[T], d *workspace[T]) (reached bool) {
	reach := d.reach[s.player]
	clear(reach[s.RowEnd:s.PortEnd])
	s.fromTrunk.Down(reach, w.top.reach[s.player])
	for _, lane := range s.Absent {
		reach[lane] = 0
	}
	if w.skipCold && !p.thorough && w.set.AllZero(reach[s.RowEnd:s.PortEnd]) {
		return false
	}
	p.descend(s, d)
	return true
}
