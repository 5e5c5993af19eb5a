package ranks

import (
	"cmp"
	"fmt"
	"runtime/debug"

	"github.com/efgc/efgc/internal/plan"
	"github.com/efgc/efgc/internal/system/limit"
	"github.com/efgc/efgc/solver/internal/engine"
)

// Demand is the memory that somebody's engines would take, in bytes.
type Demand struct {
	Who                               string
	Bytes, InFloat32, InHalves, Limit int64
	Room                              limit.Room
}

// DemandOf is this process's. A limit of 0 stands for what the machine has free.
func DemandOf(p *plan.Plan, config engine.Config, most int64) Demand {
	d := Demand{Who: "the game", Bytes: engine.Memory(p, config), Room: limit.FreeRoom()}
	d.Limit = min(cmp.Or(most, d.Room.Common()), d.Room.Process)
	// The other precisions serve only a refusal, which for ranks may come of their sum.
	if d.Bytes > d.Limit || config.Cluster != nil {
		single, half := config, config
		single.Float32, half.Float32, half.Halves = true, true, true
		half.KeepBest = config.KeepBest && config.OpeningAverage == 0 // the default method keeps none in 16 bits
		d.InFloat32, d.InHalves = engine.Memory(p, single), engine.Memory(p, half)
	}
	return d
}

// Demands lists each rank's memory against a limit, or if that is 0, what the
// ranks on each machine need together against what is free there. A rank's
// ulimit holds either way.
func (t *Team) Demands(config engine.Config, most int64) (demands []Demand) {
	config.Locks = nil
	machines := map[string]int{}
	for rank, d := range t.command(order{Verb: estimate, Settings: settingsOf(config)}).demands {
		if most > 0 || d.Bytes > d.Room.Process {
			d.Who, d.Limit = fmt.Sprint("rank ", rank), min(cmp.Or(most, limit.Unlimited), d.Room.Process)
			demands = append(demands, d)
			continue
		}
		host := t.hosts[rank].Name
		if at, known := machines[host]; known {
			demands[at].Bytes += d.Bytes
			demands[at].InFloat32 += d.InFloat32
			demands[at].InHalves += d.InHalves
		} else {
			d.Who, d.Limit = "the part of the game on "+host, d.Room.Common()
			machines[host], demands = len(demands), append(demands, d)
		}
	}
	return demands
}

// Settle says that the engine is the last. It has packed its part of the
// payoffs, so each rank can drop those of the plan, which are the whole game's.
func (t *Team) Settle() { t.command(order{Verb: settle}) }

// Tidy has every rank give back what packing the payoffs has left.
func (t *Team) Tidy() { t.command(order{Verb: tidy}) }

func (t *Team) dropPayoffs() {
	t.plan.Matrices, t.plan.Matchups = nil, nil
	for i := range t.plan.Stages {
		stage := &t.plan.Stages[i]
		stage.Dense, stage.Sweeps, stage.Entries = nil, nil, nil
	}
	debug.FreeOSMemory()
}
