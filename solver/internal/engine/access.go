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
		r.best.ensure(r.allocator, r.startsOf(&r.best))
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

// stageOf is a seat's stage in a stored vector.
func stageOf[E kernel.Float](d *division, v *stored[E], player int, s *seat) []E {
	return v[player][d.rows[player][s.stage]:]
}

func (r *run[T]) isPacked(s *seat) bool { return r.wideners != nil && s.stage != trunk }

func (r *run[T]) packedOf(name Vector, player int, s *seat) packed {
	return r.packings.unit(inHalves(r.vector(name)), player, s.stage)
}

func (r *run[T]) Read(name Vector, player, decision int, dst []float64) {
	exact, root := r.exactVector(name)
	if decision == Root {
		if clear(dst); root != nil {
			copy(dst, root[player])
		}
		return
	}
	s := r.seatOf(player, decision)
	switch {
	case name == Weights:
		clear(dst)
		gather(s.ofWeights(), dst, weightsAt(r.division, &r.baseWeights, player, decision), r.weightScale())
	case name == Damping:
		clear(dst)
		gather(s.ofWeights(), dst, weightsAt(r.division, &r.weights, player, decision), 1)
	case exact != nil:
		gather(&s, dst, stageOf(r.division, exact, player, &s), r.scale(name))
	case r.isPacked(&s):
		r.wideners[0].read(&s, dst, r.packedOf(name, player, &s), r.scale(name))
	default:
		gather(&s, dst, stageOf(r.division, r.vector(name), player, &s), r.scale(name))
	}
	if name == Weights || name == Result {
		s.apportion(dst)
	}
}

func (r *run[T]) Write(name Vector, player, decision int, src []float64) {
	exact, root := r.exactVector(name)
	if decision == Root {
		if root != nil {
			copy(root[player], src)
		}
		return
	}
	switch s := r.seatOf(player, decision); {
	case name == Damping:
		scatter(s.ofWeights(), weightsAt(r.division, &r.weights, player, decision), src, 1)
	case exact != nil:
		scatter(&s, stageOf(r.division, exact, player, &s), src, 1/r.scale(name))
	case r.isPacked(&s):
		r.wideners[0].write(&s, r.packedOf(name, player, &s), src[:s.actions*s.hands], 1/r.scale(name))
	default:
		scatter(&s, stageOf(r.division, r.vector(name), player, &s), src, 1/r.scale(name))
	}
}

func (r *run[T]) Strategy(profile Vector, player, decision int, dst []float64) {
	hands, place := len(r.plan.Form.Players[player].Hands), r.plan.Place(player, decision)
	dst = dst[:hands*int(r.plan.Band(player, decision).Actions)]
	r.Read(profile, player, decision, dst)
	locks, seating := r.locks[[2]int{int(place.Stage), player}][int(place.Band)], r.plan.Seating(player, decision)
	for hand := range hands {
		normalise(dst[hand:], hands)
		if lane := seating.Lane(hand); lane >= 0 && len(locks) > 0 {
			for action, probability := range lockAt(locks, place.Lane+int32(lane)) {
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
