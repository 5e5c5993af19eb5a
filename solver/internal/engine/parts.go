package engine

import (
	"errors"

	"github.com/efgc/efgc/internal/plan"
)

// Local is an engine that holds its vectors whole, as those of New do in a single process.
type Local interface {
	Engine
	// Stored is a player's part of a float64 vector as it lies in memory, to be read and changed in place.
	Stored(name Vector, player int) []float64
}

func (r *run[T]) Stored(name Vector, player int) []float64 {
	if exact, _ := r.exactVector(name); exact != nil {
		return exact[player]
	}
	return any(r.vector(name)).(*stored[float64])[player]
}

// Parts is an engine whose caller puts a method together from its passes.
type Parts struct{ *run[float64] }

// NewParts takes a configuration in float64 for one process. Prox needs OOMD.
func NewParts(p *plan.Plan, c Config) (Parts, error) {
	c.Passes.Float64 = nil // they go with the fusion
	e, err := started(withoutFusion(p), c)
	if err != nil {
		return Parts{}, err
	}
	r, ok := e.(*run[float64])
	if !ok {
		return Parts{}, errors.New("the parts of a method work only in float64")
	}
	r.allocateOperands()
	return Parts{r}, nil
}

// ascendOperand takes the player's Operand, as a loss, from the leaves up.
func (p Parts) ascendOperand(player int, ascend func(*side[float64], *workspace[float64], []float64)) {
	p.exact.walk(&pass[float64]{
		roles:   cast(nobody, only(player)),
		source:  func(s *side[float64], loss []float64) { convert(loss, rowsOf(s, &p.operand), 1/p.plan.Divisor) },
		ascents: []func(*side[float64], *workspace[float64], []float64){ascend},
	})
}

// Respond sets the player's Result to what each action loses, under the loss in
// its Operand, when the best play follows it.
func (p Parts) Respond(player int) {
	p.ascendOperand(player, func(s *side[float64], d *workspace[float64], loss []float64) {
		p.respond(s, d, loss)
		convert(rowsOf(s, &p.result), loss, p.plan.Divisor)
	})
}

// Prox sets the player's Current to the prox of its Operand from its Centre, which stays.
func (p Parts) Prox(player int) {
	p.ascendOperand(player, p.together.ascents[len(p.together.ascents)-1])
}
