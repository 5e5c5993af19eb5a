package kernel

// Only returns the part of a product that has one form, for timing: "dense", "sparse", "constant" or "ranked".
// Folds that share a showdown's sums then make their own.
func (p *Product[T]) Only(form string) *Product[T] {
	part := *p
	if form != "dense" {
		part.quads, part.residents = nil, nil
	}
	if form != "sparse" {
		part.sliced = nil
	}
	part.sweeps = nil
	for _, s := range p.sweeps {
		switch ranked := s.open(new(sweepDraft[T])).sign < 0; {
		case form == "ranked" && ranked, form == "constant" && !ranked:
			s.folds = nil
		case form == "constant" && s.folds != nil:
			s.uses, s.folds = nil, &Folds{uses: s.folds.uses}
		default:
			continue
		}
		part.sweeps = append(part.sweeps, s)
	}
	return &part
}
