package cli

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"reflect"
	"time"

	"github.com/efgc/efgc/solver"
)

// Series is the flags that several games share when they are solved one after another.
type Series struct {
	Lock Paths `name:"lock" placeholder:"FILE" help:"Fix the infosets that this strategy file lists. Repeatable."`
	Borrowing
	Method   `group:"Method"`
	Stopping `group:"Stopping each run, at whichever comes first"`
	Machine  `group:"Machine"`
}

// ErrInterrupted is the end of a run that a signal has cut short.
var ErrInterrupted = errors.New("interrupted")

// FellShort is fmt.Errorf for work that has stopped before its goal.
func FellShort(format string, args ...any) error {
	return exitError{fmt.Errorf(format, args...), gapMissing}
}

func (s *Series) flags() *Flags {
	return &Flags{Method: s.Method, Stopping: s.Stopping, Machine: s.Machine, Files: Files{Lock: s.Lock, Borrowing: s.Borrowing}}
}

// Check is Flags.Check, with one more output.
func (s *Series) Check(inputs []string, outputs Paths) error {
	flags := s.flags()
	flags.Output = outputs
	return flags.Check(inputs...)
}

// Identity spells the flags that were given and that bear on the results.
func (s *Series) Identity() (identity map[string]string, err error) {
	identity = map[string]string{}
	bearing := struct {
		Method
		Stopping
		Machine
	}{s.Method, s.Stopping, Machine{Precision: s.Precision}}
	for _, f := range flagsOf(reflect.ValueOf(bearing), "") {
		if !f.value.IsZero() {
			identity[f.long()] = fmt.Sprint(f.value)
		}
	}
	for _, path := range s.Lock.Strings() {
		lock, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		identity["--lock"] += fmt.Sprintf("%x", sha256.Sum256(lock))
	}
	return identity, nil
}

// Profiled does some work under --cpuprofile.
func (s *Series) Profiled(work func() error) error { return s.profiled(work) }

// Solve solves one of the games, with a label on its progress and its warnings.
func (s *Series) Solve(console *Console, label string, game *solver.Game, memory Memory) (*solver.Result, error) {
	options, err := s.flags().optionsFor(console, game, memory)
	if err != nil {
		return nil, err
	}
	options.Warn = func(message string) { console.Warn(label + ": " + message) }
	options.Progress = func(now solver.Status, left time.Duration) {
		console.Progress(label + ": " + progressLine(game, now, left))
	}
	ctx, stop := console.Interruptible()
	defer stop()
	result, err := game.Solve(ctx, options)
	if errors.Is(err, context.Canceled) || ctx.Err() != nil {
		return nil, ErrInterrupted
	}
	return result, err
}

// Missed reports whether a run that stopped so fell short of a gap that was asked for.
func (s *Series) Missed(stop solver.Stop) bool { return s.Gap != gap{} && stop != solver.ReachedGap }
