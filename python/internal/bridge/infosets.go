package bridge

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/efgc/efgc/solver/flat"
)

type gameRequest struct{ Game ref[*loaded] }

type playerRequest struct {
	gameRequest
	Player player
}

// rangeRequest is some of a player's infosets.
type rangeRequest struct {
	playerRequest
	Start, Stop int
}

// check also admits so many bytes for each infoset. Python has asked for the treeplex before.
func (r rangeRequest) check(bytesEach float64) error {
	g := r.Game.object
	if infosets := g.infosets[r.Player]; r.Start < 0 || r.Start > r.Stop || r.Stop > infosets {
		return fmt.Errorf("player %d has no infosets %d to %d, only %d in all", r.Player+1, r.Start, r.Stop, infosets)
	}
	return admit(fmt.Sprintf("listing %d infosets at once", r.Stop-r.Start), bytesEach*float64(r.Stop-r.Start), g.maxMemory)
}

// Generous sizes of an infoset's key, events and actions, with their copies on the way.
const keyBytes, eventBytes, actionBytes = 500, 300, 100

// treeplex gives the infosets' parents, and then their first sequences.
func treeplex(c *call, r playerRequest) (nothing, error) {
	if err := r.Game.object.admitArrays(r.Player); err != nil {
		return nothing{}, err
	}
	t := r.Game.object.Treeplex(int(r.Player))
	give(c, slices.Concat(t.Parents, t.First))
	return nothing{}, nil
}

func actions(_ *call, r gameRequest) ([]string, error) { return r.Game.object.Actions(), nil }

func events(_ *call, r gameRequest) ([]string, error) { return r.Game.object.Events(), nil }

func keys(_ *call, r rangeRequest) ([]string, error) {
	if err := r.check(keyBytes); err != nil {
		return nil, err
	}
	return r.Game.object.Keys(int(r.Player), r.Start, r.Stop), nil
}

func seen(c *call, r rangeRequest) (width int, err error) {
	if err := r.check(eventBytes); err != nil {
		return 0, err
	}
	table, width := r.Game.object.Seen(int(r.Player), r.Start, r.Stop)
	give(c, table)
	return width, nil
}

func actionNumbers(c *call, r rangeRequest) (nothing, error) {
	if err := r.check(actionBytes); err != nil {
		return nothing{}, err
	}
	give(c, r.Game.object.ActionNumbers(int(r.Player), r.Start, r.Stop))
	return nothing{}, nil
}

// payoffs lists the matrix, unless the copies that make a SciPy matrix of it would not fit.
func payoffs(c *call, r gameRequest) (nothing, error) {
	const copies = 4
	g := r.Game.object
	what := fmt.Sprintf("the payoff matrix has up to %.3g entries, so listing it", g.mostTerms)
	if err := admit(what, copies*g.mostTerms*float64(unsafe.Sizeof(flat.Term{})), g.maxMemory); err != nil {
		return nothing{}, fmt.Errorf("%w; gradient multiplies by it without that", err)
	}
	c.show("listing the payoff matrix")
	form, err := g.source.Form()
	if err != nil {
		return nothing{}, err
	}
	terms, err := g.Terms(c.ctx, form)
	give(c, terms)
	return nothing{}, err
}
