package engine

import (
	"slices"

	"github.com/efgc/efgc/kernel"
)

// Algorithm is a local update rule. Checkpoints store these numbers, and their order means nothing.
type Algorithm uint8

const (
	CFR      Algorithm = 0
	CFRPlus  Algorithm = 1
	DCFR     Algorithm = 2
	PCFRPlus Algorithm = 3
	OMD      Algorithm = 4
	OOMD     Algorithm = 5
	FTRL     Algorithm = 6
	OFTRL    Algorithm = 7
	MMD      Algorithm = 8
)

// Traits is all that tells one algorithm from another.
type Traits struct {
	// Dilated algorithms use a distance-generating function. Of those, a Leader
	// minimises the sum of its losses, and the others step from a centre.
	Dilated, Leader bool
	// Optimistic algorithms take a prediction of the next loss.
	Optimistic bool
	// Regularised algorithms solve the game at a temperature, with entropy and unit weights.
	Regularised bool

	// discounts scales the regrets down at each iteration.
	discounts bool
	// idle says that zero losses leave the state as it is.
	idle bool

	play localRule
	// updates has a rule on the losses, and perhaps one on their prediction.
	// Entropy and adaptive steps have others in its place.
	updates, entropyUpdates, adaptiveUpdates []localRule
}

// localRule is a rule and the vectors that it takes as State and Aux.
type localRule struct {
	rule       kernel.Rule
	state, aux Vector
}

var (
	playRegrets     = localRule{kernel.PlayRegrets, Regrets, Average}
	playCurrent     = localRule{kernel.PlayStored, Current, Average}
	matchRegrets    = localRule{kernel.MatchRegrets, Regrets, Regrets}
	euclideanLeader = localRule{kernel.EuclideanLeader, Centre, Current}
	entropyLeader   = localRule{kernel.EntropyLeader, Centre, Current}
)

var traits = map[Algorithm]Traits{
	CFR:  {idle: true, play: playRegrets, updates: []localRule{matchRegrets}},
	DCFR: {discounts: true, play: playRegrets, updates: []localRule{matchRegrets}},
	CFRPlus: {
		idle: true, play: localRule{kernel.PlayClipped, Regrets, Average},
		updates: []localRule{{kernel.MatchClipped, Regrets, Regrets}},
	},
	PCFRPlus: {
		Optimistic: true, play: playCurrent,
		updates: []localRule{{kernel.ClipStored, Regrets, Current}, {kernel.MatchPredicted, Regrets, Current}},
	},
	OMD: {
		Dilated: true, play: playCurrent,
		updates: []localRule{{kernel.EuclideanProx, Current, Current}}, entropyUpdates: []localRule{entropyLeader},
		adaptiveUpdates: []localRule{{kernel.AdaptiveProx, Current, Current}},
	},
	OOMD: {
		Dilated: true, Optimistic: true, play: playCurrent,
		updates:         []localRule{{kernel.EuclideanProx, Centre, Centre}, {kernel.EuclideanProx, Centre, Current}},
		entropyUpdates:  []localRule{{kernel.EntropyCentre, Centre, Centre}, {kernel.EntropyProx, Centre, Current}},
		adaptiveUpdates: []localRule{{kernel.AdaptiveProx, Centre, Centre}, {kernel.AdaptivePrediction, Centre, Current}},
	},
	FTRL: {
		Dilated: true, Leader: true, play: playCurrent,
		updates: []localRule{euclideanLeader}, entropyUpdates: []localRule{entropyLeader},
	},
	OFTRL: {
		Dilated: true, Leader: true, Optimistic: true, play: playCurrent,
		updates: []localRule{euclideanLeader}, entropyUpdates: []localRule{entropyLeader},
	},
	MMD: {Dilated: true, Regularised: true, play: playCurrent, entropyUpdates: []localRule{{kernel.MagneticProx, Centre, Current}}},
}

// Traits describes the algorithm.
func (a Algorithm) Traits() Traits { return traits[a] }

// Adaptable says that the algorithm can take adaptive steps.
func (t Traits) Adaptable() bool { return t.adaptiveUpdates != nil }

// extrapolates says that the prediction is kept, and folded into the losses.
func (t *Traits) extrapolates() bool { return t.Leader && t.Optimistic }

// traits has the updates that suit the method's local function.
func (m *Method) traits() Traits {
	t := m.Algorithm.Traits()
	if m.Entropy && t.Dilated {
		t.updates = t.entropyUpdates
	} else if m.adaptive() {
		t.updates = t.adaptiveUpdates
	}
	return t
}

// state lists the vectors that outlive a pass.
func (c *Config) state() []Vector {
	t := c.traits()
	uses := func(name Vector) bool {
		return slices.ContainsFunc(t.updates, func(u localRule) bool { return u.state == name || u.aux == name })
	}
	state := []Vector{Average}
	keep := func(name Vector, needed bool) {
		if needed {
			state = append(state, name)
		}
	}
	keep(Regrets, uses(Regrets))
	keep(Centre, uses(Centre))
	keep(Current, uses(Current))
	keep(Prediction, t.extrapolates())
	if c.adaptive() {
		state = append(state, Steps, Moves, Travel, Damping)
	}
	keep(Best, c.KeepBest)
	keep(LossSum, c.TrackRegret)
	return state
}

// observes says that the losses must be seen before the first update.
func (c *Config) observes() bool { return c.TrackRegret || c.Algorithm.Traits().Optimistic }
