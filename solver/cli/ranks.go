package cli

import (
	"fmt"
	"io"
	"runtime/debug"

	"github.com/efgc/efgc/internal/limit"
	"github.com/efgc/efgc/solver"
	"github.com/efgc/efgc/solver/internal/mpi"
	"github.com/efgc/efgc/solver/internal/ranks"
)

// runOnRanks returns this rank's exit status. Rank 0 runs the command, and has
// the job's status: launchers pass on the one that is not 0.
func runOnRanks(console *Console, game *solver.Game, args []string, world mpi.World) (status int) {
	game, team := solver.Share(game, world)
	if team.Leads() {
		status = console.Finish(run(console, game, args))
		team.Dismiss()
	} else {
		debug.SetGCPercent(thriftyGCPercent)
		ctx, stop := Interruptible()
		defer stop()
		team.Follow(ctx)
	}
	// A panic must not get here, where it would wait for ranks that wait for it.
	world.Leave()
	return status
}

func writeRanks(w io.Writer, team *ranks.Team) {
	if team == nil {
		return
	}
	exchange := ""
	if bytes := team.BytesAnIteration(); bytes > 0 {
		exchange = fmt.Sprintf(", which exchange %s an iteration", limit.Bytes(bytes))
	}
	Row(w, "ranks", "%d%s", team.Size(), exchange)
}
