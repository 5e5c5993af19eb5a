package cli

// A host is a program, such as Python, that runs the solver inside itself. It
// spells its options as flags, so that they are declared, read and checked once.

import (
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"time"

	"github.com/efgc/efgc/solver"
)

// ParseFlags fills a struct of this package's flags from arguments.
func ParseFlags[T any](args []string) (flags T, err error) {
	err = parse(&flags, args, func(string) {}) // a host names each option once
	return flags, err
}

// FlagNames lists the flags of such a struct, without their leading dashes.
func FlagNames[T any]() (names []string) {
	for _, f := range flagsOf(reflect.ValueOf(new(T)).Elem(), "") {
		names = append(names, f.Get("name"))
	}
	return names
}

// Learning is the flags of one player's regret minimiser.
type Learning struct {
	Method
	Machine
	Memory
}

// Options returns what the flags say.
func (l Learning) Options() solver.Options { return options(l.Method, l.Machine, l.Memory) }

// Host is what a run needs of the program around it, besides flags.
type Host struct {
	// Lock, unless nil, is a lock that is already in memory.
	Lock *solver.Strategy
	// FullTrace asks for the trace of --trace without its file. Otherwise the result has a rough one.
	FullTrace bool
	Warn      func(message string)
	// Progress gets the line that the command would show.
	Progress      func(line string)
	ProgressEvery time.Duration
}

// notes turns what a console says on the side into warnings.
type notes func(message string)

func (warn notes) Write(line []byte) (int, error) {
	warn(strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(string(line)), ": "), "warning: "))
	return len(line), nil
}

// Solving is the flags of a hosted run.
type Solving struct {
	Flags
	Memory
}

// Solve is Flags.Solve for a host. It returns the result with the object that
// --json prints. Whatever goes wrong once there is a result is only a warning,
// and so is a gap that was missed. The end of ctx is no error.
func (s Solving) Solve(ctx context.Context, host Host, game *solver.Game, inputs ...string) (*solver.Result, json.RawMessage, error) {
	console := &Console{err: notes(host.Warn)}
	options, err := s.hostedOptions(console, host, game, inputs)
	if err != nil {
		return nil, nil, err
	}
	spec, err := solver.Prepare(game, options)
	if err != nil {
		return nil, nil, err
	}
	result, err := game.Solve(ctx, options)
	if result == nil {
		return nil, nil, err
	}
	if err == context.Canceled {
		err = nil
	}
	if err = errors.Join(err, s.save(result)); err == nil && result.Stop != solver.Interrupted {
		err = s.verdict(console, result, spec.Config.Precision())
	}
	if err != nil {
		host.Warn(err.Error())
	}
	object, err := json.Marshal(summary{game: game, result: result, method: spec.Identity, flags: &s.Flags, precision: spec.Config.Precision()}.object())
	return result, object, err
}

func (s Solving) hostedOptions(console *Console, host Host, game *solver.Game, inputs []string) (solver.Options, error) {
	if s.JSON || s.CPUProfile != "" {
		return solver.Options{}, errors.New("--json and --cpuprofile are only for the command line")
	}
	every := s.TraceEvery
	s.TraceEvery = 0 // here it needs no file
	if err := s.Check(inputs...); err != nil {
		return solver.Options{}, err
	}
	options, err := s.optionsFor(console, game, s.Memory)
	if host.Lock != nil {
		options.Lock = host.Lock
	}
	options.Trace, options.TraceEvery, options.RoughTrace = options.Trace || host.FullTrace || every > 0, int64(every), true
	options.ProgressEvery = host.ProgressEvery
	options.Progress = func(now solver.Status, left time.Duration) { host.Progress(progressLine(game, now, left)) }
	return options, err
}
