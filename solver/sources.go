package solver

import "github.com/efgc/efgc/solver/internal/store"

// FromSource serves efgc's own packages, and is not part of the stable API.
func FromSource(g *Game, source store.Source) *Strategy {
	return &Strategy{game: g, view: store.Contents{Read: source}}
}

// SourceOf serves efgc's own packages, and is not part of the stable API.
func SourceOf(g *Game, s *Strategy) (store.Source, error) { return s.source(g) }
