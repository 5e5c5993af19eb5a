package engine

import "github.com/efgc/efgc/internal/plan"

// Probe asks for the counterfactual values at one decision.
type Probe struct {
	Player, Decision int
	// Values receives those of as many of the first actions as it has room for,
	// indexed by action × hands + hand. It must start as zeros.
	Values []float64
}

// Prober is an engine in a single process.
type Prober interface {
	// Probe is ActionValues for a profile that is kept to, at some decisions.
	// It takes their values as the pass goes by, and so needs no Result vector.
	Probe(profile Vector, probes []Probe)
}

func (r *run[T]) Probe(profile Vector, probes []Probe) {
	bySide := map[*plan.Side][]int32{}
	for i, probe := range probes {
		side := &r.plan.Stages[r.plan.Place(probe.Player, probe.Decision).Stage].Sides[probe.Player]
		bySide[side] = append(bySide[side], int32(i))
	}
	r.profile = r.vector(profile)
	ascend := func(s *side[float64], d *workspace[float64], loss []float64) {
		r.expect(s, d, loss)
		for _, i := range bySide[s.Side] {
			r.fillProbe(probes[i], loss)
		}
	}
	r.exact.walk(&pass[float64]{
		roles: cast(bothPlayers, bothPlayers), idle: true,
		descend: r.measurement.descend, ascents: []func(*side[float64], *workspace[float64], []float64){ascend},
	})
}

// fillProbe takes a decision's values from the losses of its stage.
func (r *run[T]) fillProbe(probe Probe, loss []float64) {
	s := r.seatOf(probe.Player, probe.Decision)
	s.actions = len(probe.Values) / s.hands
	gather(&s, probe.Values, loss, -r.plan.Divisor)
	s.apportion(probe.Values)
}
