package engine

import (
	"unsafe"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/kernel"
)

// trunk is the stage above every unit.
const trunk = 0

// side is one player's part of a stage, ready to run in one precision.
type side[T kernel.Float] struct {
	*plan.Side
	stage, player int
	rows, weights int // where the stage starts in the player's stored vectors
	// widener is nil unless the side's part of each vector of float32 is packed.
	widener *widener

	*bandSteps[T]
	fromTrunk, toShare *kernel.Link[T]
	product            *kernel.Product[T]
	locks              map[int][]laneLock // by band
	// waves, unless nil, runs the bands and stands in for the product.
	waves *waves[T]

	// Generated code, where there is some, stands in for the bands and the product.
	generatedRules       []func(*kernel.Frame[T]) // by rule
	generatedProduct     func(loss, reach []T)
	generatedExtrapolate func(loss, last []T)
}

// bandSteps is the same for all sides with one layout.
type bandSteps[T kernel.Float] struct {
	descent, ascent []plan.Step
	links           []*kernel.Link[T] // of each band, or nil
}

// stored is a vector for each player, over the stages that this process holds.
type stored[T kernel.Float] [2][]T

func newStored[T kernel.Float](a *allocator, starts [2][]int) (v stored[T]) {
	for player, start := range starts {
		v[player] = allocate[T](a, start[len(start)-1])
	}
	return v
}

// BytesOf is the memory of some numbers.
func BytesOf[T kernel.Float | int64](v []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(v))), len(v)*int(unsafe.Sizeof(T(0))))
}

// rowsOf is the side's part of a stored vector.
func rowsOf[T, E kernel.Float](s *side[T], v *stored[E]) []E { return openRows(s, v, true) }

// readRows is rowsOf for a step that changes nothing.
func readRows[T, E kernel.Float](s *side[T], v *stored[E]) []E { return openRows(s, v, false) }

func openRows[T, E kernel.Float](s *side[T], v *stored[E], change bool) []E {
	if unsafe.Sizeof(E(0)) == 8 || s.widener == nil {
		return v[s.player][s.rows:][:s.RowEnd]
	}
	rows := s.widener.widen(s.widener.unit(inHalves(v), s.player, s.stage), change)
	return unsafe.Slice((*E)(unsafe.Pointer(unsafe.SliceData(rows))), len(rows))
}

func weightsOf[T, E kernel.Float](s *side[T], v *stored[E]) []E {
	return v[s.player][s.weights:][:s.Weights]
}

// coldLanes is the width from which looking for a band that is never reached costs nothing to speak of.
const coldLanes = 64

// descend applies a rule to the bands from the top, to fill in the reaches below the ports.
func (s *side[T]) descend(rule kernel.Rule, f *kernel.Frame[T], skipCold bool) {
	if generated := s.generated(rule); generated != nil {
		generated(f)
		return
	}
	if s.waves != nil {
		s.waves.descend(rule, f, skipCold)
		return
	}
	for _, step := range s.descent {
		if step.Op == plan.Spread {
			s.links[step.Index].Down(f.Flow, f.Flow)
		} else {
			s.play(step.Index, rule, f, skipCold)
		}
	}
}

func (s *side[T]) play(i int, rule kernel.Rule, f *kernel.Frame[T], skipCold bool) {
	band := &s.Bands[i].Band
	if skipCold && band.Lanes >= coldLanes && f.Set.AllZero(f.Flow[band.Parent:][:band.Lanes]) {
		clear(actionRows(band, f.Flow))
		return
	}
	if f.Apply(rule, band); s.locks != nil {
		playLocks(s.locks[i], band, f.Flow)
	}
}

// ascend applies a rule to the bands from the bottom, to leave their values at
// the ports. With skipCold, the rule must do nothing when every loss is zero.
func (s *side[T]) ascend(rule kernel.Rule, f *kernel.Frame[T], skipCold bool) {
	if generated := s.generated(rule); generated != nil {
		generated(f)
		return
	}
	if s.waves != nil {
		s.waves.ascend(rule, f, skipCold)
		return
	}
	cold := -1
	for _, step := range s.ascent {
		switch i := step.Index; {
		case i == cold:
		case step.Op == plan.Gather:
			s.links[i].Up(f.Flow, f.Flow)
		case !s.learn(i, rule, f, skipCold):
			cold = i
		}
	}
}

// learn reports false for a band that it skipped.
func (s *side[T]) learn(i int, rule kernel.Rule, f *kernel.Frame[T], skipCold bool) bool {
	switch band := &s.Bands[i].Band; {
	case skipCold && band.Lanes >= coldLanes && f.Set.AllZero(actionRows(band, f.Flow)):
		return false
	case s.locks != nil:
		applyAroundLocks(s.locks[i], rule, band, f)
	default:
		f.Apply(rule, band)
	}
	return true
}

func (s *side[T]) generated(rule kernel.Rule) func(*kernel.Frame[T]) {
	if int(rule) >= len(s.generatedRules) {
		return nil
	}
	return s.generatedRules[rule]
}

// multiply sets a whole flow to the losses against the opponent's reaches.
func (s *side[T]) multiply(flow, opponent []T, work *kernel.Workspace[T]) {
	if s.generatedProduct != nil {
		s.generatedProduct(flow, opponent)
		return
	}
	if s.waves != nil {
		s.waves.multiply(flow, opponent, work.SkipCold)
		return
	}
	clear(flow[:s.Size])
	s.product.Apply(flow, opponent, work)
}

// ascendBy is ascend for work that is done once, and so is written plainly. It visits bands of one action too.
func (s *side[T]) ascendBy(flow []T, visit func(*kernel.Band)) {
	for _, step := range s.ascent {
		band := &s.Bands[step.Index].Band
		if step.Op == plan.Apply || band.Actions == 1 {
			visit(band)
		}
		if step.Op == plan.Gather {
			s.links[step.Index].Up(flow, flow)
		}
	}
}

func actionRows[T kernel.Float](band *kernel.Band, v []T) []T {
	return v[band.Row:][:band.Actions*band.Stride]
}

// entry is the position of an action of one of a band's infosets.
func entry(band *kernel.Band, lane, action int32) int32 { return band.Row + action*band.Stride + lane }
