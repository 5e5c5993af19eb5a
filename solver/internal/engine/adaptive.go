package engine

// Adaptive steps are a diagonal preconditioner of the game, linearised at the
// average. Each action has a Travel, which estimates how far its probability has yet
// to move. The opponent's travel bounds how far each of its reaches can move, |A| turns
// that into a bound on the change in each loss, and an action's step is its travel over that.

import (
	"math"

	"github.com/efgc/efgc/kernel"
)

// adaptation is the state of adaptive steps. Each infoset's damping takes the place of its weight.
type adaptation[T kernel.Float] struct {
	steps, moves, travel stored[T]
	// magnitudes multiplies by |A|.
	magnitudes *walker[T]
}

func (m *Method) adaptive() bool { return m.Weighting == AdaptiveWeights }

func (r *run[T]) ChangeMethod(m Method) error {
	r.config.Method, r.current, r.regrets = m, r.regrets, stored[T]{}
	r.equip()
	return r.initialise()
}

// startAdapting plays by whatever regrets Current holds, and gives all actions the same travel.
func (r *run[T]) startAdapting() {
	r.adoptStrategy(&r.current, false)
	countInfosets(r.division, &r.weights)
	eachSide(r.fast, func(s *side[T]) {
		fill(rowsOf(s, &r.travel), 1)
		dampings := weightsOf(s, &r.weights)
		for i, infosets := range dampings {
			dampings[i] = min(infosets, 1)
		}
		s.zeroAtLocks(dampings)
	})
	if r.counters.Averaged > 0 {
		r.setSteps(0, r.averageTotal())
		return
	}
	r.averageWeights = [2]T{1, 1}
	r.fast.walk(&pass[T]{roles: cast(bothPlayers, nobody), descend: r.together.descend})
	r.setSteps(0, 1)
	r.clearAverage()
}

// adoptStrategy plays in proportion to some masses, and makes that the centre.
// An infoset without any either keeps its strategy or is made uniform.
func (r *run[T]) adoptStrategy(masses *stored[T], keeps bool) {
	eachSide(r.fast, func(s *side[T]) {
		// The rule ignores the flow, but needs one that covers the band.
		f := kernel.Frame[T]{Set: r.fast.set, Flow: rowsOf(s, masses), State: rowsOf(s, masses), Aux: rowsOf(s, &r.current)}
		if keeps {
			f.A = 1
		}
		for _, band := range s.Bands {
			if band.Parent = 0; band.Actions > 1 {
				f.Apply(kernel.AdoptStrategy, &band.Band)
			}
		}
		if r.traits.Optimistic {
			copy(rowsOf(s, &r.centre), f.Aux)
		}
	})
}

// averageTotal is the sum of the weights in the average.
func (r *run[T]) averageTotal() (total float64) {
	if r.config.Average == LastIterate {
		return 1
	}
	for t := range r.counters.Averaged {
		total += float64(r.averageWeight(t + 1))
	}
	return total
}

func (r *run[T]) Energy() float64 {
	return r.addUp(kernel.SumEnergy, func(s *side[T], f *kernel.Frame[T]) {
		f.State, f.Moves = rowsOf(s, &r.centre), rowsOf(s, &r.moves)
	})
}

// Adapt takes the distance from the latest strategy to the average as a sample of the
// travel. Its mean counts an action by its reach, and by how much its loss can change.
func (r *run[T]) Adapt(emphasis float64) {
	// leastDrift keeps the travel within the range of float32.
	const leastDrift = 1e-18
	total := r.averageTotal()
	sum := func(drifts T) float64 {
		return r.addUp(kernel.SumDrift, func(_ *side[T], f *kernel.Frame[T]) { f.A, f.B = drifts, T(1/total) })
	}
	perDrift := 0.0
	if drift := sum(1); drift > 0 {
		perDrift = min(emphasis*sum(0)/drift, 1/leastDrift)
	}
	r.setSteps(perDrift, total)
}

// adaptiveFrame has the average as its State, the latest strategy as Aux, and the travel as Moves.
func (r *run[T]) adaptiveFrame(s *side[T], d *workspace[T], flow []T) *kernel.Frame[T] {
	f := &d.frame
	f.Flow, f.State, f.Aux = flow, rowsOf(s, &r.average), rowsOf(s, &r.current)
	f.Steps, f.Moves, f.Weights = rowsOf(s, &r.steps), rowsOf(s, &r.travel), weightsOf(s, &r.weights)
	return f
}

// addUp takes a rule's sum from the leaves up, over both players.
func (r *run[T]) addUp(rule kernel.Rule, prepare func(*side[T], *kernel.Frame[T])) float64 {
	ascend := func(s *side[T], d *workspace[T], flow []T) {
		f := r.adaptiveFrame(s, d, flow)
		prepare(s, f)
		s.ascend(rule, f, false)
	}
	r.fast.walk(&pass[T]{roles: cast(nobody, bothPlayers), source: func(*side[T], []T) {}, ascents: []func(*side[T], *workspace[T], []T){ascend}})
	return r.fast.finiteTotal()
}

// finiteTotal is both players' values, as a checkpoint can hold them.
func (w *walker[T]) finiteTotal() float64 { return math.Min(w.value(0)+w.value(1), math.MaxFloat64) }

func (r *run[T]) setSteps(perDrift, averageTotal float64) {
	descend := func(s *side[T], d *workspace[T]) {
		f := r.adaptiveFrame(s, d, d.reach[s.player])
		f.A, f.B = T(perDrift), T(1/averageTotal)
		s.descend(kernel.SpreadTravel, f, false)
	}
	ascend := func(s *side[T], d *workspace[T], flow []T) {
		s.ascend(kernel.SetSteps, r.adaptiveFrame(s, d, flow), false)
	}
	r.magnitudes.setRoots(0) // the empty sequence cannot move
	r.magnitudes.walk(&pass[T]{roles: r.together.roles, thorough: true, descend: descend, ascents: []func(*side[T], *workspace[T], []T){ascend}})
	r.magnitudes.setRoots(1)
}
