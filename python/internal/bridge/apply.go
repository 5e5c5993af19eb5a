package bridge

import (
	"fmt"
	"sync"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/flat"
)

// Operation is a step of a method. python/efgc/_library.py has the same numbers.
type Operation int

const (
	gradient Operation = iota
	bestPlay
	proxSequenceForm
	proxBehavioural
	next
	observe
)

// operator is an object that has operations.
type operator struct {
	sequences [2]int
	apply     func(op Operation, player int, first, second, result []float64) error
}

// Apply runs an operation for player 0 or 1 on Python's own vectors, of which
// those that it does not use are nil. It replies only if it fails.
func Apply(id int64, op Operation, player int, first, second, result []float64) []byte {
	err := guarded(func() error {
		o, err := made[interface{ operations() *operator }](id)
		if err != nil {
			return err
		}
		if want := o.operations().sequences[player]; op != observe && len(result) != want {
			return fmt.Errorf("the result has room for %d of %d sequences", len(result), want)
		}
		return o.operations().apply(op, player, first, second, result)
	})
	if err != nil {
		return failed(err)
	}
	return nil
}

func (o *operator) operations() *operator { return o }

func (g *loaded) newOperator(apply func(Operation, int, []float64, []float64, []float64) error) *operator {
	return &operator{g.sequences, apply}
}

func newOracle(c *call, r gameRequest) (nothing, error) {
	g := r.Game.object
	if err := g.admitBoth(); err != nil {
		return nothing{}, err
	}
	oracle, err := g.NewOracle()
	if err != nil {
		return nothing{}, err
	}
	g.make(c, g.newOperator(func(op Operation, player int, vector, _, result []float64) error {
		if op == gradient {
			return oracle.Gradient(player, vector, result)
		}
		return oracle.BestResponse(player, vector, result)
	}))
	return nothing{}, nil
}

type proxRequest struct {
	gameRequest
	DGF, Weights string
}

func newProx(c *call, r proxRequest) (nothing, error) {
	g := r.Game.object
	if err := g.admitBoth(); err != nil {
		return nothing{}, err
	}
	prox, err := g.NewProx(r.DGF, r.Weights)
	if err != nil {
		return nothing{}, err
	}
	g.make(c, g.newOperator(func(op Operation, player int, loss, centre, result []float64) error {
		err := prox.Step(player, loss, centre, result)
		if err == nil && op == proxSequenceForm {
			g.Treeplex(player).ToSequenceForm(result)
		}
		return err
	}))
	return nothing{}, nil
}

// learner takes one of Python's threads at a time.
type learner struct {
	*operator
	mu sync.Mutex
	*solver.Learner
}

type newLearnerRequest struct {
	playerRequest
	Flags []string
}

func newLearner(c *call, r newLearnerRequest) (nothing, error) {
	flags, err := cli.ParseFlags[cli.Learning](r.Flags)
	if err != nil {
		return nothing{}, err
	}
	g, l := r.Game.object, new(learner)
	if err := g.admitBoth(); err != nil {
		return nothing{}, err
	}
	if l.Learner, err = g.NewLearner(int(r.Player)+1, flags.Options()); err != nil {
		return nothing{}, err
	}
	l.operator = g.newOperator(func(op Operation, _ int, loss, prediction, result []float64) error {
		l.mu.Lock()
		defer l.mu.Unlock()
		if op == observe {
			return l.Observe(loss, prediction)
		}
		copy(result, l.Next())
		return flat.CheckOverflow(result)
	})
	g.make(c, l)
	return nothing{}, nil
}

type learnerRequest struct {
	gameRequest
	Learner ref[*learner]
}

func regret(_ *call, r learnerRequest) (float64, error) {
	l := r.Learner.object
	l.mu.Lock()
	defer l.mu.Unlock()
	regret := l.Regret()
	return regret, flat.CheckOverflow([]float64{regret})
}

func average(c *call, r learnerRequest) (nothing, error) {
	l := r.Learner.object
	l.mu.Lock()
	defer l.mu.Unlock()
	return r.Game.object.makeStrategy(c, l.Average(), nil)
}
