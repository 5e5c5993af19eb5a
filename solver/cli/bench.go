package cli

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/internal/driver"
	"github.com/efgc/efgc/solver/internal/engine"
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
		kernels = []string{spec.Config.Kernel}
	}
	fmt.Fprintf(console.Out, "goos: %s\ngoarch: %s\ngame: %s\nalgo: %s\nprecision: %s\n",
		runtime.GOOS, runtime.GOARCH, Title(game), spec.Identity["--algo"], spec.Identity["--precision"])
	return f.profiled(func() error {
		for range max(f.Count, 1) {
			for _, name := range kernels {
				if err := benchKernel(console, spec, name); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func benchKernel(console *Console, spec *driver.Spec, name string) error {
	config := spec.Config
	if config.Kernel = name; name == "" {
		name = kernel.Available()[len(kernel.Available())-1]
	}
	timings, err := engine.Bench(spec.Plan, config)
	if err != nil {
		return err
	}
	var peakFlops, peakBytes float64
	for _, t := range timings {
		if strings.HasPrefix(t.Name, "Peak") {
			peakFlops, peakBytes = max(peakFlops, t.Flops/t.Seconds), max(peakBytes, t.Bytes/t.Seconds)
		}
	}
	for _, t := range timings {
		fmt.Fprintf(console.Out, "%-38s\t%9d\t%12.1f ns/op", "Benchmark"+t.Name+"/kernel="+name, t.Runs, 1e9*t.Seconds)
		writeRate(console.Out, t.Flops/t.Seconds, peakFlops, "GFLOP/s", "%peak-FLOP/s")
		writeRate(console.Out, t.Bytes/t.Seconds, peakBytes, "GB/s", "%peak-B/s")
		fmt.Fprintln(console.Out)
	}
	return console.Out.Flush()
}

func writeRate(w io.Writer, rate, peak float64, unit, shareUnit string) {
	if rate > 0 && peak > 0 {
		fmt.Fprintf(w, "\t%7.2f %s\t%5.1f %s", rate/1e9, unit, 100*rate/peak, shareUnit)
	}
}
