package bridge

import (
	"encoding/json"
	"time"

	"github.com/efgc/efgc/internal/cli"
)

type solveRequest struct {
	gameRequest
	Flags     []string
	Lock      ref[strategy]
	FullTrace bool
	Progress  bool
}

// point is a row of a trace.
type point struct {
	iterations                     int64
	seconds, gap, value, regretSum float64
}

// solve makes the strategy, gives the trace, and has the object of --json as its value.
func solve(c *call, r solveRequest) (json.RawMessage, error) {
	flags, err := cli.ParseFlags[cli.Solving](r.Flags)
	if err != nil {
		return nil, err
	}
	g := r.Game.object
	host := cli.Host{Lock: r.Lock.object.Strategy, FullTrace: r.FullTrace, Warn: c.warn, Progress: c.show, ProgressEvery: time.Second}
	if !r.Progress {
		host.ProgressEvery = 24 * time.Hour
	}
	result, object, err := flags.Solve(c.ctx, host, g.Game.Game, g.path)
	if err != nil {
		return nil, err
	}
	var trace []point
	for _, at := range result.Trace {
		trace = append(trace, point{at.Iterations, at.Elapsed.Seconds(), at.Gap, at.Value, at.Regrets[0] + at.Regrets[1]})
	}
	g.make(c, strategy{Strategy: result.Strategy})
	give(c, trace)
	return object, nil
}

func evaluate(c *call, r pairRequest) (cli.EvaluationJSON, error) {
	g := r.Game.object
	if err := g.admitJudge(c); err != nil {
		return cli.EvaluationJSON{}, err
	}
	evaluation, err := g.Evaluate(r.First.object.Strategy, r.Second.object.Strategy)
	return cli.NewEvaluationJSON(g.Game.Game, evaluation), err
}

func bestResponse(c *call, r pairRequest) (nothing, error) {
	g := r.Game.object
	if err := g.admitJudge(c); err != nil {
		return nothing{}, err
	}
	s, err := g.BestResponse(r.First.object.Strategy, r.Second.object.Strategy)
	return g.makeStrategy(c, s, err)
}
