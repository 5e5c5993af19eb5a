package engine

import "github.com/efgc/efgc/kernel"

// pass is what to do at each stage. For the players who play, descend fills in
// the desk's reaches. For those who learn, the losses come from the payoffs or
// from source; observe sees them; and each ascent takes a flow to the ports.
type pass[T kernel.Float] struct {
	plays, learns [2]bool
	descend       func(*side[T], *desk[T])
	source        func(s *side[T], loss []T)
	// observe may change the losses and must fill the rows of any second flow.
	// The walk returns the sum of its results.
	observe func(*side[T], *desk[T]) float64
	ascents []func(s *side[T], d *desk[T], flow []T)

	// idle says that zero losses leave nothing to do, and thorough that descend
	// must run even below ports that are never reached.
	idle, thorough bool
	// piecemeal lets observe see the trunk's losses in pieces: the trunk's own,
	// and each unit's at its ports. Otherwise it sees them added up, in the trunk.
	piecemeal bool
}

var bothPlayers = [2]bool{true, true}

func only(player int) [2]bool { return [2]bool{player == 0, player == 1} }

func (w *walker[T]) walk(p *pass[T]) (observed [2]float64) {
	sides, d := &w.sides[trunk], w.top
	for player, plays := range p.plays {
		if plays {
			p.descend(&sides[player], d)
		}
	}
	hasUnits := len(w.shares) > 0
	if hasUnits {
		w.openOutlets(p)
		w.current = p
		w.crew.run(w.job)
	}
	for player, learns := range p.learns {
		if !learns {
			continue
		}
		s := &sides[player]
		p.findLosses(s, d, true)
		if p.observe != nil {
			if hasUnits && !p.piecemeal {
				w.collect(player, 0, d.flows[player][0])
			}
			if hasUnits {
				observed[player] = w.collectSums(player)
			}
			observed[player] += p.observe(s, d)
		}
		for i, ascend := range p.ascents {
			if hasUnits {
				w.collect(player, 1+i, d.flows[player][i])
			}
			ascend(s, d, d.flows[player][i])
		}
	}
	return observed
}

func (p *pass[T]) findLosses(s *side[T], d *desk[T], reached bool) {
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

// outletKinds is the range of the kinds of result that units hand to the trunk.
func (p *pass[T]) outletKinds() (first, end int) {
	if p.observe == nil || p.piecemeal {
		first = 1
	}
	return first, 1 + len(p.ascents)
}

func (w *walker[T]) openOutlets(p *pass[T]) {
	for player := range w.outlets {
		o := &w.outlets[player]
		for kind, end := p.outletKinds(); kind < end; kind++ {
			if o.memory[kind] == nil {
				o.memory[kind] = kernel.NewVector[float64](o.start[len(w.shares)])
			}
		}
	}
}

func (w *walker[T]) runShare(index, thread int) {
	p, index := w.current, w.first+index
	for player, learns := range p.learns {
		if learns {
			w.sums[player][index] = 0
			start := w.outlets[player].start
			for kind, end := p.outletKinds(); kind < end; kind++ {
				clear(w.results(player, kind)[start[index]:start[index+1]])
			}
		}
	}
	for stage := w.shares[index].first; stage < w.shares[index].end; stage++ {
		w.runUnit(p, &w.sides[stage], w.desks[thread], index)
	}
}

func (w *walker[T]) runUnit(p *pass[T], sides *[2]side[T], d *desk[T], share int) {
	var reached [2]bool
	for player, plays := range p.plays {
		if plays {
			reached[player] = w.enter(p, &sides[player], d)
		}
	}
	for player, learns := range p.learns {
		if !learns || p.idle && p.plays[1-player] && !reached[1-player] {
			continue
		}
		s, flows := &sides[player], &d.flows[player]
		p.findLosses(s, d, reached[1-player])
		if p.observe != nil {
			if !p.piecemeal {
				s.toShare.Up(flows[0], w.results(player, 0))
				clear(flows[0][s.RowEnd:s.PortEnd])
			}
			if p.plays[player] && !reached[player] {
				clear(d.reach[player][:s.RowEnd])
			}
			w.sums[player][share] += p.observe(s, d)
		}
		for i, ascend := range p.ascents {
			ascend(s, d, flows[i])
			s.toShare.Up(flows[i], w.results(player, 1+i))
		}
	}
}

// enter fills in a unit's reaches, unless the player never gets there.
func (w *walker[T]) enter(p *pass[T], s *side[T], d *desk[T]) (reached bool) {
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
