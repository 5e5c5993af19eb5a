package driver

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/efgc/efgc/solver/internal/engine"
)

// OperatorNorm returns ‖A‖₂, by power iteration from a fixed random vector.
// (The vector of ones would not do: in many games A sends it to zero.)
func (s *Spec) OperatorNorm(ctx context.Context) (float64, error) {
	const maxSteps, tolerance = 2000, 1e-13
	if s.Plan.Stake == 0 {
		return 0, nil
	}
	defer s.reclaim(s.Plain())
	e, err := s.NewEngine(s.Plain())
	if err != nil {
		return 0, err
	}
	sequences := [2]*Sequences{NewSequences(s.Index, 0), NewSequences(s.Index, 1)}
	vectors := [2][]float64{make([]float64, sequences[0].Len), make([]float64, sequences[1].Len)}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range vectors[1] {
		vectors[1][i] = random.Float64() - 0.5
	}
	normalise(vectors[1], 1)
	norm := 0.0
	for step := range maxSteps {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		player := step % 2
		sequences[1-player].WriteReach(e, engine.Operand, vectors[1-player])
		e.Multiply(player)
		sequences[player].ReadLoss(e, engine.Result, vectors[player])
		before := norm
		norm = normalise(vectors[player], s.Plan.Stake)
		if norm-before <= tolerance*norm {
			break
		}
	}
	return norm, nil
}

// normalise scales a vector to length 1 and returns its length before. Its
// entries are of the order of unit, so that their squares cannot overflow.
func normalise(vector []float64, unit float64) float64 {
	squares := 0.0
	for _, x := range vector {
		squares += (x / unit) * (x / unit)
	}
	length := math.Sqrt(squares) * unit
	if length > 0 {
		for i := range vector {
			vector[i] /= length
		}
	}
	return length
}
