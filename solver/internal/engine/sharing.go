package engine

import (
	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// sharedParts lets stages that share a part of the plan share what is made of
// it. A quotient has thousands of units and few layouts. It serves one player of one walker, while that is made.
type sharedParts[T kernel.Float] struct {
	sides      map[*plan.Band]*side[T]
	packedUses map[usesKey][]kernel.Use
}

type usesKey struct {
	first *kernel.Use
	sign  float64
}

func newSharedParts[T kernel.Float]() sharedParts[T] {
	return sharedParts[T]{map[*plan.Band]*side[T]{}, map[usesKey][]kernel.Use{}}
}

// prepareBands gives a side its steps and its links.
func (p sharedParts[T]) prepareBands(s *side[T], set *kernel.Set[T]) {
	if len(s.Bands) == 0 {
		return
	}
	if twin := p.sides[&s.Bands[0]]; twin != nil {
		s.descent, s.ascent, s.links = twin.descent, twin.ascent, twin.links
		return
	}
	p.sides[&s.Bands[0]] = s
	s.descent, s.ascent, s.links = s.Steps(plan.Descend), s.Steps(plan.Ascend), make([]*kernel.Link[T], len(s.Bands))
	for i, band := range s.Bands {
		if band.Link != nil {
			s.links[i] = set.NewLink(band.Link)
		}
	}
}

// portLink ties a unit's ports to the trunk, or to its share's partial sums.
func (w *walker[T]) portLink(stage, player int, ports []kernel.Run) *kernel.Link[T] {
	if q := w.plan.Quotient(); q != nil && stage != trunk {
		return w.set.NewRepeatedLink(ports, q.Units[stage].Patterns[player], q.Units[stage].Depths[player])
	}
	return w.set.NewLink(ports)
}
