package bridge

import (
	"cmp"
	"fmt"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/flat"
)

// strategy has a profile if Python fills it in from arrays.
type strategy struct {
	*solver.Strategy
	profile *flat.Profile
}

func (g *loaded) makeStrategy(c *call, s *solver.Strategy, err error) (nothing, error) {
	if err == nil {
		g.make(c, strategy{Strategy: s})
	}
	return nothing{}, err
}

func newProfile(c *call, r gameRequest) (nothing, error) {
	if err := r.Game.object.admitBoth(); err != nil {
		return nothing{}, err
	}
	profile := r.Game.object.NewProfile()
	r.Game.object.make(c, strategy{profile.Strategy(), profile})
	return nothing{}, nil
}

type fillRequest struct {
	rangeRequest
	Strategy ref[strategy]
}

func setProbabilities(c *call, r fillRequest) (nothing, error) {
	if err := r.check(0); err != nil {
		return nothing{}, err
	}
	return nothing{}, r.Strategy.object.profile.Set(int(r.Player), r.Start, r.Stop, c.numbers)
}

func setSequenceForm(c *call, r fillRequest) (nothing, error) {
	return nothing{}, r.Strategy.object.profile.SetSequenceForm(int(r.Player), c.numbers)
}

type mixesRequest struct {
	gameRequest
	Players []player
	// Mixes has each action's probability, by key.
	Mixes []struct {
		Key           string
		Probabilities map[string]float64
	}
}

// strategyOfMixes gives a key to those of the players who have it, and passes
// over one that only the other has. Any other may still be a respelling or a pattern.
func strategyOfMixes(c *call, r mixesRequest) (nothing, error) {
	g := r.Game.object
	s := g.NewStrategy()
	for _, mix := range r.Mixes {
		has := [2]bool{g.Has(0, mix.Key), g.Has(1, mix.Key)}
		fits := has[0] || has[1]
		var refusal error
		for _, p := range r.Players {
			if !has[p] && has[1-p] {
				continue
			}
			err := s.Set(int(p)+1, mix.Key, mix.Probabilities)
			if err != nil && has[p] {
				return nothing{}, err
			}
			fits, refusal = fits || err == nil, cmp.Or(refusal, err)
		}
		if !fits {
			return nothing{}, refusal
		}
	}
	return g.makeStrategy(c, s, nil)
}

type fileRequest struct {
	gameRequest
	Path    string
	AnyGame bool
}

func loadStrategy(c *call, r fileRequest) (nothing, error) {
	c.show("reading " + r.Path)
	s, err := cli.Borrowing{AnyGame: r.AnyGame}.Load(r.Game.object.Game.Game, r.Path)
	return r.Game.object.makeStrategy(c, s, err)
}

// pairRequest is a strategy for each player.
type pairRequest struct {
	gameRequest
	First, Second ref[strategy]
}

func join(c *call, r pairRequest) (nothing, error) {
	s, err := r.Game.object.Join(r.First.object.Strategy, r.Second.object.Strategy)
	return r.Game.object.makeStrategy(c, s, err)
}

type saveRequest struct {
	gameRequest
	Strategy ref[strategy]
	Path     cli.Word
}

func save(c *call, r saveRequest) (nothing, error) {
	if err := cli.CheckOutputs([]string{r.Game.object.path}, r.Path); err != nil {
		return nothing{}, err
	}
	c.show("writing " + string(r.Path))
	return nothing{}, r.Strategy.object.Save(string(r.Path))
}

type strategyRequest struct {
	playerRequest
	Strategy     ref[strategy]
	Key          string
	SequenceForm bool
	Count        int
}

type mix struct {
	Key           string    `json:"key"`
	Actions       []string  `json:"actions"`
	Probabilities []float64 `json:"probabilities"`
}

func at(_ *call, r strategyRequest) (mix, error) {
	g, p := r.Game.object, int(r.Player)
	infoset, ok := r.Strategy.object.At(p+1, r.Key)
	switch {
	case ok:
		return mix{infoset.Key, infoset.Actions, infoset.Probabilities}, nil
	case g.Has(p, r.Key):
		return mix{}, keyError{fmt.Errorf("the strategy does not list player %d's infoset %q", p+1, r.Key)}
	}
	// Setting an unknown key fails with the explanation that files get.
	return mix{}, keyError{cmp.Or(g.NewStrategy().Set(p+1, r.Key, nil), fmt.Errorf("player %d has no infoset %q", p+1, r.Key))}
}

// firstMixes numbers nothing, so it is quick in any game.
func firstMixes(_ *call, r strategyRequest) ([]mix, error) {
	mixes := []mix{}
	for infoset := range r.Strategy.object.All(int(r.Player) + 1) {
		if len(mixes) == r.Count {
			break
		}
		mixes = append(mixes, mix{infoset.Key, infoset.Actions, infoset.Probabilities})
	}
	return mixes, nil
}

func vector(c *call, r strategyRequest) (nothing, error) {
	g, p := r.Game.object, int(r.Player)
	if err := g.admitArrays(r.Player); err != nil {
		return nothing{}, err
	}
	v, err := g.Behavioural(r.Strategy.object.Strategy, p)
	if err == nil && r.SequenceForm {
		g.Treeplex(p).ToSequenceForm(v)
		err = r.Strategy.object.Complete(p + 1)
	}
	give(c, v)
	return nothing{}, err
}
