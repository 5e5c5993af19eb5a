// Package cli is the command line of a solver.
//
// [Main] is the only name here that is part of the stable API. The others let
// the efgc command share the same flags and output, and can change.
package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/internal/mpi"
)

// Main runs a game's solver with the arguments of the process, and exits.
func Main(game *solver.Game) {
	console := NewConsole(strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"))
	if world := mpi.Join(); world != nil {
		os.Exit(runOnRanks(console, game, os.Args[1:], world))
	}
	if mpi.Copies() > 1 {
		console.Warn("this solver was built without --mpi, so each rank solves the whole game alone")
	}
	os.Exit(console.Finish(run(console, game, os.Args[1:])))
}

func run(console *Console, game *solver.Game, args []string) error {
	self, _ := os.Executable()
	if len(args) > 0 && args[0] == "bench" {
		var flags struct {
			BenchFlags
			Memory
		}
		if err := parse(&flags, args[1:]); err != nil {
			return helpIfAsked(err, console, &flags, fmt.Sprintf(
				"Usage: %[1]s bench [flags]\n\n%[2]s\n\nExample:\n\n    %[1]s bench --algo cfr+\n", console.Program, BenchHelp))
		}
		if err := flags.Check(self); err != nil {
			return err
		}
		return flags.Bench(console, game, flags.Memory)
	}
	var flags struct {
		Flags
		Memory
	}
	if err := parse(&flags, args); err != nil {
		return helpIfAsked(err, console, &flags, fmt.Sprintf(
			"Usage: %[1]s [flags]\n       %[1]s bench [flags]\n\nSolve %[2]s.\n\nExample:\n\n    %[1]s --gap 1e-6 -o strategy.json\n", console.Program, Title(game)))
	}
	if err := flags.Check(self); err != nil {
		return err
	}
	return flags.Solve(console, game, flags.Memory)
}

func helpIfAsked(err error, console *Console, flags any, heading string) error {
	if !errors.Is(err, errHelp) {
		return Usagef("%w; see %s --help", err, console.Program)
	}
	fmt.Fprint(console.Out, heading)
	return printFlags(console.Out, flags)
}
