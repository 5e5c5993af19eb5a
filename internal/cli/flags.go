package cli

import (
	"time"

	"github.com/efgc/efgc/solver"
)

// The solver's flags are declared here alone. The efgc command hands these
// structs to kong, and a solver binary to parse, which reads the same tags.

// Flags are those of solving.
type Flags struct {
	Method   `group:"Method"`
	Stopping `group:"Stopping, at whichever comes first"`
	Files    `group:"Input and output"`
	Machine  `group:"Machine"`
}

// Method chooses the iterates.
type Method struct {
	Algo        Choice `name:"algo" placeholder:"NAME" help:"auto (the default), cfr, cfr+, dcfr, pcfr+, or a dilated method: omd, oomd, ftrl, oftrl or mmd."`
	DGF         Choice `name:"dgf" placeholder:"NAME" help:"A dilated method's distance: euclidean (the default) or entropy."`
	Weights     Choice `name:"weights" placeholder:"NAME" help:"A dilated method's weights: theory (the default), unit, scaled, or for omd and oomd adaptive, which needs no --eta."`
	Eta         eta    `name:"eta" placeholder:"STEP" help:"A dilated method's step size: a number, auto (the default) or theory."`
	Temperature amount `name:"temperature" placeholder:"T" help:"For mmd: the weight of the entropy in the quantal response equilibrium, in the units of the payoffs."`
	Updates     Choice `name:"updates" placeholder:"ORDER" help:"simultaneous or alternating."`
	Average     Choice `name:"average" placeholder:"NAME" help:"last, uniform, linear, quadratic or cubic."`
	Restart     bool   `name:"restart" help:"Start again from the average whenever its gap has halved."`
}

// Stopping ends a run.
type Stopping struct {
	Iters Count    `name:"iters" placeholder:"N" help:"After this many iterations."`
	Gap   gap      `name:"gap" placeholder:"X" help:"At this gap, or at an exploitability such as 0.1% of the game's scale. With none of these flags, at a gap that suits the game."`
	Time  duration `name:"time" placeholder:"30s" help:"After solving for this long."`
}

// Files are what a run reads and writes.
type Files struct {
	Output          Paths    `name:"output" short:"o" placeholder:"FILE" help:"Save the strategy as .json, .csv or .bin. Repeatable."`
	JSON            bool     `name:"json" help:"Print the result as one JSON object."`
	Regret          bool     `name:"regret" help:"Report the sum of the players' regrets."`
	Trace           Word     `name:"trace" placeholder:"FILE" help:"Save the gap against iterations and time, as CSV."`
	TraceEvery      Count    `name:"trace-every" placeholder:"N" help:"Trace every N iterations, not at growing intervals."`
	Checkpoint      Word     `name:"checkpoint" placeholder:"FILE" help:"Save the run here, and resume it if the file exists."`
	CheckpointEvery duration `name:"checkpoint-every" placeholder:"1m" help:"How often to save the checkpoint."`
	Lock            Paths    `name:"lock" placeholder:"FILE" help:"Fix the infosets that this strategy file lists. Repeatable."`
	Borrowing
}

// Borrowing says whose strategy files to accept.
type Borrowing struct {
	AnyGame bool `name:"any-game" help:"Accept a strategy file made for another game or other parameters."`
}

// Machine is how to use the computer.
type Machine struct {
	Threads    integer `name:"threads" placeholder:"N" help:"Threads to use; by default, as suits the game."`
	Kernel     Choice  `name:"kernel" placeholder:"NAME" help:"auto (the default), go, avx2, avx512 or neon."`
	Precision  bits    `name:"precision" placeholder:"BITS" help:"64 (the default), 32 or 16. The gap is always measured in 64."`
	CPUProfile Word    `name:"cpuprofile" placeholder:"FILE" help:"Save a CPU profile for go tool pprof."`
}

// Memory stands apart because in the efgc command it also bears on expansion.
type Memory struct {
	Symmetry  onOrOff `name:"symmetry" placeholder:"on|off" group:"Machine" help:"on (the default) solves one copy of all that differs only by suits which are alike."`
	MaxMemory Size    `name:"max-memory" placeholder:"SIZE" group:"Limits" help:"Refuse a game that needs more than this, such as 8GiB; by default, what is free."`
}

func options(method Method, machine Machine, memory Memory) solver.Options {
	return solver.Options{
		Algorithm: string(method.Algo), DGF: string(method.DGF), Weights: string(method.Weights),
		Eta: method.Eta.number, EtaRule: method.Eta.rule, Temperature: float64(method.Temperature),
		Updates: string(method.Updates), Average: string(method.Average), Restart: method.Restart,
		Threads: int(machine.Threads), Kernel: string(machine.Kernel), Precision: int(machine.Precision),
		MaxMemory: int64(memory.MaxMemory), Symmetry: string(memory.Symmetry),
	}
}

func (f *Flags) options(memory Memory) solver.Options {
	o := options(f.Method, f.Machine, memory)
	o.Iterations, o.Time, o.Gap, o.Exploitability = int64(f.Iters), time.Duration(f.Time), f.Gap.number, f.Gap.percent
	o.Regret, o.Trace, o.TraceEvery = f.Regret, f.Trace != "", int64(f.TraceEvery)
	o.Checkpoint, o.CheckpointEvery = string(f.Checkpoint), time.Duration(f.CheckpointEvery)
	return o
}
