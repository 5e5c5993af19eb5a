package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"time"

	"github.com/efgc/efgc/internal/system/safefile"
	"github.com/efgc/efgc/solver"
)

// Check finds what is wrong with the flags before any time is spent on the
// game. inputs are files that no output may replace.
func (f *Flags) Check(inputs ...string) error {
	if err := f.options(Memory{}).Check(); err != nil {
		return err
	}
	if f.AnyGame && len(f.Lock) == 0 {
		return Usagef("--any-game needs --lock")
	}
	return CheckOutputs(append(inputs, f.Lock.Strings()...), f.outputs()...)
}

// outputs lists the files that a run writes.
func (f *Flags) outputs() Paths {
	return slices.DeleteFunc(append(Paths{f.Trace, f.Checkpoint, f.CPUProfile}, f.Output...), func(path Word) bool { return path == "" })
}

// ThriftyGCPercent suits a large heap, which is mostly vectors: the garbage of saving must not double it.
const ThriftyGCPercent = 10

// optionsFor completes the options with the lock, and has them speak on the console.
func (f *Flags) optionsFor(console *Console, game *solver.Game, memory Memory) (options solver.Options, err error) {
	options = f.options(memory)
	options.Lock, err = f.LoadLocks(console, game, f.Lock)
	options.Warn, options.ProgressEvery = console.Warn, console.ProgressEvery()
	options.Progress = func(now solver.Status, left time.Duration) { console.Progress(progressLine(game, now, left)) }
	return options, err
}

// Solve solves a game, writes the outputs and prints the result.
func (f *Flags) Solve(console *Console, game *solver.Game, memory Memory) (err error) {
	spec, err := solver.Prepare(game, f.options(memory))
	if err != nil {
		return err
	}
	options, err := f.optionsFor(console, game, memory)
	if err != nil {
		return err
	}
	// Until there is something to save, a thrifty collector would only slow the packing of the
	// payoffs. But a rank has too little state to outweigh that garbage.
	beThrifty := func() {
		if spec.IsLarge(spec.Config) {
			debug.SetGCPercent(ThriftyGCPercent)
		}
	}
	if f.Checkpoint != "" || spec.Team != nil {
		beThrifty()
	}
	ctx, stop := console.Interruptible()
	defer stop()
	if len(f.outputs()) == 0 {
		console.unread = stop
	}
	if spec.Team != nil {
		ctx = spec.Team.Watch(ctx)
	}
	var result *solver.Result
	err = f.profiled(func() (err error) {
		if result, err = game.Solve(ctx, options); result != nil && err == context.Canceled {
			return nil
		}
		return err
	})
	console.EndProgress()
	if result == nil && errors.Is(err, context.Canceled) {
		return exitError{errors.New("interrupted before the first iteration"), gapMissing}
	} else if result == nil {
		return err
	}
	// Whatever fails to be written, the rest is still worth having.
	s := summary{game: game, result: result, method: spec.Identity, flags: f, precision: spec.Config.Precision()}
	if spec.Team != nil {
		s.ranks = describeRanks(spec.Team.Size(), spec.Team.BytesAnIteration())
	}
	if len(f.Output) > 0 {
		beThrifty()
	}
	err = errors.Join(err, f.save(result), f.print(console, s))
	if err != nil {
		return err
	}
	return f.verdict(console, result, s.precision)
}

func (m Machine) profiled(work func() error) (err error) {
	if m.CPUProfile == "" {
		return work()
	}
	failed := safefile.Write(string(m.CPUProfile), func(w *bufio.Writer) error {
		if err := pprof.StartCPUProfile(w); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
		err = work()
		return nil
	})
	return errors.Join(err, failed)
}

func (f *Flags) save(result *solver.Result) error {
	err := f.Output.Each(result.Strategy.Save)
	if f.Trace != "" {
		err = errors.Join(err, safefile.Write(string(f.Trace), func(w *bufio.Writer) error {
			f.writeTrace(w, result.Trace)
			return nil
		}))
	}
	return err
}

func (f *Flags) writeTrace(w *bufio.Writer, trace []solver.Status) {
	w.WriteString("iterations,seconds,gap,value")
	if f.Regret {
		w.WriteString(",regret_sum")
	}
	if f.Temperature > 0 {
		w.WriteString(",regularised_gap")
	}
	for _, point := range trace {
		fmt.Fprintf(w, "\n%d,%g,%g,%g", point.Iterations, point.Elapsed.Seconds(), point.Gap, point.Value)
		if f.Regret {
			fmt.Fprintf(w, ",%g", point.Regrets[0]+point.Regrets[1])
		}
		if f.Temperature > 0 {
			fmt.Fprintf(w, ",%g", point.RegularisedGap)
		}
	}
	w.WriteString("\n")
}

func (f *Flags) print(console *Console, s summary) error {
	if f.JSON {
		return console.JSON(s.object())
	}
	s.write(console.Out)
	return nil
}

// verdict explains a run that ended short of its gap. That is a failure only
// if the gap was asked for, or the run gave up far short of the default one.
func (f *Flags) verdict(console *Console, result *solver.Result, precision int) error {
	why := map[solver.Stop]string{
		solver.ReachedIterations: "the iterations ran out",
		solver.ReachedTime:       "the time ran out",
		solver.Interrupted:       "the run was interrupted",
		solver.Stalled:           "this method has stopped improving; try another, or give --iters or --time to go on",
		solver.AtPrecision:       "that is beyond the precision of float64",
	}
	switch precision {
	case 32:
		why[solver.AtPrecision] = "that is beyond the precision of float32; try --precision 64"
	case 16:
		why[solver.AtPrecision] = "that is beyond the precision of 16 bits; try --precision 32"
	}
	name, reached := "gap", result.Gap
	if f.Temperature > 0 {
		name, reached = "regularised gap", result.RegularisedGap
	}
	if result.Stop == solver.Interrupted && f.Checkpoint != "" {
		console.Note("saved %s; the same command resumes it", f.Checkpoint)
	}
	const farShort = 100
	gaveUp := result.Stop == solver.Stalled || result.Stop == solver.AtPrecision
	missed := fmt.Errorf("stopped at a %s of %.3g, short of %.3g: %s", name, reached, result.Target, why[result.Stop])
	switch {
	case result.Stop == solver.ReachedGap:
	case f.Gap != gap{}, gaveUp && reached > farShort*result.Target:
		return exitError{missed, gapMissing}
	case result.Target > 0:
		console.Note("%v", missed)
	case result.Stop == solver.Interrupted:
		console.Note("interrupted after %d iterations", result.Iterations)
	}
	return nil
}

func progressLine(game *solver.Game, now solver.Status, left time.Duration) string {
	line := fmt.Sprintf("iteration %d, gap %.3g", now.Iterations, now.Gap)
	if _, size := game.Scale(); size > 0 {
		line += fmt.Sprintf(" (%.3g%% exploitable)", exploitability(now.Gap, size))
	}
	if now.RegularisedGap > 0 {
		line += fmt.Sprintf(", regularised gap %.3g", now.RegularisedGap)
	}
	line += fmt.Sprintf(", %v", now.Elapsed.Round(time.Second))
	if left > 0 {
		line += fmt.Sprintf(", about %v left", max(left.Round(time.Second), time.Second))
	}
	return line
}
