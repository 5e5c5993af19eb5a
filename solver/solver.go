package solver

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/efgc/efgc/solver/internal/driver"
	"github.com/efgc/efgc/solver/internal/store"
)

// Evaluation judges a strategy for each player.
type Evaluation struct {
	// Value is what player 1 expects.
	Value float64
	// Gains is what players 1 and 2 would each add by a best response. The
	// value of the game lies between Value − Gains[1] and Value + Gains[0].
	Gains [2]float64
	// Gap is the sum of the gains, and 0 at an equilibrium.
	Gap float64
}

func evaluation(value, lower, upper float64) Evaluation {
	return Evaluation{value, [2]float64{max(upper-value, 0), max(value-lower, 0)}, max(upper-lower, 0)}
}

// Status is how far a run has come.
type Status struct {
	Evaluation
	Iterations int64
	// Elapsed counts iterations, the gap checks and the search for a step
	// size, but not loading, tracing, progress or saving.
	Elapsed time.Duration
	// Regrets is each player's cumulative regret, under Options.Regret.
	Regrets [2]float64
	// RegularisedGap is the gap of the game at Options.Temperature. Such a run
	// stops by it, since Gap does not fall to 0 there.
	RegularisedGap float64
}

func status(p driver.Point) Status {
	s := Status{Evaluation: evaluation(p.Value, p.Lower, p.Upper), Iterations: p.Iterations, Elapsed: p.Elapsed, Regrets: p.Regrets}
	if p.Regularised {
		s.RegularisedGap = p.Gap
	}
	return s
}

// Stop is why a run ended.
type Stop string

const (
	ReachedGap        Stop = "gap"
	ReachedIterations Stop = "iterations"
	ReachedTime       Stop = "time"
	Interrupted       Stop = "interrupted"
	// Stalled and AtPrecision end a run that has only a gap to reach: when
	// the method has stopped improving, and when rounding is in the way.
	Stalled     Stop = "stalled"
	AtPrecision Stop = "precision"
)

var stops = map[driver.Reason]Stop{
	driver.ReachedGap: ReachedGap, driver.ReachedIterations: ReachedIterations, driver.ReachedTime: ReachedTime,
	driver.Interrupted: Interrupted, driver.Stalled: Stalled, driver.AtPrecision: AtPrecision,
}

// Result is a finished run.
type Result struct {
	Status
	Strategy *Strategy
	// Stop is ReachedGap whenever Gap, or under a temperature RegularisedGap, is at most Target, whatever ended the run.
	Stop Stop
	// Target is the gap that the run aimed for, or 0.
	Target float64
	// Trace ends with Status, under Options.Trace.
	Trace []Status
	// Resumed is the number of iterations that came from a checkpoint.
	Resumed int64

	// Eta is the step size of a dilated method, Kernel and Threads what ran it.
	Eta     float64
	Kernel  string
	Threads int
}

// Solve runs a method until the options say to stop.
//
// If ctx ends the run, or the last checkpoint cannot be saved, Solve returns
// the result so far together with the error.
func (g *Game) Solve(ctx context.Context, options Options) (*Result, error) {
	s, err := g.NewSolver(ctx, options)
	if err != nil {
		return nil, err
	}
	reason, saveErr := s.run.Solve(ctx)
	if reason == driver.Running {
		return nil, saveErr
	}
	result, err := s.finish(stops[reason])
	if err == nil && result.Stop == Interrupted {
		err = ctx.Err()
	}
	if err != nil && saveErr != nil {
		return result, errors.Join(saveErr, err)
	}
	return result, cmp.Or(saveErr, err)
}

// finish hands the engine to the result, whose strategy then needs no copy.
func (s *Solver) finish(stop Stop) (*Result, error) {
	answer, strategy, err := s.run.Answer()
	if err != nil {
		return nil, err
	}
	result := &Result{
		Status: status(answer), Strategy: &Strategy{game: s.game, view: strategy},
		Stop: stop, Target: s.spec.Goal.Gap, Resumed: s.run.Resumed,
		Eta: s.run.StepSize(), Kernel: s.run.Kernel(), Threads: s.run.Threads(),
	}
	if s.spec.Goal.Met(answer.Gap) {
		result.Stop = ReachedGap
	}
	if s.spec.Trace {
		for _, point := range s.run.Trace {
			if point.Iterations < answer.Iterations {
				result.Trace = append(result.Trace, status(point))
			}
		}
		result.Trace = append(result.Trace, result.Status)
	}
	return result, nil
}

// Solver is a run that its caller steps. It is not safe for concurrent use.
type Solver struct {
	game *Game
	spec *driver.Spec
	run  *driver.Run
}

// NewSolver starts a run, or resumes Options.Checkpoint. ctx bounds the search
// for a step size. When to stop, and to look, is then up to the caller.
func (g *Game) NewSolver(ctx context.Context, options Options) (*Solver, error) {
	spec, err := Prepare(g, options)
	if err != nil {
		return nil, err
	}
	if options.Lock != nil && len(spec.Config.Locks) == 0 {
		spec.Warn("the lock lists no infoset, so it has no effect")
	}
	run, err := driver.Start(ctx, spec)
	if err != nil {
		return nil, err
	}
	return &Solver{g, spec, run}, nil
}

// Step does n iterations. How a run is cut into steps never changes its result.
// The only error is an overflow.
func (s *Solver) Step(n int) error { return s.run.Step(int64(n)) }

// Status measures the strategy so far, which costs about one iteration.
func (s *Solver) Status() (Status, error) {
	answer, _, err := s.run.Answer()
	return status(answer), err
}

// Strategy returns a copy of the strategy so far.
func (s *Solver) Strategy() (*Strategy, error) {
	_, strategy, err := s.run.Answer()
	if err != nil {
		return nil, err
	}
	return &Strategy{game: s.game, table: store.Copy(s.game.index, strategy)}, nil
}

// Eta is the step size of a dilated method, and otherwise 0.
func (s *Solver) Eta() float64 { return s.run.StepSize() }
