package driver

import (
	"math"

	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/store"
)

// Judge holds a profile that came from outside a run.
type Judge struct {
	ix     *store.Index
	engine engine.Engine
}

// NewJudge takes each player's strategy, which must list all of that player's infosets.
// If narrow, its numbers are weights that fit in a float32. Measuring is in float64 either way.
func (s *Spec) NewJudge(profile [2]store.Source, narrow bool) (*Judge, error) {
	config := s.Plain()
	config.Float32 = narrow
	config.Broken = s.Config.Broken | s.Plan.Form.Broken(func(player, decision int, dst []float64) { profile[player](player, decision, dst) })
	e, err := s.NewEngine(config)
	if err != nil {
		return nil, err
	}
	for player, strategy := range profile {
		setStrategy(e, s.Index, s.classes(config), player, strategy)
	}
	return &Judge{s.Index, e}, nil
}

// Measure gives the profile's value and the best responses' values.
func (j *Judge) Measure() engine.Measurement { return j.engine.Measure(engine.Average) }

// Probe fills in the profile's counterfactual values at some decisions, in a single process.
func (j *Judge) Probe(probes []engine.Probe) { j.engine.(engine.Prober).Probe(engine.Average, probes) }

// BestResponse returns each player's pure best response to the other. Of
// equally good actions it plays the first.
func (j *Judge) BestResponse() store.Source {
	j.engine.ActionValues(engine.Average, true)
	return func(player, decision int, row []float64) {
		vector{j.engine, engine.Result}.Read(player, decision, row)
		hands := j.ix.Hands(player)
		for hand := range hands {
			best, most := hand, math.Inf(-1)
			for i := hand; i < len(row); i += hands {
				if row[i] > most {
					best, most = i, row[i]
				}
				row[i] = 0
			}
			row[best] = 1
		}
	}
}
