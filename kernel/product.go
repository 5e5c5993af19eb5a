package kernel

// Product is one player's side of the payoff matrix, packed for multiplying.
// It is a sum of dense blocks, sweeps and single entries, each added in turn.
type Product[T Float] struct {
	set *Set[T]

	panels    []T
	quads     []quad[T]
	residents []residents[T]

	sliced []slicedRows[T] // none, or one with a row a lane and one with two

	sweeps []placedSweep[T]

	rowEnd, columnEnd int
	flops, bytes      int
}

// Use places a multiple of a block with its corner at a row and a column.
type Use struct {
	Row, Column int32
	Scale       float64
}

// Workspace is what one thread needs to apply products.
type Workspace[T Float] struct {
	// SkipCold passes over the sweeps and the factored blocks that the opponent never reaches.
	SkipCold bool
	// Upcoming is memory that will be needed next. Sweeps leave the bus idle, so they
	// prefetch it as they go, and use it up. It changes nothing but the time.
	Upcoming [][]byte

	slots          []T
	bundles, folds [mostBundles]bundle[T]
	fold           foldDraft[T]
	draft          sweepDraft[T]

	// These serve factored blocks.
	matrices [2][]T
	classes  []int32
	mask     []T
}

// NewProduct returns the zero matrix.
func (s *Set[T]) NewProduct() *Product[T] { return &Product[T]{set: s} }

func (p *Product[T]) cover(row, column int32, height, width int) {
	need(row|column >= 0, "a block has a negative position")
	p.rowEnd = max(p.rowEnd, int(row)+height)
	p.columnEnd = max(p.columnEnd, int(column)+width)
}

// Apply adds the matrix times reach to loss.
func (p *Product[T]) Apply(loss, reach []T, work *Workspace[T]) {
	need(p.rowEnd <= len(loss) && p.columnEnd <= len(reach), "a product lies outside its vectors")
	if len(p.quads) > 0 {
		p.set.dense(loss, reach, p.panels, p.quads)
	}
	for i := range p.residents {
		r := &p.residents[i]
		p.set.residents[r.panelCount-1][r.width-1](loss, reach, r.panels, r.counts, r.uses)
	}
	for i := range p.sliced {
		switch m := &p.sliced[i]; {
		case len(m.slices) == 0:
		case i == 0:
			p.set.singleRows(loss, reach, m.slices, m.columns, m.coefficients)
		default:
			p.set.pairedRows(loss, reach, m.slices, m.columns, m.coefficients)
		}
	}
	for i := range p.sweeps {
		p.sweeps[i].apply(p.set, loss, reach, work)
	}
}

// Work counts the arithmetic of Apply and the bytes of its operands, without padding.
func (p *Product[T]) Work() (flops, bytes int) {
	flops, bytes = p.flops, p.bytes
	var draft sweepDraft[T]
	for _, s := range p.sweeps {
		arithmetic, traffic := s.work(&draft)
		flops, bytes = flops+arithmetic, bytes+traffic
	}
	return flops, bytes
}
