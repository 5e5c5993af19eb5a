package expand

import (
	"slices"

	"github.com/efgc/efgc/lang/internal/value"
	"github.com/efgc/efgc/lang/internal/vm"
)

// foreseeSequences refuses a game in which samples show too many sequences.
func (e *explorer) foreseeSequences() error {
	most := float64(min(e.Limits.Nodes, e.Limits.Memory/sequenceBytes))
	for player := range 2 {
		const mostSamples = 100
		p, samples := newProbe(e.Job, 0), 0
		sequences := bet(most, func() (sequences float64, ok bool) {
			samples++
			return p.sampleSequences(player), samples <= mostSamples
		})
		if err := e.admitSequences(player, sequences, "has, by a sample, at least"); err != nil {
			return err
		}
	}
	return nil
}

// guess is a play that fits all that a player has seen, stopped at a move that they see.
type guess struct {
	*junction
	signals uint64 // since the last such move
}

// sampleSequences is Knuth's estimate of a player's sequences, and on average too low. It
// follows some plays that the player cannot tell apart, and counts the signals that part them.
func (p *probe) sampleSequences(player int) (sequences float64) {
	const tries = 48
	starts := []*vm.State{&p.Start().State}
	for histories, moves := 1.0, 0; moves < longestProbe; moves++ {
		var guesses []guess
		var sights []uint64
		for i := range tries {
			p.machine.Copy(starts[i%len(starts)])
			if j, signals := p.nextSeen(player); j != nil {
				j.state.Copy(&p.machine.State)
				guesses, sights = append(guesses, guess{j, signals}), append(sights, signals)
			}
		}
		if slices.Sort(sights); len(sights) == 0 {
			break
		}
		sights = slices.Compact(sights)
		seen := sights[p.random.IntN(len(sights))]
		guesses = slices.DeleteFunc(guesses, func(g guess) bool { return g.signals != seen })
		first := guesses[0]
		if histories = min(histories*float64(len(sights)*first.branches()), beyondAnyLimit); first.Kind == vm.Decision && first.Player == player {
			sequences += histories
		}
		starts = p.goOn(guesses, p.random.IntN(first.branches()))
	}
	return sequences
}

// goOn takes a branch of the first guess, in all of them that have the same one.
func (p *probe) goOn(guesses []guess, branch int) (states []*vm.State) {
	sight := func(g guess) uint64 {
		if g.Kind == vm.Decision {
			return value.Hash(uint64(1+g.Player), g.Labels[branch])
		}
		return value.Hash(0, g.outcomes[branch].value)
	}
	for _, g := range guesses {
		if branch < g.branches() && sight(g) == sight(guesses[0]) {
			p.machine.Copy(&g.state)
			g.send(p.machine, branch)
			g.state.Copy(&p.machine.State)
			states = append(states, &g.state)
		}
	}
	return states
}

// nextSeen plays at random up to a move that the player sees, and hashes the signals on the way. It is nil if the play ends first.
func (p *probe) nextSeen(player int) (j *junction, signals uint64) {
	j = new(junction)
	for range longestProbe {
		err := p.run(j)
		switch seen := j.Audience.Has(player); {
		case err != nil || j.Kind == vm.Payoff:
			return nil, 0
		case j.Kind == vm.Signal:
			if seen {
				signals = value.Hash(signals, j.Value)
			}
		case seen:
			return j, signals
		default:
			j.send(p.machine, p.random.IntN(j.branches()))
		}
	}
	return nil, 0
}
