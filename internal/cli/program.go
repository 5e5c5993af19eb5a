// Package cli is the flags and the output that the efgc command shares with
// every built solver. A solver links it, so it uses the standard library alone.
package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/efgc/efgc/solver"
)

// Run is a built solver's whole command line.
func Run(console *Console, game *solver.Game, args []string) error {
	self, _ := os.Executable()
	if len(args) > 0 && args[0] == "bench" {
		var flags struct {
			BenchFlags
			Memory
		}
		if err := parse(&flags, args[1:], console.Warn); err != nil {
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
	if err := parse(&flags, args, console.Warn); err != nil {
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
