package engine

import (
	"fmt"

	"github.com/efgc/efgc/kernel"
)

// vector finds one of the vectors that are kept in the run's precision.
func (r *run[T]) vector(name Vector) *stored[T] {
	switch name {
	case Average:
		return &r.average
	case Best:
		// Many large runs end before they have a use for it.
		r.best.ensure(r.allocator, r.rows)
		return &r.best
	case Regrets:
		return &r.regrets
	case Centre:
		return &r.centre
	case Current:
		return &r.current
	case Prediction:
		return &r.prediction
	case Steps:
		return &r.steps
	case Moves:
		return &r.moves
	case Travel:
		return &r.travel
	}
	panic(fmt.Sprintf("engine: %q is not a vector of the method", name))
}

// exactVector finds one that is always in float64, or returns nil.
func (r *run[T]) exactVector(name Vector) (*stored[float64], *[2][]float64) {
	switch name {
	case LossSum:
		return &r.lossSum, nil
	case Operand:
		r.allocateOperands()
		return &r.operand, &r.operandRoot
	case Result:
		r.allocateOperands()
		return &r.result, &r.resultRoot
	}
	return nil, nil
}

func (r *run[T]) allocateOperands() {
	if r.operand[0] != nil {
		return
	}
	r.operand, r.result = newStored[float64](r.allocator, r.rows), newStored[float64](r.allocator, r.rows)
	for player, hands := range r.plan.Form.Hands() {
		r.operandRoot[player], r.resultRoot[player] = make([]float64, len(hands)), make([]float64, len(hands))
	}
}

// scale takes a stored vector to the game's units.
func (r *run[T]) scale(name Vector) float64 {
	if name == Regrets || name == Prediction || name == LossSum {
		return r.plan.Divisor
	}
	if name == Steps {
		return 1 / r.plan.Divisor
	}
	return 1
}

// eachAction pairs a decision's rows in a stored vector with those of a caller's numbers.
func eachAction[E kernel.Float](d *division, v *stored[E], player, decision int, numbers []float64, visit func([]E, []float64)) {
	place, band := d.plan.Place(player, decision), d.plan.Band(player, decision)
	if !d.holds(int(place.Stage)) {
		panic("engine: the decision belongs to another rank")
	}
	hands := len(d.plan.Form.Players[player].Hands)
	for action := range band.Actions {
		start := d.rows[player][place.Stage] + int(entry(&band.Band, place.Lane, action))
		visit(v[player][start:][:hands], numbers[int(action)*hands:][:hands])
	}
}

func (r *run[T]) Read(name Vector, player, decision int, dst []float64) {
	switch exact, root := r.exactVector(name); {
	case decision == Root && root == nil:
		clear(dst)
	case decision == Root:
		copy(dst, root[player])
	case name == Weights:
		weights := weightsAt(r.division, &r.baseWeights, player, decision)
		clear(dst)
		convert(dst[:len(weights)], weights, r.weightScale())
	case name == Damping:
		dampings := weightsAt(r.division, &r.weights, player, decision)
		clear(dst)
		convert(dst[:len(dampings)], dampings, 1)
	case exact != nil:
		eachAction(r.division, exact, player, decision, dst, func(row, dst []float64) { convert(dst, row, r.scale(name)) })
	default:
		eachAction(r.division, r.vector(name), player, decision, dst, func(row []T, dst []float64) { convert(dst, row, r.scale(name)) })
	}
}

func (r *run[T]) Write(name Vector, player, decision int, src []float64) {
	switch exact, root := r.exactVector(name); {
	case decision == Root:
		if root != nil {
			copy(root[player], src)
		}
	case name == Damping:
		convert(weightsAt(r.division, &r.weights, player, decision), src, 1)
	case exact != nil:
		eachAction(r.division, exact, player, decision, src, func(row, src []float64) { convert(row, src, 1/r.scale(name)) })
	default:
		eachAction(r.division, r.vector(name), player, decision, src, func(row []T, src []float64) { convert(row, src, 1/r.scale(name)) })
	}
}

func (r *run[T]) Strategy(profile Vector, player, decision int, dst []float64) {
	hands, place := len(r.plan.Form.Players[player].Hands), r.plan.Place(player, decision)
	dst = dst[:hands*int(r.plan.Band(player, decision).Actions)]
	r.Read(profile, player, decision, dst)
	for hand := range hands {
		normalise(dst[hand:], hands)
	}
	for _, lock := range r.locks[[2]int{int(place.Stage), player}][int(place.Band)] {
		if hand := int(lock.lane - place.Lane); 0 <= hand && hand < hands {
			for action, probability := range lock.probabilities {
				dst[action*hands+hand] = probability
			}
		}
	}
}

func (r *run[T]) Copy(dst, src Vector) {
	for player := range 2 {
		copy(r.vector(dst)[player], r.vector(src)[player])
	}
}
