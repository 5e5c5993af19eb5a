package ranks

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/efgc/efgc/internal/game"
	"github.com/efgc/efgc/kernel"
	"github.com/efgc/efgc/solver/internal/engine"
)

// host is what can differ from rank to rank.
type host struct {
	Name, Game string
	Kernels    []string
}

func (t *Team) host() host {
	name, _ := os.Hostname()
	return host{name, fmt.Sprint(t.plan.Form.Header, t.plan.Stake, t.plan.Summary()), kernel.Available()}
}

// settings is an engine.Config but for what each rank has of its own.
type settings struct {
	Method                                            engine.Method
	Locks                                             []engine.Lock
	TrackRegret, KeepBest, Float32, Halves, VisitCold bool
	Broken                                            game.Swaps
	Kernel                                            string
	Threads                                           int
}

func settingsOf(c engine.Config) *settings {
	return &settings{c.Method, c.Locks, c.TrackRegret, c.KeepBest, c.Float32, c.Halves, c.VisitCold, c.Broken, c.Kernel, c.Threads}
}

func (t *Team) config(s *settings) engine.Config {
	return engine.Config{
		Method: s.Method, Locks: s.Locks, TrackRegret: s.TrackRegret, KeepBest: s.KeepBest, Float32: s.Float32, Halves: s.Halves,
		VisitCold: s.VisitCold, Broken: s.Broken, Kernel: s.Kernel, Threads: s.Threads, Passes: t.passes, Cluster: t.link,
	}
}

// NewEngine starts an engine on every rank, in place of the last.
func (t *Team) NewEngine(config engine.Config) (_ engine.Engine, err error) {
	if rank := slices.IndexFunc(t.hosts, func(p host) bool { return p.Game != t.hosts[leader].Game }); rank >= 0 {
		return nil, fmt.Errorf("rank %d on %s was built for another game than rank 0; give every rank the same program", rank, t.hosts[rank].Name)
	}
	if config.Kernel, err = commonKernel(t.hosts, config.Kernel); err != nil {
		return nil, err
	}
	if err := t.command(order{Verb: begin, Settings: settingsOf(config)}).err; err != nil {
		return nil, err
	}
	return &distributed{facts: t.engine, team: t, windows: map[view]*window{}}, nil
}

// commonKernel is the named kernel, or else the fastest that every rank has.
// Kernels round differently, and all copies of the trunk must stay equal.
func commonKernel(hosts []host, name string) (string, error) {
	common := slices.Clone(hosts[leader].Kernels)
	for rank, p := range hosts {
		if name != "" && !slices.Contains(p.Kernels, name) {
			return "", fmt.Errorf("the CPU of rank %d on %s cannot run the %s kernel; it can run %s", rank, p.Name, name, strings.Join(p.Kernels, ", "))
		}
		common = slices.DeleteFunc(common, func(k string) bool { return name != "" && k != name || !slices.Contains(p.Kernels, k) })
	}
	return common[len(common)-1], nil
}
