package solver

import (
	"cmp"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/store"
)

// Profile serves efgc's own commands, and is not part of the stable API. It is a
// strategy of both players, addressed by decision, that does not keep its
// compiled game in memory.
type Profile struct{ table *store.Table }

// Probe serves efgc's own commands, and is not part of the stable API.
type Probe = engine.Probe

// PlanOf serves efgc's own commands, and is not part of the stable API.
func PlanOf(g *Game) *plan.Plan { return g.plan }

// OriginOf serves efgc's own commands, and is not part of the stable API. It
// returns the game and the parameters that a strategy file records, if any.
func OriginOf(path string) (game string, parameters map[string]string) { return store.OriginOf(path) }

// NewProfile serves efgc's own commands, and is not part of the stable API.
// The strategy must not be changed afterwards.
func NewProfile(s *Strategy) (Profile, error) {
	if err := cmp.Or(s.Complete(1), s.Complete(2)); err != nil {
		return Profile{}, err
	}
	if s.table == nil {
		return Profile{store.Copy(s.game.index, s.view)}, nil
	}
	return Profile{s.table}, nil
}

// Read gives the probabilities at a decision of player 0 or 1, indexed by action × hands + hand.
func (p Profile) Read(player, decision int, dst []float64) { p.table.Read(player, decision, dst) }

// Probe fills in counterfactual values, and evaluates the profile if asked to.
// The game can be any that has the decisions of the profile's own.
func (p Profile) Probe(g *Game, maxMemory int64, probes []Probe, evaluate bool) (Evaluation, error) {
	strategy := &Strategy{game: g, table: p.table}
	judge, err := g.judge(strategy, strategy, maxMemory)
	if err != nil {
		return Evaluation{}, err
	}
	if judge.Probe(probes); !evaluate {
		return Evaluation{}, nil
	}
	m := judge.Measure()
	return evaluation(m.Value, m.Lower, m.Upper), nil
}
