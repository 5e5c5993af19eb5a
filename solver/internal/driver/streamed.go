package driver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/efgc/efgc/solver/internal/engine"
	"github.com/efgc/efgc/solver/internal/store"
)

// startingEta is ChooseEta without a whole vector on any one rank.
func (s *Spec) startingEta(ctx context.Context) (float64, error) {
	if s.Team == nil || s.Eta != TheoryEta {
		search := *s
		search.trial = true
		return search.ChooseEta(ctx)
	}
	norm, err := s.streamedNorm(ctx)
	return SafeEta(s.Config.Algorithm, norm), err
}

// streamedNorm is OperatorNorm, bit for bit, with Lanczos's vectors left in the
// engine: the latest in the second player's Operand, and the one before in its Average.
func (s *Spec) streamedNorm(ctx context.Context) (float64, error) {
	const maxSteps, tolerance = 10_000, 1e-10
	e, err := s.NewEngine(s.Plain())
	if err != nil {
		return 0, err
	}
	first, second := &stream{engine: e, ix: s.Index}, &stream{engine: e, ix: s.Index, player: 1}
	random, inverseDivisor := rand.New(rand.NewPCG(1, 1)), 1/s.Plan.Divisor
	second.normalise(second.update(func(x *entry) { x.operand = random.NormFloat64() }))
	var t tridiagonal
	for beta := 0.0; len(t.diagonal) < maxSteps && ctx.Err() == nil; {
		e.Multiply(0)
		alpha := first.update(func(x *entry) { x.operand = x.result * inverseDivisor })
		e.Multiply(1)
		beta = second.normalise(second.update(func(x *entry) {
			x.operand, x.before = -(x.result*inverseDivisor)-alpha*x.operand-beta*x.before, x.operand
		}))
		t.diagonal, t.beside = append(t.diagonal, alpha), append(t.beside, beta)
		if top := t.largestEigenvalue(); t.residual(top) <= tolerance*top {
			return math.Sqrt(top) * s.Plan.Divisor, nil
		}
	}
	return 0, cmp.Or(ctx.Err(), errors.New("the operator norm of the payoff matrix did not converge"))
}

// stream goes through one player's sequences in the order of Sequences, a decision at a time.
type stream struct {
	engine engine.Engine
	ix     *store.Index
	player int
	empty  entry
}

// entry is one sequence's Result, Operand and Average.
type entry struct{ result, operand, before float64 }

// update lets change set each operand and before, and returns the sum of the operands' squares.
func (s *stream) update(change func(*entry)) (squares float64) {
	hands := s.ix.Hands(s.player)
	root := &Sequences{ix: s.ix, player: s.player}
	s.empty.result = root.readRootLoss(s.engine, engine.Result)
	change(&s.empty)
	squares = s.empty.operand * s.empty.operand
	root.writeRootReach(s.engine, engine.Operand, s.empty.operand)

	var results, operands, befores []float64
	var x entry
	for decision := range s.ix.Form.Players[s.player].Len() {
		results, operands, befores = s.read(engine.Result, decision, results), s.read(engine.Operand, decision, operands), s.read(engine.Average, decision, befores)
		for hand := range s.ix.Present(s.player, decision) {
			for i := hand; i < len(results); i += hands {
				x = entry{results[i], operands[i], befores[i]}
				change(&x)
				operands[i], befores[i] = x.operand, x.before
				squares += x.operand * x.operand
			}
		}
		s.engine.Write(engine.Operand, s.player, decision, operands)
		s.engine.Write(engine.Average, s.player, decision, befores)
	}
	return squares
}

func (s *stream) read(name engine.Vector, decision int, row []float64) []float64 {
	row = s.ix.Row(row, s.player, decision)
	s.engine.Read(name, s.player, decision, row)
	return row
}

// normalise scales the operand to length 1, unless it is zero, and returns its length before.
func (s *stream) normalise(squares float64) float64 {
	length := math.Sqrt(squares)
	if by := 1 / length; length > 0 {
		s.update(func(x *entry) { x.operand *= by })
	}
	return length
}
