package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/efgc/efgc/solver"
)

// Contest is the flags that several methods share when they are compared.
type Contest struct {
	Allowance `group:"Stopping each method, at whichever comes first"`
	Machine   `group:"Machine"`
}

// Allowance is Stopping with other defaults.
type Allowance struct {
	Iters Count    `name:"iters" placeholder:"N" help:"After this many iterations; 5000 with none of these flags."`
	Gap   gap      `name:"gap" placeholder:"X" help:"At this gap, or at an exploitability such as 0.1% of the game's scale."`
	Time  duration `name:"time" placeholder:"30s" help:"After solving for this long; 10s unless --iters is given."`
}

// Entrant is a method, and the flags that spell it.
type Entrant struct {
	Label   string
	Options solver.Options
}

// Enter reads a method from one string, such as "--algo oftrl --eta 200".
// The --algo can be left off a name that comes first.
func (c Contest) Enter(console *Console, written string, memory Memory) (Entrant, error) {
	args := strings.Fields(written)
	label := strings.TrimPrefix(strings.Join(args, " "), "--algo ")
	if len(args) == 0 || !strings.HasPrefix(args[0], "-") {
		args = append([]string{"--algo"}, args...)
	}
	own := struct {
		Method
		Machine
	}{Machine: c.Machine}
	if err := parse(&own, args, console.Warn); err != nil {
		return Entrant{}, Usagef("--method %q: %w; a method has only the flags of the method and the machine", written, err)
	}
	if own.CPUProfile != c.CPUProfile {
		return Entrant{}, Usagef("--method %q: --cpuprofile is for the whole command", written)
	}
	o := (&Flags{Method: own.Method, Stopping: c.limits(), Machine: own.Machine}).options(memory)
	if err := o.Check(); err != nil {
		return Entrant{}, fmt.Errorf("--method %q: %w", written, err)
	}
	o.Trace = true
	return Entrant{label, o}, nil
}

// limits never leaves a gap as the only one, since some methods would take days to reach it.
func (c Contest) limits() Stopping {
	limits := Stopping(c.Allowance)
	if limits == (Stopping{}) {
		limits.Iters = 5000
	}
	if c.Iters == 0 && c.Time == 0 {
		limits.Time = duration(10 * time.Second)
	}
	return limits
}

// Run solves with one method after another, and reports each result. A method
// that fails does not stop the rest, but Ctrl-C does.
func (c Contest) Run(console *Console, game *solver.Game, entrants []Entrant, report func(label string, result *solver.Result)) error {
	for _, e := range entrants {
		if _, err := solver.Prepare(game, e.Options); err != nil {
			return err
		}
	}
	ctx, stop := console.Interruptible()
	defer stop()
	defer console.EndProgress()
	return c.profiled(func() (failures error) {
		for _, e := range entrants {
			e.Options.ProgressEvery = console.ProgressEvery()
			e.Options.Progress = func(now solver.Status, left time.Duration) {
				console.Progress(e.Label + ": " + progressLine(game, now, left))
			}
			result, err := game.Solve(ctx, e.Options)
			if result != nil {
				report(e.Label, result)
			}
			if errors.Is(err, context.Canceled) {
				console.Note("interrupted during %s", e.Label)
				break
			} else if err != nil {
				failures = errors.Join(failures, fmt.Errorf("%s: %w", e.Label, err))
			}
		}
		return failures
	})
}
