package cli

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver"
)

// BenchHelp describes the bench command.
const BenchHelp = "It times an iteration and its parts on each kernel, beside one core's peaks. benchstat reads the output."

// BenchFlags are those of benchmarking.
type BenchFlags struct {
	Method  `group:"Method"`
	Machine `group:"Machine"`
	Count   Count `name:"count" placeholder:"N" group:"Machine" help:"Measure N times over, for benchstat."`
}

// Check finds what is wrong with the flags before any time is spent on the game.
func (f *BenchFlags) Check(inputs ...string) error {
	if f.Restart {
		return Usagef("--restart is not used by bench")
	}
	if err := options(f.Method, f.Machine, Memory{}).Check(); err != nil {
		return err
	}
	return CheckOutputs(inputs, f.CPUProfile)
}

// Bench prints the engine's timings in Go's benchmark format.
func (f *BenchFlags) Bench(console *Console, game *solver.Game, memory Memory) error {
	spec, err := solver.Prepare(game, options(f.Method, f.Machine, memory))
	if err != nil {
		return err
	}
	if spec.Team != nil {
		return Usagef("bench times one process; run it without mpirun or srun")
	}
	if err := spec.CheckMemory(spec.Config); err != nil {
		return err
	}
	if spec.Config.Eta, err = spec.ChooseEta(context.Background()); err != nil {
		return err
	}
	kernels := kernel.Available()
	if f.Kernel != "" {
		kernels = []string{cmp.Or(spec.Config.Kernel, kernels[len(kernels)-1])}
	}
	fmt.Fprintf(console.Out, "goos: %s\ngoarch: %s\ngame: %s\nalgo: %s\nprecision: %s\n",
		runtime.GOOS, runtime.GOARCH, Title(game), spec.Identity["--algo"], spec.Identity["--precision"])
	return f.profiled(func() error {
		for range max(f.Count, 1) {
			for _, name := range kernels {
				if err := spec.Bench(console.Out, name); err != nil {
					return err
				}
				if err := console.Out.Flush(); err != nil {
					return err
				}
			}
		}
		return nil
	})
}
