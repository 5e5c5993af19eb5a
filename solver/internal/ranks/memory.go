package ranks

import (
	"fmt"
	"runtime/debug"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/solver/internal/engine"
)

// Demand is the memory that somebody's engines would take, in bytes.
type Demand struct {
	Who                     string
	Bytes, InFloat32, Limit int64
}

// DemandOf is this process's. A limit of 0 stands for what the machine has free.
func DemandOf(p *plan.Plan, config engine.Config, most int64) Demand {
	single := config
	single.Float32 = true
	return Demand{"the game", engine.Memory(p, config), engine.Memory(p, single), limit.Limits{Memory: most}.OrDefaults().Memory}
}

// Demands lists each rank's memory against a limit, or if that is 0, what the
// ranks on each machine need together against what is free there.
func (t *Team) Demands(config engine.Config, most int64) (demands []Demand) {
	config.Locks = nil
	machines := map[string]int{}
	for rank, d := range t.command(order{Verb: estimate, Settings: settingsOf(config)}).demands {
		host := t.hosts[rank].Name
		switch at, known := machines[host]; {
		case most > 0:
			d.Who, d.Limit = fmt.Sprint("rank ", rank), most
			demands = append(demands, d)
		case known:
			demands[at].Bytes += d.Bytes
			demands[at].InFloat32 += d.InFloat32
		default:
			d.Who = "the part of the game on " + host
			machines[host], demands = len(demands), append(demands, d)
		}
	}
	return demands
}

// Settle says that the engine is the last. It has packed its part of the
// payoffs, so each rank can drop those of the plan, which are the whole game's.
func (t *Team) Settle() { t.command(order{Verb: settle}) }

func (t *Team) dropPayoffs() {
	t.plan.Matrices, t.plan.Matchups = nil, nil
	for i := range t.plan.Stages {
		stage := &t.plan.Stages[i]
		stage.Dense, stage.Sweeps, stage.Entries = nil, nil, nil
	}
	debug.FreeOSMemory()
}
