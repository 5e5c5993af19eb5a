package driver

import (
	"fmt"
	"runtime/debug"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/ranks"
)

// NewEngine makes an engine for the spec's game, unless it would not fit.
func (s *Spec) NewEngine(config engine.Config) (engine.Engine, error) {
	if err := s.CheckMemory(config); err != nil {
		return nil, err
	}
	return s.newEngine(config)
}

func (s *Spec) newEngine(config engine.Config) (engine.Engine, error) {
	if s.IsLarge(config) {
		s.reclaim()
		defer s.tidy()
	}
	if s.Team != nil {
		return s.Team.NewEngine(config)
	}
	return engine.New(s.Plan, config)
}

// reclaim lets a large engine take the place of what compiling, or an earlier
// engine, left behind, so that the estimate of memory holds.
func (s *Spec) reclaim() {
	if s.Team != nil {
		s.Team.Reclaim()
	} else {
		debug.FreeOSMemory()
	}
}

// tidy frees what packing the payoffs has left, before the vectors are first touched.
func (s *Spec) tidy() {
	if s.Team != nil {
		s.Team.Tidy()
	} else {
		debug.FreeOSMemory()
	}
}

// IsLarge says that an engine's memory is worth some care.
func (s *Spec) IsLarge(config engine.Config) bool { return engine.Memory(s.Plan, config) > 32<<20 }

// Plain is a configuration for measuring and multiplying, not for iterating.
func (s *Spec) Plain() engine.Config {
	config := s.Config
	config.Method, config.Locks, config.Broken = engine.Method{Algorithm: engine.CFR}, nil, game.AllSwaps
	config.TrackRegret, config.KeepBest, config.Float32, config.Halves = false, false, false, false
	return config
}

// CheckMemory refuses, with the figure, an engine that would not fit.
func (s *Spec) CheckMemory(config engine.Config) error {
	if s.shortage(config) == nil {
		return nil
	}
	s.reclaim() // the last trial's engine may be what is in the way
	return s.shortage(config)
}

func (s *Spec) shortage(config engine.Config) error {
	for _, d := range s.demands(config) {
		if d.Bytes <= d.Limit {
			continue
		}
		what := fmt.Sprintf("%s needs %s of memory", d.Who, limit.Bytes(float64(d.Bytes)))
		switch single, half := limit.Bytes(float64(d.InFloat32)), limit.Bytes(float64(d.InHalves)); {
		case d.InFloat32 < d.Bytes && d.InHalves < d.InFloat32*3/4:
			what += fmt.Sprintf(" (%s with --precision 32, or %s with 16)", single, half)
		case d.InFloat32 < d.Bytes:
			what += fmt.Sprintf(" (%s with --precision 32)", single)
		case d.InHalves < d.Bytes*3/4:
			what += fmt.Sprintf(" (%s with --precision 16)", half)
		}
		if d.Limit == s.MaxMemory {
			what += ", and the limit is " + limit.Bytes(float64(d.Limit))
		}
		return d.Room.Refuse("--max-memory", float64(d.Bytes), what)
	}
	return nil
}

func (s *Spec) demands(config engine.Config) []ranks.Demand {
	if s.Team != nil {
		return s.Team.Demands(config, s.MaxMemory)
	}
	return []ranks.Demand{ranks.DemandOf(s.Plan, config, s.MaxMemory)}
}
