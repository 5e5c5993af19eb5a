package solver

import (
	"github.com/efgc/efgc/solver/internal/driver"
	"github.com/efgc/efgc/solver/internal/store"
)

// Evaluate judges first's player 1 against second's player 2. To judge one
// profile, pass it twice. Each must list every infoset of its player.
func (g *Game) Evaluate(first, second *Strategy) (Evaluation, error) {
	judge, err := g.judge(first, second, 0)
	if err != nil {
		return Evaluation{}, err
	}
	m := judge.Measure()
	return evaluation(m.Value, m.Lower, m.Upper), nil
}

// BestResponse returns a pure strategy in which player 1 does best against
// second's player 2, and player 2 against first's player 1.
func (g *Game) BestResponse(first, second *Strategy) (*Strategy, error) {
	judge, err := g.judge(first, second, 0)
	if err != nil {
		return nil, err
	}
	return &Strategy{game: g, view: store.Contents{Read: judge.BestResponse()}}, nil
}

func (g *Game) judge(first, second *Strategy, maxMemory int64) (*driver.Judge, error) {
	var profile [2]store.Source
	for p, strategy := range []*Strategy{first, second} {
		var err error
		if profile[p], err = strategy.whole(g, p); err != nil {
			return nil, err
		}
	}
	spec, err := Prepare(g, Options{MaxMemory: maxMemory})
	if err != nil {
		return nil, err
	}
	narrow := first.isNarrowIn(g) && second.isNarrowIn(g)
	if narrow {
		profile = [2]store.Source{first.contents().Weights, second.contents().Weights}
	}
	return spec.NewJudge(profile, narrow)
}

func (s *Strategy) isNarrowIn(g *Game) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.game == g && s.table != nil && s.table.IsNarrow()
}

// Complete returns an error that names an infoset of player 1 or 2 which the
// strategy does not list, if there is one.
func (s *Strategy) Complete(player int) error {
	p, err := seat(player)
	if err == nil {
		_, err = s.whole(s.game, p)
	}
	return err
}

// whole is source for a strategy that must list all of one player's infosets.
func (s *Strategy) whole(g *Game, p int) (store.Source, error) {
	source, err := s.source(g)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	if s.game == g && s.table != nil {
		defer s.mu.Unlock()
		return source, s.table.Complete(p)
	}
	s.mu.Unlock()
	return source, g.index.Complete(source, p)
}
