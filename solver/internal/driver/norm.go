package driver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/efgc/efgc/solver/internal/engine"
)

// OperatorNorm returns ‖A‖₂, by Lanczos's method on AᵀA.
//
// It stops on the residual, which bounds the distance to an eigenvalue, and not
// when the estimate stops moving, which it all but does where two are close. The
// start is random, with a fixed seed: games have symmetries, and a regular vector
// such as that of ones is often at right angles to the singular vector sought.
func (s *Spec) OperatorNorm(ctx context.Context) (float64, error) {
	return s.operatorNorm(ctx, mostNormSteps)
}

const mostNormSteps = 10_000

func (s *Spec) operatorNorm(ctx context.Context, maxSteps int) (float64, error) {
	const tolerance = 1e-10
	e, err := s.NewEngine(s.Plain())
	if err != nil {
		return 0, err
	}
	a := s.newMatrix(e)
	x, y := make([]float64, a.sequences[0].Len), randomDirection(a.sequences[1].Len)
	before, next := make([]float64, len(y)), make([]float64, len(y))
	var t tridiagonal
	for beta := 0.0; len(t.diagonal) < maxSteps; before, y, next = y, next, before {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		a.loss(0, y, x)
		alpha := dot(x, x)
		a.loss(1, x, next)
		for i := range next {
			next[i] = -next[i] - alpha*y[i] - beta*before[i] // the first player's loss is −Ay
		}
		beta = normalise(next)
		t.diagonal, t.beside = append(t.diagonal, alpha), append(t.beside, beta)
		if top := t.largestEigenvalue(); t.residual(top) <= tolerance*top {
			return math.Sqrt(top) * s.Plan.Divisor, nil
		}
	}
	if maxSteps < mostNormSteps {
		return 0, errSlowTheory
	}
	return 0, errors.New("the operator norm of the payoff matrix did not converge")
}

// matrix is A over the plan's divisor, so that the squares of its products cannot overflow.
type matrix struct {
	engine    engine.Engine
	sequences [2]*Sequences
	divisor   float64
}

func (s *Spec) newMatrix(e engine.Engine) matrix {
	return matrix{e, [2]*Sequences{NewSequences(s.Index, 0), NewSequences(s.Index, 1)}, s.Plan.Divisor}
}

// loss sets dst to a player's loss against any vector of the opponent's.
func (a matrix) loss(player int, opponent, dst []float64) {
	a.sequences[1-player].WriteReach(a.engine, engine.Operand, opponent)
	a.engine.Multiply(player)
	a.sequences[player].ReadLoss(a.engine, engine.Result, dst)
	scale(dst, 1/a.divisor)
}

// tridiagonal is what Lanczos's steps have seen of a matrix with no negative
// eigenvalue. The last entry of beside ties it to the step that comes next.
type tridiagonal struct{ diagonal, beside []float64 }

func (t tridiagonal) largestEigenvalue() float64 {
	low := slices.Max(t.diagonal)
	high := low + 2*slices.Max(t.beside)
	for middle := (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2 {
		if t.below(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}

// below reports whether every eigenvalue is less than x, by the signs of the pivots of x − t.
func (t tridiagonal) below(x float64) bool {
	carried := 0.0
	for i, entry := range t.diagonal {
		pivot := x - entry - carried
		if pivot <= 0 {
			return false
		}
		carried = t.beside[i] * t.beside[i] / pivot
	}
	return true
}

// residual is ‖AᵀAv − λv‖ for the unit vector v that goes with an eigenvalue λ of t.
// The eigenvector is found from its last entry up, the direction in which it grows.
func (t tridiagonal) residual(eigenvalue float64) float64 {
	last := len(t.diagonal) - 1
	entry, after, squares := 1.0, 0.0, 1.0
	for i := last; i > 0; i-- {
		entry, after = ((eigenvalue-t.diagonal[i])*entry-t.beside[i]*after)/t.beside[i-1], entry
		squares += entry * entry
	}
	return t.beside[last] / math.Sqrt(squares)
}

func randomDirection(length int) []float64 {
	random, direction := rand.New(rand.NewPCG(1, 1)), make([]float64, length)
	for i := range direction {
		direction[i] = random.NormFloat64()
	}
	normalise(direction)
	return direction
}

// normalise scales a vector to length 1, unless it is zero, and returns its length before.
func normalise(vector []float64) float64 {
	length := math.Sqrt(dot(vector, vector))
	if length > 0 {
		scale(vector, 1/length)
	}
	return length
}

func scale(vector []float64, by float64) {
	for i := range vector {
		vector[i] *= by
	}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
