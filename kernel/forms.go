package kernel

import "slices"

// Only returns the part of a product that has one form, for timing: "dense", "sparse", "constant" or "ranked".
func (p *Product[T]) Only(form string) *Product[T] {
	part := *p
	if form != "dense" {
		part.quads, part.residents = nil, nil
	}
	if form != "sparse" {
		part.sliced = nil
	}
	part.sweeps = slices.DeleteFunc(slices.Clone(p.sweeps), func(s placedSweep[T]) bool { return s.open(new(sweepDraft[T])).form() != form })
	return &part
}

func (s *sweep[T]) form() string {
	if s.sign < 0 {
		return "ranked"
	}
	return "constant"
}
