package engine

import (
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// sharedParts lets stages that share a part of the plan share what is made of
// it. A quotient has thousands of units and few layouts. It serves one player of one walker, while that is made.
type sharedParts[T kernel.Float] struct {
	steps      map[*plan.Band]*bandSteps[T]
	packedUses map[usesKey][]kernel.Use
	sharedUses map[[2]*kernel.Use]sharedUses
}

// sharedUses is showdowns, and the folds that their sweep serves.
type sharedUses struct {
	showdowns []kernel.Use
	folds     *kernel.Folds
}

type usesKey struct {
	first *kernel.Use
	sign  float64
}

func newSharedParts[T kernel.Float]() sharedParts[T] {
	return sharedParts[T]{map[*plan.Band]*bandSteps[T]{}, map[usesKey][]kernel.Use{}, map[[2]*kernel.Use]sharedUses{}}
}

func (p sharedParts[T]) shareColumns(showdowns, folds []kernel.Use) sharedUses {
	key := [2]*kernel.Use{&showdowns[0], &folds[0]}
	shared, known := p.sharedUses[key]
	if !known {
		shared.showdowns, shared.folds = kernel.ShareColumns(showdowns, folds)
		p.sharedUses[key] = shared
	}
	return shared
}

func (p sharedParts[T]) stepsOf(s *plan.Side, set *kernel.Set[T]) *bandSteps[T] {
	key := unsafe.SliceData(s.Bands)
	if p.steps[key] == nil {
		p.steps[key] = &bandSteps[T]{s.Steps(plan.Descend), s.Steps(plan.Ascend), make([]*kernel.Link[T], len(s.Bands))}
		for i, band := range s.Bands {
			if band.Link != nil {
				p.steps[key].links[i] = set.NewLink(band.Link)
			}
		}
	}
	return p.steps[key]
}

// portLink ties a unit's ports to the trunk, or to its share's partial sums.
func (w *walker[T]) portLink(stage, player int, ports []kernel.Run) *kernel.Link[T] {
	if q := w.plan.Quotient(); q != nil && stage != trunk {
		return w.set.NewRepeatedLink(ports, q.Units[stage].Patterns[player], q.Units[stage].Depths[player])
	}
	return w.set.NewLink(ports)
}
