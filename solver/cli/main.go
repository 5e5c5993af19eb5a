// Package cli makes a solver program of a game, with the flags of efgc solve.
package cli

import (
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/efgc/efgc/internal/cli"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/internal/mpi"
)

// Main runs a game's solver with the arguments of the process, and exits.
func Main(game *solver.Game) {
	limit.ConfineGarbage()
	console := cli.NewConsole(strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"))
	if world, err := mpi.Join(); err != nil {
		os.Exit(console.Finish(err))
	} else if world != nil {
		os.Exit(runOnRanks(console, game, os.Args[1:], world))
	}
	if mpi.Copies() > 1 {
		console.Warn("this solver was built without --mpi, so each rank solves the whole game alone")
	}
	os.Exit(console.Finish(cli.Run(console, game, os.Args[1:])))
}

// runOnRanks returns this rank's exit status. Rank 0 runs the command, and has
// the job's status: launchers pass on the one that is not 0.
func runOnRanks(console *cli.Console, game *solver.Game, args []string, world mpi.World) (status int) {
	game, team := solver.Distribute(game, world)
	if team.Leads() {
		team.Alarms = world.Alarms()
		status = console.Finish(cli.Run(console, game, args))
		team.Dismiss()
	} else {
		debug.SetGCPercent(cli.ThriftyGCPercent)
		ctx, stop := console.Interruptible()
		defer stop()
		team.Follow(ctx)
	}
	// A panic must not get here, where it would wait for ranks that wait for it.
	world.Leave()
	return status
}
