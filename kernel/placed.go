package kernel

// placedSweep is a matchup with its uses. It has either a sweep, or the source from which to write one for each Apply.
type placedSweep[T Float] struct {
	kept   *sweep[T]
	source MatchupSource
	uses   []Use
	// folds, unless nil, are uses of foldScale times the same block without its strengths.
	folds     *Folds
	foldScale float64
}

// Folds is uses of a block that differs from a showdown only in having no strengths.
type Folds struct {
	uses []Use
	// shared counts the first few, which have the columns of as many of the showdown's uses, and so need no sums of their own.
	shared int
}

// ShareColumns puts first, in both lists, the folds and showdowns that have a column in common.
func ShareColumns(showdowns, folds []Use) ([]Use, *Folds) {
	f, ordered, waiting := new(Folds), make([]Use, 0, len(showdowns)), map[int32][]Use{}
	for _, fold := range folds {
		waiting[fold.Column] = append(waiting[fold.Column], fold)
	}
	var alone []Use
	for _, showdown := range showdowns {
		if same := waiting[showdown.Column]; len(same) > 0 {
			ordered, f.uses, waiting[showdown.Column] = append(ordered, showdown), append(f.uses, same[0]), same[1:]
		} else {
			alone = append(alone, showdown)
		}
	}
	f.shared = len(f.uses)
	for _, fold := range folds {
		f.uses, waiting[fold.Column] = append(f.uses, waiting[fold.Column]...), nil
	}
	return append(ordered, alone...), f
}

// AddShowdown is AddMatchup for one that serves some folds too, as ShareColumns has ordered both.
// It must have strengths, and hands that ServeFolds. Twins have no entry at a fold.
func (p *Product[T]) AddShowdown(source MatchupSource, uses []Use, folds *Folds, foldScale float64, kept *Sweeps[T]) {
	var m Matchup
	source.Describe(&m)
	need(m.ServeFolds() && len(m.Sides[0].Strengths) > 0 && folds.shared <= len(uses), "the matchup cannot serve these folds")
	p.coverUses(&m, folds.uses)
	p.AddMatchup(source, uses, kept)
	s := &p.sweeps[len(p.sweeps)-1]
	s.folds, s.foldScale = folds, foldScale
}

func (s *placedSweep[T]) apply(set *Set[T], loss, reach []T, work *Workspace[T]) {
	sweep := s.open(&work.draft)
	if s.folds == nil {
		sweep.apply(set, pending{uses: s.uses, scale: float64(sweep.sign)}, loss, reach, work)
		return
	}
	sweep.apply(set, pending{s.uses, s.folds.uses[:s.folds.shared], float64(sweep.sign), s.foldScale}, loss, reach, work)
	work.fold.of(sweep).apply(set, pending{uses: s.folds.uses[s.folds.shared:], scale: s.foldScale}, loss, reach, work)
}

func (s *placedSweep[T]) work(d *sweepDraft[T]) (flops, bytes int) {
	sweep := s.open(d)
	if flops, bytes = sweep.work(len(s.uses), len(s.uses)); s.folds != nil {
		arithmetic, traffic := new(foldDraft[T]).of(sweep).work(len(s.folds.uses)-s.folds.shared, len(s.folds.uses))
		flops, bytes = flops+arithmetic, bytes+traffic
	}
	return flops, bytes
}

// foldDraft is room for a showdown's sweep without its strengths.
type foldDraft[T Float] struct {
	sweep[T]
	all [1]tier
}

// of holds until the draft is used again.
func (d *foldDraft[T]) of(showdown *sweep[T]) *sweep[T] {
	d.sweep, d.all[0] = *showdown, tier{0, int32(len(showdown.columns))}
	d.tiers, d.rows, d.factors, d.sign = d.all[:], nil, showdown.foldFactors, 1
	return &d.sweep
}

// sweepDraft is room to write one sweep after another.
type sweepDraft[T Float] struct {
	matchup Matchup
	writer  scriptWriter
	sweep   sweep[T]
}

// open returns a sweep that holds until the draft is used again.
func (s *placedSweep[T]) open(d *sweepDraft[T]) *sweep[T] {
	if s.kept != nil {
		return s.kept
	}
	s.source.Describe(&d.matchup)
	d.sweep.script = d.writer.write(&d.matchup)
	d.sweep.weigh(&d.matchup, d.writer.rowLanes)
	return &d.sweep
}
