package engine

import (
	"slices"
	"unsafe"

	"github.com/efgc/efgc/kernel"
)

// walker carries passes over the plan in one precision.
type walker[T kernel.Float] struct {
	*division
	set      *kernel.Set[T]
	pool     *pool
	skipCold bool

	sides      [][2]side[T]
	top        *workspace[T]   // the trunk's
	workspaces []*workspace[T] // each thread's, for its units
	collectors [2]collector[T]
	sums       [2][]float64 // of what each share observed

	current *pass[T]
	queued  bool // whether its shares go through the queue
	job     func(share, thread int)
}

// mostAscents is two: one with the losses, and one with their prediction.
const mostAscents = 2

// workspace holds the vectors of the stage that a thread is working on.
type workspace[T kernel.Float] struct {
	sizes     [2]int32
	takeTurns bool

	reach [2][]T
	flows [2][mostAscents][]T
	spare []T
	frame kernel.Frame[T]
	work  kernel.Workspace[T]
}

// newWalker borrows the trunk's vectors from the workspace of a walker in float64, if it is given one.
func newWalker[T kernel.Float](d *division, c *pool, locks lockTable, config *Config, lender *workspace[float64]) (*walker[T], error) {
	set, err := kernel.Choose[T](config.Kernel)
	if err != nil {
		return nil, err
	}
	w := &walker[T]{division: d, set: set, pool: c, skipCold: !config.VisitCold, sides: make([][2]side[T], len(d.plan.Stages))}
	w.job = w.runShare
	var largestUnit int32
	for player := range 2 {
		payoffs := w.newPacker(player, config.Halves)
		for stage := range d.plan.Stages {
			if !d.holds(stage) {
				continue
			}
			s := w.prepareSide(stage, player, payoffs.sharedParts)
			s.locks = locks[[2]int{stage, player}]
			w.packSide(payoffs, stage)
			if stage != trunk {
				largestUnit = max(largestUnit, s.Size)
			}
		}
		w.collectors[player], w.sums[player] = newCollector(d, set, &d.partials[player]), make([]float64, len(d.shares))
	}
	w.top = w.newWorkspace([2]int32{w.sides[trunk][0].Size, w.sides[trunk][1].Size}, false, lender)
	for range c.threads {
		w.workspaces = append(w.workspaces, w.newWorkspace([2]int32{largestUnit, largestUnit}, true, nil))
	}
	if !d.allocator.dryRun && lender == nil {
		w.trunkWidth = unsafe.Sizeof(T(0))
		w.setRoots(1)
	}
	return w, nil
}

func (w *walker[T]) packSide(payoffs *packer[T], stage int) {
	if s := &w.sides[stage][payoffs.player]; w.plan.Factored != nil {
		s.waves = payoffs.newWaves(s, w.pool)
	} else {
		s.product = payoffs.pack(stage)
	}
}

// withMagnitudes returns a walker whose payoffs are |A|. It shares all else with this one.
func (w *walker[T]) withMagnitudes() *walker[T] {
	twin := *w
	twin.sides, twin.job = slices.Clone(w.sides), twin.runShare
	for player := range 2 {
		payoffs := w.newPacker(player, true)
		payoffs.absolute = true
		for stage := range twin.sides {
			if twin.sides[stage][player].generatedProduct = nil; w.holds(stage) {
				twin.packSide(payoffs, stage)
			}
		}
	}
	return &twin
}

func (w *walker[T]) prepareSide(stage, player int, shared sharedParts[T]) *side[T] {
	s := &w.sides[stage][player]
	s.Side, s.player = &w.plan.Stages[stage].Sides[player], player
	s.stage, s.rows, s.weights = stage, w.rows[player][stage], w.weights[player][stage]
	if w.allocator.dryRun {
		return s
	}
	s.bandSteps = shared.stepsOf(s.Side, w.set)
	s.fromTrunk, s.toShare = w.portLink(stage, player, s.Ports), w.portLink(stage, player, w.partials[player].toShare[stage])
	return s
}

// cachedRows is about as many as the caches keep from one pass to the next.
const cachedRows = 1 << 19

// newWorkspace can let the players take turns with one set of flows, as they do in a unit.
func (w *walker[T]) newWorkspace(sizes [2]int32, takeTurns bool, lender *workspace[float64]) *workspace[T] {
	d := &workspace[T]{sizes: sizes, takeTurns: takeTurns}
	d.frame.Set, d.frame.Streaming, d.work.SkipCold = w.set, w.storedRows() > cachedRows && (w.wideners == nil || !takeTurns), w.skipCold
	for player, size := range sizes {
		if lender != nil {
			d.reach[player], d.flows[player][0] = viewAs[T](lender.reach[player]), viewAs[T](lender.flows[player][0])
		} else {
			d.reach[player] = allocate[T](w.allocator, int(size))
		}
	}
	d.ensureFlows(w.allocator, 0)
	return d
}

func (d *workspace[T]) ensureFlows(a *allocator, ascent int) {
	if d.flows[0][ascent] != nil {
		return
	}
	d.flows[0][ascent] = allocate[T](a, int(d.sizes[0]))
	if d.flows[1][ascent] = d.flows[0][ascent]; !d.takeTurns {
		d.flows[1][ascent] = allocate[T](a, int(d.sizes[1]))
	}
}

// ensureSecondFlows makes room for predictions.
func (w *walker[T]) ensureSecondFlows() {
	for _, d := range append([]*workspace[T]{w.top}, w.workspaces...) {
		d.ensureFlows(w.allocator, 1)
	}
}

// zeros returns spare room for a side's rows.
func (d *workspace[T]) zeros(s *side[T]) []T {
	d.spare = append(d.spare[:0], make([]T, s.RowEnd)...)
	return d.spare
}

// claimTrunk wipes what a walker of the other precision has left in the trunk's vectors, which the two share.
func (w *walker[T]) claimTrunk() {
	if width := unsafe.Sizeof(T(0)); w.trunkWidth != width {
		w.trunkWidth = width
		for player := range 2 {
			clear(w.top.reach[player])
			clear(w.top.flows[player][0])
		}
		w.setRoots(1)
	}
}

// root is the lanes of the empty sequence in one of the trunk's vectors.
func (w *walker[T]) root(player int, v []T) []T {
	w.claimTrunk()
	s := &w.sides[trunk][player]
	return v[s.RowEnd:s.PortEnd]
}

func (w *walker[T]) setRoots(reach T) {
	for player := range 2 {
		fill(w.root(player, w.top.reach[player]), reach)
	}
}

// value is what the last pass's first ascent found for the whole game.
func (w *walker[T]) value(player int) (sum float64) {
	for _, loss := range w.root(player, w.top.flows[player][0]) {
		sum += float64(loss)
	}
	return sum
}

func fill[T kernel.Float](v []T, x T) {
	for i := range v {
		v[i] = x
	}
}

// adopt lets generated code run the trunk. It knows nothing of locks.
func adopt(w *walker[float64], passes kernel.Passes) {
	suited := passes.Vector
	if w.set.Name() == "go" {
		suited = passes.Plain
	}
	for player, generated := range suited {
		s := &w.sides[trunk][player]
		s.generatedProduct, s.generatedExtrapolate = generated.Product, generated.Extrapolate
		for rule, run := range generated.Rules {
			if s.locks == nil {
				s.generatedRules = append(s.generatedRules, make([]func(*kernel.Frame[float64]), max(int(rule)+1-len(s.generatedRules), 0))...)
				s.generatedRules[rule] = run
			}
		}
	}
}
